//! Going on with SameBoy where the fast core cannot.
//!
//! No state is translated. A second machine is switched on, with SameBoy in it, and gets the same
//! inputs at the same times. That also works out the findings and the trace again.

use std::cell::Cell;

use super::Machine;
use super::history::History;
use crate::cores::{Bus, Reason};
use crate::{CoreChoice, CoreError, HandOver};

pub(super) const HAS_SAMEBOY: bool = cfg!(feature = "sameboy");

/// How a machine stands with its cores.
#[derive(Clone, Default)]
pub(super) struct Standing {
    /// Only while it may yet hand over.
    pub(super) history: Option<History>,
    /// The same machine on SameBoy, in lockstep.
    pub(super) referee: Option<Box<Machine>>,
    pub(super) error: Option<CoreError>,
    handed_over: Option<HandOver>,
    /// A peek has needed SameBoy, and the next run must hand over first.
    overdue: Cell<Option<HandOver>>,
}

/// A moment at which the fast core was still right.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    cpu_ticks: u64,
    bytes_sent: usize,
}

impl Machine {
    /// When and why the fast core handed over to SameBoy, if it has.
    pub fn hand_over(&self) -> Option<HandOver> {
        self.standing.handed_over.or(self.standing.overdue.get())
    }

    /// Why the machine has stopped for good, if it has. With the default features and
    /// [`CoreChoice::Auto`] it never does.
    pub fn core_error(&self) -> Option<CoreError> {
        let overdue = self.standing.overdue.get();
        (self.standing.error.clone()).or_else(|| self.refusal(overdue?))
    }

    /// Whether this build and the choice of core allow a hand-over.
    pub(crate) fn can_hand_over(&self) -> bool {
        HAS_SAMEBOY && self.config.core == CoreChoice::Auto
    }

    /// Changes the core of a machine that has not stopped. It cannot go back from SameBoy, or into
    /// lockstep.
    pub(crate) fn choose_core(&mut self, choice: CoreChoice) {
        self.config.core = choice;
        if choice == CoreChoice::SameBoy {
            self.need_sameboy(Reason::Asked);
        }
    }

    /// Hands over now, unless that has been done.
    pub(super) fn need_sameboy(&mut self, reason: Reason) {
        if self.core.fast().is_some() && self.standing.error.is_none() {
            self.leave_fast_core(self.here(reason), self.mark());
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            cpu_ticks: self.clock.now.cpu_ticks,
            bytes_sent: self.watch().sent.len(),
        }
    }

    /// Goes back to `mark` with SameBoy if the fast core has stopped, and says whether it had.
    pub(super) fn heed_limit(&mut self, mark: Mark) -> bool {
        let overdue = self.standing.overdue.take();
        let limit = overdue.or_else(|| Some(self.here(self.core.limit()?)));
        let limit = limit.filter(|_| self.standing.error.is_none());
        limit
            .inspect(|it| self.leave_fast_core(*it, mark))
            .is_some()
    }

    /// Reads a register, on SameBoy if the fast core cannot say what it holds.
    pub(super) fn read_register(&self, address: u16) -> u8 {
        let doubt = self.core.fast().and_then(|core| core.doubt_about(address));
        if let Some(hand_over) = doubt.map(|reason| self.here(reason)) {
            self.standing.overdue.set(Some(hand_over));
            if self.core_error().is_none() {
                return self.replay(self.mark()).core.read(address);
            }
        }
        self.core.read(address)
    }

    fn here(&self, reason: Reason) -> HandOver {
        HandOver {
            reason,
            pc: self.core.mapped(self.last_pc()),
            frame: self.frames(),
        }
    }

    fn refusal(&self, hand_over: HandOver) -> Option<CoreError> {
        if self.config.core == CoreChoice::Fast {
            Some(CoreError::FastOnly(hand_over))
        } else {
            (!HAS_SAMEBOY).then_some(CoreError::NoSameBoy(hand_over))
        }
    }

    #[cold]
    fn leave_fast_core(&mut self, hand_over: HandOver, mark: Mark) {
        self.standing.referee = None;
        self.standing.error = self.refusal(hand_over);
        if self.standing.error.is_some() {
            return;
        }
        let mut successor = self.replay(mark);
        // What has been put out, and perhaps taken, must not come again.
        let (old, new) = (self.probe.watch.get_mut(), successor.probe.watch.get_mut());
        old.sent.truncate(mark.bytes_sent);
        new.sent = std::mem::take(&mut old.sent);
        new.messages.inherit(&mut old.messages);
        new.reach = old.reach.take();
        successor.noise = self.noise.clone();
        successor.config = self.config.clone();
        successor.standing.handed_over = Some(hand_over).filter(|it| it.reason != Reason::Asked);
        *self = successor;
    }

    /// A machine on SameBoy that has done what this one had by `mark`.
    fn replay(&self, mark: Mark) -> Self {
        let mut copy = self.twin_on_sameboy();
        let run_to = |copy: &mut Self, cpu_ticks: u64| {
            while copy.clock.now.cpu_ticks < cpu_ticks {
                copy.run_until(cpu_ticks);
                copy.take_serial();
            }
        };
        for (cpu_ticks, input) in self.standing.history.iter().flat_map(History::iter) {
            run_to(&mut copy, *cpu_ticks);
            copy.apply(input);
        }
        run_to(&mut copy, mark.cpu_ticks);
        copy
    }

    /// As this machine was when it was new.
    pub(super) fn twin_on_sameboy(&self) -> Self {
        let mut config = self.config.clone();
        config.core = CoreChoice::SameBoy;
        Self::new(self.rom(), &config)
    }
}
