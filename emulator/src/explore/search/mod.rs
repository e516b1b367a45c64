//! The search for presses that reach something new.
//!
//! It goes in rounds. The trials of a round are chosen together, run side by side knowing only
//! what earlier rounds have seen, and are taken in in the order in which they were chosen. So the
//! result does not depend on how many threads there are.

mod archive;
mod novelty;
mod style;
mod trial;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use self::archive::{Archive, Moment};
use self::novelty::{Kind, Known};
use self::style::{Dice, Style};
use self::trial::{Harvest, Trial};
use super::faults::Leads;
use super::gallery::Gallery;
use super::game::Game;
use super::moves::{BUTTONS, Move};
use crate::trace::Reach;
use crate::{Address, CoreChoice, CoreError};

pub(super) fn knob(name: &str, default: u64) -> u64 {
    static KNOBS: std::sync::LazyLock<Vec<(String, u64)>> = std::sync::LazyLock::new(|| {
        let all = std::env::var("KNOBS").unwrap_or_default();
        let pairs = all.split(',').filter_map(|it| it.split_once('='));
        pairs.map(|(a, b)| (a.into(), b.parse().unwrap())).collect()
    });
    KNOBS
        .iter()
        .find(|it| it.0 == name)
        .map_or(default, |it| it.1)
}

/// The most long trials in a round, and so the most threads that are kept busy.
pub(super) const MAX_TRIALS: u64 = 16;
/// A round has one more trial for each of these that the search has played: three minutes. Early
/// trials would all find the same things.
const FRAMES_PER_TRIAL: u64 = 3 * 3600;
/// The most moments that are probed in a round.
const MAX_PROBES: usize = 2;
/// Probes may take this many frames, and then a quarter of the time.
const PROBING_CREDIT: u64 = 1800;

/// The most trials that are played again with SameBoy, and for how long they go on there.
const MAX_CROSSINGS: usize = 4;
const RETRIAL_FRAMES: u64 = 600;

/// What the trials of a round share.
pub(super) struct Lore<'a> {
    known: Known,
    /// The loops in which a stall is known to last.
    dead_ends: BTreeSet<Address>,
    pub(super) gallery: Gallery,
    interrupted: &'a AtomicBool,
}

impl Lore<'_> {
    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }
}

pub(super) struct Search<'a> {
    start: Moment<'a>,
    archive: Archive<'a>,
    pub(super) lore: Lore<'a>,
    dice: Dice,
    /// In frames, as are the next two.
    budget: u64,
    pub(super) spent: u64,
    spent_probing: u64,
    pub(super) leads: Leads,
    /// Whether a trial that the fast core cannot finish may be played again with SameBoy.
    pub(super) may_hand_over: bool,
    /// Those trials, for the next round.
    retrials: Vec<Trial<'a>>,
    /// The instructions that have had one.
    crossings: BTreeSet<Address>,
    /// The first thing that the chosen core could not do.
    pub(super) obstacle: Option<CoreError>,
}

impl<'a> Search<'a> {
    pub(super) fn new(game: Game<'a>, seed: u64, budget: u64, interrupted: &'a AtomicBool) -> Self {
        let fast = game.held_to_fast_core();
        let may_hand_over = fast.is_some();
        let game = fast.unwrap_or(game);
        let mut search = Self {
            lore: Lore {
                known: Known::new(game.machine.rom()),
                dead_ends: BTreeSet::new(),
                gallery: Gallery::default(),
                interrupted,
            },
            start: Moment {
                game,
                path: Arc::new([]),
            },
            archive: Archive::default(),
            dice: Dice::new(seed),
            budget,
            spent: 0,
            spent_probing: 0,
            leads: Leads::default(),
            may_hand_over,
            retrials: Vec::new(),
            crossings: BTreeSet::new(),
            obstacle: None,
        };
        let mut before_any_move = Harvest::default();
        before_any_move.note_causes(&mut search.start.game);
        search.take_in(before_any_move);
        search.archive.keep(Kind::Code, search.start.copy());
        search
    }

    pub(super) fn reach(&self) -> &Reach {
        &self.lore.known.reach
    }

    pub(super) fn is_over(&self) -> bool {
        self.spent >= self.budget || self.start.game.is_over || self.lore.is_interrupted()
    }

    pub(super) fn round(&mut self) {
        let probes = self.probes();
        let is_probing = !probes.is_empty();
        let trials = if is_probing {
            probes
        } else {
            self.long_trials()
        };
        let trials = trials.into_par_iter().with_max_len(1);
        let harvests: Vec<_> = trials.map(|trial| trial.play(&self.lore)).collect();
        if is_probing {
            self.spent_probing += harvests.iter().map(|it| it.frames).sum::<u64>();
        }
        harvests.into_iter().for_each(|it| self.take_in(it));
    }

