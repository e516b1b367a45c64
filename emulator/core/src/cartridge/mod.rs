//! The cartridge: ROM, RAM and the mapper in front of them.

mod clock;

use std::sync::Arc;

use self::clock::Clock;
pub use self::clock::ClockRegisters;

pub(crate) const ROM_BANK_SIZE: usize = 0x4000;
const RAM_BANK_SIZE: usize = 0x2000;
/// The most that an MBC3 reaches. A cartridge with more has an MBC30.
const MBC3_ROM: usize = 2 << 20;
const MBC3_RAM: usize = 4 * RAM_BANK_SIZE;

/// The chip that switches banks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the chips' names")]
pub enum Mapper {
    None,
    Mbc1,
    Mbc2,
    Mbc3,
    Mbc5,
}

/// What is in a cartridge beside its ROM.
#[derive(Debug, Clone, Copy)]
pub struct Board {
    /// The chip that switches banks.
    pub mapper: Mapper,
    /// In bytes: 0 or a power of two.
    pub ram_size: usize,
    /// Whether RAM outlasts a reset.
    pub battery: bool,
    /// Whether an MBC3 has its clock.
    pub clock: bool,
    /// Whether an MBC5 gives a bit of its RAM bank to a motor.
    pub rumble: bool,
}

/// What the mapper has selected. A bank may be past the end of its memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Banks {
    /// At $4000.
    pub rom: u16,
    /// At $A000; or the register of the clock, counted from 0.
    pub ram: u8,
    /// Whether RAM and the clock are unlocked.
    pub ram_enabled: bool,
    /// Whether $A000 is the clock.
    pub clock_selected: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Cartridge {
    pub(crate) rom: Arc<[u8]>,
    /// What to add to an address in each half of the ROM area, to get its index.
    offsets: [usize; 2],
    pub(crate) ram: Vec<u8>,
    pub(crate) board: Board,
    pub(crate) banks: Banks,
    /// An MBC1's registers: five bits, two bits, and whether the two also bank $0000 and RAM.
    mbc1: (u8, u8, bool),
    pub(crate) clock: Clock,
}

impl Cartridge {
    pub(crate) fn new(rom: Arc<[u8]>, board: Board) -> Self {
        Self {
            rom,
            offsets: [0; 2],
            ram: vec![0xFF; board.ram_size],
            board,
            banks: Self::first_banks(board),
            mbc1: (0, 0, false),
            clock: Clock::default(),
        }
    }

    fn first_banks(board: Board) -> Banks {
        Banks {
            rom: 1,
            ram: 0,
            ram_enabled: board.mapper == Mapper::None,
            clock_selected: false,
        }
    }

    /// The power goes at `ticks`, and comes back at tick 0.
    pub(crate) fn reset(&mut self, ticks: u64) {
        self.clock.catch_up(ticks);
        self.clock.counted = 0;
        self.banks = Self::first_banks(self.board);
        (self.offsets, self.mbc1) = ([0; 2], (0, 0, false));
        if !self.board.battery {
            self.ram.fill(0xFF);
        }
    }

    /// The size of the chip, which may be more than the file fills.
    pub(crate) fn rom_size(&self) -> usize {
        self.rom.len().next_power_of_two()
    }

    /// For an address below $8000. `None` past the end of the file.
    #[inline(always)]
    pub(crate) fn read_rom(&self, address: u16) -> Option<u8> {
        self.rom.get(self.rom_index(address)).copied()
    }

    /// For an address below $8000.
    #[inline(always)]
    pub(crate) fn rom_index(&self, address: u16) -> usize {
        let address = usize::from(address);
        self.offsets[address / ROM_BANK_SIZE % 2].wrapping_add(address)
    }

    pub(crate) fn write_mapper(&mut self, ticks: u64, address: u16, value: u8) {
        let banks = &mut self.banks;
        let mut low_bank = 0;
        match (self.board.mapper, address >> 12) {
            (Mapper::None, _) | (Mapper::Mbc2, 4..) | (Mapper::Mbc5, 6..) => return,
            (Mapper::Mbc2, _) if address & 0x100 != 0 => banks.rom = (value & 0x0F).max(1).into(),
            (Mapper::Mbc5, 0 | 1) => return banks.ram_enabled = value == 0x0A,
            (Mapper::Mbc2, _) | (_, 0 | 1) => return banks.ram_enabled = value & 0x0F == 0x0A,
            (Mapper::Mbc1, register) => {
                match register {
                    2 | 3 => self.mbc1.0 = value & 0x1F,
                    4 | 5 => self.mbc1.1 = value & 3,
                    _ => self.mbc1.2 = value & 1 != 0,
                }
                let (low, high, banks_all) = self.mbc1;
                banks.rom = (high << 5 | low.max(1)).into();
                banks.ram = if banks_all { high } else { 0 };
                low_bank = usize::from(banks.ram) << 5;
            }
            (Mapper::Mbc3, 2 | 3) => {
                let mask = if self.is_mbc30() { 0xFF } else { 0x7F };
                self.banks.rom = (value & mask).max(1).into();
            }
            (Mapper::Mbc3, 4 | 5) => {
                (banks.ram, banks.clock_selected) = (value & 7, value & 8 != 0)
            }
            (Mapper::Mbc3, _) => {
                self.clock.catch_up(ticks);
                self.clock.latched = self.clock.running;
            }
            (Mapper::Mbc5, 2) => banks.rom = banks.rom & 0x100 | u16::from(value),
            (Mapper::Mbc5, 3) => banks.rom = banks.rom & 0xFF | u16::from(value & 1) << 8,
            (Mapper::Mbc5, _) => banks.ram = value & if self.board.rumble { 0x07 } else { 0x0F },
        }
        let start = |bank: usize| (bank * ROM_BANK_SIZE) & (self.rom_size() - 1);
        let high_start = start(self.banks.rom.into());
        self.offsets = [start(low_bank), high_start.wrapping_sub(ROM_BANK_SIZE)];
    }

    fn is_mbc30(&self) -> bool {
        self.rom.len() > MBC3_ROM || self.ram.len() > MBC3_RAM
    }

    fn shows_clock(&self) -> bool {
        self.board.clock && self.banks.clock_selected
    }

    /// The index of an address in RAM that is there. An MBC3 with a clock has only four banks.
    fn ram_index(&self, address: u16) -> Option<usize> {
        let bank = usize::from(self.banks.ram);
        let is_missing = self.board.clock && bank > 3 && !self.is_mbc30();
        let index = bank * RAM_BANK_SIZE + usize::from(address) % RAM_BANK_SIZE;
        (!is_missing).then(|| index & (self.ram.len() - 1))
    }

    /// `None` if nothing drives the bus.
    pub(crate) fn read_ram(&self, address: u16) -> Option<u8> {
        if !self.banks.ram_enabled {
            None
        } else if self.shows_clock() {
            self.clock.read(self.banks.ram.into())
        } else if self.ram.is_empty() {
            None
        } else {
            let byte = self.ram_index(address).map_or(0xFF, |it| self.ram[it]);
            Some(
                byte | if self.board.mapper == Mapper::Mbc2 {
                    0xF0
                } else {
                    0
                },
            )
        }
    }

    pub(crate) fn write_ram(&mut self, ticks: u64, address: u16, value: u8) {
        if !self.banks.ram_enabled {
            return;
        }
        if self.shows_clock() {
            self.clock.write(ticks, self.banks.ram.into(), value);
        } else if !self.ram.is_empty()
            && let Some(index) = self.ram_index(address)
        {
            self.ram[index] = value;
        }
    }
}
