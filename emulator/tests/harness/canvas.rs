//! A font of our own, and a machine whose screen shows whatever a test draws.

use std::path::Path;
use std::sync::LazyLock;

use brainfox_emulator::{Config, Machine, Rom};
use image::{Rgba, RgbaImage};

use crate::assemble;

pub(crate) const INK: Rgba<u8> = Rgba([0x07, 0x18, 0x21, 0xFF]);
pub(crate) const PAPER: Rgba<u8> = Rgba([0xE0, 0xF8, 0xCF, 0xFF]);
pub(crate) const MAGENTA: Rgba<u8> = Rgba([0xFF, 0x00, 0xFF, 0xFF]);

/// Each glyph's rows. As in real narrow fonts, `l` is the stem of `d` and `0` is `O`.
const GLYPHS: [(char, &str); 18] = [
    (' ', "..."),
    ('!', "# # # # # . #"),
    (',', ".. .. .. .. .. .# #."),
    ('.', ". . . . . . #"),
    ('0', ".##. #..# #..# #..# #..# #..# .##."),
    ('1', ".#. ##. .#. .#. .#. .#. ###"),
    ('H', "#..# #..# #..# #### #..# #..# #..#"),
    ('O', ".##. #..# #..# #..# #..# #..# .##."),
    ('a', ".... .... .##. ...# .### #..# .###"),
    ('d', "...# ...# .### #..# #..# #..# .###"),
    ('e', ".... .... .##. #..# #### #... .###"),
    ('h', "#... #... ###. #..# #..# #..# #..#"),
    ('l', "# # # # # # #"),
    ('o', ".... .... .##. #..# #..# #..# .##."),
    ('r', "... ... #.# ##. #.. #.. #.."),
    ('t', ".#. .#. ### .#. .#. .#. ..#"),
    ('w', "..... ..... #...# #...# #.#.# #.#.# .#.#."),
    ('é', "..#. .#.. .##. #..# #### #... .###"),
];

/// A glyph's width with the column after it, and its ink.
pub(crate) fn glyph(character: char) -> Option<(i32, Vec<(i32, i32)>)> {
    let (_, rows) = GLYPHS.iter().find(|(it, _)| *it == character)?;
    let ink = (0..).zip(rows.split(' ')).flat_map(|(y, row)| {
        let columns = (0..).zip(row.chars()).filter(|(_, pixel)| *pixel == '#');
        columns.map(move |(x, _)| (x, y))
    });
    Some((rows.split(' ').next()?.len() as i32 + 1, ink.collect()))
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Pitch {
    Fixed,
    Variable,
}

/// The font as GB Studio would have it.
pub(crate) fn sheet(pitch: Pitch) -> RgbaImage {
    let mut sheet = RgbaImage::from_pixel(128, 112, PAPER);
    for (character, _) in GLYPHS {
        let (width, ink) = glyph(character).unwrap();
        let cell = character as u32 - 32;
        let mut put = |(x, y), colour| {
            sheet.put_pixel(cell % 16 * 8 + x as u32, cell / 16 * 8 + y as u32, colour);
        };
        ink.into_iter().for_each(|pixel| put(pixel, INK));
        for x in (width..8).filter(|_| pitch == Pitch::Variable) {
            (0..8).for_each(|y| put((x, y), MAGENTA));
        }
    }
    sheet
}

/// Writes `fixed.png` and `variable.png`.
pub(crate) fn write_sheets(folder: &Path) {
    (sheet(Pitch::Fixed).save(folder.join("fixed.png"))).unwrap();
    (sheet(Pitch::Variable).save(folder.join("variable.png"))).unwrap();
}

/// Shows tiles from $8000 above line 96 and from $9000 below, which is enough for a whole picture.
pub(crate) fn easel() -> Rom {
    const CODE: &str = "put $FF47, $E4; put OBP0, $E4;
                        .frame; line 145; ldh a, [$FF80]; ldh [LCDC], a;
                        line 95; mode 0; ldh a, [$FF81]; ldh [LCDC], a; jr .frame";
    static ROM: LazyLock<Rom> = LazyLock::new(|| assemble::rom(CODE));
    ROM.clone()
}

/// A shade for each pixel: the same every time, and with no order to it.
pub(crate) fn speckle(x: i32, y: i32) -> u8 {
    let mixed = ((y * 160 + x) as u32).wrapping_mul(0x9E37_79B1);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 30) as u8
}

