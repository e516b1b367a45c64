//! One frame, as a search for text sees it.

use crate::Screen;
use crate::screen::Silhouette;
use crate::screen::sieve::{Plane, PlaneId, Planes, Row};

/// Where text is sought.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    /// In the screen's colours, whatever drew them.
    Whole,
    /// In the shapes of objects, for what shows through their text may have its colour.
    Objects,
}

impl Layer {
    pub(super) const ALL: [Self; 2] = [Self::Whole, Self::Objects];
}

/// A frame, and what searches have found out about it so far.
pub(crate) struct Sight<'a> {
    pub(super) screen: &'a Screen,
    pub(super) objects: &'a Silhouette,
    /// Whether each pixel differs from the one to its left. The screen's sides count as edges.
    across: Plane,
    /// Whether each differs from the one above it.
    down: Plane,
}

impl<'a> Sight<'a> {
    #[inline]
    pub(crate) fn new(screen: &'a Screen, objects: &'a Silhouette) -> Self {
        Self {
            screen,
            objects,
            across: Plane::new(),
            down: Plane::new(),
        }
    }
}

impl Planes for Sight<'_> {
    #[inline]
    fn row(&mut self, plane: PlaneId, y: usize) -> &Row {
        let screen = self.screen;
        match plane {
            PlaneId::Main => self.across.row(y, |flags| {
                let row = screen.row(y);
                (flags[0], flags[Screen::WIDTH]) = (1, 1);
                // Two runs that overlap, each a whole number of vectors.
                compare(&mut flags[1..], &row[..144], &row[1..]);
                compare(&mut flags[144..], &row[143..159], &row[144..]);
            }),
            PlaneId::Second => {
                (self.down).row(y, |flags| compare(flags, screen.row(y - 1), screen.row(y)))
            }
        }
    }
}

#[inline]
fn compare(flags: &mut [u8], these: &[u32], those: &[u32]) {
    for ((flag, this), that) in flags.iter_mut().zip(these).zip(those) {
        *flag = (this != that).into();
    }
}
