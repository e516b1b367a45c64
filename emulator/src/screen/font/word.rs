//! Glyphs side by side, and the places where the screen shows them.

use std::sync::Arc;

use super::glyph::{Glyph, Ground, Look, PAPER};
use super::sight::{Layer, Sight};
use crate::Screen;
use crate::screen::Region;
use crate::screen::sieve::{Columns, PlaneId, Probe, Sieve};

/// Text with less ink than this needs a flat ground, or pictures would be full of it.
pub(super) const TELLING_WEIGHT: usize = 32;

#[derive(Debug)]
pub(super) struct Word {
    glyphs: Vec<Arc<Glyph>>,
    pub(super) width: i32,
    /// Around its ink. The sieves find the corner of this.
    pub(super) bounds: Region,
    by_edges: Sieve,
    by_shape: Sieve,
}

/// A word on the screen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Sighting {
    pub(super) x: i32,
    pub(super) y: i32,
    pub(super) layer: Layer,
    pub(super) first: Look,
    pub(super) last: Look,
}

impl Word {
    /// None if it could not fit on the screen.
    pub(super) fn new(glyphs: Vec<Arc<Glyph>>) -> Option<Self> {
        let corners = placed(&glyphs).flat_map(|(left, it)| it.bounds.moved(left, 0).corners());
        let bounds = Region::around(corners).filter(|it| it.x.len() <= Screen::WIDTH)?;

        let (mut edges, mut shape) = (Vec::new(), Vec::new());
        for (left, glyph) in placed(&glyphs) {
            let within = Region {
                x: (bounds.x.start - left).max(0)..(bounds.x.end + 1 - left).min(glyph.width),
                y: bounds.y.clone(),
            };
            for (x, y) in within.pixels() {
                let probe = |plane, is_set| Probe {
                    plane,
                    x: (left + x - bounds.x.start) as u8,
                    y: (y - bounds.y.start) as u8,
                    is_set,
                };
                let across = glyph.differ((x - 1, y), (x, y));
                edges.extend(across.map(|is_set| probe(PlaneId::Main, is_set)));
                // Just past the ink, which may be off the screen, only an edge is known.
                if left + x < bounds.x.end {
                    let down = (glyph.differ((x, y - 1), (x, y))).filter(|_| y > bounds.y.start);
                    edges.extend(down.map(|is_set| probe(PlaneId::Second, is_set)));
                    shape.push(probe(PlaneId::Main, glyph.role(x, y) != Some(PAPER)));
                }
            }
        }
        let sieve = |probes| Sieve::new(bounds.x.len(), bounds.y.len(), probes);
        Some(Self {
            width: glyphs.iter().map(|glyph| glyph.width).sum(),
            by_edges: sieve(edges),
            by_shape: sieve(shape),
            glyphs,
            bounds,
        })
    }

    /// How many of its pixels are ink.
    pub(super) fn weight(&self) -> usize {
        self.glyphs.iter().map(|glyph| glyph.weight).sum()
    }

    /// The word with its corner at `x`, `y`, if it is there. Each glyph may have its own colours.
    pub(super) fn at(
        &self,
        sight: &Sight,
        layer: Layer,
        (x, y): (i32, i32),
        needs_flat: bool,
    ) -> Option<Sighting> {
        let mut looks = placed(&self.glyphs).map(|(left, glyph)| {
            let look = glyph.look(sight, layer, x + left, y);
            look.filter(|look| !needs_flat || look.ground != Ground::Mixed)
        });
        let first = looks.next()??;
        let last = looks.try_fold(first, |_, look| look)?;
        Some(Sighting {
            x,
            y,
            layer,
            first,
            last,
        })
    }

    /// The places in `region` where its corner is. It stops at the row that brings them to `enough`.
    pub(super) fn find(
        &self,
        sight: &mut Sight,
        region: &Region,
        needs_flat: bool,
        enough: usize,
    ) -> Vec<Sighting> {
        let (left, top) = (self.bounds.x.start, self.bounds.y.start);
        let mut found = Vec::new();
        let rows = self.by_edges.rows(region.moved(0, top).y);
        let mut try_all = |sight: &Sight, layer, columns: Columns, y: usize| {
            let lefts = columns.map(|x| x as i32 - left);
            let corners = (lefts.filter(|x| region.x.contains(x))).map(|x| (x, y as i32 - top));
            found.extend(corners.filter_map(|corner| self.at(sight, layer, corner, needs_flat)));
            found.len() >= enough
        };
        for y in rows.clone() {
            let columns = self.by_edges.columns(y, sight);
            if !columns.is_empty() && try_all(sight, Layer::Whole, columns, y) {
                return found;
            }
        }
        let (mut objects, last) = (sight.objects, self.bounds.y.len() - 1);
        for y in rows.filter(|y| sight.objects.touches_row(*y)) {
            if objects.touches_row(y + last) {
                let columns = self.by_shape.columns(y, &mut objects);
                if try_all(sight, Layer::Objects, columns, y) {
                    break;
                }
            }
        }
        found
    }
}

/// Each glyph with its distance from the start of the word.
fn placed(glyphs: &[Arc<Glyph>]) -> impl Iterator<Item = (i32, &Glyph)> {
    glyphs.iter().scan(0, |left, glyph| {
        *left += glyph.width;
        Some((*left - glyph.width, &**glyph))
    })
}
