//! Jumps, calls, and the instructions that control the CPU.

use super::arithmetic::{CARRY, ZERO};
use super::{Bus, Executor, Special};

impl<B: Bus> Executor<B> {
    /// For an opcode with a condition: `nz`, `z`, `nc` or `c`.
    #[inline(always)]
    fn holds(&self, opcode: u8) -> bool {
        let flag = if opcode & 0x10 == 0 { ZERO } else { CARRY };
        (self.registers.f & flag != 0) == (opcode & 0x08 != 0)
    }

    #[inline(always)]
    pub(super) fn nop<const OP: u8>(&mut self) {}

    /// `ld d, d`, with which a program speaks to its debugger.
    #[inline(always)]
    pub(super) fn debug_marker<const OP: u8>(&mut self) {
        self.puts_off();
    }

    #[inline(always)]
    pub(super) fn jump_relative<const OP: u8>(&mut self) {
        let distance = self.next_byte().cast_signed();
        if OP == 0x18 || self.holds(OP) {
            let from = self.registers.pc;
            self.registers.pc = from.wrapping_add_signed(distance.into());
            self.bus
                .idle_at(if OP == 0x18 { from } else { self.registers.pc });
        }
    }

    #[inline(always)]
    pub(super) fn jump<const OP: u8>(&mut self) {
        let target = self.next_word();
        if OP == 0xC3 || self.holds(OP) {
            self.bus.idle();
            self.registers.pc = target;
        }
    }

    #[inline(always)]
    pub(super) fn jump_to_hl<const OP: u8>(&mut self) {
        self.registers.pc = self.registers.hl;
    }

    #[inline(always)]
    pub(super) fn call<const OP: u8>(&mut self) {
        if self.puts_off_counting(self.registers.sp) {
            return;
        }
        let target = self.next_word();
        if OP == 0xCD || self.holds(OP) {
            self.push(self.registers.pc);
            self.registers.pc = target;
        }
    }

    /// `rst $38` is the mark of a crash, which an observer wants to hear of.
    #[inline(always)]
    pub(super) fn restart<const OP: u8>(&mut self) {
        if OP == 0xFF && self.puts_off() || self.puts_off_counting(self.registers.sp) {
            return;
        }
        self.push(self.registers.pc);
        self.registers.pc = (OP & 0x38).into();
    }

    #[inline(always)]
    pub(super) fn ret<const OP: u8>(&mut self) {
        if OP & 1 == 0 {
            self.bus.idle();
            if !self.holds(OP) {
                return;
            }
        }
        self.registers.pc = self.pop();
        self.bus.idle();
        if OP == 0xD9 {
            self.bus.set_ime(true);
        }
    }

    #[inline(always)]
    pub(super) fn disable_interrupts<const OP: u8>(&mut self) {
        self.bus.set_ime(false);
    }

    #[inline(always)]
    pub(super) fn special<const OP: u8>(&mut self) {
        if !self.puts_off() {
            let special = match OP {
                0x76 => Special::Halt,
                0x10 => Special::Stop,
                0xFB => Special::EnableInterrupts,
                _ => Special::Illegal,
            };
            self.bus.special(special, &mut self.registers.pc);
        }
    }
}
