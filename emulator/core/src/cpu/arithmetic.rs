//! The instructions that compute.

use super::{Bus, Executor};

pub(super) const ZERO: u8 = 0x80;
const SUBTRACTED: u8 = 0x40;
const HALF_CARRY: u8 = 0x20;
pub(super) const CARRY: u8 = 0x10;

#[inline(always)]
fn zero_if(value: u8) -> u8 {
    if value == 0 { ZERO } else { 0 }
}

/// The half-carry and carry flags of an addition or subtraction of bytes, from its 9-bit result.
#[inline(always)]
fn carries(left: u8, right: u8, result: u16) -> u8 {
    (left ^ right ^ result as u8) << 1 & HALF_CARRY | (result >> 4) as u8 & CARRY
}

impl<B: Bus> Executor<B> {
    #[inline(always)]
    fn carry(&self) -> u8 {
        self.registers.f >> 4 & 1
    }

    #[inline(always)]
    pub(super) fn operate<const OP: u8>(&mut self) {
        let value = self.get(OP);
        self.accumulate(OP >> 3 & 7, value);
    }

    #[inline(always)]
    pub(super) fn operate_immediate<const OP: u8>(&mut self) {
        let value = self.next_byte();
        self.accumulate(OP >> 3 & 7, value);
    }

    /// `add`, `adc`, `sub`, `sbc`, `and`, `xor`, `or` or `cp`.
    #[inline(always)]
    fn accumulate(&mut self, operation: u8, value: u8) {
        let a = self.registers.a;
        let carry = if matches!(operation, 1 | 3) {
            self.carry()
        } else {
            0
        };
        let operand = u16::from(value) + u16::from(carry);
        let (result, flags) = match operation {
            0 | 1 => {
                let sum = u16::from(a) + operand;
                (sum as u8, carries(a, value, sum))
            }
            4 => (a & value, HALF_CARRY),
            5 => (a ^ value, 0),
            6 => (a | value, 0),
            _ => {
                let difference = u16::from(a).wrapping_sub(operand);
                (difference as u8, SUBTRACTED | carries(a, value, difference))
            }
        };
        self.registers.f = zero_if(result) | flags;
        if operation != 7 {
            self.registers.a = result;
        }
    }

    /// `inc` or `dec` of a byte.
    #[inline(always)]
    pub(super) fn count<const OP: u8>(&mut self) {
        let old = self.get(OP >> 3);
        let (new, flag) = match OP & 1 {
            0 => (old.wrapping_add(1), 0),
            _ => (old.wrapping_sub(1), SUBTRACTED),
        };
        let half_carry = (old ^ new) << 1 & HALF_CARRY;
        self.registers.f = self.registers.f & CARRY | zero_if(new) | flag | half_carry;
        self.set(OP >> 3, new);
    }

    #[inline(always)]
    pub(super) fn count_pair<const OP: u8>(&mut self) {
        let old = self.pair(OP >> 4);
        if !self.puts_off_counting(old) {
            self.bus.idle_at(old);
            let step = if OP & 0x08 == 0 { 1 } else { -1 };
            self.set_pair(OP >> 4, old.wrapping_add_signed(step));
        }
    }

    #[inline(always)]
    pub(super) fn add_pair<const OP: u8>(&mut self) {
        let (hl, value) = (self.registers.hl, self.pair(OP >> 4));
        let sum = u32::from(hl) + u32::from(value);
        let flags = carries((hl >> 8) as u8, (value >> 8) as u8, (sum >> 8) as u16);
        self.registers.f = self.registers.f & ZERO | flags;
        self.registers.hl = sum as u16;
        self.bus.idle();
    }

    /// `add sp, e8` or `ld hl, sp + e8`.
    #[inline(always)]
    pub(super) fn offset_sp<const OP: u8>(&mut self) {
        let (sp, offset) = (self.registers.sp, self.next_byte());
        self.registers.f = carries(sp as u8, offset, (sp & 0xFF) + u16::from(offset));
        let sum = sp.wrapping_add_signed(offset.cast_signed().into());
        self.bus.idle();
        if OP == 0xE8 {
            self.bus.idle();
            self.registers.sp = sum;
        } else {
            self.registers.hl = sum;
        }
    }

    #[inline(always)]
    pub(super) fn rotate_a<const OP: u8>(&mut self) {
        self.registers.a = self.shift(OP >> 3, self.registers.a);
        self.registers.f &= CARRY;
    }

    /// `rlc`, `rrc`, `rl`, `rr`, `sla`, `sra`, `swap` or `srl`.
    #[inline(always)]
    fn shift(&mut self, operation: u8, value: u8) -> u8 {
        let (left, right) = (value >> 7, value & 1);
        let (result, carry) = match operation & 7 {
            0 => (value << 1 | left, left),
            1 => (value >> 1 | right << 7, right),
            2 => (value << 1 | self.carry(), left),
            3 => (value >> 1 | self.carry() << 7, right),
            4 => (value << 1, left),
            5 => (value >> 1 | value & 0x80, right),
            6 => (value.rotate_left(4), 0),
            _ => (value >> 1, right),
        };
        self.registers.f = zero_if(result) | carry << 4;
        result
    }

    #[inline(always)]
    pub(super) fn adjust_decimal<const OP: u8>(&mut self) {
        let (a, f) = (self.registers.a, self.registers.f);
        let added = f & SUBTRACTED == 0;
        let low = f & HALF_CARRY != 0 || added && a & 0x0F > 9;
        let high = f & CARRY != 0 || added && a > 0x99;
        let correction = u8::from(low) * 0x06 + u8::from(high) * 0x60;
        let result = a.wrapping_add(if added {
            correction
        } else {
            correction.wrapping_neg()
        });
        self.registers.a = result;
        self.registers.f = zero_if(result) | f & SUBTRACTED | if high { CARRY } else { 0 };
    }

    /// `cpl`, `scf` or `ccf`.
    #[inline(always)]
    pub(super) fn change_flags<const OP: u8>(&mut self) {
        let f = self.registers.f;
        self.registers.f = match OP {
            0x2F => {
                self.registers.a ^= 0xFF;
                f | SUBTRACTED | HALF_CARRY
            }
            0x37 => f & ZERO | CARRY,
            _ => f & (ZERO | CARRY) ^ CARRY,
        };
    }

    #[inline(always)]
    pub(super) fn prefixed<const OP: u8>(&mut self) {
        let opcode = self.next_byte();
        // One branch on the operand serves both its read and its write.
        match opcode & 7 {
            0 => self.change_bits(opcode, 0),
            1 => self.change_bits(opcode, 1),
            2 => self.change_bits(opcode, 2),
            3 => self.change_bits(opcode, 3),
            4 => self.change_bits(opcode, 4),
            5 => self.change_bits(opcode, 5),
            6 => self.change_bits(opcode, 6),
            _ => self.change_bits(opcode, 7),
        }
    }

    /// A shift, `bit`, `res` or `set`.
    #[inline(always)]
    fn change_bits(&mut self, opcode: u8, operand: u8) {
        let (value, mask) = (self.get(operand), 1 << (opcode >> 3 & 7));
        let result = match opcode >> 6 {
            0 => self.shift(opcode >> 3, value),
            1 => {
                self.registers.f = self.registers.f & CARRY | HALF_CARRY | zero_if(value & mask);
                return;
            }
            2 => value & !mask,
            _ => value | mask,
        };
        self.set(operand, result);
    }
}
