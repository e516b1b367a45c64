//! Playing on from one kept moment, for as long as that finds something new.

use super::Lore;
use super::archive::Moment;
use super::novelty::{Kind, Lookout, Sight};
use super::style::Style;
use crate::explore::dice::Dice;
use crate::explore::faults::Cause;
use crate::explore::gallery::{Gallery, View};
use crate::explore::game::Game;
use crate::explore::look::{self, Look};
use crate::explore::moves::Move;
use crate::explore::stall::{self, Loop, STALL_FRAMES};
use crate::{Address, CoreError};

/// How many machines a trial brings back for new code, and for each other kind of novelty.
const KEPT_FOR_CODE: usize = 6;
const KEPT_FOR_OTHERS: usize = 1;
/// A game that has not read the joypad for a second is followed until it does, or has stalled.
const DEAF_FRAMES: u64 = 60;

pub(super) struct Trial<'a> {
    pub(super) from: Moment<'a>,
    /// The moves to make before it plays in its style.
    opening: Vec<Move>,
    style: Style,
    /// How many frames it goes on for with no new code or data.
    pub(super) patience: u64,
    /// How many such frames it has had in earlier rounds.
    pub(super) drought: u64,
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
    /// Whether it ended on SameBoy.
    pub(super) is_slow: bool,
    /// Of the moment that the trial began at.
    pub(super) merit: u64,
    /// The trial from where it stopped, unless the game cannot go on.
    pub(super) rest: Option<Trial<'a>>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(
        from: Moment<'a>,
        opening: Vec<Move>,
        patience: u64,
        dice: &mut Dice,
    ) -> Self {
        Self {
            from,
            opening,
            style: Style::new(dice.split()),
            patience,
            drought: 0,
        }
    }

    /// Plays all its opening, and otherwise stops at the first move that ends after `limit` frames.
    pub(super) fn play(mut self, lore: &Lore, limit: u64) -> Harvest<'a> {
        let Moment {
            mut game,
            path,
            merit,
        } = self.from.copy();
        let mut harvest = Harvest {
            path: path.to_vec(),
            merit,
            ..Harvest::default()
        };
        let mut lookout = Lookout::new(&lore.known, &mut game.machine, merit);
        let (start, was_slow) = (game.frames(), game.is_slow());
        let (mut moved_at, mut last_screen) = (start, None);
        let mut opening = std::mem::take(&mut self.opening).into_iter();
        let can_go_on = loop {
            let (step, before) = (
                opening.next().unwrap_or_else(|| self.style.next_move()),
                game.frames(),
            );
            game.make(step);
            self.drought += game.frames() - before;
            harvest.path.push(step);
            let has_crashed = harvest.note_causes(&mut game);
            if let Some(error) = game.machine.core_error().filter(|_| !has_crashed) {
                harvest.stranded = Some((error, self.from.copy()));
                break false;
            }

            let (screen, patches) = (game.machine.screen(), look::patches(&game.machine));
            let sights = lookout.look(&mut game.machine, &patches);
            if let Some(kind) = sights.iter().map(|sight| sight.kind()).min() {
                if kind <= Kind::Data {
                    self.drought = 0;
                }
                harvest.discover(kind, sights, &mut game);
            }
            if last_screen.as_ref() != Some(&screen) {
                let view = View::new(Look::of(&patches), &screen, game.frames());
                if !game.is_over && lore.gallery.wants(&view) {
                    harvest.gallery.add(view, screen.clone());
                }
                (moved_at, last_screen) = (game.frames(), Some(screen));
            }

            let stalled_for = game.deaf_frames().min(game.frames() - moved_at);
            let is_done = self.drought >= self.patience && game.deaf_frames() < DEAF_FRAMES
                || game.frames() - start >= limit;
            if game.is_over
                || stalled_for >= STALL_FRAMES && harvest.is_dead_end(&game, lore, &mut moved_at)
                || lore.is_interrupted()
            {
                break false;
            } else if is_done && opening.len() == 0 {
                break true;
            }
        };
        harvest.frames += game.frames() - start;
        harvest.is_slow = game.is_slow();
        if game.is_slow() && !was_slow {
            harvest.frames += start;
        }
        game.machine.swap_reach(None);
        let path = harvest.path[..].into();
        self.from = Moment { game, path, merit };
        harvest.rest = can_go_on.then_some(self);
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
