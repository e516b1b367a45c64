//! Cuts a picture of a font into glyphs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use encoding_rs::WINDOWS_1252;

use super::glyph::{Glyph, PAPER, SHADES};
use super::{Font, Glyphs, mapping};
use crate::screen::bitmap::Bitmap;
use crate::{Error, files};

/// The greatest width and height of a cell.
pub(crate) const MAX_CELL: u8 = 32;
const MAX_SIDE: usize = 1024;
const SPACE: usize = b' ' as usize;

const GB_STUDIO_PAPER: u32 = 0xE0_F8CF;
/// Colours whose channels all differ by less than this are one shade.
const NEAR: u8 = 16;

/// The shade of a transparent pixel.
const CLEAR: u8 = SHADES as u8 - 1;
/// In place of a shade: no part of any glyph.
const TRIM: u8 = u8::MAX;

/// How a picture of a font is laid out. The default is GB Studio's way; change its fields for
/// another.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sheet {
    /// The width and the height of a cell, up to 32. The picture's width says how many make a row.
    pub cell: (u8, u8),
    /// The code of the first cell, in Windows-1252. By default it is the space, or 0 in a sheet of
    /// all 256 codes.
    pub first: Option<u8>,
    /// The characters of the cells, for a sheet in an order of its own. Each string starts a row.
    pub characters: Vec<String>,
    /// Whether to trim the blank columns on each side of a glyph, as if they were magenta.
    pub proportional: bool,
    /// The columns that the game leaves after each glyph. If negative, it draws over that many.
    pub spacing: i8,
    /// The width of a space, if it is not that of the sheet's own.
    pub space: Option<u8>,
}

impl Default for Sheet {
    fn default() -> Self {
        Self {
            cell: (8, 8),
            first: None,
            characters: Vec::new(),
            proportional: false,
            spacing: 0,
            space: None,
        }
    }
}

/// The shades of one cell, column by column, without those that are trimmed.
type Cell = Vec<Vec<u8>>;
/// Strings, each with the numbers that draw it.
pub(super) type Names = Vec<(String, Vec<usize>)>;

