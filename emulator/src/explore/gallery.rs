//! The screens that differ most from one another, and one picture of them all.

use image::{Rgb, RgbImage};

use crate::Screen;

const BLOCK: usize = 16;
const BLOCK_COLUMNS: usize = Screen::WIDTH / BLOCK;
const BLOCKS: usize = BLOCK_COLUMNS * (Screen::HEIGHT / BLOCK);

/// Two screens are different if their outlines are at least this many thousandths apart.
const DIFFERENT: u32 = 120;
const MAX_SCREENS: usize = 48;
const MAX_COLUMNS: usize = 8;
/// In pixels, between the screens of the picture.
const GAP: usize = 4;
const BACKDROP: Rgb<u8> = Rgb([0x50, 0x54, 0x5C]);

/// How many edges each block of a screen has. A fade does not change it, and a walk hardly does.
#[derive(Debug, Clone)]
pub(super) struct Outline {
    pub(super) edges: [u16; BLOCKS],
    /// How strong the edges are, which is what a fade does change.
    contrast: u32,
}

impl Outline {
    pub(super) fn of(screen: &Screen) -> Self {
        let (mut edges, mut strength) = ([0; BLOCKS], 0);
        // Every other row is enough, if the edges between tiles are among those that are seen.
        for y in (2..Screen::HEIGHT).step_by(2) {
            let blocks = (screen.row(y).as_chunks::<BLOCK>().0.iter())
                .zip(screen.row(y - 1).as_chunks::<BLOCK>().0);
            for ((row, above), count) in blocks.zip(&mut edges[y / BLOCK * BLOCK_COLUMNS..]) {
                for (pixel, neighbour) in row.iter().zip(above).chain(row.iter().zip(&row[1..])) {
                    *count += u16::from(pixel != neighbour);
                    strength += (pixel >> 8 & 0xFF).abs_diff(neighbour >> 8 & 0xFF);
                }
            }
        }
        let mut outline = Self { edges, contrast: 0 };
        outline.contrast = strength / outline.total().max(1);
        outline
    }

    fn total(&self) -> u32 {
        self.edges.iter().copied().map(u32::from).sum()
    }

    /// From 0 to 1000.
    fn distance(&self, other: &Self) -> u32 {
        let pairs = self.edges.iter().zip(other.edges);
        let apart: u32 = pairs
            .map(|(one, other)| u32::from(one.abs_diff(other)))
            .sum();
        1000 * apart / (self.total() + other.total()).max(1)
    }
}

/// In the order in which they were first seen.
#[derive(Debug, Clone, Default)]
pub(super) struct Gallery(Vec<(Outline, Screen)>);

impl Gallery {
    /// Whether the screen is different from all here, or a clearer view of one.
    pub(super) fn wants(&self, outline: &Outline) -> bool {
        let is_clearer = |index: usize| 4 * outline.contrast > 5 * self.0[index].0.contrast;
        outline.total() > 0 && self.like(outline).is_none_or(is_clearer)
    }

    fn like(&self, outline: &Outline) -> Option<usize> {
        (self.0.iter()).position(|(old, _)| old.distance(outline) < DIFFERENT)
    }

    pub(super) fn add(&mut self, outline: Outline, screen: Screen) {
        match self.like(&outline) {
            _ if !self.wants(&outline) => {}
            Some(index) => self.0[index] = (outline, screen),
            None => self.0.push((outline, screen)),
        }
        if self.0.len() > MAX_SCREENS {
            // Of the two that are most alike, the later goes.
            let pairs = (0..self.0.len()).flat_map(|later| (0..later).map(move |it| (it, later)));
            let closest =
                pairs.min_by_key(|&(one, other)| self.0[one].0.distance(&self.0[other].0));
            self.0.remove(closest.map_or(0, |(_, later)| later));
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        for (outline, screen) in other.0 {
            self.add(outline, screen);
        }
    }

    pub(super) fn into_screens(self) -> Vec<Screen> {
        self.0.into_iter().map(|(_, screen)| screen).collect()
    }
}

/// The screens side by side, as a PNG file.
pub(super) fn contact_sheet(screens: &[Screen]) -> Vec<u8> {
    let count = screens.len().max(1);
    let rows = count.div_ceil(MAX_COLUMNS).max(count.isqrt().min(3));
    let columns = count.div_ceil(rows);
    let (width, height) = (Screen::WIDTH + GAP, Screen::HEIGHT + GAP);
    let size = [columns * width, rows * height].map(|side| (side + GAP) as u32);
    let mut sheet = RgbImage::from_pixel(size[0], size[1], BACKDROP);
    for (number, screen) in screens.iter().enumerate() {
        let left = GAP + number % columns * width;
        let top = GAP + number / columns * height;
        for (index, pixel) in screen.pixels().iter().enumerate() {
            let (x, y) = (left + index % Screen::WIDTH, top + index / Screen::WIDTH);
            let [_, rgb @ ..] = pixel.to_be_bytes();
            sheet.put_pixel(x as u32, y as u32, Rgb(rgb));
        }
    }
    crate::screen::png_of(&sheet, size)
}
