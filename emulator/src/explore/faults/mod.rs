//! From a fault that the search has met to a script that shows it.

mod shrink;
mod write;

use std::sync::atomic::AtomicBool;

use self::shrink::{LONG_PATH, SETTLING_FRAMES, Shrinker};
pub(super) use self::write::Folder;
use super::game::{Game, Sighting};
use super::moves::Move;
use super::report::FaultKind;
use super::stall::{self, Loop};
use crate::{Address, Check, Finding, Severity};

/// How far apart two samples of one long loop may lie, in bytes.
const LOOP_SIZE: u16 = 32;

/// Something that may be wrong with the game.
#[derive(Debug, Clone)]
pub(super) enum Cause {
    Found(Sighting),
    /// It stalled for good in the loop at this address, which may be how it ends.
    Stall(Address),
}

impl Cause {
    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Found(one), Self::Found(other)) => one.finding.has_same_cause(&other.finding),
            (Self::Stall(one), Self::Stall(other)) => {
                one.bank() == other.bank() && one.offset().abs_diff(other.offset()) <= LOOP_SIZE
            }
            _ => false,
        }
    }

    fn place(&self) -> Address {
        match self {
            Self::Found(sighting) => sighting.finding.pc,
            Self::Stall(place) => *place,
        }
    }

    fn finding(&self) -> Option<&Finding> {
        match self {
            Self::Found(sighting) => Some(&sighting.finding),
            Self::Stall(_) => None,
        }
    }
}

/// A cause, and the fewest moves that are known to lead to it.
#[derive(Debug, Clone)]
pub(super) struct Lead {
    pub(super) cause: Cause,
    path: Vec<Move>,
}

/// Each cause once, in the order in which they were met.
#[derive(Debug, Default)]
pub(super) struct Leads {
    pub(super) faults: Vec<Lead>,
    pub(super) advice: Vec<Finding>,
}

impl Leads {
    pub(super) fn add(&mut self, cause: Cause, path: &[Move]) {
        if let Some(advice) = cause.finding().filter(|it| it.severity == Severity::Advice) {
            advice.clone().add_to(&mut self.advice);
            return;
        }
        let path = path.to_vec();
        match self.faults.iter_mut().find(|old| old.cause.is_same(&cause)) {
            Some(old) if path.len() < old.path.len() => *old = Lead { cause, path },
            Some(_) => {}
            None => self.faults.push(Lead { cause, path }),
        }
    }

    /// How many are certain to be faults.
    pub(super) fn certain(&self) -> usize {
        let findings = self.faults.iter().filter_map(|lead| lead.cause.finding());
        findings.count()
    }
}

/// A fault, and the few moves that show it.
pub(super) struct Case {
    pub(super) kind: FaultKind,
    pub(super) cause: Cause,
    /// For a stall, what makes it a hang.
    pub(super) symptom: &'static str,
    pub(super) moves: Vec<Move>,
    /// The other faults that those moves meet.
    pub(super) on_the_way: Vec<Finding>,
}

impl Lead {
    pub(super) fn is_long(&self) -> bool {
        self.path.len() >= LONG_PATH
    }

    /// Shrinks the path for at most `allowance` frames. `None` if the game has only ended there.
    pub(super) fn follow(self, start: &Game, allowance: u64, hurry: &AtomicBool) -> Option<Case> {
        let fast = start.held_to_fast_core();
        let shrunk = fast.iter().chain([start]).find_map(|start| {
            let shrinker = Shrinker::new(start, &self.cause, allowance, hurry);
            Some((start, shrinker.shrink(&self.path)?))
        });
        let (start, moves) = shrunk.unwrap_or((start, self.path));
        let last_press = moves.iter().rposition(|it| !matches!(it, Move::Wait(_)));
        let (mut game, mut unpressed) = (start.clone(), None);
        for (index, &step) in moves.iter().enumerate() {
            if Some(index) == last_press {
                unpressed = Some(game.clone());
            }
            game.make(step);
        }
        let met = game.take_sightings().into_iter().map(Cause::Found);
        let (same, others): (Vec<_>, Vec<_>) = met.partition(|it| it.is_same(&self.cause));
        let cause = same.into_iter().next().unwrap_or(self.cause);
        let others = others.iter().filter_map(Cause::finding);
        let on_the_way = others.filter(|it| it.severity == Severity::Fault);

        let froze = |game: &Game| {
            unpressed
                .clone()
                .is_some_and(|it| stall::froze_on_its_picture(&game.machine, it))
        };
        let (kind, symptom) = match &cause {
            Cause::Found(sighting) if sighting.is_crash => (FaultKind::Crash, ""),
            Cause::Found(it) if it.finding.check == Check::HaltForever && froze(&game) => {
                (FaultKind::Hang, "")
            }
            Cause::Found(_) => (FaultKind::Hardware, ""),
            Cause::Stall(_) => {
                game.make(Move::Wait(SETTLING_FRAMES));
                let stall = Loop::of(&game.machine);
                let symptom = if stall.waits_for_outside || !stall::lasts(&mut game) {
                    return None;
                } else if !game.machine.screen_is_lit() {
                    "the LCD stays off"
                } else if stall.only_spins {
                    "it waits for something that does not come"
                } else if froze(&game) {
                    "the picture freezes"
                } else {
                    return None;
                };
                (FaultKind::Hang, symptom)
            }
        };
        Some(Case {
            kind,
            cause,
            symptom,
            moves,
            on_the_way: on_the_way.cloned().collect(),
        })
    }
}