    fn long_trials(&mut self) -> Vec<Trial<'a>> {
        let count =
            (1 + self.spent / knob("RAMP", FRAMES_PER_TRIAL)).min(knob("TRIALS", MAX_TRIALS));
        let limit = ((self.budget - self.spent).div_ceil(count)).min(knob("LIMIT", 3600));
        let trial = |_| {
            let from = self.archive.choose(&mut self.dice).unwrap_or(&self.start);
            // What a game does with its save shows only when it starts again.
            let has_saved = from.game.machine.rom().has_battery()
                && from.game.machine.sram() != self.start.game.machine.sram();
            Trial {
                from: from.copy(),
                opening: Vec::from_iter(
                    (has_saved && self.dice.one_in(32)).then_some(Move::PowerCycle),
                ),
                patience: knob("PATIENCE", 120) << self.dice.below(knob("SPREAD", 4)),
                style: Style::new(self.dice.split()),
                limit,
            }
        };
        let trials: Vec<_> = (0..count).map(trial).collect();
        self.retrials.drain(..).chain(trials).collect()
    }

    /// A press of each button at some new moments, which is the quickest way through a menu or a
    /// secret code.
    fn probes(&mut self) -> Vec<Trial<'a>> {
        let mut probes = Vec::new();
        for _ in 0..MAX_PROBES {
            if knob("PROBE", 4) * self.spent_probing.saturating_sub(PROBING_CREDIT) <= self.spent
                && let Some(from) = self.archive.next_to_probe()
            {
                probes.extend(BUTTONS.map(|button| Trial {
                    from: from.copy(),
                    opening: vec![Move::Press(button)],
                    style: Style::new(self.dice.split()),
                    patience: 0,
                    limit: 2 * super::stall::STALL_FRAMES,
                }));
            }
        }
        probes
    }

    fn take_in(&mut self, harvest: Harvest<'a>) {
        // A trial that takes no time must still use up the budget.
        self.spent += harvest.frames.max(1);
        self.lore.dead_ends.extend(harvest.dead_end);
        self.lore.gallery.merge(harvest.gallery);
        for (cause, length) in harvest.causes {
            self.leads.add(cause, &harvest.path[..length]);
        }
        if let Some((error, from)) = harvest.stranded {
            self.retry_on_sameboy(&error, from, &harvest.path);
            self.obstacle.get_or_insert(error);
        }
        for discovery in harvest.discoveries {
            let new = (discovery.sights.into_iter()).filter(|&sight| self.lore.known.insert(sight));
            if let Some(kind) = new.map(|sight| sight.kind()).min()
                && let Some(game) = discovery.game
            {
                let path = harvest.path[..discovery.length].into();
                self.archive.keep(kind, Moment { game, path });
            }
        }
    }

    /// Lets one machine past each instruction that needs SameBoy, so that the search can go on
    /// behind it.
    fn retry_on_sameboy(&mut self, error: &CoreError, mut from: Moment<'a>, path: &[Move]) {
        if let CoreError::FastOnly(hand_over) = error
            && self.may_hand_over
            && self.crossings.len() < MAX_CROSSINGS
            && self.crossings.insert(hand_over.pc)
        {
            from.game.machine.choose_core(CoreChoice::Auto);
            self.retrials.push(Trial {
                opening: path[from.path.len()..].to_vec(),
                style: Style::new(self.dice.split()),
                patience: RETRIAL_FRAMES,
                limit: hand_over.frame.saturating_sub(from.game.frames()) + RETRIAL_FRAMES,
                from,
            });
        }
    }

    /// Plays the whole budget with the same moves as the search, but keeps nothing and never goes
    /// back unless the game is over. It is what the search is measured against.
    pub(super) fn play_at_random(&mut self) {
        if self.may_hand_over {
            self.start.game.machine.choose_core(CoreChoice::Auto);
        }
        let mut game = self.start.game.clone();
        while !self.is_over() {
            let mut harvest = Harvest::default();
            let mut style = Style::new(self.dice.split());
            let start = game.frames();
            game.machine.swap_reach(Some(self.lore.known.reach.clone()));
            while game.frames() - start < 600 && !game.is_over {
                game.make(style.next_move());
            }
            (game.machine.swap_reach(None).iter()).for_each(|it| self.lore.known.reach.merge(it));
            harvest.frames = game.frames() - start;
            harvest.note_causes(&mut game);
            self.take_in(harvest);
            if game.is_over || game.deaf_frames() > super::stall::HANG_FRAMES {
                game = self.start.game.clone();
            }
        }
    }
}
