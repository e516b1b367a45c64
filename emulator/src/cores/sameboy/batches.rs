//! SameBoy puts off mode 3 and then draws the line at once, if nothing has looked at the PPU
//! meanwhile. Twice that differs from its exact, dot-by-dot drawing, so that a result would depend
//! on who looked, even on a check. There it is made to go dot by dot.

use sameboy_sys as sys;

use super::view::View;
use crate::cores::Bus;

/// The state in which its PPU waits to draw a whole line.
const BATCHING: i32 = 3;
/// The dots that it assumes for a line with objects or the window.
const GUESSED_LENGTH: i32 = 300;
const LONGEST_INSTRUCTION_DOTS: i32 = 24;

impl View {
    /// How many dots of the batch have passed, and how many it has.
    #[inline]
    fn batch(&self) -> Option<(i32, i32)> {
        // SAFETY: as in `View::cpu`.
        unsafe {
            let ticks = field!(self, __bindgen_anon_6.display_cycles);
            let length = field!(self, __bindgen_anon_6.mode3_batching_length);
            let is_batching = field!(self, __bindgen_anon_6.display_state) == BATCHING;
            is_batching.then_some((ticks / 2, length.into()))
        }
    }

    /// A CPU that looked just as the guess ran out would find the PPU's memory locked in HBlank.
    #[inline]
    pub(super) fn end_guessed_batch(&self) {
        if let Some((_, GUESSED_LENGTH)) = self.batch() {
            self.catch_up();
        }
    }

    /// A write to a register in the batch's last dot would miss the last pixel.
    #[inline]
    pub(super) fn end_batch_before(&self, opcode: u8) {
        let is_ending = |(dots, length)| length - dots <= LONGEST_INSTRUCTION_DOTS;
        if self.batch().is_some_and(is_ending) {
            let registers = self.registers();
            let pointers = [registers.bc, registers.de, registers.hl, registers.sp];
            let names_address = matches!(opcode, 0x08 | 0xE0 | 0xE2 | 0xEA);
            if names_address || pointers.iter().any(|pointer| pointer >> 7 == 0xFF00 >> 7) {
                self.catch_up();
            }
        }
    }
}
