//! The check that nothing is shown of what the boot ROM left in VRAM: the logo's tiles and, on a
//! DMG, their cells in the map.

use std::ops::Range;

use super::objects::Object;
use super::{Check, Checker};
use crate::cores::Bus;
use crate::hardware::logo::{self, TILE_SIZE};
use crate::hardware::{Memory, io};
use crate::screen::{COLUMNS, ROWS};
use crate::{Address, Model, Rom};

/// Looking at the whole screen is slow, so it is done only this often.
const FRAMES_BETWEEN_LOOKS: u64 = 16;
const FRAMES_BETWEEN_SIGHTINGS: u64 = 4;
/// How many sightings in a row count, once the game has switched the LCD on for a screen of its own.
const SIGHTINGS_ON_OWN_SCREEN: u8 = 2;
/// A game that loads its first screen over the boot ROM's has half a second for that.
const SIGHTINGS_WHILE_LOADING: u8 = 8;

const SECOND_BANK: usize = 0x2000;
const MAP_WIDTH: usize = 32;

#[derive(Clone)]
pub(super) struct Leftovers {
    /// The tiles from 0 on as the boot ROM left them, with 0 for each byte written since.
    pixels: [u8; logo::TILES.end as usize * TILE_SIZE],
    /// A bit for each tile whose cell the game has not written.
    cells: u32,
    /// A Color's background palettes, without which no leftover can be told from its surroundings.
    colors: [u8; 64],
    has_drawn: bool,
    has_own_screen: bool,
    /// Whether the PPU's registers have changed during this frame, so that they do not describe it.
    is_split: bool,
    sightings: u8,
    next_look: u64,
}

/// A leftover on the screen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sighting {
    /// The logo as a whole, which the game may mean to show.
    Logo,
    /// A tile of the logo out of its place.
    Tile(u8),
    /// One of the game's tiles, in a cell that is still the logo's.
    Cell(usize),
}

impl Leftovers {
    pub(super) fn new(rom: &Rom, model: Model) -> Self {
        Self {
            pixels: logo::tiles(rom.bytes()),
            cells: match model {
                Model::Dmg => logo::TILES.fold(0, |cells, tile| cells | 1 << tile),
                Model::Cgb => 0,
            },
            colors: std::array::from_fn(|index| [0xFF, 0x7F][index % 2]),
            has_drawn: false,
            has_own_screen: false,
            is_split: false,
            sightings: 0,
            next_look: 0,
        }
    }

    pub(super) fn vram_write(&mut self, index: usize, value: u8) {
        self.has_drawn |= value != 0;
        if let Some(byte) = self.pixels.get_mut(index) {
            *byte = 0;
        } else if let Some(tile) = logo::tile_in(index) {
            self.cells &= !(1 << tile);
        }
    }

    pub(super) fn color_write(&mut self, index: u8, value: u8) {
        self.colors[usize::from(index) % self.colors.len()] = value;
    }

    /// A write to a register that says what the PPU draws.
    pub(super) fn register_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        if self.next_look == u64::MAX {
            return;
        }
        if bus.io(io::LCDC) & io::LCDC_ON != 0 {
            self.is_split |= value != bus.io(address) && bus.locks().mode != 1;
        } else if address == io::LCDC && value & io::LCDC_ON != 0 {
            (self.has_own_screen, self.sightings, self.next_look) = (true, 0, 0);
        }
    }

    /// A bit for each tile that has pixels of the logo. A Color's DMA overwrites them unannounced.
    fn tiles(&self, bus: &impl Bus) -> u32 {
        let is_left = |tile: &u8| {
            let indices = pixels_of(usize::from(*tile));
            let mut left = indices.filter(|&at| self.pixels[at] != 0).peekable();
            left.peek().is_some() && left.all(|at| bus.byte(Memory::Vram, at) == self.pixels[at])
        };
        (logo::TILES.filter(is_left)).fold(0, |tiles, tile| tiles | 1 << tile)
    }

    fn look(&self, bus: &impl Bus, tiles: u32) -> Option<Sighting> {
        let lcdc = bus.io(io::LCDC);
        let has_background = lcdc & io::LCDC_BACKGROUND != 0 || bus.cpu().cgb_mode;
        let cells = shown_cells(bus).filter(|_| has_background);
        let in_cells = cells.filter_map(|cell| self.sighting_in(bus, cell, tiles));

        let objects = Object::all(bus).filter(|_| lcdc & io::LCDC_OBJECTS != 0);
        let in_objects = objects.filter_map(|object| {
            let mut numbers = object
                .pixels(bus)
                .step_by(TILE_SIZE)
                .map(|at| at / TILE_SIZE);
            let tile = numbers.find(|&tile| has_bit(tiles, tile))?;
            object.is_visible(bus).then_some(Sighting::Tile(tile as u8))
        });
        in_cells.chain(in_objects).max()
    }

    fn sighting_in(&self, bus: &impl Bus, cell: usize, tiles: u32) -> Option<Sighting> {
        let vram = |index| bus.byte(Memory::Vram, index);
        let number = vram(cell);
        if !logo::TILES.contains(&number) {
            return None;
        }
        let is_color = bus.cpu().cgb_mode;
        let attributes = if is_color {
            vram(SECOND_BANK + cell)
        } else {
            0
        };
        let has_low_tiles = bus.io(io::LCDC) & io::LCDC_LOW_TILES != 0;
        let is_logo_tile =
            has_low_tiles && attributes & io::ATTRIBUTE_BANK == 0 && has_bit(tiles, number.into());
        let is_logo_cell = has_bit(self.cells, number.into()) && logo::cell_of(number) == cell;
        let shades = bus.io(io::BGP);

        if is_logo_tile {
            let colors = &self.colors[8 * usize::from(attributes & 7)..];
            let stands_out = if is_color {
                colors[..2] != colors[2..4]
            } else {
                (shades ^ shades >> 2) & 3 != 0
            };
            let is_in_logo = is_logo_cell
                || vram(cell + 1) == number + 1
                || vram(cell - 1) == number - 1
                || number == logo::TILES.end - 1 && vram(cell + MAP_WIDTH - 1) == number - 1;
            let sighting = [Sighting::Tile(number), Sighting::Logo][usize::from(is_in_logo)];
            return stands_out.then_some(sighting);
        }
        // The cells around it hold tile 0.
        let first = if has_low_tiles { 0 } else { 0x100 };
        let [ours, blank] = [first + usize::from(number), first].map(|it| pixels_of(it).map(vram));
        (is_logo_cell && shades != (shades & 3) * 0x55 && ours.ne(blank))
            .then_some(Sighting::Cell(cell))
    }
}

