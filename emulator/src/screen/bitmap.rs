//! PNG files, decoded.

use std::io::Cursor;

use image::codecs::png::PngDecoder;
use image::{DynamicImage, ImageDecoder};

/// Pixels of any size.
pub(super) struct Bitmap {
    pub(super) width: usize,
    pub(super) height: usize,
    /// `0xAARRGGBB`, row by row.
    pub(super) pixels: Vec<u32>,
}

impl Bitmap {
    /// `check_size` is given the width and the height before any memory is taken.
    pub(super) fn decode(
        png: &[u8],
        check_size: impl Fn(usize, usize) -> Result<(), String>,
    ) -> Result<Self, String> {
        let broken = |error| format!("it is not a whole PNG file ({error})");
        let decoder = PngDecoder::new(Cursor::new(png)).map_err(broken)?;
        let (width, height) = decoder.dimensions();
        let (width, height) = (width as usize, height as usize);
        check_size(width, height).map_err(|why| format!("it is {width}x{height} pixels, {why}"))?;
        let picture = DynamicImage::from_decoder(decoder).map_err(broken)?;
        let pack = |pixel: &image::Rgba<u8>| u32::from_be_bytes(pixel.0).rotate_right(8);
        Ok(Self {
            width,
            height,
            pixels: picture.to_rgba8().pixels().map(pack).collect(),
        })
    }

    /// `0xRRGGBB`, unless the pixel is more transparent than not.
    pub(super) fn colour(&self, x: usize, y: usize) -> Option<u32> {
        let pixel = self.pixels[y * self.width + x];
        (pixel >> 24 >= 0x80).then_some(pixel & 0xFF_FFFF)
    }
}
