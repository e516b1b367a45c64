//! Chance that is the same on every computer.

use crate::hardware::Noise;

#[derive(Debug, Clone)]
pub(super) struct Dice(Noise);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(Noise::new(seed))
    }

    /// Dice for someone else, whose throws do not change ours.
    pub(super) fn split(&mut self) -> Self {
        Self::new(self.0.next())
    }

    pub(super) fn below(&mut self, limit: u64) -> u64 {
        self.0.next() % limit
    }

    pub(super) fn one_in(&mut self, times: u64) -> bool {
        self.below(times) == 0
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize]
    }

    /// An index, each as likely as its weight says. `None` if all are 0.
    pub(super) fn weighted(&mut self, weights: &[u64]) -> Option<usize> {
        let mut throw = self.0.next().checked_rem(weights.iter().sum())?;
        weights.iter().position(|&weight| {
            let is_hit = throw < weight;
            throw = throw.wrapping_sub(weight);
            is_hit
        })
    }
}
