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
use self::style::Style;
use self::trial::{Discovery, Harvest, Trial};
use super::MINUTE;
use super::dice::Dice;
use super::faults::Leads;
use super::gallery::{Gallery, View};
use super::game::{Game, SLOWDOWN};
use super::look::{self, Look};
use super::moves::{BUTTONS, Move};
use super::stall::{HANG_FRAMES, STALL_FRAMES};
use crate::trace::Reach;
use crate::{Address, CoreChoice, CoreError};

/// The most long trials in a round, and so the most threads that are kept busy.
pub(super) const MAX_TRIALS: u64 = 16;
/// A round has one more trial for each ten minutes that the search has played. Early trials would
/// all find the same things.
const FRAMES_PER_TRIAL: u64 = 10 * MINUTE;
/// A trial that is still finding things after this long goes on in the next round.
const FRAMES_PER_ROUND: u64 = MINUTE;
/// Most trials give up after 2 to 16 seconds of nothing new. One at a time plays on as a person
/// would, since dialogues, fights and timers must be sat through.
const PATIENCE: [u64; 4] = [120, 240, 480, 960];
const LONG_PATIENCE: u64 = 3 * MINUTE;

/// How long a path may grow by new code and data, and half of it by anything less. This bounds the
/// length of a script, and the memory of a kept moment.
const LONGEST_PATH: u64 = 120 * MINUTE;

/// The most moments that are probed in a round.
const MAX_PROBES: usize = 2;
/// Probes may take this many frames, and then one in so many, by the least kind that they are for.
const PROBING_CREDIT: u64 = 1800;
const PROBING_SHARES: [(u64, Kind); 2] = [(12, Kind::State), (4, Kind::Code)];

