//! Keeps the last whole frame: its pixels, and the tiles that they were drawn from.

use crate::io;
use crate::sameboy::{Bus, Memory};
use crate::screen::{COLUMNS, PIXEL_COUNT, ROWS, Screen, Tiles};

const NO_TILES: Tiles = [[None; COLUMNS]; ROWS];
/// The middle pixel of a cell, in both directions.
const MIDDLE: u8 = 4;

pub(super) struct Display {
    pub(super) screen: Screen,
    pub(super) tiles: Tiles,
    /// Whether the LCD was on for that frame.
    pub(super) lit: bool,
    drawing: Tiles,
}

impl Display {
    pub(super) fn new() -> Self {
        Self {
            screen: Screen::blank(),
            tiles: NO_TILES,
            lit: false,
            drawing: NO_TILES,
        }
    }

    /// Reads each row of text while the PPU is in the middle of it, so that a game that scrolls or
    /// moves its window part-way down the screen reads as it looks.
    pub(super) fn line(&mut self, bus: &Bus, line: u8) {
        let Some(row) = self.drawing.get_mut(usize::from(line / 8)) else {
            return;
        };
        if line % 8 != MIDDLE {
            return;
        }
        let lcdc = bus.io(io::LCDC);
        if lcdc & io::LCDC_BACKGROUND == 0 && !bus.cgb_mode() {
            *row = [None; COLUMNS];
            return;
        }
        let tile = |map_bit: u8, x: u8, y: u8| {
            let map = if lcdc & map_bit == 0 { 0x1800 } else { 0x1C00 };
            let cell = usize::from(y / 8) * 32 + usize::from(x / 8);
            bus.byte(Memory::Vram, map + cell)
        };
        let has_window =
            lcdc & io::LCDC_WINDOW != 0 && (bus.window_reached() || bus.io(io::WY) == line);
        for (column, cell) in (0..).zip(row) {
            let x: u8 = column * 8 + MIDDLE;
            *cell = Some(match (x + 7).checked_sub(bus.io(io::WX)) {
                Some(x) if has_window => {
                    tile(io::LCDC_WINDOW_MAP, x, bus.window_line().wrapping_add(1))
                }
                _ => tile(
                    io::LCDC_BACKGROUND_MAP,
                    x.wrapping_add(bus.io(io::SCX)),
                    line.wrapping_add(bus.io(io::SCY)),
                ),
            });
        }
    }

    pub(super) fn frame(&mut self, bus: &Bus, pixels: &[u32; PIXEL_COUNT]) {
        self.screen.pixels_mut().copy_from_slice(pixels);
        self.lit = bus.io(io::LCDC) & io::LCDC_ON != 0 && !bus.frame_is_hidden();
        self.tiles = if self.lit { self.drawing } else { NO_TILES };
    }
}
