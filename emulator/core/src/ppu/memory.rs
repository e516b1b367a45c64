//! What a picture is made from: the PPU's memories and registers, and how a pixel gets its colour.

pub(crate) const VRAM_BANK_SIZE: usize = 0x2000;
pub(crate) const OAM_SIZE: usize = 0xA0;
pub(crate) const PALETTES_SIZE: usize = 0x40;

// The memories lie end to end, so that one journal serves them all.
pub(crate) const OAM: usize = 2 * VRAM_BANK_SIZE;
pub(crate) const BACKGROUND_PALETTES: usize = OAM + OAM_SIZE;
pub(crate) const OBJECT_PALETTES: usize = BACKGROUND_PALETTES + PALETTES_SIZE;

pub(crate) type VideoMemory = [u8; OBJECT_PALETTES + PALETTES_SIZE];

/// The bits of LCDC.
pub(crate) mod lcdc {
    pub(crate) const ON: u8 = 0x80;
    pub(crate) const WINDOW_MAP: u8 = 0x40;
    pub(crate) const WINDOW: u8 = 0x20;
    pub(crate) const UNSIGNED_TILES: u8 = 0x10;
    pub(crate) const BACKGROUND_MAP: u8 = 0x08;
    pub(crate) const TALL_OBJECTS: u8 = 0x04;
    pub(crate) const OBJECTS: u8 = 0x02;
    /// In Color mode, whether the background may cover objects.
    pub(crate) const BACKGROUND: u8 = 0x01;
}

/// The attributes of an object, or of a cell of a Color's map.
pub(super) mod attribute {
    pub(crate) const BACKGROUND_FIRST: u8 = 0x80;
    pub(crate) const FLIP_Y: u8 = 0x40;
    pub(crate) const FLIP_X: u8 = 0x20;
    pub(crate) const SECOND_PALETTE: u8 = 0x10;
    pub(crate) const SECOND_BANK: u8 = 0x08;
    pub(crate) const PALETTE: u8 = 0x07;
}

/// A pixel before it has its colour: a shade in bits 0 and 1, a palette in bits 2 to 4, whether it
/// is an object's, and [`attribute::BACKGROUND_FIRST`].
pub(super) type Pixel = u8;
pub(super) const SHADE: Pixel = 0x03;
pub(super) const OF_OBJECT: Pixel = 0x20;

/// The registers that say how a line looks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Look {
    pub(crate) lcdc: u8,
    pub(crate) scy: u8,
    pub(crate) scx: u8,
    pub(crate) wx: u8,
    /// BGP, OBP0 and OBP1.
    pub(crate) shades: [u8; 3],
}

/// What the model and the boot ROM have decided.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Style {
    pub(crate) is_color: bool,
    /// False on a Color that runs a monochrome game.
    pub(crate) cgb_mode: bool,
    /// Whether the object that is first in OAM wins, and not the one furthest left.
    pub(crate) ranks_by_index: bool,
}

impl Look {
    #[inline]
    pub(crate) fn has(self, bit: u8) -> bool {
        self.lcdc & bit != 0
    }

    pub(super) fn fine_scroll(self) -> u8 {
        self.scx % 8
    }

    pub(super) fn object_height(self) -> u8 {
        if self.has(lcdc::TALL_OBJECTS) { 16 } else { 8 }
    }

    /// The index of a cell of the map that LCDC's `map_bit` chooses.
    #[inline]
    pub(super) fn cell(self, map_bit: u8, column: u8, y: u8) -> usize {
        let map = if self.has(map_bit) { 0x1C00 } else { 0x1800 };
        map + usize::from(y / 8) * 32 + usize::from(column % 32)
    }

    /// The index of the first of the two bytes of a row of a background tile.
    #[inline]
    pub(super) fn tile_row(self, tile: u8, attributes: u8, y: u8) -> usize {
        let is_high = !self.has(lcdc::UNSIGNED_TILES) && tile < 0x80;
        let row = if attributes & attribute::FLIP_Y == 0 {
            y
        } else {
            !y
        };
        bank_of(attributes)
            + usize::from(is_high) * 0x1000
            + usize::from(tile) * 16
            + usize::from(row % 8) * 2
    }

