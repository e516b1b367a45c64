//! Pairing where each kind of bracket ignores the others, as in BrainCube and brainfuck++.

use crate::Position;

pub(crate) struct Partners(Vec<u32>);

impl Partners {
    pub(crate) fn new(text: &[(char, Position)]) -> Self {
        let mut closers = vec![u32::MAX; text.len()];
        let mut open: [Vec<usize>; 3] = Default::default();
        for (index, &(character, _)) in text.iter().enumerate() {
            if let Some(kind) = "([{".find(character) {
                open[kind].push(index);
            } else if let Some(opener) = ")]}".find(character).and_then(|kind| open[kind].pop()) {
                closers[opener] = index as u32;
            }
        }
        Self(closers)
    }

    /// The index of the bracket that balances the one at `opener`, if it is before `end`.
    pub(crate) fn closer(&self, opener: usize, end: usize) -> Option<usize> {
        Some(self.0[opener] as usize).filter(|&closer| closer < end)
    }
}
