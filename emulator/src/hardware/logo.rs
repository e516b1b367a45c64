//! What a console's boot ROM makes of the picture in a cartridge's header. Places are indices into
//! the first bank of VRAM.

use std::ops::Range;

pub(crate) const IN_HEADER: Range<usize> = 0x104..0x134;
pub(crate) const TILE_SIZE: usize = 16;
/// The picture's tiles, and last the ® that follows it.
pub(crate) const TILES: Range<u8> = 1..26;

/// The sign ®, a byte to a row. Test ROMs draw with it, so each pixel is as on a console.
const REGISTERED_MARK: [u8; 8] = [0x3C, 0x42, 0xB9, 0xA5, 0xB9, 0xA5, 0x42, 0x3C];
const TOP_LEFT: usize = 0x1904;
const WIDTH: usize = 12;

/// The start of VRAM: a blank tile, the picture at twice its size, and the ®, all in colour 1.
pub(crate) fn tiles(rom: &[u8]) -> [u8; TILES.end as usize * TILE_SIZE] {
    let widen = |four: u8| (0..4).fold(0, |row, bit| row | ((four >> bit & 1) * 3) << (2 * bit));
    let rows = (rom[IN_HEADER].iter())
        .flat_map(|byte| [byte >> 4, byte & 0x0F])
        .flat_map(|four| [widen(four); 2])
        .chain(REGISTERED_MARK);
    let mut tiles = [0; _];
    for (low_plane, row) in tiles[TILE_SIZE..].iter_mut().step_by(2).zip(rows) {
        *low_plane = row;
    }
    tiles
}

/// The cell of the first tile map in which a DMG leaves one of [`TILES`].
pub(crate) fn cell_of(tile: u8) -> usize {
    match usize::from(tile - TILES.start) {
        mark if mark == 2 * WIDTH => TOP_LEFT + WIDTH,
        number => TOP_LEFT + number / WIDTH * 32 + number % WIDTH,
    }
}

/// The tile that a DMG leaves in a cell, if it is one of [`TILES`].
pub(crate) fn tile_in(cell: usize) -> Option<u8> {
    let is_near = (TOP_LEFT..TOP_LEFT + 32 + WIDTH).contains(&cell);
    is_near.then(|| { TILES }.find(|&tile| cell_of(tile) == cell))?
}
