//! Rectangles of pixels.

use std::ops::Range;

/// It may reach off the screen.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Region {
    pub(crate) x: Range<i32>,
    pub(crate) y: Range<i32>,
}

impl Region {
    /// The screen, and as much again on each side.
    pub(crate) const ANYWHERE: Self = Self {
        x: -0x100..0x200,
        y: -0x100..0x200,
    };

    /// The smallest that holds all these pixels, if there are any.
    pub(super) fn around(pixels: impl Iterator<Item = (i32, i32)>) -> Option<Self> {
        let regions = pixels.map(|(x, y)| Self {
            x: x..x + 1,
            y: y..y + 1,
        });
        let join = |a: Range<i32>, b: Range<i32>| a.start.min(b.start)..a.end.max(b.end);
        regions.reduce(|a, b| Self {
            x: join(a.x, b.x),
            y: join(a.y, b.y),
        })
    }

    pub(crate) fn contains(&self, x: i32, y: i32) -> bool {
        self.x.contains(&x) && self.y.contains(&y)
    }

    pub(super) fn moved(&self, x: i32, y: i32) -> Self {
        Self {
            x: self.x.start + x..self.x.end + x,
            y: self.y.start + y..self.y.end + y,
        }
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let overlap = |a: &Range<i32>, b: &Range<i32>| a.start < b.end && b.start < a.end;
        overlap(&self.x, &other.x) && overlap(&self.y, &other.y)
    }

    /// Its first pixel and its last.
    pub(super) fn corners(&self) -> [(i32, i32); 2] {
        let Self { x, y } = self;
        [(x.start, y.start), (x.end - 1, y.end - 1)]
    }

    /// Row by row.
    pub(super) fn pixels(&self) -> impl Iterator<Item = (i32, i32)> + use<> {
        let columns = self.x.clone();
        (self.y.clone()).flat_map(move |y| columns.clone().map(move |x| (x, y)))
    }
}
