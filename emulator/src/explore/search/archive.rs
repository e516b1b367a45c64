//! The machines that have found something new, and which of them to go on from.

use std::sync::Arc;

use super::knob;
use super::novelty::Kind;
use super::style::Dice;
use crate::explore::game::{Game, SLOWDOWN};
use crate::explore::moves::Move;

/// This bounds the search's memory, whatever its budget.
const MAX_KEPT: usize = 400;

/// A moment of the game, and the moves that lead to it from the start.
pub(super) struct Moment<'a> {
    pub(super) game: Game<'a>,
    pub(super) path: Arc<[Move]>,
}

impl Moment<'_> {
    pub(super) fn copy(&self) -> Self {
        Self {
            game: self.game.clone(),
            path: Arc::clone(&self.path),
        }
    }
}

struct Kept<'a> {
    moment: Moment<'a>,
    trials: u64,
    /// Whether each single button has been tried here.
    is_probed: bool,
}

/// A shelf for each kind of novelty, oldest first. Each shelf has a fixed share of the trials, so
/// a game with endless novelty of one kind, such as a clock on the screen, wastes only that share.
#[derive(Default)]
pub(super) struct Archive<'a>([Vec<Kept<'a>>; Kind::ALL.len()]);

impl<'a> Archive<'a> {
    pub(super) fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub(super) fn keep(&mut self, kind: Kind, moment: Moment<'a>) {
        // A press where the game is not listening tells nothing, and takes seconds.
        let is_probed = moment.game.deaf_frames() > 4 || moment.game.is_slow();
        self.0[kind as usize].push(Kept {
            moment,
            trials: 0,
            is_probed,
        });
        if self.len() > MAX_KEPT
            && let Some(fullest) = self.0.iter_mut().max_by_key(|shelf| shelf.len())
        {
            let weights = weights(fullest);
            let least = (0..fullest.len()).min_by_key(|&index| weights[index]);
            fullest.remove(least.unwrap_or(0));
        }
    }

    /// The newest moment of the most telling kind at which each button is still to be tried.
    pub(super) fn next_to_probe(&mut self) -> Option<&Moment<'a>> {
        let shelves = self.0[..=Kind::State as usize].iter_mut();
        let kept = (shelves.flat_map(|shelf| shelf.iter_mut().rev())).find(|it| !it.is_probed)?;
        kept.is_probed = true;
        Some(&kept.moment)
    }

    pub(super) fn choose(&mut self, dice: &mut Dice) -> Option<&Moment<'a>> {
        let shares = Kind::ALL.map(|kind| match kind {
            _ if self.0[kind as usize].is_empty() => 0,
            Kind::Code => knob("CODE", 6),
            Kind::Data => knob("DATA", 6),
            Kind::State => knob("STATE", 2),
            Kind::Place => knob("PLACE", 3),
            Kind::Screen => knob("SCREEN", 2),
        });
        let shelf = &mut self.0[dice.weighted(&shares)?];
        let index = dice.weighted(&weights(shelf))?;
        shelf[index].trials += 1;
        Some(&shelf[index].moment)
    }
}

/// A moment is worth less the more it has been tried, the more have come after it, and if it
/// is on SameBoy.
fn weights(shelf: &[Kept]) -> Vec<u64> {
    let (a, b, c) = (knob("AGE", 2), knob("AGEP", 1), knob("TRIESP", 2));
    let weight = |(kept, newer): (&Kept, u64)| {
        let cost = if kept.moment.game.is_slow() {
            SLOWDOWN
        } else {
            1
        };
        1 + (1 << 48) / cost / ((1 + kept.trials).pow(c as u32) * (a + newer).pow(b as u32))
    };
    let ages = (0..shelf.len() as u64).rev();
    shelf.iter().zip(ages).map(weight).collect()
}
