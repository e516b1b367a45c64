//! One character's pixels, and whether the screen shows them at a given place.
//!
//! A glyph has paper and up to four inks, of which one is its key. It is shown where each ink has
//! one colour, and the paper nowhere has the key's. So any palette will do, and a flat area never.

use super::sight::{Layer, Sight};
use super::stencil::{RUN, Stencil};
use crate::Screen;
use crate::hardware::PIXEL_COUNT;
use crate::screen::Region;

/// Those of a tile, and transparency.
pub(super) const SHADES: usize = 5;
pub(super) const PAPER: u8 = 0;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Glyph {
    pub(super) width: i32,
    pub(super) height: i32,
    /// Row by row: [`PAPER`], or the number of an ink.
    roles: Vec<u8>,
    key: u8,
    first_key: (i32, i32),
    /// Unless it has a second ink.
    stencil: Option<Stencil>,
    /// Whether another ink may have the key's colour, as a shadow does under some palettes. In a
    /// glyph that nearly fills its cell that would leave only a blot.
    may_merge: bool,
    /// What is not paper.
    pub(super) bounds: Region,
    /// How many pixels are not paper.
    pub(super) weight: usize,
}

/// How the screen shows a glyph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Look {
    /// The key's colour.
    pub(super) ink: u32,
    pub(super) ground: Ground,
}

/// What a glyph is shown on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ground {
    /// One colour.
    Flat,
    /// Several colours, but not the ink's. A small glyph is often seen so by chance.
    Mixed,
    /// Anything: the glyph is the shape of objects.
    Behind,
}

impl Glyph {
    /// None if it is all paper or all one ink.
    pub(super) fn new(columns: &[Vec<u8>], key: u8) -> Option<Self> {
        let (width, height) = (columns.len() as i32, columns.first()?.len() as i32);
        let cell = Region {
            x: 0..width,
            y: 0..height,
        };
        let role = |(x, y): (i32, i32)| columns[x as usize][y as usize];
        let inked = || cell.pixels().filter(|pixel| role(*pixel) != PAPER);
        let first_key = inked().find(|it| role(*it) == key).or(inked().next())?;
        let (key, weight) = (role(first_key), inked().count());
        let roles: Vec<u8> = cell.pixels().map(role).collect();
        let has_one_ink = inked().all(|pixel| role(pixel) == key);
        roles.iter().any(|role| *role != key).then_some(Self {
            width,
            height,
            may_merge: 2 * weight <= roles.len(),
            stencil: has_one_ink.then(|| Stencil::new(&roles, width as usize)),
            bounds: Region::around(inked())?,
            roles,
            key,
            first_key,
            weight,
        })
    }

    /// None outside the cell.
    pub(super) fn role(&self, x: i32, y: i32) -> Option<u8> {
        let is_inside = (0..self.width).contains(&x) && (0..self.height).contains(&y);
        is_inside.then(|| self.roles[(y * self.width + x) as usize])
    }

    /// Whether two of its pixels differ on the screen, if that is certain.
    pub(super) fn differ(&self, a: (i32, i32), b: (i32, i32)) -> Option<bool> {
        let (a, b) = (self.role(a.0, a.1)?, self.role(b.0, b.1)?);
        if a == b {
            return (a != PAPER).then_some(false);
        }
        let may_be_same = self.may_merge && a != PAPER && b != PAPER;
        ((a == self.key || b == self.key) && !may_be_same).then_some(true)
    }

    /// How it is shown with its corner at `x`, `y`, if it is. Only paper may be off the screen.
    pub(super) fn look(&self, sight: &Sight, layer: Layer, x: i32, y: i32) -> Option<Look> {
        let (right, bottom) = (x + self.width, y + self.height);
        let end = (bottom - 1) * Screen::WIDTH as i32 + right + RUN as i32;
        let is_inside = x >= 0 && y >= 0 && right <= Screen::WIDTH as i32;
        match &self.stencil {
            Some(stencil) if layer == Layer::Whole && is_inside && end <= PIXEL_COUNT as i32 => {
                let pixels = &sight.screen.pixels()[y as usize * Screen::WIDTH + x as usize..];
                let ink =
                    pixels[(self.first_key.1 * Screen::WIDTH as i32 + self.first_key.0) as usize];
                let ground = stencil.ground(pixels, ink)?;
                Some(Look { ink, ground })
            }
            _ => self.look_closely(sight, layer, x, y),
        }
    }

    fn look_closely(&self, sight: &Sight, layer: Layer, x: i32, y: i32) -> Option<Look> {
        let bounds = self.bounds.moved(x, y);
        if Screen::clip(&bounds) != bounds {
            return None;
        }
        let (key_x, key_y) = (
            (x + self.first_key.0) as usize,
            (y + self.first_key.1) as usize,
        );
        if layer == Layer::Objects && !sight.objects.covers(key_x, key_y) {
            return None;
        }
        let ink = sight.screen.row(key_y)[key_x];
        let mut colours = [None; SHADES];
        let (mut is_flat, mut has_contrast) = (true, false);
        self.each_pixel(sight, x, y, |role, colour, x, y| {
            let is_usual = *colours[usize::from(role)].get_or_insert(colour) == colour;
            has_contrast |= colour != ink;
            match (role, layer) {
                (PAPER, Layer::Objects) => !sight.objects.covers(x, y),
                (PAPER, Layer::Whole) => {
                    is_flat &= is_usual;
                    colour != ink
                }
                (_, Layer::Objects) if !sight.objects.covers(x, y) => false,
                _ if role == self.key => colour == ink,
                _ => is_usual && (self.may_merge || colour != ink),
            }
        })?;
        let ground = match layer {
            Layer::Whole if is_flat => Ground::Flat,
            Layer::Whole => Ground::Mixed,
            Layer::Objects => Ground::Behind,
        };
        let is_seen = has_contrast && (layer == Layer::Whole || self.stands_out(sight, x, y, ink));
        is_seen.then_some(Look { ink, ground })
    }

    /// Whether enough of what lies around the key has another colour for a person to see it.
    fn stands_out(&self, sight: &Sight, x: i32, y: i32, ink: u32) -> bool {
        let (mut around, mut other) = (0, 0);
        self.each_pixel(sight, x, y, |role, colour, _, _| {
            around += usize::from(role != self.key);
            other += usize::from(colour != ink);
            true
        });
        4 * other >= around
    }

    /// Gives `accepts` the role, colour and place of each pixel on the screen, until it refuses one.
    #[inline]
    fn each_pixel(
        &self,
        sight: &Sight,
        left: i32,
        top: i32,
        mut accepts: impl FnMut(u8, u32, usize, usize) -> bool,
    ) -> Option<()> {
        let cell = Screen::clip(&Region {
            x: left..left + self.width,
            y: top..top + self.height,
        });
        let columns = cell.x.start as usize..cell.x.end as usize;
        for y in cell.y {
            let roles = &self.roles[((y - top) * self.width + cell.x.start - left) as usize..];
            let colours = &sight.screen.row(y as usize)[columns.clone()];
            for ((role, colour), x) in roles.iter().zip(colours).zip(columns.start..) {
                accepts(*role, *colour, x, y as usize).then_some(())?;
            }
        }
        Some(())
    }
}
