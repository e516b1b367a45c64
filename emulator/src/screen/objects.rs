//! The objects that the LCD shows.

use std::fmt;

use super::sieve::{EMPTY_ROW, PlaneId, Planes, Row};
use super::{ROWS, Screen};
use crate::hardware::io;

const SLOTS: usize = 40;
const TILE_SIZE: usize = 16;
const VRAM_BANK_SIZE: usize = 0x2000;
const IN_BANK_1: u8 = 0x08;
const FLIPPED_X: u8 = 0x20;
const FLIPPED_Y: u8 = 0x40;

/// An object, or sprite, on the screen. It displays as a condition that would find it, and the rest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// Its place in OAM, from 0 to 39.
    pub slot: u8,
    /// Its left edge in screen pixels, which is 8 less than OAM says.
    pub x: i32,
    /// Its top edge in screen pixels, which is 16 less than OAM says.
    pub y: i32,
    /// As OAM has it.
    pub tile: u8,
    /// Its palette, flips and priority, as OAM has them.
    pub attributes: u8,
    /// 8 or 16.
    pub height: u8,
}

impl Object {
    /// Whether it is drawn with this tile. One that is 16 high has an even tile and the next.
    pub fn has_tile(&self, tile: u8) -> bool {
        self.tile == tile || self.height == 16 && self.tile ^ 1 == tile
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tile ${:02X} at {} {}", self.tile, self.x, self.y)?;
        let (slot, height, attributes) = (self.slot, self.height, self.attributes);
        write!(
            f,
            " (slot {slot}, 8x{height}, attributes ${attributes:02X})"
        )
    }
}

/// What decided a frame's objects.
#[derive(Clone, Copy)]
pub(crate) struct ObjectTable {
    pub(crate) oam: [u8; 4 * SLOTS],
    /// In the middle of each row of tiles. Games switch objects off part-way down, under a dialogue.
    pub(crate) lcdc: [u8; ROWS],
}

impl ObjectTable {
    pub(crate) const EMPTY: Self = Self {
        oam: [0; _],
        lcdc: [0; _],
    };

    /// Those that reach into a row of the screen where objects were on.
    pub(crate) fn objects(self) -> impl Iterator<Item = Object> {
        (0..SLOTS).filter_map(move |slot| {
            let [y, x, tile, attributes] = self.oam.as_chunks().0[slot];
            let (x, y) = (i32::from(x) - 8, i32::from(y) - 16);
            if !(-7..Screen::WIDTH as i32).contains(&x) {
                return None;
            }
            let rows = y.max(0) / 8..((y + 23) / 8).min(ROWS as i32);
            let height = rows.into_iter().find_map(|row| {
                let lcdc = self.lcdc[row as usize];
                let height = 8 << u8::from(lcdc & io::LCDC_TALL_OBJECTS != 0);
                (lcdc & io::LCDC_OBJECTS != 0 && y + i32::from(height) > row * 8).then_some(height)
            })?;
            Some(Object {
                slot: slot as u8,
                x,
                y,
                tile,
                attributes,
                height,
            })
        })
    }
}

/// Which pixels an object covers with one that is not transparent.
pub(crate) struct Silhouette {
    rows: [Row; Screen::HEIGHT],
    is_used: [bool; Screen::HEIGHT],
}

impl Silhouette {
    pub(crate) const EMPTY: Self = Self {
        rows: [EMPTY_ROW; _],
        is_used: [false; _],
    };

    /// Adds an object. `vram` gives a byte by its index in both banks.
    pub(crate) fn add(&mut self, object: &Object, is_color: bool, vram: impl Fn(usize) -> u8) {
        let has = |flag: u8| object.attributes & flag != 0;
        let height = usize::from(object.height);
        let tile = usize::from(object.tile) & !(height / 16);
        let start = usize::from(is_color && has(IN_BANK_1)) * VRAM_BANK_SIZE + tile * TILE_SIZE;
        let (byte, shift) = (object.x.max(0) as usize / 8, object.x.max(0) % 8);
        for (line, y) in (0..height).zip(object.y..) {
            let Some(y) = usize::try_from(y).ok().filter(|y| *y < Screen::HEIGHT) else {
                continue;
            };
            let line = line ^ if has(FLIPPED_Y) { height - 1 } else { 0 };
            let bits = vram(start + 2 * line) | vram(start + 2 * line + 1);
            // A tile has its leftmost pixel in the highest bit, and a row in the lowest.
            let bits = match has(FLIPPED_X) {
                true => bits,
                false => bits.reverse_bits(),
            };
            let [low, high] = (u16::from(bits >> -object.x.min(0)) << shift).to_le_bytes();
            self.rows[y][byte] |= low;
            self.rows[y][byte + 1] |= high;
            self.is_used[y] |= bits != 0;
        }
    }

    pub(super) fn touches_row(&self, y: usize) -> bool {
        self.is_used[y]
    }

    /// For a pixel on the screen.
    pub(super) fn covers(&self, x: usize, y: usize) -> bool {
        self.rows[y][x / 8] >> (x % 8) & 1 != 0
    }
}

impl Planes for &Silhouette {
    #[inline]
    fn row(&mut self, _: PlaneId, y: usize) -> &Row {
        &self.rows[y]
    }
}
