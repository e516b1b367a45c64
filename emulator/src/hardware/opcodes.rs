//! As much of the SM83 instruction set as the checks and coverage need.

use super::Registers;

pub(crate) const NOP: u8 = 0x00;
pub(crate) const STOP: u8 = 0x10;
pub(crate) const HALT: u8 = 0x76;
pub(crate) const EI: u8 = 0xFB;
pub(crate) const RST_38: u8 = 0xFF;
const PREFIX: u8 = 0xCB;

pub(crate) const fn is_illegal(opcode: u8) -> bool {
    matches!(
        opcode,
        0xD3 | 0xDB | 0xDD | 0xE3 | 0xE4 | 0xEB | 0xEC | 0xED | 0xF4 | 0xFC | 0xFD
    )
}

/// `call` or `rst`.
pub(crate) fn is_call(opcode: u8) -> bool {
    opcode == 0xCD || opcode & 0xE7 == 0xC4 || opcode & 0xC7 == 0xC7
}

/// `ld sp, n16` or `ld sp, hl`.
pub(crate) fn loads_sp(opcode: u8) -> bool {
    matches!(opcode, 0x31 | 0xF9)
}

/// `ld a, [bc]`, `[de]`, `[hli]` or `[hl]`.
pub(crate) fn loads_a_by_pointer(opcode: u8) -> bool {
    matches!(opcode, 0x0A | 0x1A | 0x2A | 0x7E)
}

/// The reverse of those, or `push af`.
pub(crate) fn stores_a_by_pointer(opcode: u8) -> bool {
    matches!(opcode, 0x02 | 0x12 | 0x22 | 0x77 | 0xF5)
}

/// `inc` or `dec` of anything but `a`, or the `jr cc` that skips a carry.
pub(crate) fn only_counts(opcode: u8) -> bool {
    opcode < 0x3C && matches!(opcode & 7, 3..=5) || opcode & 0xE7 == 0x20
}

/// `ret`, `ret cc` or `reti`.
const fn is_return(opcode: u8) -> bool {
    matches!(opcode, 0xC9 | 0xD9) || opcode & 0xE7 == 0xC0
}

/// The register that an instruction sends through the 16-bit incrementer.
#[inline]
pub(crate) fn counted_register(opcode: u8, registers: Registers) -> Option<u16> {
    match opcode {
        0x03 | 0x0B => Some(registers.bc),
        0x13 | 0x1B => Some(registers.de),
        0x23 | 0x2B | 0x22 | 0x2A | 0x32 | 0x3A => Some(registers.hl),
        0x33 | 0x3B | 0xC1 | 0xD1 | 0xE1 | 0xF1 | 0xC5 | 0xD5 | 0xE5 | 0xF5 => Some(registers.sp),
        _ => None,
    }
}

/// The address that an instruction reads data from, unless it is in the high page.
pub(crate) fn source(opcode: u8, operands: [u8; 2], registers: Registers) -> Option<u16> {
    match opcode {
        0x0A => Some(registers.bc),
        0x1A => Some(registers.de),
        0x2A | 0x3A | 0x34 | 0x35 => Some(registers.hl),
        0x40..=0xBF if opcode & 7 == 6 && opcode != HALT => Some(registers.hl),
        PREFIX if operands[0] & 7 == 6 => Some(registers.hl),
        0xFA => Some(u16::from_le_bytes(operands)),
        0xC1 | 0xD1 | 0xE1 | 0xF1 => Some(registers.sp),
        _ if is_return(opcode) => Some(registers.sp),
        _ => None,
    }
}

/// What an instruction does to the flow of control.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Flow {
    pub(crate) length: u16,
    /// Where it may jump or call.
    pub(crate) target: Option<u16>,
    /// Whether the next instruction may run after it.
    pub(crate) continues: bool,
}

pub(crate) fn flow(pc: u16, opcode: u8, operands: [u8; 2]) -> Flow {
    let is_relative = opcode == 0x18 || opcode & 0xE7 == 0x20;
    let is_absolute = matches!(opcode, 0xC3 | 0xCD) || matches!(opcode & 0xE7, 0xC2 | 0xC4);
    let length = match opcode {
        0x01 | 0x11 | 0x21 | 0x31 | 0x08 | 0xEA | 0xFA => 3,
        STOP | PREFIX | 0xE0 | 0xF0 | 0xE8 | 0xF8 => 2,
        _ if is_absolute => 3,
        _ if is_relative || matches!(opcode & 0xC7, 0x06 | 0xC6) => 2,
        _ => 1,
    };
    let target = if is_relative {
        Some(pc.wrapping_add(2).wrapping_add(operands[0] as i8 as u16))
    } else if is_absolute {
        Some(u16::from_le_bytes(operands))
    } else {
        is_call(opcode).then_some(u16::from(opcode & 0x38))
    };
    Flow {
        length,
        target,
        continues: !matches!(opcode, 0x18 | 0xC3 | 0xC9 | 0xD9 | 0xE9 | RST_38),
    }
}
