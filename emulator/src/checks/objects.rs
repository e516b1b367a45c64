//! Checks on objects: what OAM holds, and what a DMA into it hides.

use std::ops::Range;

use super::{Check, Checker};
use crate::cores::Bus;
use crate::hardware::logo::TILE_SIZE;
use crate::hardware::{Memory, SCREEN_HEIGHT, io};
use crate::{Address, Model};

const OBJECT_COUNT: usize = 40;
const OAM_SIZE: usize = 4 * OBJECT_COUNT;
const FIELDS: [&str; 4] = ["Y", "X", "tile", "attributes"];
const VRAM_BANK_SIZE: usize = 0x2000;
const LAST_LINE: i16 = 153;

/// What the ROM has set up for its objects.
#[derive(Clone)]
pub(super) struct ObjectSetup {
    /// Whether each byte of OAM is something other than noise.
    pub(super) is_set: [bool; OAM_SIZE],
    /// OBP0 and OBP1, or in Color mode the eight object palettes: a bit for each that is written.
    pub(super) palettes: u8,
}

impl ObjectSetup {
    pub(super) fn new(model: Model) -> Self {
        Self {
            // A Color's boot ROM clears OAM.
            is_set: [model == Model::Cgb; _],
            palettes: 0,
        }
    }
}

/// An entry of OAM.
#[derive(Clone, Copy)]
pub(super) struct Object {
    y: u8,
    x: u8,
    tile: u8,
    attributes: u8,
}

impl Object {
    fn from_bytes(byte: impl Fn(usize) -> u8, number: usize) -> Self {
        let [y, x, tile, attributes] = [0, 1, 2, 3].map(|field| byte(4 * number + field));
        Self {
            y,
            x,
            tile,
            attributes,
        }
    }

    pub(super) fn all(bus: &impl Bus) -> impl Iterator<Item = Self> {
        (0..OBJECT_COUNT).map(|number| Self::from_bytes(|at| bus.byte(Memory::Oam, at), number))
    }

    fn is_tall(bus: &impl Bus) -> bool {
        bus.io(io::LCDC) & io::LCDC_TALL_OBJECTS != 0
    }

    /// Whether it has a row on one of these lines of the screen.
    fn crosses(self, bus: &impl Bus, lines: Range<i16>) -> bool {
        let top = i16::from(self.y) - 16;
        let bottom = top + if Self::is_tall(bus) { 16 } else { 8 };
        top.max(lines.start) < bottom.min(lines.end).min(SCREEN_HEIGHT as i16)
    }

    fn is_within_height(self, bus: &impl Bus) -> bool {
        self.crosses(bus, 0..SCREEN_HEIGHT as i16)
    }

    fn is_within_width(self) -> bool {
        (1..168).contains(&self.x)
    }

    /// Where its pixels are in VRAM.
    pub(super) fn pixels(self, bus: &impl Bus) -> Range<usize> {
        let is_in_second_bank = bus.cpu().cgb_mode && self.attributes & io::ATTRIBUTE_BANK != 0;
        let tiles = 1 + usize::from(Self::is_tall(bus));
        let first = usize::from(self.tile) / tiles * tiles;
        let start = usize::from(is_in_second_bank) * VRAM_BANK_SIZE + first * TILE_SIZE;
        start..start + tiles * TILE_SIZE
    }

    /// Whether it is on the screen, and not all transparent.
    pub(super) fn is_visible(self, bus: &impl Bus) -> bool {
        self.is_within_height(bus)
            && self.is_within_width()
            && (self.pixels(bus)).any(|index| bus.byte(Memory::Vram, index) != 0)
    }

    fn palette(self, bus: &impl Bus) -> u8 {
        if bus.cpu().cgb_mode {
            self.attributes & 7
        } else {
            self.attributes >> 4 & 1
        }
    }
}

