//! The check that channel 3 has a wave to play.

use super::{Check, Checker};
use crate::cores::Bus;
use crate::hardware::io;

const ON: u8 = 0x80;
const VOLUME: u8 = 0x60;
/// The bits of NR51 that send channel 3 to each side.
const ROUTES: u8 = 0x44;

/// Channel 3, followed from the writes to it, since a core need not model sound.
#[derive(Clone)]
pub(super) struct WaveChannel {
    /// A bit for each byte of wave RAM.
    written: u16,
    is_powered: bool,
    has_dac: bool,
    has_volume: bool,
    is_routed: bool,
    is_playing: bool,
}

impl WaveChannel {
    /// As the boot ROM leaves it.
    pub(super) const AT_BOOT: Self = Self {
        written: 0,
        is_powered: true,
        has_dac: false,
        has_volume: false,
        is_routed: true,
        is_playing: false,
    };

    pub(super) fn write(&mut self, address: u16, value: u8) {
        let is_on = value & ON != 0;
        match address {
            io::WAVE_RAM..=io::WAVE_RAM_LAST => self.written |= 1 << (address - io::WAVE_RAM),
            io::NR52 if is_on => self.is_powered = true,
            io::NR52 => {
                *self = Self {
                    written: self.written,
                    is_powered: false,
                    is_routed: false,
                    ..Self::AT_BOOT
                }
            }
            _ if !self.is_powered => {}
            io::NR30 => (self.has_dac, self.is_playing) = (is_on, self.is_playing && is_on),
            io::NR32 => self.has_volume = value & VOLUME != 0,
            io::NR34 => self.is_playing |= is_on && self.has_dac,
            io::NR51 => self.is_routed = value & ROUTES != 0,
            _ => {}
        }
    }
}

impl Checker {
    pub(super) fn sound_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        let wave = &mut self.session.wave;
        let is_heard = |wave: &WaveChannel| wave.is_playing && wave.has_volume && wave.is_routed;
        let was_heard = is_heard(wave);
        wave.write(address, value);
        if is_heard(wave) && !was_heard && wave.written != u16::MAX {
            let unset = io::WAVE_RAM + wave.written.trailing_ones() as u16;
            self.report(bus, Check::UnsetWave, || {
                format!("channel 3 plays, but ${unset:04X} of its wave has not been written")
            });
        }
    }
}
