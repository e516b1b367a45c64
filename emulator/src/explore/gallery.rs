//! The screens that differ most from one another, and one picture of them all.

use image::{Rgb, RgbImage};

use super::look::{self, Look};
use crate::Screen;

/// Two screens are the same if they are this alike, in percent.
const SAME: u32 = 50;
const MAX_SCREENS: usize = 48;
const MAX_COLUMNS: usize = 8;
/// In pixels, between the screens of the picture.
const GAP: usize = 4;
const BACKDROP: Rgb<u8> = Rgb([0x50, 0x54, 0x5C]);

#[derive(Debug, Clone)]
pub(super) struct View {
    look: Look,
    /// Of two views of one screen, the better is the one that is fully drawn and not faded.
    quality: u32,
    /// The earliest frame of the game in which it has been seen.
    frame: u64,
}

impl View {
    pub(super) fn new(look: Look, screen: &Screen, frame: u64) -> Self {
        let quality = look::contrast(screen);
        Self {
            look,
            quality,
            frame,
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.look.likeness(&other.look) >= SAME
    }
}

/// In the order in which the game shows them.
#[derive(Debug, Clone, Default)]
pub(super) struct Gallery(Vec<(View, Screen)>);

impl Gallery {
    /// Whether the screen is different from all here, or clearly a better view of those it is like.
    pub(super) fn wants(&self, view: &View) -> bool {
        let mut alike = self.0.iter().filter(|(old, _)| old.is_like(view));
        view.quality > 0 && alike.all(|(old, _)| view.quality > old.quality + old.quality / 16)
    }

    pub(super) fn add(&mut self, mut view: View, screen: Screen) {
        if !self.wants(&view) {
            return;
        }
        let alike = self.0.iter().filter(|(old, _)| old.is_like(&view));
        view.frame = alike.fold(view.frame, |frame, (old, _)| frame.min(old.frame));
        self.0.retain(|(old, _)| !old.is_like(&view));
        let place = self.0.partition_point(|(old, _)| old.frame <= view.frame);
        self.0.insert(place, (view, screen));
        if self.0.len() > MAX_SCREENS {
            // Of the two that are most alike, the later goes.
            let pairs = (0..self.0.len()).flat_map(|later| (0..later).map(move |it| (it, later)));
            let look = |index: usize| &self.0[index].0.look;
            let closest = pairs.max_by_key(|&(one, other)| look(one).likeness(look(other)));
            self.0.remove(closest.map_or(0, |(_, later)| later));
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        for (view, screen) in other.0 {
            self.add(view, screen);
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