impl Sheet {
    /// Reads a PNG file that is laid out like this.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Font, Error> {
        let path = path.as_ref();
        let png = files::read(path)?;
        let mapping = mapping::load(&path.with_extension("json"))?;
        (self.font(&png, mapping)).map_err(|reason| Error::Font(reason).in_file(path))
    }

    fn font(&self, png: &[u8], mapping: Names) -> Result<Font, String> {
        let bitmap = Bitmap::decode(png, |width, height| self.check_size(width, height))?;
        let cells = self.cut(&bitmap);
        let is_flat = |cell: &Cell| BTreeSet::from_iter(cell.iter().flatten()).len() <= 1;
        let has_all_codes = cells.len() >= 256 && is_flat(&cells[SPACE]);
        let first = (self.first).map_or(if has_all_codes { 0 } else { SPACE }, usize::from);

        let mut names = self.names(first, cells.len(), bitmap.width / usize::from(self.cell.0))?;
        for (key, codes) in mapping {
            // GB Studio's commands, such as a change of speed, have codes below the space.
            let indexes = codes.iter().map(|code| code.checked_sub(first));
            let indexes: Vec<usize> = indexes.collect::<Option<_>>().unwrap_or_default();
            if indexes.iter().any(|index| *index >= cells.len()) {
                return Err(format!("its .json maps {key:?} past its last cell"));
            }
            names.extend((!indexes.is_empty()).then_some((key, indexes)));
        }
        let space = names.iter().rfind(|(name, _)| name == " ");
        let space = space.map(|(_, indexes)| &cells[indexes[0]]);
        let (paper, key) = roles(&cells, space.filter(|cell| is_flat(cell)));
        let glyphs: Vec<_> = (cells.iter().map(|it| self.glyph(it, paper, key))).collect();

        let letters = letters(&names, &glyphs);
        if letters.is_empty() {
            return Err("all its cells are blank".into());
        }
        let usual_space = match space {
            _ if self.proportional => i32::from(self.cell.0 / 2),
            Some(cell) => cell.len() as i32 + i32::from(self.spacing),
            None => i32::from(self.cell.0) + i32::from(self.spacing),
        };
        Ok(Font(Arc::new(Glyphs {
            widest: glyphs.iter().flatten().map(|it| it.width).fold(0, i32::max),
            cells: glyphs,
            longest: names.iter().map(|(name, _)| name.len()).fold(0, usize::max),
            spellings: names.into_iter().collect(),
            letters,
            alphabet: OnceLock::new(),
            space: self.space.map_or(usual_space, i32::from).max(1),
            height: self.cell.1.into(),
        })))
    }

    fn check_size(&self, width: usize, height: usize) -> Result<(), String> {
        let (across, down) = self.cell;
        if ![across, down].iter().all(|it| (1..=MAX_CELL).contains(it)) {
            Err(format!("and a cell must be 1 to {MAX_CELL} each way"))
        } else if width.max(height) > MAX_SIDE {
            Err(format!("and the limit is {MAX_SIDE} each way"))
        } else if !width.is_multiple_of(across.into()) || !height.is_multiple_of(down.into()) {
            Err(format!("which is no whole number of {across}x{down} cells"))
        } else {
            Ok(())
        }
    }

    fn cut(&self, bitmap: &Bitmap) -> Vec<Cell> {
        let shades = shades(bitmap);
        let (width, height) = (usize::from(self.cell.0), usize::from(self.cell.1));
        let cell = |left: usize, top: usize| {
            let shade = |x, y| bitmap.colour(x, y).map_or(CLEAR, |colour| shades[&colour]);
            let column = |x| (top..top + height).map(|y| shade(x, y)).collect();
            (left..left + width).map(column).collect()
        };
        let lefts = (0..bitmap.width).step_by(width);
        let tops = (0..bitmap.height).step_by(height);
        let mut cells: Vec<Cell> =
            (tops.flat_map(|top| lefts.clone().map(move |left| cell(left, top)))).collect();
        if trim_is_background(&cells) {
            let pixels = cells.iter_mut().flatten().flatten();
            pixels.filter(|it| **it == TRIM).for_each(|it| *it = CLEAR);
        }
        cells.into_iter().map(|it| trimmed(it, TRIM)).collect()
    }

    /// Each character with its cell.
    fn names(&self, first: usize, cells: usize, columns: usize) -> Result<Names, String> {
        let name = |(character, index): (char, usize)| (character.to_string(), vec![index]);
        if self.characters.is_empty() {
            let codes: Vec<u8> = (first as u8..=u8::MAX).collect();
            let (characters, _) = WINDOWS_1252.decode_without_bom_handling(&codes);
            return Ok(characters.chars().zip(0..cells).map(name).collect());
        }
        let (mut names, mut start) = (Vec::new(), 0);
        for row in &self.characters {
            let end = start + row.chars().count();
            if end > cells {
                return Err(format!(
                    "it has {cells} cells, too few for these characters"
                ));
            }
            names.extend(row.chars().zip(start..).map(name));
            start = end.next_multiple_of(columns);
        }
        // A character that is given again only fills a cell that is of no interest.
        let mut seen = BTreeSet::new();
        names.retain(|(name, _)| seen.insert(name.clone()));
        Ok(names)
    }

    fn glyph(&self, cell: &Cell, paper: u8, key: u8) -> Option<Arc<Glyph>> {
        let role = |shade: &u8| match *shade {
            TRIM | CLEAR => PAPER,
            shade if shade == paper => PAPER,
            shade => shade + 1,
        };
        let roles = |column: &Vec<u8>| column.iter().map(role).collect();
        let mut columns: Cell = cell.iter().map(roles).collect();
        if self.proportional {
            columns = trimmed(columns, PAPER);
        }
        let width = columns.len().checked_add_signed(self.spacing.into())?;
        columns.resize(width, vec![PAPER; self.cell.1.into()]);
        Glyph::new(&columns, key + 1).map(Arc::new)
    }
}

