//! The machines that have found something new, and which of them to go on from.

use std::sync::Arc;

use super::novelty::Kind;
use crate::explore::dice::Dice;
use crate::explore::game::{Game, SLOWDOWN};
use crate::explore::moves::Move;

/// This bounds the search's memory, whatever its budget.
const MAX_KEPT: usize = 400;

/// A moment of the game, and the moves that lead to it from the start.
pub(super) struct Moment<'a> {
    pub(super) game: Game<'a>,
    pub(super) path: Arc<[Move]>,
    /// How much new code and data those moves met, which says how far into the game it is.
    pub(super) merit: u64,
}

impl Moment<'_> {
    pub(super) fn copy(&self) -> Self {
        Self {
            game: self.game.clone(),
            path: Arc::clone(&self.path),
            merit: self.merit,
        }
    }
}

struct Kept<'a> {
    moment: Moment<'a>,
    trials: u64,
    /// Whether each single button has been tried here.
    is_probed: bool,
}

/// A shelf for each kind of novelty, in the order of merit and then of age. Each has a fixed share
/// of the trials, so endless novelty of one kind, such as a clock on the screen, wastes only that.
#[derive(Default)]
pub(super) struct Archive<'a>([Vec<Kept<'a>>; Kind::ALL.len()]);

impl<'a> Archive<'a> {
    pub(super) fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub(super) fn keep(&mut self, kind: Kind, moment: Moment<'a>) {
        // A press where the game is not listening tells nothing, and takes seconds.
        let is_probed = kind > Kind::State || moment.game.deaf_frames() > 4;
        let shelf = &mut self.0[kind as usize];
        let place = shelf.partition_point(|it| it.moment.merit <= moment.merit);
        let kept = Kept {
            moment,
            trials: 0,
            is_probed,
        };
        shelf.insert(place, kept);
        if self.len() > MAX_KEPT
            && let Some(fullest) = self.0.iter_mut().max_by_key(|shelf| shelf.len())
        {
            let weights = weights(fullest);
            let least =
                (0..fullest.len()).min_by_key(|&index| (!fullest[index].is_probed, weights[index]));
            fullest.remove(least.unwrap_or(0));
        }
    }

    /// The best moment at which each button is still to be tried, of the kinds down to `least`.
    pub(super) fn next_to_probe(&mut self, least: Kind) -> Option<&Moment<'a>> {
        let shelves = self.0[..=least as usize].iter_mut();
        let kept = (shelves.flat_map(|shelf| shelf.iter_mut().rev())).find(|it| !it.is_probed)?;
        kept.is_probed = true;
        Some(&kept.moment)
    }

    pub(super) fn choose(&mut self, dice: &mut Dice) -> Option<&Moment<'a>> {
        let shares = Kind::ALL.map(|kind| match kind {
            _ if self.0[kind as usize].is_empty() => 0,
            // Most games are won by walking somewhere.
            Kind::Place => 3,
            _ => 1,
        });
        let shelf = &mut self.0[dice.weighted(&shares)?];
        let index = dice.weighted(&weights(shelf))?;
        shelf[index].trials += 1;
        Some(&shelf[index].moment)
    }
}

/// A moment is worth less the more it has been tried, the more are ahead of it, and if it is on
/// SameBoy. A story goes on only at its end, so the foremost have most of the weight.
fn weights(shelf: &[Kept]) -> Vec<u64> {
    let weight = |(kept, ahead): (&Kept, u64)| {
        let cost = if kept.moment.game.is_slow() {
            SLOWDOWN
        } else {
            1
        };
        1 + (1 << 48) / cost / (1 + kept.trials) / (1 + ahead).pow(2)
    };
    let ranks = (0..shelf.len() as u64).rev();
    shelf.iter().zip(ranks).map(weight).collect()
}
