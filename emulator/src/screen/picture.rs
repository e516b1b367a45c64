//! What the LCD shows, as pixels.

use std::fmt;
use std::io::Cursor;
use std::iter::repeat_n;
use std::ops::Range;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngDecoder, PngEncoder};
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder};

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
        let mut png = Vec::new();
        let rgb = self.rgb(0..Self::HEIGHT, scale);
        let [width, height] = [Self::WIDTH, Self::HEIGHT].map(|side| (side * scale) as u32);
        PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::Up)
            .write_image(&rgb, width, height, ExtendedColorType::Rgb8)
            .expect("a vector takes any picture");
        png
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
        let broken = |error| format!("it is not a whole PNG file ({error})");
        let decoder = PngDecoder::new(Cursor::new(png)).map_err(broken)?;
        let (width, height) = decoder.dimensions();
        if (width as usize, height as usize) != (Self::WIDTH, Self::HEIGHT) {
            return Err(format!("it is {width}x{height} pixels, not 160x144"));
        }
        let picture = DynamicImage::from_decoder(decoder).map_err(broken)?;
        let pack = |pixel: &image::Rgb<u8>| u32::from_be_bytes([0, pixel[0], pixel[1], pixel[2]]);
        Ok(Self(picture.to_rgb8().pixels().map(pack).collect()))
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screen").finish_non_exhaustive()
    }
}