/// The most trials that are played again with SameBoy, and for how long they go on there.
const MAX_CROSSINGS: usize = 4;
const RETRIAL_FRAMES: u64 = 600;
/// SameBoy has to replay the game from power-on, so it is called on only this early.
const LATEST_CROSSING: u64 = 3 * MINUTE;
/// After this many frames on SameBoy, each takes as much of the budget as it does of real time.
const SLOW_CREDIT: u64 = 10 * MINUTE;
/// How long a game is watched with nothing pressed, since the first press may skip its title.
const WATCHED_FRAMES: u64 = 600;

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
    /// In frames, as are the next four.
    budget: u64,
    pub(super) spent: u64,
    pub(super) played: u64,
    played_slowly: u64,
    spent_probing: u64,
    /// The trials that the next round goes on with.
    unfinished: Vec<Trial<'a>>,
    pub(super) leads: Leads,
    /// Whether a trial that the fast core cannot finish may be played again with SameBoy.
    pub(super) may_hand_over: bool,
    /// The instructions for which one has been.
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
                merit: 0,
            },
            archive: Archive::default(),
            dice: Dice::new(seed),
            budget,
            spent: 0,
            played: 0,
            played_slowly: 0,
            spent_probing: 0,
            leads: Leads::default(),
            may_hand_over,
            unfinished: Vec::new(),
            crossings: BTreeSet::new(),
            obstacle: None,
        };
        let mut before_any_move = Harvest::default();
        before_any_move.note_causes(&mut search.start.game);
        search.take_in(before_any_move);
        search.archive.keep(Kind::Code, search.start.copy());
        search.watch_the_start();
        search
    }

    /// Only for the gallery, in which these screens come first.
    fn watch_the_start(&mut self) {
        let mut game = self.start.game.clone();
        for _ in 0..WATCHED_FRAMES.min(self.budget) / 60 {
            game.make(Move::Wait(60));
            let (screen, patches) = (game.machine.screen(), look::patches(&game.machine));
            if !game.is_over {
                let view = View::new(Look::of(&patches), &screen, 0);
                self.lore.gallery.add(view, screen);
            }
        }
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
        let (trials, limit) = if is_probing {
            (probes, 2 * STALL_FRAMES)
        } else {
            let trials = self.long_trials();
            let share = (self.budget - self.spent).div_ceil(trials.len() as u64);
            (trials, share.min(FRAMES_PER_ROUND))
        };
        let trials = trials.into_par_iter().with_max_len(1);
        let harvests: Vec<_> = trials.map(|trial| trial.play(&self.lore, limit)).collect();
        if is_probing {
            self.spent_probing += harvests.iter().map(|it| it.frames).sum::<u64>();
        }
        harvests.into_iter().for_each(|it| self.take_in(it));
    }

    fn long_trials(&mut self) -> Vec<Trial<'a>> {
        let mut trials = std::mem::take(&mut self.unfinished);
        if !trials.iter().any(|it| it.patience == LONG_PATIENCE) {
            trials.insert(0, self.new_trial(LONG_PATIENCE));
        }
        for _ in trials.len() as u64..MAX_TRIALS.min(2 + self.spent / FRAMES_PER_TRIAL) {
            let patience = self.dice.pick(&PATIENCE);
            trials.push(self.new_trial(patience));
        }
        trials
    }

    fn new_trial(&mut self, patience: u64) -> Trial<'a> {
        let from = self.archive.choose(&mut self.dice).unwrap_or(&self.start);
        // What a game does with its save shows only when it starts again.
        let has_saved = from.game.machine.rom().has_battery()
            && from.game.machine.sram() != self.start.game.machine.sram();
        let opening = (has_saved && self.dice.one_in(16)).then_some(Move::PowerCycle);
        Trial::new(
            from.copy(),
            Vec::from_iter(opening),
            patience,
            &mut self.dice,
        )
    }

    /// A press of each button at some new moments, which is the quickest way through a menu or a
    /// secret code.
    fn probes(&mut self) -> Vec<Trial<'a>> {
        let used = self.spent_probing.saturating_sub(PROBING_CREDIT);
        let share = PROBING_SHARES
            .iter()
            .find(|(one_in, _)| one_in * used <= self.spent);
        let mut probes = Vec::new();
        for _ in 0..MAX_PROBES {
            if let Some(from) = share.and_then(|(_, least)| self.archive.next_to_probe(*least)) {
                probes.extend(BUTTONS.map(|button| {
                    Trial::new(from.copy(), vec![Move::Press(button)], 0, &mut self.dice)
                }));
            }
        }
        probes
    }

    fn take_in(&mut self, harvest: Harvest<'a>) {
        // A trial that takes no time must still use up the budget.
        self.played += harvest.frames.max(1);
        self.played_slowly += if harvest.is_slow { harvest.frames } else { 0 };
        self.spent = self.played + (SLOWDOWN - 1) * self.played_slowly.saturating_sub(SLOW_CREDIT);
        self.lore.dead_ends.extend(harvest.dead_end);
        self.lore.gallery.merge(harvest.gallery);
        for (cause, length) in harvest.causes {
            self.leads.add(cause, &harvest.path[..length]);
        }
        if let Some((error, from)) = harvest.stranded {
            self.retry_on_sameboy(&error, from, &harvest.path);
            self.obstacle.get_or_insert(error);
        }
        let mut merit = harvest.merit;
        for Discovery {
            length,
            mut sights,
            game,
            ..
        } in harvest.discoveries
        {
            sights.retain(|&sight| self.lore.known.insert(sight));
            let kinds = sights.iter().map(|sight| sight.kind());
            // By the root, or one large picture would outweigh a whole conversation.
            merit += kinds
                .clone()
                .filter(|kind| *kind <= Kind::Data)
                .count()
                .isqrt() as u64;
            if let Some((kind, game)) = kinds.min().zip(game) {
                let path = harvest.path[..length].into();
                self.keep(kind, Moment { game, path, merit });
            }
        }
        if let Some(mut rest) = harvest.rest.filter(|it| it.patience > 0) {
            rest.from.merit = merit;
            if rest.drought < rest.patience && self.depth(&rest.from) < LONGEST_PATH {
                self.unfinished.push(rest);
            } else {
                self.keep(Kind::Onward, rest.from);
            }
        }
    }

    fn depth(&self, moment: &Moment) -> u64 {
        moment.game.frames() - self.start.game.frames()
    }

    fn keep(&mut self, kind: Kind, moment: Moment<'a>) {
        if self.depth(&moment) < LONGEST_PATH / if kind <= Kind::Data { 1 } else { 2 } {
            self.archive.keep(kind, moment);
        }
    }

    /// Lets one machine past each instruction that needs SameBoy, so that the search can go on
    /// behind it.
    fn retry_on_sameboy(&mut self, error: &CoreError, mut from: Moment<'a>, path: &[Move]) {
        if let CoreError::FastOnly(hand_over) = error
            && self.may_hand_over
            && hand_over.frame <= self.start.game.frames() + LATEST_CROSSING
            && self.crossings.len() < MAX_CROSSINGS
            && self.crossings.insert(hand_over.pc)
        {
            from.game.machine.choose_core(CoreChoice::Auto);
            let opening = path[from.path.len()..].to_vec();
            (self.unfinished).push(Trial::new(from, opening, RETRIAL_FRAMES, &mut self.dice));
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
            if game.is_over || game.deaf_frames() > HANG_FRAMES {
                game = self.start.game.clone();
            }
        }
    }
}
