//! The inputs that a machine on the fast core has had, from which SameBoy can get to the same state.

use std::sync::Arc;

use super::input::Input;

/// Clones share the inputs in runs of this many.
const CHUNK: usize = 256;

/// An input, and the CPU ticks that had passed when it came.
type Entry = (u64, Input);
const _: () = assert!(size_of::<Entry>() <= 32, "a long run keeps them all");

#[derive(Clone, Default)]
pub(super) struct History {
    sealed: Vec<Arc<[Entry]>>,
    recent: Vec<Entry>,
}

impl History {
    pub(super) fn push(&mut self, cpu_ticks: u64, input: Input) {
        self.recent.push((cpu_ticks, input));
        if self.recent.len() == CHUNK {
            self.sealed.push(self.recent.drain(..).collect());
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Entry> {
        let sealed = self.sealed.iter().flat_map(|chunk| chunk.iter());
        sealed.chain(&self.recent)
    }
}
