//! What the LCD shows, as pixels and as text.

use std::fmt;
use std::io::Cursor;
use std::iter::repeat_n;
use std::ops::Range;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngDecoder, PngEncoder};
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder};

use crate::{Error, files};

pub(crate) const PIXEL_COUNT: usize = Screen::WIDTH * Screen::HEIGHT;
pub(crate) const COLUMNS: usize = Screen::WIDTH / 8;
pub(crate) const ROWS: usize = Screen::HEIGHT / 8;

const WHITE: u32 = 0xFF_FFFF;
const RED: u32 = 0xFF_0000;

/// The tile in the middle of each 8x8 cell of the screen; `None` where no background is drawn.
pub(crate) type Tiles = [[Option<u8>; COLUMNS]; ROWS];

/// A picture of the screen. A DMG's shades are the greys $FF, $AA, $55 and $00.
#[derive(Clone, PartialEq, Eq)]
pub struct Screen(Box<[u32]>);

impl Screen {
    /// In pixels.
    pub const WIDTH: usize = 160;
    /// In pixels.
    pub const HEIGHT: usize = 144;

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

/// The character that each tile number reads as.
///
/// By default tiles $20 to $7E are ASCII, tile 0 is a space, and all others are `·`.
#[derive(Debug, Clone)]
pub struct Charmap([char; 256]);

impl Charmap {
    /// Makes tile `first` read as the first of `characters`, and so on up to tile $FF.
    pub fn set(&mut self, first: u8, characters: &str) {
        for (entry, character) in self.0[first.into()..].iter_mut().zip(characters.chars()) {
            *entry = character;
        }
    }
}

impl Default for Charmap {
    fn default() -> Self {
        Self(std::array::from_fn(|tile| match tile as u8 {
            0 => ' ',
            ascii @ b' '..=b'~' => ascii.into(),
            _ => '·',
        }))
    }
}

/// The screen read as 18 rows of 20 characters. It displays in a frame.
#[derive(Clone, PartialEq, Eq)]
pub struct Text([[char; COLUMNS]; ROWS]);

impl Text {
    pub(crate) fn new(tiles: &Tiles, charmap: &Charmap) -> Self {
        let read = |tile: Option<u8>| tile.map_or(' ', |tile| charmap.0[usize::from(tile)]);
        Self(tiles.map(|row| row.map(read)))
    }

    /// The rows from the top, each 20 characters long.
    pub fn rows(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(String::from_iter)
    }

    /// Whether `text` is on the screen. After a `\n` it goes on at the start of the next row.
    pub fn contains(&self, text: &str) -> bool {
        if !text.contains('\n') {
            return self.rows().any(|row| row.contains(text));
        }
        let lines = self.rows().map(|row| format!("{}\n", row.trim_end()));
        lines.collect::<String>().contains(text)
    }

    /// Whether `text` starts in that cell. After a `\n` it goes on in the same column.
    pub fn has_at(&self, column: usize, row: usize, text: &str) -> bool {
        text.split('\n').zip(row..).all(|(line, row)| {
            let cells = self.0.get(row).and_then(|cells| cells.get(column..));
            cells.is_some_and(|cells| String::from_iter(cells).starts_with(line))
        })
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edge = "-".repeat(COLUMNS);
        writeln!(f, "+{edge}+")?;
        for row in self.rows() {
            writeln!(f, "|{row}|")?;
        }
        write!(f, "+{edge}+")
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
