//! Tells a game that has hung from one that has ended, is loading or waits for a link partner.
//!
//! A game has *stalled* when it neither reads the joypad nor changes its picture. Only a stall that
//! lasts [`HANG_FRAMES`], whatever is pressed, can be a hang.

use std::collections::{BTreeMap, BTreeSet};

use super::game::Game;
use super::moves::{BUTTONS, Move};
use crate::hardware::{Area, io, opcodes};
use crate::{Address, Machine, Screen};

/// Four seconds: after this long, a stall is worth a look.
pub(super) const STALL_FRAMES: u64 = 239;
/// A minute.
pub(super) const HANG_FRAMES: u64 = 3584;

/// How many frames of a loop are followed, one instruction at a time.
const FOLLOWED_FRAMES: u64 = 2;
const INTERRUPT_VECTORS: [u16; 5] = [0x40, 0x48, 0x50, 0x58, 0x60];
/// The Color's infrared port.
const RP: u16 = 0xFF56;
const LDH_A_FROM_N: u8 = 0xF0;
const LDH_A_FROM_C: u8 = 0xF2;
/// A picture that differs in no more 8x8 cells than this says nothing new.
const TRIVIAL_CELLS: usize = 2;

/// Where a stalled game spends its time, apart from its interrupt handlers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Loop {
    /// The first instruction of the outermost routine.
    pub(super) place: Address,
    /// Whether it does nothing but test, again and again, for a way out that never opens. A loop
    /// that is meant to last jumps back whatever happens, or keeps pace with the frames.
    pub(super) only_spins: bool,
    /// Whether it looks at the link cable, the infrared port or the cartridge's clock.
    pub(super) waits_for_outside: bool,
}

impl Loop {
    pub(super) fn of(machine: &Machine) -> Self {
        let mut machine = machine.clone();
        machine.swap_reach(None);
        let mut found = Self {
            place: machine.in_bank(machine.last_pc().into()),
            only_spins: true,
            waits_for_outside: machine.peek(io::SC) & io::SC_BUSY != 0,
        };
        // For each instruction, the highest SP that it ran with, and where it first led.
        let mut visits = BTreeMap::new();
        let mut handler_sp = None;
        let end = machine.frames() + FOLLOWED_FRAMES;
        while machine.frames() < end {
            let registers = machine.registers();
            let (pc, sp) = (registers.pc, registers.sp);
            let here = machine.in_bank(pc.into());
            let [opcode, operands @ ..] = [0, 1, 2].map(|n| machine.peek(pc.wrapping_add(n)));
            handler_sp = handler_sp.filter(|&entry| sp <= entry);
            machine.run_cycles(1);
            let after = machine.registers();
            if INTERRUPT_VECTORS.contains(&after.pc) && after.sp < sp {
                handler_sp.get_or_insert(after.sp);
            } else if machine.last_pc() == pc {
                let source = match opcode {
                    LDH_A_FROM_N => Some(io::P1 + u16::from(operands[0])),
                    LDH_A_FROM_C => Some(io::P1 | registers.bc),
                    _ => opcodes::source(opcode, operands, registers),
                };
                found.waits_for_outside |= source.is_some_and(|it| is_outside(it, &machine));
                if handler_sp.is_none() {
                    let (height, next) = visits.entry(here).or_insert((sp, after.pc));
                    *height = sp.max(*height);
                    let is_jump = !opcodes::flow(pc, opcode, operands).continues && after.sp == sp;
                    let is_way_back = is_jump && after.pc <= pc;
                    found.only_spins &=
                        !is_way_back && opcode != opcodes::HALT && *next == after.pc;
                }
            }
        }
        let top = visits.values().map(|(height, _)| height).max();
        let outermost = visits.iter().find(|(_, (height, _))| Some(height) == top);
        found.place = outermost.map_or(found.place, |(place, _)| *place);
        found.only_spins &= outermost.is_some();
        found
    }
}

fn is_outside(address: u16, machine: &Machine) -> bool {
    matches!(address, io::SB | io::SC | RP)
        || Area::of(address) == Area::Sram && !machine.sram_is_open()
}

/// Presses each button in turn for [`HANG_FRAMES`], and says whether the game stayed stalled.
pub(super) fn lasts(game: &mut Game) -> bool {
    let (start, heard_at) = (game.frames(), game.heard_at);
    let picture = game.machine.screen();
    let mut has_moved = false;
    for button in BUTTONS.into_iter().cycle() {
        if game.frames() - start >= HANG_FRAMES {
            break;
        }
        for step in [Move::Hold(button, 10), Move::Wait(20)] {
            game.make_watched(step, |machine| {
                has_moved |= *machine.screen_ref() != picture
            });
        }
        if has_moved || game.heard_at != heard_at || game.is_over {
            return false;
        }
    }
    true
}

/// Whether `stalled` has frozen on what it was showing, rather than put up a last picture.
/// `unpressed` is the same game just before its last press.
pub(super) fn froze_on_its_picture(stalled: &Machine, mut unpressed: Game) -> bool {
    let picture = stalled.screen();
    let mut is_old = false;
    // The game may be animated, or not have drawn yet.
    unpressed.make_watched(Move::Wait(STALL_FRAMES as u32), |machine| {
        is_old = is_old || changed_cells(&picture, &machine.screen_ref()) <= TRIVIAL_CELLS;
    });
    // One that stops without the press too has come to its end.
    is_old && !unpressed.is_over && unpressed.deaf_frames() < STALL_FRAMES / 4
}

fn changed_cells(one: &Screen, other: &Screen) -> usize {
    let cell = |index| (index / Screen::WIDTH / 8, index % Screen::WIDTH / 8);
    let cells: BTreeSet<_> = one.differences(other).map(cell).collect();
    cells.len()
}
