//! Addresses with banks.

use std::fmt;

use super::{Banks, Memory, io};

pub(crate) const ROM_BANK_SIZE: usize = 0x4000;
pub(crate) const SRAM_BANK_SIZE: usize = 0x2000;

/// A CPU address, and for banked memory perhaps a bank.
///
/// Without a bank, which is what converting a `u16` gives, it means whichever is mapped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    bank: Option<u16>,
    offset: u16,
}

/// A part of the address space that is mapped as a whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Area {
    Rom0,
    Romx,
    Vram,
    Sram,
    Wram0,
    Wramx,
    Echo,
    Oam,
    Unusable,
    Io,
    Hram,
}

impl Area {
    pub(crate) fn of(offset: u16) -> Self {
        match offset {
            ..io::ROMX => Self::Rom0,
            io::ROMX..io::VRAM => Self::Romx,
            io::VRAM..io::SRAM => Self::Vram,
            io::SRAM..io::WRAM => Self::Sram,
            io::WRAM..io::WRAMX => Self::Wram0,
            io::WRAMX..io::ECHO => Self::Wramx,
            io::ECHO..io::OAM => Self::Echo,
            io::OAM..io::UNUSABLE => Self::Oam,
            io::UNUSABLE..io::P1 => Self::Unusable,
            io::P1..io::HRAM | io::IE => Self::Io,
            io::HRAM..io::IE => Self::Hram,
        }
    }
}

impl Address {
    /// An address in a given bank. The bank is dropped where memory has none.
    pub fn new(bank: u16, offset: u16) -> Self {
        let bank = match Area::of(offset) {
            // A linker that is told to use no banks calls the second half bank 0.
            Area::Romx | Area::Wramx => Some(bank.max(1)),
            Area::Vram | Area::Sram => Some(bank),
            _ => None,
        };
        Self { bank, offset }
    }

    /// The bank, if one is meant.
    pub fn bank(self) -> Option<u16> {
        self.bank
    }

    /// The address as the CPU sees it.
    pub fn offset(self) -> u16 {
        self.offset
    }

    /// The address `distance` bytes on. It keeps its bank for as long as it stays in it.
    pub fn wrapping_add(self, distance: u16) -> Self {
        let offset = self.offset.wrapping_add(distance);
        let bank = self
            .bank
            .filter(|_| Area::of(offset) == Area::of(self.offset));
        Self { bank, offset }
    }

    /// `offset` in the bank that is mapped, on a cartridge with `rom_size` bytes.
    pub(crate) fn mapped(offset: u16, banks: Banks, rom_size: usize) -> Self {
        let bank = match Area::of(offset) {
            Area::Romx => Some(banks.rom % (rom_size / ROM_BANK_SIZE) as u16),
            Area::Vram => Some(banks.vram.into()),
            Area::Sram => Some(banks.sram.into()),
            Area::Wramx => Some(banks.wram.into()),
            _ => None,
        };
        Self { bank, offset }
    }

    /// Where the byte is stored, if its memory is large enough. `None` for registers, which are
    /// more than stored bytes, and for echo RAM.
    pub(crate) fn in_memory(self) -> Option<(Memory, usize)> {
        let (memory, start, bank_size) = match Area::of(self.offset) {
            Area::Rom0 => (Memory::Rom, 0, 0),
            Area::Romx => (Memory::Rom, io::ROMX, ROM_BANK_SIZE),
            Area::Vram => (Memory::Vram, io::VRAM, 0x2000),
            Area::Sram => (Memory::Sram, io::SRAM, SRAM_BANK_SIZE),
            Area::Wram0 => (Memory::Wram, io::WRAM, 0),
            Area::Wramx => (Memory::Wram, io::WRAMX, 0x1000),
            Area::Oam => (Memory::Oam, io::OAM, 0),
            Area::Hram => (Memory::Hram, io::HRAM, 0),
            Area::Echo | Area::Unusable | Area::Io => return None,
        };
        let bank = usize::from(self.bank.unwrap_or(0));
        Some((memory, bank * bank_size + usize::from(self.offset - start)))
    }

    /// The address of a byte of the ROM file.
    pub(crate) fn in_rom(index: usize) -> Self {
        let (bank, within) = (index / ROM_BANK_SIZE, (index % ROM_BANK_SIZE) as u16);
        Self::new(bank as u16, if bank == 0 { 0 } else { io::ROMX } + within)
    }

    /// The place in the ROM file, for an address in ROM. No bank is taken for bank 1.
    pub(crate) fn rom_index(self) -> Option<usize> {
        let bank = match Area::of(self.offset) {
            Area::Rom0 => 0,
            Area::Romx => usize::from(self.bank.unwrap_or(1)),
            _ => return None,
        };
        Some(bank * ROM_BANK_SIZE + usize::from(self.offset) % ROM_BANK_SIZE)
    }
}

impl From<u16> for Address {
    fn from(offset: u16) -> Self {
        Self { bank: None, offset }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bank {
            Some(bank) => write!(f, "${bank:02X}:{:04X}", self.offset),
            None => write!(f, "${:04X}", self.offset),
        }
    }
}
