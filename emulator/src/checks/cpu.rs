//! Checks on instructions.

use super::idioms::{code_at, is_in_wait_loop};
use super::{Check, Checker};
use crate::cores::Bus;
use crate::hardware::Area;
use crate::hardware::io;
use crate::hardware::opcodes::{self, EI, HALT, NOP, RST_38, STOP};
use crate::{Address, Model};

const STAT_VECTOR: u16 = 0x0048;
const ALL_INTERRUPTS: u8 = 0x1F;
const OAM_SIZE: u8 = 0xA0;
const DMA_STARTING: u8 = 0xFF;
/// The most cycles from the fetch of an instruction to its first read of data.
const LONGEST_READ_DELAY: u8 = 3;

/// The opcodes that need a closer look whatever the machine is doing.
const SUSPECT: [bool; 256] = {
    let mut suspect = [false; 256];
    let mut index = 0;
    while index < suspect.len() {
        let opcode = index as u8;
        suspect[index] = matches!(opcode, EI | HALT | STOP | RST_38) || opcodes::is_illegal(opcode);
        index += 1;
    }
    suspect
};

/// A write to STAT that has raised its interrupt, since a DMG enables every source for a moment.
#[derive(Clone, Copy)]
pub(super) struct StatWrite {
    culprit: Address,
    /// The bits of STAT for the sources that were active.
    sources: u8,
}

impl Checker {
    #[inline]
    pub(crate) fn execute(&mut self, bus: &impl Bus, pc: u16, opcode: u8) {
        if bus.cpu().halt_bug {
            // The usual `nop` after it does no harm by running twice.
            let charge = Check::HaltBug.advice_unless(opcode != NOP);
            self.report_at(charge, bus.mapped(pc.wrapping_sub(1)), |_| {
                "`halt` with IME off and an interrupt pending, so the next byte runs twice".into()
            });
        }

        if SUSPECT[usize::from(opcode)] {
            self.check_opcode(bus);
        }
        if let Some(pointer) = opcodes::counted_register(opcode, bus.registers())
            && pointer & 0xFF00 == io::OAM
        {
            self.check_oam_bug(bus, pointer);
        }
        if self.session.dma {
            self.check_instruction_during_dma(bus);
        }
        if pc == STAT_VECTOR
            && let Some(write) = self.session.stat_write.take()
            && bus.io(io::STAT) & write.sources == 0
        {
            self.report_at(Check::StatWrite, write.culprit, |_| {
                "a write to STAT raises a false interrupt on a DMG; clear IF after it".into()
            });
        }
        if self.stack.is_some() {
            self.check_stack(bus);
        }
    }

    /// `halt` and `stop` read the byte after them, and do not use it.
    pub(super) fn is_dummy_read(&self, bus: &impl Bus, address: u16) -> bool {
        let is_next = address == bus.cpu().instruction.wrapping_add(1);
        is_next
            && (bus.cpu().opcode == STOP
                || bus.cpu().opcode == HALT && address == bus.registers().pc)
    }

    fn check_opcode(&mut self, bus: &impl Bus) {
        let cpu = bus.cpu();
        match cpu.opcode {
            EI => self.session.after_ei = (!cpu.ime).then(|| cpu.instruction.wrapping_add(1)),
            HALT => self.check_halt(bus),
            STOP => self.check_stop(bus),
            RST_38 => self.report(bus, Check::Rst38, || {
                "`rst $38`, the mark of a jump into $FF padding".into()
            }),
            opcode => self.report(bus, Check::IllegalOpcode, || {
                format!("opcode ${opcode:02X} locks the CPU")
            }),
        }
    }

    fn check_halt(&mut self, bus: &impl Bus) {
        let follows_ei = self.session.after_ei.take() == Some(bus.cpu().instruction);
        if bus.cpu().interrupt_enable & ALL_INTERRUPTS == 0 {
            self.report(bus, Check::HaltForever, || {
                "`halt` with IE = 0, so nothing can wake the CPU".into()
            });
        } else if follows_ei && is_interrupt_pending(bus) {
            let charge = Check::HaltBug.advice_unless(!is_in_wait_loop(bus));
            self.report(bus, charge, || {
                "`halt` straight after `ei` with an interrupt pending, so the handler returns to \
                 the `halt`, which waits for another"
                    .into()
            });
        }
        self.report_open_sram("is still open at `halt`");
    }

