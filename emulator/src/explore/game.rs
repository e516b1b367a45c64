//! A machine that is played one move at a time, and watched for faults.

use super::moves::Move;
use crate::hardware::{io, opcodes};
use crate::machine::Press;
use crate::script::Setup;
use crate::{Buttons, Check, CoreChoice, Finding, Machine};

const RST_38_VECTOR: u16 = 0x38;
/// A game that reads the joypad within this many frames of `rst $38` has not crashed there.
const RECOVERY_FRAMES: u64 = 120;
/// What a frame on SameBoy costs, in frames of the budget, since it takes so much longer.
pub(super) const SLOWDOWN: u64 = 16;

#[derive(Clone)]
pub(super) struct Game<'a> {
    pub(super) machine: Machine,
    setup: &'a Setup,
    /// How many of the machine's findings have been looked at.
    findings_seen: usize,
    /// Those of them that are not allowed, and have not been taken.
    sightings: Vec<Sighting>,
    pad_reads: u64,
    /// The last frame in which the game read the joypad or used the link cable.
    pub(super) heard_at: u64,
    /// Whether the CPU has crashed or stopped for good, or the core can go no further. Nothing after
    /// that means anything.
    pub(super) is_over: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Sighting {
    pub(super) finding: Finding,
    pub(super) is_crash: bool,
}

impl<'a> Game<'a> {
    pub(super) fn new(machine: Machine, setup: &'a Setup) -> Self {
        let mut game = Self {
            setup,
            findings_seen: 0,
            sightings: Vec::new(),
            pad_reads: machine.pad_reads(),
            heard_at: machine.frames(),
            is_over: false,
            machine,
        };
        game.look();
        game
    }

    /// A copy that stops where this would hand over to SameBoy, if it would. A crash often leads
    /// there, and a hand-over replays the whole game at SameBoy's speed.
    pub(super) fn held_to_fast_core(&self) -> Option<Self> {
        let may_hand_over = self.machine.can_hand_over() && !self.is_slow();
        let mut copy = may_hand_over.then(|| self.clone())?;
        copy.machine.choose_core(CoreChoice::Fast);
        Some(copy)
    }

    /// Whether it has handed over to SameBoy.
    pub(super) fn is_slow(&self) -> bool {
        self.machine.hand_over().is_some() && self.machine.core_error().is_none()
    }

    pub(super) fn frames(&self) -> u64 {
        self.machine.frames()
    }

    /// For how many frames the game has taken no notice of the world.
    pub(super) fn deaf_frames(&self) -> u64 {
        self.frames() - self.heard_at
    }

    /// What the checks have found since the last call.
    pub(super) fn take_sightings(&mut self) -> Vec<Sighting> {
        std::mem::take(&mut self.sightings)
    }

    /// Does what the move's step does in a script, but stops when the game is over.
    pub(super) fn make(&mut self, step: Move) {
        self.make_watched(step, |_| {});
    }

    /// The same, and shows the machine to `watcher` after each frame.
    pub(super) fn make_watched(&mut self, step: Move, mut watcher: impl FnMut(&Machine)) {
        let mut frame = |game: &mut Self| {
            game.machine.run_frame();
            game.look();
            watcher(&game.machine);
        };
        let mut wait = |game: &mut Self, frames: u32| {
            for _ in 0..frames {
                if !game.is_over {
                    frame(game);
                }
            }
        };
        match step {
            _ if self.is_over => {}
            Move::Press(buttons) => {
                let mut press = Press::new(&mut self.machine, buttons.into());
                while !self.is_over && press.wants_frame(&mut self.machine) {
                    wait(self, 1);
                }
            }
            Move::Hold(buttons, frames) => {
                self.machine.set_buttons(buttons);
                wait(self, frames);
                self.machine.set_buttons(Buttons::NONE);
            }
            Move::Wait(frames) => wait(self, frames),
            Move::PowerCycle => {
                self.machine.power_cycle();
                self.heard_at = self.frames();
                self.look();
            }
        }
    }

    fn look(&mut self) {
        let pad_reads = self.machine.pad_reads();
        // A kept machine must not carry these.
        self.machine.take_messages();
        let has_sent = !self.machine.take_serial().is_empty();
        if std::mem::replace(&mut self.pad_reads, pad_reads) != pad_reads || has_sent {
            self.heard_at = self.frames();
        }
        let mut findings = self.machine.findings_from(self.findings_seen);
        self.findings_seen += findings.len();
        let crash = findings.iter().position(|it| self.is_crash(it));
        let crash = crash.map(|index| {
            let crash = findings.drain(index..).next();
            // A CPU that has strayed into RAM breaks rules all the way to its crash.
            findings.retain(|finding| finding.pc.offset() < io::VRAM);
            crash
        });
        self.is_over |=
            crash.is_some() || self.machine.is_hung() || self.machine.core_error().is_some();
        let found = findings.into_iter().map(|finding| (finding, false));
        for (finding, is_crash) in found.chain(crash.flatten().map(|crash| (crash, true))) {
            if !self.setup.allows(&finding) {
                self.sightings.push(Sighting { finding, is_crash });
            }
        }
    }

    fn is_crash(&self, finding: &Finding) -> bool {
        let recovers = || {
            let mut later = self.machine.clone();
            later.swap_reach(None);
            later.run_frames(RECOVERY_FRAMES / 2);
            let pad_reads = later.pad_reads();
            later.run_frames(RECOVERY_FRAMES / 2);
            later.pad_reads() != pad_reads
        };
        match finding.check {
            Check::IllegalOpcode => true,
            Check::Rst38 => self.machine.peek(RST_38_VECTOR) == opcodes::RST_38 || !recovers(),
            _ => false,
        }
    }
}
