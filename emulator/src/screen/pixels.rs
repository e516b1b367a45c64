//! What the LCD shows, as pixels.

use std::fmt;
use std::iter::repeat_n;
use std::ops::Range;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::Region;
use super::bitmap::Bitmap;
use crate::hardware::{PIXEL_COUNT, SCREEN_HEIGHT, SCREEN_WIDTH};
use crate::{Error, files};

const WHITE: u32 = 0xFF_FFFF;
const RED: u32 = 0xFF_0000;

/// A picture of the screen. A DMG's shades are the greys $FF, $AA, $55 and $00.
#[derive(Clone, PartialEq, Eq)]
pub struct Screen(Box<[u32]>);

impl Screen {
    /// In pixels.
    pub const WIDTH: usize = SCREEN_WIDTH;
    /// In pixels.
    pub const HEIGHT: usize = SCREEN_HEIGHT;

    pub(crate) fn blank() -> Self {
        Self(vec![WHITE; PIXEL_COUNT].into())
    }

    /// Reads a 160x144 PNG file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_png(&files::read(path)?).map_err(|reason| Error::Picture(reason).in_file(path))
    }

    /// Writes a PNG file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(files::write(path.as_ref(), &self.png(1))?)
    }

    pub(crate) fn png(&self, scale: usize) -> Vec<u8> {
        let size = [Self::WIDTH, Self::HEIGHT].map(|side| (side * scale) as u32);
        png_of(&self.rgb(0..Self::HEIGHT, scale), size)
    }

    /// The pixels as `0xRRGGBB`, row by row.
    pub fn pixels(&self) -> &[u32] {
        &self.0
    }

    pub(crate) fn pixels_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }

    pub(crate) fn row(&self, y: usize) -> &[u32] {
        &self.0[y * Self::WIDTH..][..Self::WIDTH]
    }

    /// The part of `region` that is on the screen.
    pub(super) fn clip(region: &Region) -> Region {
        let clip = |range: &Range<i32>, side: usize| {
            let start = range.start.clamp(0, side as i32);
            start..range.end.clamp(start, side as i32)
        };
        Region {
            x: clip(&region.x, Self::WIDTH),
            y: clip(&region.y, Self::HEIGHT),
        }
    }

    /// The pixels of `region` that are on the screen.
    pub(super) fn colours(&self, region: &Region) -> impl Iterator<Item = u32> + use<'_> {
        let Region { x, y } = Self::clip(region);
        let rows = y.map(move |y| &self.row(y as usize)[x.start as usize..x.end as usize]);
        rows.flatten().copied()
    }

    /// Whether `region` has no two colours.
    pub(super) fn is_flat(&self, region: &Region) -> bool {
        let Region { x, mut y } = Self::clip(region);
        let row = |y: i32| &self.row(y as usize)[x.start as usize..x.end as usize];
        if x.is_empty() || y.is_empty() {
            return true;
        }
        let first = row(y.start)[0];
        y.all(|y| row(y).iter().all(|colour| *colour == first))
    }

    /// Some rows at three bytes a pixel, enlarged.
    pub(crate) fn rgb(&self, rows: Range<usize>, scale: usize) -> Vec<u8> {
        let channels = |pixel: &u32| [16, 8, 0].map(|shift| (pixel >> shift) as u8);
        let rows = rows.flat_map(|y| repeat_n(self.row(y), scale));
        let pixels = rows.flatten().flat_map(|pixel| repeat_n(pixel, scale));
        pixels.flat_map(channels).collect()
    }

    /// Whether a DMG could show this.
    pub(crate) fn is_monochrome(&self) -> bool {
        self.0.iter().all(|pixel| pixel.is_multiple_of(0x55_5555))
    }

    /// The places in [`Screen::pixels`] where two screens differ.
    pub(crate) fn differences(&self, other: &Self) -> impl Iterator<Item = usize> {
        (0..PIXEL_COUNT).filter(|&index| self.0[index] != other.0[index])
    }

    /// This screen faded, with the pixels that differ from `other` in red.
    pub(crate) fn difference_picture(&self, other: &Self) -> Self {
        let fade = |pixel: &u32| (pixel >> 2 & 0x3F_3F3F) + 0xC0_C0C0;
        let mut picture = Self(self.0.iter().map(fade).collect());
        for index in self.differences(other) {
            picture.0[index] = RED;
        }
        picture
    }

    fn from_png(png: &[u8]) -> Result<Self, String> {
        let bitmap = Bitmap::decode(png, |width, height| {
            let is_whole = (width, height) == (Self::WIDTH, Self::HEIGHT);
            is_whole.then_some(()).ok_or("not 160x144".into())
        })?;
        Ok(Self(bitmap.pixels.iter().map(|it| it & WHITE).collect()))
    }
}

/// A PNG file of pixels that have three bytes each.
pub(crate) fn png_of(rgb: &[u8], [width, height]: [u32; 2]) -> Vec<u8> {
    let mut png = Vec::new();
    PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::Up)
        .write_image(rgb, width, height, ExtendedColorType::Rgb8)
        .expect("a vector takes any picture");
    png
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screen").finish_non_exhaustive()
    }
}
