//! A small picture, and where the screen shows it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::Region;
use super::bitmap::Bitmap;
use super::sieve::{Plane, PlaneId, Planes, Probe, Row, Sieve};
use crate::{Error, Screen, files};

/// A part of a screen, to look for with [`Picture::find`]. Its transparent pixels match anything.
#[derive(Clone)]
pub struct Picture {
    /// What is not transparent.
    bounds: Region,
    /// Each opaque pixel's distance in [`Screen::pixels`] from the corner of `bounds`, and colour.
    pixels: Vec<(usize, u32)>,
    /// The colour that the sieve looks for.
    key: u32,
    sieve: Sieve,
}

/// How near a screen comes to showing a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Likeness {
    pub(crate) x: i32,
    pub(crate) y: i32,
    pub(crate) differing: usize,
    pub(crate) total: usize,
    /// Whether each of the picture's colours is one colour of the screen there, and no two the same.
    pub(crate) is_recoloured: bool,
}

impl Picture {
    /// Reads a PNG file that is no larger than the screen.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_png(&files::read(path)?).map_err(|reason| Error::Picture(reason).in_file(path))
    }

    fn from_png(png: &[u8]) -> Result<Self, String> {
        let bitmap = Bitmap::decode(png, |width, height| {
            let fits = width <= Screen::WIDTH && height <= Screen::HEIGHT;
            (fits.then_some(())).ok_or("and the screen is only 160x144".into())
        })?;
        let whole = Region {
            x: 0..bitmap.width as i32,
            y: 0..bitmap.height as i32,
        };
        let coloured = |(x, y)| Some((x, y, bitmap.colour(x as usize, y as usize)?));
        let opaque: Vec<_> = whole.pixels().filter_map(coloured).collect();
        let bounds = Region::around(opaque.iter().map(|&(x, y, _)| (x, y)))
            .ok_or("it is all transparent, so it would match any screen")?;

        let mut counts = BTreeMap::new();
        for (_, _, colour) in &opaque {
            *counts.entry(*colour).or_insert(0usize) += 1;
        }
        // A colour that covers half of the picture says the most about it.
        let imbalance = |(_, count): &(u32, usize)| (2 * count).abs_diff(opaque.len());
        let (key, _) = counts.into_iter().min_by_key(imbalance).unwrap_or_default();

        let (mut pixels, mut probes) = (Vec::new(), Vec::new());
        for (x, y, colour) in opaque {
            let (x, y) = ((x - bounds.x.start) as u8, (y - bounds.y.start) as u8);
            pixels.push((usize::from(y) * Screen::WIDTH + usize::from(x), colour));
            let (plane, is_set) = (PlaneId::Main, colour == key);
            probes.push(Probe {
                plane,
                x,
                y,
                is_set,
            });
        }
        Ok(Self {
            sieve: Sieve::new(bounds.x.len(), bounds.y.len(), probes),
            bounds,
            pixels,
            key,
        })
    }

    /// Where its top left corner is, if the screen shows it in exactly its colours. Of several
    /// places, the topmost and then the leftmost.
    pub fn find(&self, screen: &Screen) -> Option<(i32, i32)> {
        self.find_in(screen, &Region::ANYWHERE)
    }

    /// The same, with the corner in `region`.
    pub(crate) fn find_in(&self, screen: &Screen, region: &Region) -> Option<(i32, i32)> {
        let mut planes = OneColour {
            screen,
            colour: self.key,
            plane: Plane::new(),
        };
        let (left, top) = (self.bounds.x.start, self.bounds.y.start);
        for y in self.sieve.rows(region.moved(left, top).y) {
            for x in self.sieve.columns(y, &mut planes) {
                let corner = (x as i32 - left, y as i32 - top);
                if region.x.contains(&corner.0)
                    && self.pairs(screen, x, y).all(|(ours, shown)| ours == shown)
                {
                    return Some(corner);
                }
            }
        }
        None
    }

    /// The place in `region` that is most like it, unless it fits on the screen at none.
    pub(crate) fn nearest(&self, screen: &Screen, region: &Region) -> Option<Likeness> {
        let (left, top) = (self.bounds.x.start, self.bounds.y.start);
        let fitting = Region {
            x: 0..(Screen::WIDTH + 1 - self.bounds.x.len()) as i32,
            y: 0..(Screen::HEIGHT + 1 - self.bounds.y.len()) as i32,
        };
        let places = (fitting.pixels()).filter(|(x, y)| region.contains(x - left, y - top));
        let likenesses = places.map(|(x, y)| {
            let pairs = || self.pairs(screen, x as usize, y as usize);
            Likeness {
                x: x - left,
                y: y - top,
                differing: pairs().filter(|(ours, shown)| ours != shown).count(),
                total: self.pixels.len(),
                is_recoloured: is_one_to_one(pairs()),
            }
        });
        likenesses.min_by_key(|it| (!it.is_recoloured, it.differing))
    }

    /// Each of its colours beside the screen's, with the corner of its bounds at `x`, `y`.
    fn pairs(&self, screen: &Screen, x: usize, y: usize) -> impl Iterator<Item = (u32, u32)> {
        let shown = &screen.pixels()[y * Screen::WIDTH + x..];
        (self.pixels.iter()).map(|&(distance, colour)| (colour, shown[distance]))
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture").finish_non_exhaustive()
    }
}

/// Whether the pairs match two or more values, one to one.
fn is_one_to_one(mut pairs: impl Iterator<Item = (u32, u32)>) -> bool {
    let mut known: Vec<(u32, u32)> = Vec::new();
    let agrees = pairs.all(|pair| {
        let related = known.iter().find(|it| it.0 == pair.0 || it.1 == pair.1);
        let related = related.copied();
        known.extend(related.is_none().then_some(pair));
        related.is_none_or(|it| it == pair)
    });
    agrees && known.len() > 1
}

/// Which pixels have one colour.
struct OneColour<'a> {
    screen: &'a Screen,
    colour: u32,
    plane: Plane,
}

impl Planes for OneColour<'_> {
    #[inline]
    fn row(&mut self, _: PlaneId, y: usize) -> &Row {
        self.plane.row(y, |flags| {
            for (flag, pixel) in flags.iter_mut().zip(self.screen.row(y)) {
                *flag = (*pixel == self.colour).into();
            }
        })
    }
}
