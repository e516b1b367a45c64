//! Mode 2: the search for the objects on a line.

use super::memory::{OAM, OAM_SIZE, VideoMemory};

pub(super) const OBJECT_COUNT: u8 = 40;
const MOST_ON_A_LINE: usize = 10;
/// An object with this X or more is never reached.
pub(super) const OFF_THE_RIGHT: u8 = 168;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Object {
    pub(super) index: u8,
    pub(super) y: u8,
    pub(super) x: u8,
}

impl Object {
    /// Where its tile is. Its attributes follow.
    pub(super) fn tile_index(self) -> usize {
        OAM + 4 * usize::from(self.index) + 2
    }

    /// How far below its top a line is.
    pub(super) fn distance_to(self, line: u8) -> u8 {
        (line + 16).wrapping_sub(self.y)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Search {
    found: [Object; MOST_ON_A_LINE],
    count: usize,
    pub(super) examined: u8,
    /// The last two bytes that came from OAM. While DMA has OAM, they are every object's Y and X.
    pub(super) latch: [u8; 2],
}

impl Search {
    pub(super) fn restart(&mut self) {
        (self.count, self.examined) = (0, 0);
    }

    /// From left to right, and then in the order of OAM.
    pub(super) fn found(&self) -> &[Object] {
        &self.found[..self.count]
    }

    /// Goes on until it has examined `end` objects. `memory` is `None` while DMA has OAM.
    #[inline]
    pub(super) fn go_on(&mut self, memory: Option<&VideoMemory>, line: u8, height: u8, end: u8) {
        let start = std::mem::replace(&mut self.examined, end);
        let indices = start..end.min(OBJECT_COUNT);
        let top = line + 16;
        let Some(memory) = memory else {
            let [y, x] = self.latch;
            if top.wrapping_sub(y) < height {
                indices.for_each(|index| self.add(Object { index, y, x }));
            }
            return;
        };
        let entries = memory[OAM..][..OAM_SIZE].as_chunks::<4>().0;
        if let Some(last) = indices.clone().next_back() {
            let [y, x, ..] = entries[usize::from(last)];
            self.latch = [y, x];
        }
        // Most lines have none, and this test has no branches.
        let crosses = |entry: &[u8; 4]| {
            u32::from(top).wrapping_sub(u32::from_le_bytes(*entry)) & 0xFF < height.into()
        };
        if entries
            .iter()
            .fold(0, |count, entry| count + u32::from(crosses(entry)))
            == 0
        {
            return;
        }
        for index in indices {
            let entry @ [y, x, ..] = entries[usize::from(index)];
            if crosses(&entry) {
                self.add(Object { index, y, x });
            }
        }
    }

    fn add(&mut self, object: Object) {
        if self.count == MOST_ON_A_LINE {
            return;
        }
        let mut place = self.count;
        while place > 0 && self.found[place - 1].x > object.x {
            self.found[place] = self.found[place - 1];
            place -= 1;
        }
        self.found[place] = object;
        self.count += 1;
    }
}