/// What each glyph reads as.
fn letters(names: &Names, glyphs: &[Option<Arc<Glyph>>]) -> Vec<(String, Arc<Glyph>)> {
    // A later name for a cell is a mapping's, and so the better one.
    let single = (names.iter()).filter(|(_, indexes)| indexes.len() == 1);
    let by_cell = BTreeMap::from_iter(single.map(|(name, indexes)| (indexes[0], name)));
    let named = (by_cell.into_iter())
        .filter_map(|(index, name)| Some((name.clone(), glyphs[index].clone()?)));
    let is_printed = |name: &str| !name.contains(|c: char| c.is_control() || c.is_whitespace());
    let (mut letters, unprinted): (Vec<_>, Vec<_>) = named.partition(|(name, _)| is_printed(name));
    // GB Studio fills its unused cells with a dither, which pictures are full of.
    let is_filler = |glyph: &Arc<Glyph>| unprinted.iter().any(|(_, filler)| filler == glyph);
    letters.retain(|(name, glyph)| name.is_ascii() || !is_filler(glyph));
    letters
}

/// Whether the trimming colour shows between the strokes of letters. A sheet of sprites has it for
/// transparency, and then it says nothing about widths.
fn trim_is_background(cells: &[Cell]) -> bool {
    let has_gap = |column: &Vec<u8>| {
        let runs = column.split(|shade| *shade == TRIM);
        runs.filter(|run| !run.is_empty()).count() > 1
    };
    let used = (cells.iter()).filter(|cell| cell.iter().flatten().any(|shade| *shade != TRIM));
    let with_gaps = used.clone().filter(|cell| cell.iter().any(has_gap));
    4 * with_gaps.count() > used.count()
}

/// Without the columns at either end that hold nothing but `blank`.
fn trimmed(mut columns: Cell, blank: u8) -> Cell {
    let is_used = |column: &Vec<u8>| column.iter().any(|shade| *shade != blank);
    columns.truncate(columns.iter().rposition(is_used).map_or(0, |last| last + 1));
    columns.split_off(columns.iter().position(is_used).unwrap_or(0))
}

/// The shade of the paper, which is that of the space or else the commonest, and of the commonest
/// ink.
fn roles(cells: &[Cell], space: Option<&Cell>) -> (u8, u8) {
    let mut counts = [0usize; SHADES];
    for &shade in cells.iter().flatten().flatten().filter(|it| **it != TRIM) {
        counts[usize::from(shade)] += 1;
    }
    let count = |shade: &u8| counts[usize::from(*shade)];
    let of_space = space.and_then(|cell| cell.iter().flatten().next().copied());
    let paper = of_space.or((0..=CLEAR).max_by_key(count)).unwrap_or(CLEAR);
    let key = (0..CLEAR).filter(|shade| *shade != paper).max_by_key(count);
    (paper, key.unwrap_or(0))
}

/// Sorts a sheet's colours into the four shades that a tile can have, and those that mean "trim".
fn shades(bitmap: &Bitmap) -> BTreeMap<u32, u8> {
    let pixels = (0..bitmap.height).flat_map(|y| (0..bitmap.width).map(move |x| (x, y)));
    let colours: BTreeSet<u32> = pixels.filter_map(|(x, y)| bitmap.colour(x, y)).collect();
    // GB Studio trims green and white too, but in other sheets those are ink or paper.
    let is_gb_studios = colours.contains(&GB_STUDIO_PAPER);
    let is_trim = |colour: u32| {
        let [_, red, green, blue] = colour.to_be_bytes();
        match is_gb_studios {
            true => green > 249 || red > 249 && blue > 249,
            false => red > 249 && blue > 249 && green < 0x80,
        }
    };
    let is_near = |a: u32, b: u32| {
        let mut channels = a.to_be_bytes().into_iter().zip(b.to_be_bytes());
        channels.all(|(a, b)| a.abs_diff(b) < NEAR)
    };
    let mut distinct: Vec<u32> = Vec::new();
    for &colour in colours.iter().filter(|colour| !is_trim(**colour)) {
        if distinct.len() <= CLEAR.into() && !distinct.iter().any(|it| is_near(*it, colour)) {
            distinct.push(colour);
        }
    }
    let shade = |colour: u32| match distinct.iter().position(|it| is_near(*it, colour)) {
        _ if is_trim(colour) => TRIM,
        Some(shade) if !is_gb_studios && distinct.len() <= CLEAR.into() => shade as u8,
        // GB Studio goes by their green, so that black and its own darkest colour are one ink.
        _ => [65, 130, 205].partition_point(|limit| *limit <= (colour >> 8) as u8) as u8,
    };
    colours.iter().map(|&it| (it, shade(it))).collect()
}
