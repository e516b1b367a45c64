//! Tells when the screen has settled.

use crate::{Machine, Screen};

/// For how many frames the LCD has been on and has shown the same picture.
pub(super) struct Stillness {
    last: Screen,
    pub(super) frames: u64,
}

impl Stillness {
    pub(super) fn new(machine: &Machine) -> Self {
        let last = machine.screen();
        Self { last, frames: 0 }
    }

    pub(super) fn see(&mut self, machine: &Machine) {
        if machine.screen_is_lit() && self.last == *machine.screen_ref() {
            self.frames += 1;
        } else {
            *self = Self::new(machine);
        }
    }
}
