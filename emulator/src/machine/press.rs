//! Pressing a button as a patient player would.

use std::collections::VecDeque;

use super::Machine;
use crate::Buttons;

/// How long a press is down, and then up.
const PRESS_FRAMES: u32 = 4;
/// How much longer each stage waits for the ROM to read the pad.
const PATIENCE_FRAMES: u32 = 120;

/// Buttons that are pressed together. The modifiers are the ones that a player holds first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Chord {
    pub(crate) modifiers: Buttons,
    pub(crate) last: Buttons,
}

impl Chord {
    pub(crate) fn buttons(self) -> Buttons {
        self.modifiers | self.last
    }
}

/// In the order in which [`Buttons`] displays them.
impl From<Buttons> for Chord {
    fn from(buttons: Buttons) -> Self {
        let is_held = |one: &Buttons| buttons.contains(*one);
        let last = Buttons::NAMED
            .map(|(_, one)| one)
            .into_iter()
            .rfind(is_held);
        let last = last.unwrap_or_default();
        let modifiers = buttons - last;
        Self { modifiers, last }
    }
}

/// A press under way. Whoever owns it runs the frames, and so can watch each of them.
#[derive(Debug)]
pub(crate) struct Press {
    chord: Buttons,
    /// The buttons to hold, and the least number of frames to hold them for.
    stages: VecDeque<(Buttons, u32)>,
    frames_in_stage: u32,
    /// How far into a frame the buttons change.
    delay: Option<u64>,
}

impl Press {
    pub(crate) fn new(machine: &mut Machine, chord: Chord) -> Self {
        let held = machine.buttons();
        let down = held | chord.buttons();
        let bounce = machine.config.bounce;
        // The first stage only waits until the ROM has seen that the buttons are up.
        let stages = if !bounce {
            vec![(held, 0), (down, PRESS_FRAMES), (held, PRESS_FRAMES)]
        } else {
            // Bouncing contacts that close together may be read in either order.
            let lead = (
                held | chord.modifiers,
                u32::from(chord.modifiers != Buttons::NONE),
            );
            let up = (held, PRESS_FRAMES + 1);
            vec![(held, 0), lead, (down, PRESS_FRAMES), lead, up]
        };
        Self {
            chord: chord.buttons(),
            stages: stages.into(),
            frames_in_stage: 0,
            delay: bounce.then(|| machine.moment_in_frame()),
        }
    }

    /// Sets the buttons for the next frame. Returns false, and wants no frame, once it is over.
    pub(crate) fn wants_frame(&mut self, machine: &mut Machine) -> bool {
        while let Some(&(buttons, frames)) = self.stages.front() {
            if self.frames_in_stage == 0 && frames > 0 {
                match self.delay {
                    Some(delay) => machine.set_buttons_after(delay, buttons),
                    None => machine.set_buttons(buttons),
                }
            }
            let unread = machine.watch().unread;
            let is_read = unread - self.chord == unread;
            let limit = frames + if is_read { 0 } else { PATIENCE_FRAMES };
            if self.frames_in_stage < limit {
                self.frames_in_stage += 1;
                return true;
            }
            machine.forget_unread(self.chord);
            self.stages.pop_front();
            self.frames_in_stage = 0;
        }
        false
    }
}

impl Machine {
    /// Presses buttons as a script's `press` does: down for 4 frames and up for 4, and up to 2 s
    /// longer at each stage while the ROM has not read them. Breakpoints do not stop it.
    pub fn press(&mut self, buttons: Buttons) {
        let mut press = Press::new(self, buttons.into());
        while press.wants_frame(self) {
            self.run_frame();
        }
    }
}
