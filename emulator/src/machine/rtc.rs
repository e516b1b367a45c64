//! The cartridge's clock. It keeps emulated time, so a run is the same on any day.

use std::time::Duration;

use super::Machine;
use super::input::Input;
use crate::cartridge::Footer;
use crate::cores::{Bus, Core};
use crate::hardware::{Area, Rtc};
use crate::{Address, Error};

impl Machine {
    /// What the cartridge's clock shows, in whole seconds from the start of its day 0, if it has one.
    pub fn clock(&self) -> Option<Duration> {
        Some(Duration::from_secs(self.rtc()?.seconds()))
    }

    /// Sets the cartridge's clock and starts it. From day 512 on, it wraps and sets its carry flag.
    pub fn set_clock(&mut self, time: Duration) -> Result<(), Error> {
        self.rtc().ok_or(Error::NoClock)?;
        self.set_rtc(Rtc::at(time.as_secs()));
        Ok(())
    }

    /// What a save file holds: SRAM and, if the cartridge has a clock, a 48-byte footer with no date.
    pub fn save(&self) -> Vec<u8> {
        let footer = self.rtc().map(|rtc| Footer::new(rtc).bytes());
        [self.sram(), &footer.unwrap_or_default()].concat()
    }

    pub(crate) fn rtc(&self) -> Option<Rtc> {
        self.rom().board().clock.then(|| self.core.rtc().masked())
    }

    /// The cartridge must have a clock. A new second begins.
    pub(crate) fn set_rtc(&mut self, rtc: Rtc) {
        self.give(Input::Rtc(rtc));
    }

    /// The register of the clock that stands in for SRAM at this address. The mapper can select
    /// three more than there are.
    pub(super) fn rtc_register_at(&self, address: Address) -> Option<usize> {
        let board = self.rom().board();
        if !board.clock || address.bank().is_some() || Area::of(address.offset()) != Area::Sram {
            return None;
        }
        let banks = self.core.banks();
        board
            .selects_clock(banks)
            .then_some(usize::from(banks.sram & 7))
    }

    pub(super) fn peek_rtc(&self, register: usize) -> u8 {
        let latched = self.core.rtc().masked().latched;
        latched.get(register).copied().unwrap_or(0xFF)
    }

    /// Sets both copies of the register, so that the game and a peek see it with no latch.
    pub(super) fn poke_rtc(&mut self, register: usize, value: u8) {
        let mut rtc = self.core.rtc();
        if register < rtc.running.len() {
            (rtc.running[register], rtc.latched[register]) = (value, value);
            self.core.set_rtc(rtc.masked());
        }
    }
}