    fn check_stop(&mut self, bus: &impl Bus) {
        let (cpu, p1) = (bus.cpu(), bus.read(io::P1));
        if !cpu.cgb_mode || bus.io(io::KEY1) & 1 == 0 {
            self.report(bus, Check::Stop, || {
                "`stop` that is no speed switch, which can harm a DMG's LCD".into()
            });
        } else if cpu.interrupt_enable & ALL_INTERRUPTS != 0 || p1 & 0x30 != 0x30 {
            let is_disturbed = p1 & 0x0F != 0x0F || is_interrupt_pending(bus);
            self.report(bus, Check::Stop.advice_unless(is_disturbed), || {
                let upsets = if is_disturbed { "upsets" } else { "would upset" };
                format!("a speed switch needs IE = 0 and P1 = $30 first; a held button or an interrupt {upsets} this one")
            });
        }
    }

    pub(super) fn check_oam_bug(&mut self, bus: &impl Bus, pointer: u16) {
        if self.model == Model::Dmg && bus.locks().mode == 2 {
            self.report(bus, Check::OamBug, || {
                let line = bus.ppu().line;
                format!(
                    "${pointer:04X} is on the address bus in mode 2 (LY {line}), which corrupts OAM"
                )
            });
        }
    }

    /// The core hides which reads clash with DMA, so they are worked out from the opcode.
    fn check_instruction_during_dma(&mut self, bus: &impl Bus) {
        let progress = bus.ppu().dma_progress;
        if progress > OAM_SIZE && progress != DMA_STARTING {
            self.session.dma = false;
            return;
        }
        self.check_dma(bus, bus.cpu().instruction, 0);
        let [_, operands @ ..] = code_at::<3>(bus, bus.cpu().instruction);
        if let Some(source) = opcodes::source(bus.cpu().opcode, operands, bus.registers()) {
            self.check_dma(bus, source, LONGEST_READ_DELAY);
        }
    }

    /// Reports an access `delay` cycles from now if DMA will still have that memory.
    pub(super) fn check_dma(&mut self, bus: &impl Bus, address: u16, delay: u8) {
        // A Color has separate buses for the cartridge, VRAM and WRAM.
        let bus_of = |address| match Area::of(address) {
            Area::Rom0 | Area::Romx | Area::Sram => Area::Rom0,
            Area::Vram => Area::Vram,
            _ => Area::Wram0,
        };
        let source = u16::from(bus.io(io::DMA)) << 8;
        let is_taken =
            self.model == Model::Dmg || address >= io::OAM || bus_of(address) == bus_of(source);
        if address < io::P1 && is_taken && (1..=OAM_SIZE - delay).contains(&bus.ppu().dma_progress)
        {
            self.report(bus, Check::DmaConflict, || {
                format!("${address:04X} is used during OAM DMA; wait in HRAM with interrupts off")
            });
        }
    }

    /// It is reported if the interrupt is taken, and the new value would not have raised it too.
    pub(super) fn stat_write(&mut self, bus: &impl Bus) {
        if self.model != Model::Dmg
            || bus.cpu().interrupt_enable & io::STAT_INTERRUPT == 0
            || bus.io(io::LCDC) & io::LCDC_ON == 0
        {
            return;
        }
        let locks = bus.locks();
        if locks.stat_line || bus.read(io::IF) & io::STAT_INTERRUPT != 0 {
            return;
        }
        let on_line = (bus.read(io::STAT) & 0x04) << 4;
        let sources = [0x08, 0x10, 0x20, 0][usize::from(locks.mode)] | on_line;
        if sources != 0 {
            let culprit = self.culprit(bus);
            self.session.stat_write = Some(StatWrite { culprit, sources });
        }
    }

    /// With interrupts off SP may be borrowed to copy memory, so then only calls count, and the
    /// moment at which it leaves the stack without being loaded.
    fn check_stack(&mut self, bus: &impl Bus) {
        let sp = bus.registers().sp;
        let outside = self.stack.clone().filter(|stack| !stack.contains(&sp));
        let was_on_stack = self.session.sp_is_on_stack;
        self.session.sp_is_on_stack = outside.is_none() && !opcodes::loads_sp(bus.cpu().opcode);
        if let Some(stack) = outside
            && (was_on_stack || bus.cpu().ime || opcodes::is_call(bus.cpu().opcode))
        {
            self.report(bus, Check::Stack, || {
                let (low, high) = stack.into_inner();
                format!("SP is ${sp:04X}, outside ${low:04X}..${high:04X}")
            });
        }
    }
}

fn is_interrupt_pending(bus: &impl Bus) -> bool {
    bus.cpu().interrupt_enable & bus.read(io::IF) & ALL_INTERRUPTS != 0
}
