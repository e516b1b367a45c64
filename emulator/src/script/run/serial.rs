//! Keeps track of what the ROM sends over the link cable.

use std::collections::HashSet;

use indexmap::IndexSet;

/// What has come over the link cable: its end, and which of the script's strings it has held.
#[derive(Debug, Default)]
pub(super) struct SerialLog {
    pub(super) tail: Vec<u8>,
    pub(super) seen: HashSet<usize>,
}

impl SerialLog {
    /// How much a failure shows.
    const SHOWN: usize = 400;

    pub(super) fn add(&mut self, bytes: &[u8], wanted: &IndexSet<Vec<u8>>) {
        if bytes.is_empty() {
            return;
        }
        self.tail.extend(bytes);
        for (index, string) in wanted.iter().enumerate() {
            if self.tail.windows(string.len()).any(|part| part == string) {
                self.seen.insert(index);
            }
        }
        let kept = wanted.iter().map(Vec::len).fold(Self::SHOWN, usize::max);
        self.tail.drain(..self.tail.len().saturating_sub(kept));
    }
}
