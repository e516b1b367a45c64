//! The end of a save file, in which emulators and flashers keep an MBC3's clock.
//!
//! It has the five running registers and then the five latched ones, each as 32 little-endian bits,
//! and then the Unix time at which it was written, in 32 or 64 bits.

use super::Rom;
use crate::hardware::Rtc;

const REGISTERS_LENGTH: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Footer {
    pub(crate) rtc: Rtc,
    /// In seconds since 1970, or 0 if the clock has kept only emulated time.
    pub(crate) written_at: u64,
    /// One of [`Footer::LENGTHS`].
    pub(crate) length: usize,
}

impl Footer {
    pub(crate) const LENGTHS: [usize; 2] = [44, 48];

    /// In the longer form, with no date.
    pub(crate) fn new(rtc: Rtc) -> Self {
        Self {
            rtc,
            written_at: 0,
            length: Self::LENGTHS[1],
        }
    }

    /// The footer of a save that fits its cartridge. SRAM and padding come in multiples of 256 bytes.
    fn of(save: &[u8]) -> Option<Self> {
        let length = Some(save.len() % 256).filter(|rest| Self::LENGTHS.contains(rest))?;
        let (registers, date) = save[save.len() - length..].split_at(REGISTERS_LENGTH);
        let five_from = |first: usize| std::array::from_fn(|index| registers[(first + index) * 4]);
        let rtc = Rtc {
            running: five_from(0),
            latched: five_from(5),
        };
        let written_at = (date.iter()).rfold(0, |time, &byte| time << 8 | u64::from(byte));
        Some(Self {
            rtc: rtc.masked(),
            written_at,
            length,
        })
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        let registers = self.rtc.running.into_iter().chain(self.rtc.latched);
        let words = registers.flat_map(|register| u32::from(register).to_le_bytes());
        let all = words.chain(self.written_at.to_le_bytes());
        all.take(self.length).collect()
    }

    /// What the clock shows at the Unix time `now`. It never goes back.
    pub(crate) fn rtc_at(&self, now: u64) -> Rtc {
        match self.written_at {
            0 => self.rtc,
            then => self.rtc.later(now.saturating_sub(then)),
        }
    }
}

impl Rom {
    /// The clock's part of a save file that fits, if the cartridge has a clock and the file has one.
    pub(crate) fn footer_in(&self, save: &[u8]) -> Option<Footer> {
        Footer::of(save).filter(|_| self.board().clock)
    }
}