/// A picture in the four shades, 0 for white, and objects over it.
#[derive(Clone)]
pub(crate) struct Canvas {
    shades: Vec<u8>,
    /// Each with its screen position, attributes and tile data.
    objects: Vec<(i32, i32, u8, [u8; 16])>,
    /// LCDC's bits for objects, above line 96 and below.
    pub(crate) object_bits: [u8; 2],
}

impl Canvas {
    /// The tile of the first object. The picture needs none from here to $FF.
    pub(crate) const OBJECT_TILES: u8 = 240;

    pub(crate) fn new(mut shade: impl FnMut(i32, i32) -> u8) -> Self {
        Self {
            shades: (0..160 * 144).map(|at| shade(at % 160, at / 160)).collect(),
            objects: Vec::new(),
            object_bits: [0x02; 2],
        }
    }

    pub(crate) fn put(&mut self, x: i32, y: i32, shade: u8) {
        if (0..160).contains(&x) && (0..144).contains(&y) {
            self.shades[(y * 160 + x) as usize] = shade;
        }
    }

    /// Draws the ink of one line, and returns where it ends.
    pub(crate) fn write(&mut self, pitch: Pitch, (x, y): (i32, i32), shade: u8, text: &str) -> i32 {
        text.chars().fold(x, |left, character| {
            let (width, ink) = glyph(character).unwrap();
            ink.iter()
                .for_each(|it| self.put(left + it.0, y + it.1, shade));
            left + if pitch == Pitch::Fixed { 8 } else { width }
        })
    }

    /// Draws each letter as a black object.
    pub(crate) fn write_objects(&mut self, (x, y): (i32, i32), attributes: u8, text: &str) {
        for (index, character) in (0..).zip(text.chars()).filter(|(_, it)| *it != ' ') {
            let mut tile = [0; 16];
            for (x, y) in glyph(character).unwrap().1 {
                let x = if attributes & 0x20 == 0 { x } else { 7 - x };
                let y = if attributes & 0x40 == 0 { y } else { 7 - y } as usize;
                tile[2 * y..][..2]
                    .iter_mut()
                    .for_each(|it| *it |= 0x80 >> x);
            }
            self.objects.push((x + 8 * index, y, attributes, tile));
        }
    }

    /// What to write where, for the easel to show it.
    fn pokes(&self) -> Vec<(u16, Vec<u8>)> {
        let (mut tiles, mut map, mut oam) = (vec![0; 0x1800], vec![0; 0x400], vec![0; 160]);
        for (at, shade) in self.shades.iter().enumerate() {
            let (x, y) = (at % 160, at / 160);
            let tile = y / 8 * 20 + x / 8 + if y < 96 { 0 } else { 16 };
            map[y / 8 * 32 + x / 8] = tile as u8;
            for plane in 0..2 {
                tiles[tile * 16 + y % 8 * 2 + plane] |= (shade >> plane & 1) << (7 - x % 8);
            }
        }
        for (slot, (x, y, attributes, data)) in self.objects.iter().enumerate() {
            let tile = Self::OBJECT_TILES + slot as u8;
            tiles[usize::from(tile) * 16..][..16].copy_from_slice(data);
            let entry = [(y + 16) as u8, (x + 8) as u8, tile, *attributes];
            oam[4 * slot..][..4].copy_from_slice(&entry);
        }
        let lcdc = vec![0x91 | self.object_bits[0], 0x81 | self.object_bits[1]];
        vec![
            (0x8000, tiles),
            (0x9800, map),
            (0xFE00, oam),
            (0xFF80, lcdc),
        ]
    }

    pub(crate) fn shown(&self) -> Machine {
        let mut config = Config::default();
        config.checks = false;
        let mut machine = Machine::new(&easel(), &config);
        for (start, bytes) in self.pokes() {
            (start..)
                .zip(bytes)
                .for_each(|(at, it)| machine.poke(at, it));
        }
        machine.run_frames(3);
        machine
    }

    /// One line of script for each of the pokes, and one that waits for the picture.
    pub(crate) fn steps(&self) -> String {
        let poke = |(start, bytes): (u16, Vec<u8>)| {
            let bytes: Vec<_> = bytes.iter().map(u8::to_string).collect();
            format!("poke {start} {}\n", bytes.join(" "))
        };
        self.pokes().into_iter().map(poke).collect::<String>() + "wait 3 frames\n"
    }
}