impl Checker {
    /// Checks a frame that the LCD has shown. `culprit` wrote LCDC last.
    pub(super) fn check_leftovers(&mut self, bus: &impl Bus, culprit: Address) {
        let left = &mut self.session.leftovers;
        if std::mem::take(&mut left.is_split) || self.frame < left.next_look {
            return;
        }
        let tiles = left.tiles(bus);
        if tiles == 0 && left.cells == 0 {
            left.next_look = u64::MAX;
            return;
        }
        // Until the game draws, the logo is simply still there.
        let counts = |sighting: &Sighting| *sighting != Sighting::Logo || left.has_drawn;
        let sighting = left.look(bus, tiles).filter(counts);
        left.sightings = sighting.map_or(0, |_| left.sightings + 1);
        let enough = if left.has_own_screen {
            SIGHTINGS_ON_OWN_SCREEN
        } else {
            SIGHTINGS_WHILE_LOADING
        };
        if (1..enough).contains(&left.sightings) {
            left.next_look = self.frame + FRAMES_BETWEEN_SIGHTINGS;
            return;
        }
        (left.sightings, left.next_look) = (0, self.frame + FRAMES_BETWEEN_LOOKS);
        let Some(sighting) = sighting else { return };
        let charge = Check::BootLogo.advice_unless(sighting != Sighting::Logo);
        self.report_at(charge, culprit, |_| match sighting {
            Sighting::Logo => {
                "the boot ROM's logo is still shown; clear VRAM, or draw the logo yourself".into()
            }
            Sighting::Tile(tile) => {
                format!("tile ${tile:02X} is shown, but holds a piece of the boot ROM's logo")
            }
            Sighting::Cell(cell) => {
                let address = usize::from(io::VRAM) + cell;
                format!("the map is shown at ${address:04X}, where the boot ROM left its logo")
            }
        });
    }
}

fn has_bit(bits: u32, number: usize) -> bool {
    number < u32::BITS as usize && bits >> number & 1 != 0
}

fn pixels_of(tile: usize) -> Range<usize> {
    tile * TILE_SIZE..(tile + 1) * TILE_SIZE
}

/// Where in VRAM the cell under the middle of each square of the screen is.
fn shown_cells(bus: &impl Bus) -> impl Iterator<Item = usize> {
    let lcdc = bus.io(io::LCDC);
    let [scx, scy, wx, wy] = [io::SCX, io::SCY, io::WX, io::WY].map(|at| usize::from(bus.io(at)));
    let cell = move |map_bit: u8, x: usize, y: usize| {
        let map = if lcdc & map_bit == 0 { 0x1800 } else { 0x1C00 };
        map + y / 8 % MAP_WIDTH * MAP_WIDTH + x / 8 % MAP_WIDTH
    };
    (0..ROWS * COLUMNS).map(move |square| {
        let (x, y) = (square % COLUMNS * 8 + 4, square / COLUMNS * 8 + 4);
        if lcdc & io::LCDC_WINDOW != 0 && x + 7 >= wx && y >= wy {
            cell(io::LCDC_WINDOW_MAP, x + 7 - wx, y - wy)
        } else {
            cell(io::LCDC_BACKGROUND_MAP, x + scx, y + scy)
        }
    })
}
