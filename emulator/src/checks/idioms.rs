//! Code that breaks a rule and works all the same, told by the instructions around it.

use super::checker::Access;
use crate::cores::Bus;
use crate::hardware::{io, opcodes};

/// In instructions.
const LONGEST_IDIOM: usize = 8;
/// How far into VRAM a copy of a record at the end of a ROM bank may read.
const LONGEST_OVERRUN: u16 = 64;

/// The bytes from this address on.
pub(super) fn code_at<const N: usize>(bus: &impl Bus, address: u16) -> [u8; N] {
    std::array::from_fn(|distance| {
        let place = bus.locate(address.wrapping_add(distance as u16).into());
        place.map_or(0xFF, |(memory, index)| bus.byte(memory, index))
    })
}

/// Whether the code soon comes back to this `halt`. Such a loop takes any number of interrupts, and
/// at worst is late by one.
pub(super) fn is_in_wait_loop(bus: &impl Bus) -> bool {
    let halt = bus.cpu().instruction;
    let mut pc = halt.wrapping_add(1);
    for _ in 0..LONGEST_IDIOM {
        let [opcode, operands @ ..] = code_at::<3>(bus, pc);
        let flow = opcodes::flow(pc, opcode, operands);
        if flow.target == Some(halt) || !flow.continues {
            return flow.target == Some(halt);
        }
        pc = pc.wrapping_add(flow.length);
    }
    false
}

/// Why an access that the PPU has blocked does no harm, if it does none.
pub(super) fn excuse(bus: &impl Bus, access: Access, address: u16) -> Option<&'static str> {
    let pc = bus.cpu().instruction;
    let is_read = access == Access::Read;
    if writes_until_it_holds(code_at(bus, pc)) || reads_until_not_blocked(code_at(bus, pc)) {
        Some("in a loop that tries again, which goes wrong for the value $FF")
    } else if is_read && address < io::VRAM + LONGEST_OVERRUN && only_moves_a_byte(bus, pc) {
        // Engines copy records and rows of a map at their largest size, and use only what is
        // there. A copy that does want VRAM soon reads further in.
        Some("by a copy that seems to run off the end of ROM")
    } else {
        None
    }
}

/// Whether the instruction reads back what a loop has written. The write speaks for both.
pub(super) fn verifies_a_write(bus: &impl Bus) -> bool {
    writes_until_it_holds(code_at(bus, bus.cpu().instruction.wrapping_sub(1)))
}

/// `ld [hl], a`, `cp [hl]`, and `jr nz` back to the first or to a load of `a` before it.
fn writes_until_it_holds(code: [u8; 4]) -> bool {
    matches!(code, [0x77, 0xBE, 0x20, 0xF9..=0xFC])
}

/// A load, `cp $FF` or `inc a`, and `jr z` back to the load.
fn reads_until_not_blocked([load, rest @ ..]: [u8; 5]) -> bool {
    opcodes::loads_a_by_pointer(load)
        && matches!(rest, [0xFE, 0xFF, 0x28, 0xFB] | [0x3C, 0x28, 0xFC, _])
}

/// Whether the instruction loads a byte that is then stored or pushed, with no look at it.
fn only_moves_a_byte(bus: &impl Bus, mut pc: u16) -> bool {
    let [load] = code_at(bus, pc);
    pc = pc.wrapping_add(1);
    for _ in 0..LONGEST_IDIOM {
        let [opcode] = code_at(bus, pc);
        if !opcodes::only_counts(opcode) {
            return opcodes::loads_a_by_pointer(load) && opcodes::stores_a_by_pointer(opcode);
        }
        pc = pc.wrapping_add(opcodes::flow(pc, opcode, [0; 2]).length);
    }
    false
}
