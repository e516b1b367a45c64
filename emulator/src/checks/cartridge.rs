//! Checks on the mapper and SRAM.

use super::checker::Access;
use super::{Charge, Check, Checker};
use crate::Address;
use crate::cores::Bus;
use crate::hardware::Mapper;
use crate::hardware::{ROM_BANK_SIZE, SRAM_BANK_SIZE};

const SRAM_OPEN: u8 = 0x0A;
/// SRAM that is open and unused for this many frames has been left open.
const IDLE_FRAMES: u64 = 30;
/// The same when the power goes. It is not zero because a test may end in the middle of a save.
const IDLE_FRAMES_AT_POWER_OFF: u64 = 2;
/// SRAM that is written after it has been open this long serves as working memory.
const LONGEST_SAVE_FRAMES: u64 = 240;
/// An MBC1 with more ROM than this has no lines to spare for banks of SRAM.
const MBC1_SMALL_ROM: usize = 512 << 10;

/// Battery-backed SRAM that is open.
#[derive(Clone, Copy)]
pub(super) struct OpenSram {
    opened_by: Address,
    opened_in: u64,
    last_used: u64,
}

impl Checker {
    pub(super) fn sram_access(&mut self, bus: &impl Bus, access: Access, address: u16) {
        if let Some(open) = &mut self.session.open_sram {
            open.last_used = self.frame;
            if access == Access::Write && self.frame - open.opened_in >= LONGEST_SAVE_FRAMES {
                self.report_open_sram("is still being written 4 s later");
            }
        }
        let board = self.rom.board();
        let fault = match board.mapper {
            Mapper::Other => return,
            _ if self.rom.sram_size() == 0 && !board.clock => "but the cartridge has no SRAM",
            _ if !bus.banks().sram_enabled => "while SRAM is locked; write $0A to $0000 first",
            _ if board.selects_clock(bus.banks()) && board.clock => return,
            _ if board.selects_clock(bus.banks()) => "but the cartridge has no clock",
            _ if self.is_missing_sram_bank(bus) => "in a bank of SRAM that the cartridge lacks",
            _ => return,
        };
        self.report(bus, Check::SramLocked, || {
            format!("{} {fault}", access.of(address))
        });
    }

    fn is_missing_sram_bank(&self, bus: &impl Bus) -> bool {
        let selects_rom =
            self.rom.board().mapper == Mapper::Mbc1 && self.rom.bytes().len() > MBC1_SMALL_ROM;
        !selects_rom && usize::from(bus.banks().sram) * SRAM_BANK_SIZE >= self.rom.sram_size()
    }

    pub(super) fn mapper_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        let banks = self.rom.bytes().len().div_ceil(ROM_BANK_SIZE);
        let is_missing = |bank: u8| usize::from(bank) >= banks;
        let fault = match (self.rom.board().mapper, address) {
            (Mapper::Other, _) => return,
            // The header is at fault, and has been reported.
            (Mapper::None, _) if banks > 2 => return,
            // Start-up code sets the banks whether or not there is a mapper.
            (Mapper::None, 0x0000 | 0x3000 | 0x4000) if value == 0 => return,
            (Mapper::None, 0x2000) if value == 1 => return,
            (Mapper::None, _) => {
                return self.idle_write(bus, address, value, "but the cartridge has no mapper");
            }
            (Mapper::Mbc2, ..0x4000) if address & 0x100 != 0 => return,
            (Mapper::Mbc2, ..0x4000) | (_, ..0x2000) => {
                return self.sram_lock_write(bus, address, value);
            }
            (Mapper::Mbc2, _) | (Mapper::Mbc5, 0x6000..) => {
                return self.idle_write(bus, address, value, "where the mapper has no register");
            }
            (Mapper::Mbc5, 0x2000..0x3000) if value == 0 && banks == 2 => {
                "which swaps bank 0 into $4000-$7FFF"
            }
            (Mapper::Mbc5, 0x3000..0x4000) if value != 0 && banks <= 0x100 => {
                "which selects a bank past the end of the ROM"
            }
            (mapper, 0x2000..0x4000)
                if is_missing(value & if mapper == Mapper::Mbc1 { 0x1F } else { 0xFF }) =>
            {
                "which selects a bank past the end of the ROM"
            }
            _ => return,
        };
        self.report_rom_write(bus, Check::RomWrite.into(), address, value, fault);
    }

    /// A write that the mapper has no use for. At a round address it was meant for another mapper;
    /// anywhere else it was meant for RAM, and is lost.
    fn idle_write(&mut self, bus: &impl Bus, address: u16, value: u8, fault: &str) {
        let charge = Check::RomWrite.advice_unless(address & 0xFF != 0);
        self.report_rom_write(bus, charge, address, value, fault);
    }

    fn report_rom_write(
        &mut self,
        bus: &impl Bus,
        charge: Charge,
        address: u16,
        value: u8,
        fault: &str,
    ) {
        self.report(bus, charge, || {
            format!("${value:02X} is written to ${address:04X}, {fault}")
        });
    }

    fn sram_lock_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        if value & 0x0F == SRAM_OPEN && value != SRAM_OPEN {
            self.report(bus, Check::SramEnable.as_advice(), || {
                format!("${value:02X} opens SRAM on some mappers only; write $0A")
            });
        } else if !matches!(value, 0 | SRAM_OPEN) {
            let fault = "the SRAM lock, which takes $0A or $00";
            self.idle_write(bus, address, value, fault);
        }

        if value != SRAM_OPEN || !self.rom.board().battery {
            self.session.open_sram = None;
        } else if self.session.open_sram.is_none() {
            self.session.open_sram = Some(OpenSram {
                opened_by: self.culprit(bus),
                opened_in: self.frame,
                last_used: self.frame,
            });
        }
    }

    fn sram_is_idle_for(&self, frames: u64) -> bool {
        (self.session.open_sram).is_some_and(|open| self.frame - open.last_used >= frames)
    }

    pub(super) fn check_idle_sram(&mut self) {
        if self.sram_is_idle_for(IDLE_FRAMES) {
            self.report_open_sram("stays open and unused");
        }
    }

    pub(super) fn check_sram_at_power_off(&mut self) {
        if self.sram_is_idle_for(IDLE_FRAMES_AT_POWER_OFF) {
            self.report_open_sram("is still open at power-off");
        }
    }

    /// Blames the instruction that opened SRAM, if it is open.
    pub(super) fn report_open_sram(&mut self, fault: &str) {
        if let Some(open) = self.session.open_sram {
            self.report_at(Check::SramOpen.as_advice(), open.opened_by, |_| {
                format!("SRAM is opened here and {fault}; lock it straight after use")
            });
        }
    }
}