impl Checker {
    /// Checks a frame that the LCD has shown with objects on. `culprit` turned them on.
    pub(super) fn check_objects(&mut self, bus: &impl Bus, culprit: Address) {
        if self.session.objects.is_set != [true; _] {
            self.check_unset_objects(bus, culprit);
        }
        let setup = &self.session.objects;
        if setup.palettes == if bus.cpu().cgb_mode { 0xFF } else { 0b11 } {
            return;
        }
        let lacks_palette = |(number, object): &(usize, Object)| {
            setup.palettes & 1 << object.palette(bus) == 0
                && setup.is_set[4 * number..][..4] == [true; 4]
                && object.is_visible(bus)
        };
        if let Some((number, object)) = Object::all(bus).enumerate().find(lacks_palette) {
            self.report_at(Check::UnsetPalette, culprit, |_| {
                let palette = object.palette(bus);
                format!("object {number} is shown with palette {palette}, which is not written")
            });
        }
    }

    /// What the noise happens to be plays no part, so that every seed finds the same.
    fn check_unset_objects(&mut self, bus: &impl Bus, culprit: Address) {
        let is_set = self.session.objects.is_set;
        let mut unset = (Object::all(bus).zip(is_set.chunks(4)).enumerate()).filter_map(
            |(number, (object, is_set))| {
                let field = FIELDS[is_set.iter().position(|is_set| !is_set)?];
                let is_above_or_below = is_set[0] && !object.is_within_height(bus);
                let is_aside = is_set[1] && !object.is_within_width();
                let is_known_hidden = is_above_or_below || is_aside && is_set[0];
                (!is_known_hidden).then_some((number, field, is_aside))
            },
        );
        let Some(first) = unset.next() else { return };
        let is_shown = |(_, _, is_aside): &(usize, &str, bool)| !is_aside;
        match Some(first).into_iter().chain(unset).find(is_shown) {
            Some((number, field, _)) => self.report_at(Check::UnsetOam, culprit, |_| {
                format!("objects are shown, but object {number} has nothing written for its {field}")
            }),
            None => self.report_at(Check::UnsetOam.as_advice(), culprit, |_| {
                let number = first.0;
                format!("object {number} is hidden by its X alone, so its unset Y may make it one of a line's ten")
            }),
        }
    }

    pub(super) fn start_oam_dma(&mut self, bus: &impl Bus, page: u8) {
        self.session.dma = true;
        let source = bus.locate((u16::from(page) << 8).into());
        self.session.objects.is_set = match source {
            Some((Memory::Wram, start)) => self.session.wram_written_from(start),
            _ => [true; _],
        };

        let shows_objects = io::LCDC_ON | io::LCDC_OBJECTS;
        if bus.io(io::LCDC) & shows_objects != shows_objects {
            return;
        }
        let lines = lines_without_objects(bus);
        if lines.start >= SCREEN_HEIGHT as i16 {
            return;
        }
        let new_byte = |at| source.map_or(0, |(memory, start)| bus.byte(memory, start + at));
        let new = (0..OBJECT_COUNT).map(|number| Object::from_bytes(new_byte, number));
        let is_hidden =
            |object: Object| object.crosses(bus, lines.clone()) && object.is_visible(bus);
        let hides = !bus.ppu().frame_is_hidden && Object::all(bus).chain(new).any(is_hidden);
        self.report(bus, Check::DmaConflict.advice_unless(hides), || {
            let line = bus.ppu().line;
            let effect = if hides {
                "hides objects"
            } else {
                "would hide any object on the next lines"
            };
            let when = if i16::from(line) == LAST_LINE {
                "earlier in"
            } else {
                "in"
            };
            format!("OAM DMA starts at LY {line}, which {effect}; start it {when} VBlank")
        });
    }
}

/// The lines on which the PPU wants OAM while a DMA that starts now has it. The DMA takes 1.4 lines,
/// or 0.7 at double speed.
fn lines_without_objects(bus: &impl Bus) -> Range<i16> {
    let (mode, line) = (bus.locks().mode, i16::from(bus.ppu().line));
    match (mode, bus.cpu().double_speed) {
        (0 | 1, false) if line == LAST_LINE => 0..1,
        (2, true) => line..line + 1,
        (2 | 3, _) => line..line + 2,
        (_, true) => line + 1..line + 2,
        (_, false) => line + 1..line + 3,
    }
}
