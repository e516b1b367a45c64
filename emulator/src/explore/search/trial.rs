//! Playing on from one kept moment, for as long as that finds something new.

use super::archive::Moment;
use super::novelty::{Kind, Lookout, Sight};
use super::style::Style;
use super::{Lore, knob};
use crate::explore::faults::Cause;
use crate::explore::gallery::{Gallery, Outline};
use crate::explore::game::Game;
use crate::explore::moves::Move;
use crate::explore::stall::{self, Loop, STALL_FRAMES};
use crate::{Address, CoreError};

/// How many machines a trial brings back for new code, and for each other kind of novelty.
const KEPT_FOR_CODE: usize = 4;
const KEPT_FOR_OTHERS: usize = 1;
/// A game that has not read the joypad for a second is followed until it does, or has stalled.
const DEAF_FRAMES: u64 = 60;

pub(super) struct Trial<'a> {
    pub(super) from: Moment<'a>,
    /// The moves to make before it plays in its style.
    pub(super) opening: Vec<Move>,
    pub(super) style: Style,
    /// How many frames it goes on for with nothing new.
    pub(super) patience: u64,
    /// How many frames it goes on for at most.
    pub(super) limit: u64,
}

/// A move that saw something new.
pub(super) struct Discovery<'a> {
    /// How many of the path's moves lead to it.
    pub(super) length: usize,
    pub(super) sights: Vec<Sight>,
    kind: Kind,
    /// Unless the trial has better ones.
    pub(super) game: Option<Game<'a>>,
}

#[derive(Default)]
pub(super) struct Harvest<'a> {
    /// From the start of the search.
    pub(super) path: Vec<Move>,
    pub(super) discoveries: Vec<Discovery<'a>>,
    /// Each with how many of the path's moves lead to it.
    pub(super) causes: Vec<(Cause, usize)>,
    /// The loop in which the game stalled for good.
    pub(super) dead_end: Option<Address>,
    /// Why the core could go no further, and the moment that the trial began at.
    pub(super) stranded: Option<(CoreError, Moment<'a>)>,
    pub(super) gallery: Gallery,
    pub(super) frames: u64,
}

impl<'a> Trial<'a> {
    pub(super) fn play(mut self, lore: &Lore) -> Harvest<'a> {
        let Moment { mut game, path } = self.from.copy();
        let mut harvest = Harvest {
            path: path.to_vec(),
            ..Harvest::default()
        };
        let mut lookout = Lookout::new(&lore.known, &mut game.machine);
        let (start, was_slow) = (game.frames(), game.is_slow());
        let (mut end, mut moved_at, mut last_edges) = (start + self.patience, start, None);
        let mut opening = self.opening.into_iter();
        loop {
            let step = opening.next().unwrap_or_else(|| self.style.next_move());
            game.make(step);
            harvest.path.push(step);
            let has_crashed = harvest.note_causes(&mut game);
            if let Some(error) = game.machine.core_error().filter(|_| !has_crashed) {
                harvest.stranded = Some((error, self.from));
                break;
            }

            let outline = Outline::of(&game.machine.screen_ref());
            if last_edges.replace(outline.edges) != Some(outline.edges) {
                moved_at = game.frames();
            }
            let sights = lookout.look(&mut game.machine, &outline);
            if let Some(kind) = sights.iter().map(|sight| sight.kind()).min() {
                if kind as u64 <= knob("EXTEND", 1) {
                    end = game.frames() + self.patience;
                }
                harvest.discover(kind, sights, &mut game);
            }
            if !game.is_over && lore.gallery.wants(&outline) {
                harvest.gallery.add(outline, game.machine.screen());
            }

            let stalled_for = game.deaf_frames().min(game.frames() - moved_at);
            let is_done = game.frames() >= end && game.deaf_frames() < DEAF_FRAMES
                || game.frames() - start >= self.limit;
            if game.is_over
                || stalled_for >= STALL_FRAMES && harvest.is_dead_end(&game, lore, &mut moved_at)
                || is_done && opening.len() == 0
                || lore.is_interrupted()
            {
                break;
            }
        }
        harvest.frames += game.frames() - start;
        if game.is_slow() && !was_slow {
            harvest.frames += start;
        }
        harvest
    }
}

impl<'a> Harvest<'a> {
    /// Returns whether one of them is a crash.
    pub(super) fn note_causes(&mut self, game: &mut Game) -> bool {
        let sightings = game.take_sightings();
        let has_crashed = sightings.iter().any(|sighting| sighting.is_crash);
        let causes = sightings.into_iter().map(Cause::Found);
        (self.causes).extend(causes.map(|cause| (cause, self.path.len())));
        has_crashed
    }

    fn discover(&mut self, kind: Kind, sights: Vec<Sight>, game: &mut Game<'a>) {
        let room = match kind {
            Kind::Code => KEPT_FOR_CODE,
            _ => KEPT_FOR_OTHERS,
        };
        let reach = game.machine.swap_reach(None);
        self.discoveries.push(Discovery {
            length: self.path.len(),
            sights,
            kind,
            game: (!game.is_over).then(|| game.clone()),
        });
        game.machine.swap_reach(reach);
        let newest_first = self.discoveries.iter_mut().rev();
        let mut rivals = newest_first.filter(|it| it.kind == kind && it.game.is_some());
        if let Some(oldest) = rivals.nth(room) {
            oldest.game = None;
        }
    }

    /// Looks into a stall. If it ends by itself, moves `moved_at` on to when it does.
    fn is_dead_end(&mut self, game: &Game, lore: &Lore, moved_at: &mut u64) -> bool {
        let stall = Loop::of(&game.machine);
        if !stall.waits_for_outside && !lore.dead_ends.contains(&stall.place) {
            let mut later = game.clone();
            later.machine.swap_reach(None);
            let lasts = stall::lasts(&mut later);
            self.frames += later.frames() - game.frames();
            if !lasts {
                *moved_at = game.frames();
                return false;
            }
            self.dead_end = Some(stall.place);
        }
        if !stall.waits_for_outside {
            (self.causes).push((Cause::Stall(stall.place), self.path.len()));
        }
        for discovery in &mut self.discoveries {
            (discovery.game).take_if(|earlier| earlier.frames() > game.heard_at);
        }
        true
    }
}
