//! What is inside a cartridge.

use super::Banks;

/// The chip that switches banks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mapper {
    None,
    Mbc1,
    Mbc2,
    Mbc3,
    Mbc5,
    /// One that the core runs, but whose registers the hardware checks do not know.
    Other,
}

/// What the type byte of the header says.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Board {
    pub(crate) mapper: Mapper,
    pub(crate) battery: bool,
    pub(crate) clock: bool,
    pub(crate) ram: bool,
}

impl Board {
    /// Whether $A000-$BFFF is SRAM now, and not a locked chip or the clock.
    pub(crate) fn maps_sram(self, banks: Banks) -> bool {
        banks.sram_enabled && !self.selects_clock(banks)
    }

    /// Whether a register of the clock is selected, even if the board has none.
    pub(crate) fn selects_clock(self, banks: Banks) -> bool {
        self.mapper == Mapper::Mbc3 && banks.clock_selected
    }

    pub(crate) fn from_type(code: u8) -> Option<Self> {
        let mapper = match code {
            0x00 | 0x08 | 0x09 => Mapper::None,
            0x01..=0x03 => Mapper::Mbc1,
            0x05 | 0x06 => Mapper::Mbc2,
            0x0F..=0x13 => Mapper::Mbc3,
            0x19..=0x1E => Mapper::Mbc5,
            0x22 | 0xFC | 0xFE | 0xFF => Mapper::Other,
            _ => return None,
        };
        let battery =
            matches!(code, 3 | 6 | 9 | 0x0F | 0x10 | 0x13 | 0x1B | 0x1E) || mapper == Mapper::Other;
        Some(Self {
            mapper,
            battery,
            clock: matches!(code, 0x0F | 0x10),
            ram: battery && code != 0x0F || matches!(code, 2 | 5 | 8 | 0x12 | 0x1A | 0x1D),
        })
    }
}
