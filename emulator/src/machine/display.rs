//! Keeps the last whole frame: its pixels, and the tiles and objects that they were drawn from.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::cores::{Bus, Core};
use crate::hardware::{Memory, io};
use crate::screen::{COLUMNS, ObjectTable, ROWS, Screen, Tiles};

const NO_TILES: Tiles = [[None; COLUMNS]; ROWS];
/// The middle pixel of a cell, in both directions.
const MIDDLE: u8 = 4;
const MAP_WIDTH: usize = 32;

#[derive(Clone)]
pub(super) struct Display {
    /// Drawn only when somebody looks.
    screen: OnceCell<Arc<Screen>>,
    /// Whether the frame is the core's, and not one that passed with the LCD off.
    has_picture: bool,
    pub(super) tiles: Tiles,
    pub(super) objects: ObjectTable,
    /// Whether the LCD was on for that frame.
    pub(super) lit: bool,
    drawing: Tiles,
    drawing_lcdc: [u8; ROWS],
}

impl Display {
    pub(super) fn new() -> Self {
        Self {
            screen: OnceCell::new(),
            has_picture: false,
            tiles: NO_TILES,
            objects: ObjectTable::EMPTY,
            lit: false,
            drawing: NO_TILES,
            drawing_lcdc: [0; ROWS],
        }
    }

    /// Reads each row of text while the PPU is in the middle of it, so that a game that scrolls or
    /// moves its window part-way down the screen reads as it looks.
    pub(super) fn line(&mut self, bus: &impl Bus, line: u8) {
        let Some(row) = self.drawing.get_mut(usize::from(line / 8)) else {
            return;
        };
        let lcdc = bus.io(io::LCDC);
        self.drawing_lcdc[usize::from(line / 8)] = lcdc;
        if lcdc & io::LCDC_BACKGROUND == 0 && !bus.cpu().cgb_mode {
            *row = [None; COLUMNS];
            return;
        }
        let read = |cells: &mut [Option<u8>], map_bit: u8, x: u8, y: u8| {
            let map = if lcdc & map_bit == 0 { 0x1800 } else { 0x1C00 };
            // Twice over, since the map wraps.
            let mut tiles = [0; 2 * MAP_WIDTH];
            bus.copy(
                Memory::Vram,
                map + usize::from(y / 8) * MAP_WIDTH,
                &mut tiles[..MAP_WIDTH],
            );
            tiles.copy_within(..MAP_WIDTH, MAP_WIDTH);
            for (cell, &tile) in cells.iter_mut().zip(&tiles[usize::from(x / 8)..]) {
                *cell = Some(tile);
            }
        };
        let (x, y) = (
            MIDDLE.wrapping_add(bus.io(io::SCX)),
            line.wrapping_add(bus.io(io::SCY)),
        );
        read(row, io::LCDC_BACKGROUND_MAP, x, y);
        if lcdc & io::LCDC_WINDOW != 0 && (bus.ppu().window_reached || bus.io(io::WY) == line) {
            // WX is 7 for the left edge.
            let (wx, first_middle) = (bus.io(io::WX), MIDDLE + 7);
            let column = wx.saturating_sub(first_middle).div_ceil(8);
            if let Some(cells) = row.get_mut(column.into()..) {
                let (x, y) = (
                    8 * column + first_middle - wx,
                    bus.ppu().window_line.wrapping_add(1),
                );
                read(cells, io::LCDC_WINDOW_MAP, x, y);
            }
        }
    }

    pub(super) fn frame(&mut self, bus: &impl Bus) {
        self.screen.take();
        self.has_picture = true;
        self.lit = !bus.ppu().frame_is_hidden;
        self.tiles = if self.lit { self.drawing } else { NO_TILES };
        bus.copy(Memory::Oam, 0, &mut self.objects.oam);
        self.objects.lcdc = if self.lit {
            self.drawing_lcdc
        } else {
            [0; ROWS]
        };
    }

    /// A frame has passed with the LCD off.
    pub(super) fn blank_frame(&mut self) {
        if self.has_picture {
            *self = Self::new();
        }
    }

    pub(super) fn screen(&self, core: &impl Core) -> &Screen {
        self.screen.get_or_init(|| {
            let mut screen = Screen::blank();
            if self.has_picture {
                core.draw(&mut screen);
            }
            Arc::new(screen)
        })
    }
}