    /// The same for an object, `distance` lines below its top.
    pub(super) fn object_row(self, style: Style, tile: u8, attributes: u8, distance: u8) -> usize {
        let height = self.object_height();
        let row = if attributes & attribute::FLIP_Y == 0 {
            distance
        } else {
            !distance
        };
        let tile = if height == 16 { tile & 0xFE } else { tile };
        let bank = if style.cgb_mode {
            bank_of(attributes)
        } else {
            0
        };
        bank + usize::from(tile) * 16 + usize::from(row % height) * 2
    }

    /// Which of a background pixel and an object's shows.
    #[inline]
    pub(super) fn mix(self, style: Style, mut background: Pixel, object: Pixel) -> Pixel {
        let is_enabled = self.has(lcdc::BACKGROUND);
        if !is_enabled && !style.cgb_mode {
            background &= !SHADE;
        }
        let comes_first = (background | object) & attribute::BACKGROUND_FIRST != 0;
        let covers = is_enabled && comes_first && background & SHADE != 0;
        if covers || object & SHADE == 0 {
            background
        } else {
            object
        }
    }

    /// As `0xRRGGBB`.
    pub(super) fn color(self, style: Style, memory: &VideoMemory, pixel: Pixel) -> u32 {
        let (is_object, palette) = (pixel & OF_OBJECT != 0, usize::from(pixel >> 2 & 7));
        let mut shade = pixel & SHADE;
        if !style.cgb_mode {
            shade = self.shades[if is_object { 1 + palette % 2 } else { 0 }] >> (2 * shade) & 3;
        }
        if !style.is_color {
            return u32::from(3 - shade) * 0x55_5555;
        }
        let palettes = if is_object {
            OBJECT_PALETTES
        } else {
            BACKGROUND_PALETTES
        };
        let index = palettes + 8 * palette + 2 * usize::from(shade);
        let color = u32::from(u16::from_le_bytes([memory[index], memory[index + 1]]));
        let channel = |shift: u32| (color >> shift & 0x1F) * 0x21 / 4;
        channel(0) << 16 | channel(5) << 8 | channel(10)
    }
}

#[inline]
fn bank_of(attributes: u8) -> usize {
    usize::from(attributes & attribute::SECOND_BANK != 0) * VRAM_BANK_SIZE
}

/// A byte's bits, one to a byte: from the highest, and flipped from the lowest.
static SPREAD: [[u64; 256]; 2] = {
    let mut table = [[0; 256]; 2];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, place) = (index / 8, index % 8);
        table[0][byte] |= (byte as u64 >> (7 - place) & 1) << (8 * place);
        table[1][byte] |= (byte as u64 >> place & 1) << (8 * place);
        index += 1;
    }
    table
};

/// The eight pixels of a row of a background tile, from the left.
#[inline]
pub(super) fn background_pixels([low, high]: [u8; 2], attributes: u8) -> [Pixel; 8] {
    let spread = &SPREAD[usize::from(attributes & attribute::FLIP_X != 0)];
    let marks = attributes & attribute::BACKGROUND_FIRST | (attributes & attribute::PALETTE) << 2;
    let shades = spread[usize::from(low)] | spread[usize::from(high)] << 1;
    (shades | u64::from_le_bytes([marks; 8])).to_le_bytes()
}

#[inline]
pub(super) fn object_pixels(style: Style, row: [u8; 2], mut attributes: u8) -> [Pixel; 8] {
    if !style.cgb_mode {
        let palette = u8::from(attributes & attribute::SECOND_PALETTE != 0);
        attributes = attributes & !attribute::PALETTE | palette;
    }
    background_pixels(row, attributes).map(|pixel| pixel | OF_OBJECT)
}
