//! Text in any font, read from the screen's pixels.
//!
//! `sheet` cuts a picture into glyphs, and `glyph` says whether one is at a given place. `word`
//! finds a run of them anywhere, `phrase` joins words across spaces and lines, and `reading` tells
//! what is there when nothing in particular is sought.

mod glyph;
mod mapping;
mod phrase;
mod reading;
mod sheet;
mod sight;
mod stencil;
mod word;

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use self::glyph::Glyph;
pub use self::phrase::Phrase;
pub use self::reading::Reading;
pub(crate) use self::sheet::MAX_CELL;
pub use self::sheet::Sheet;
pub(crate) use self::sight::Sight;
use self::word::Word;
use crate::Error;

/// The shapes of a game's letters. Cloning it is cheap.
#[derive(Clone)]
pub struct Font(Arc<Glyphs>);

struct Glyphs {
    /// By cell of the sheet. A blank one has none.
    cells: Vec<Option<Arc<Glyph>>>,
    /// The cells that draw each character, or each string that a mapping names.
    spellings: BTreeMap<String, Vec<usize>>,
    /// The length in bytes of the longest key of `spellings`.
    longest: usize,
    /// What each glyph reads as.
    letters: Vec<(String, Arc<Glyph>)>,
    /// Each of `letters` as a word, once something has to be read.
    alphabet: OnceLock<Vec<Word>>,
    space: i32,
    height: i32,
    widest: i32,
}

impl Font {
    /// Reads a sheet as GB Studio has them: 8x8 cells from the space on, with magenta columns
    /// trimmed, and with the mapping in a `.json` file of the same name if there is one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Sheet::default().load(path)
    }

    /// The glyphs of a word, or else the first character that the font lacks.
    fn spell(&self, mut word: &str) -> Result<Vec<Arc<Glyph>>, char> {
        let mut glyphs = Vec::new();
        while let Some(first) = word.chars().next() {
            let mut prefixes = (1..=self.0.longest).rev().filter_map(|end| word.get(..end));
            let found = prefixes.find_map(|prefix| self.0.spellings.get_key_value(prefix));
            let (prefix, cells) = found.ok_or(first)?;
            for &cell in cells {
                glyphs.push(self.0.cells[cell].clone().ok_or(first)?);
            }
            word = &word[prefix.len()..];
        }
        Ok(glyphs)
    }

    /// The glyphs of letters and digits, and of `marks`.
    fn letters_and(&self, marks: &str) -> impl Iterator<Item = &Glyph> {
        let is_wanted = |c: char| c.is_alphanumeric() || marks.contains(c);
        let letters = self.0.letters.iter();
        letters.filter_map(move |(name, glyph)| name.starts_with(is_wanted).then_some(&**glyph))
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Font({} glyphs)", self.0.letters.len())
    }
}
