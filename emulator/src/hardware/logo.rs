//! Where a console's boot ROM leaves the picture from the cartridge's header. Places are indices
//! into the first bank of VRAM.

use std::ops::Range;

pub(crate) const TILE_SIZE: usize = 16;
/// The picture's tiles, and last the ® that follows it.
pub(crate) const TILES: Range<u8> = 1..26;
const WIDTH: usize = 12;

/// The cell of the first tile map in which a DMG leaves one of [`TILES`].
pub(crate) fn cell_of(tile: u8) -> usize {
    const TOP_LEFT: usize = 0x1904;
    match usize::from(tile - TILES.start) {
        mark if mark == 2 * WIDTH => TOP_LEFT + WIDTH,
        number => TOP_LEFT + number / WIDTH * 32 + number % WIDTH,
    }
}
