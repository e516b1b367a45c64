//! What the LCD shows, as the characters that its tile numbers stand for.

use std::fmt;

use super::Screen;

pub(crate) const COLUMNS: usize = Screen::WIDTH / 8;
pub(crate) const ROWS: usize = Screen::HEIGHT / 8;

/// The tile in the middle of each 8x8 cell of the screen; `None` where no background is drawn.
pub(crate) type Tiles = [[Option<u8>; COLUMNS]; ROWS];

/// The character that each tile number reads as.
///
/// By default tiles $20 to $7E are ASCII, tile 0 is a space, and all others are `·`.
#[derive(Debug, Clone)]
pub struct Charmap([char; 256]);

impl Charmap {
    /// Makes tile `first` read as the first of `characters`, and so on up to tile $FF.
    pub fn set(&mut self, first: u8, characters: &str) {
        for (entry, character) in self.0[first.into()..].iter_mut().zip(characters.chars()) {
            *entry = character;
        }
    }

    /// Whether some tile reads as this character.
    pub(crate) fn has(&self, character: char) -> bool {
        self.0.contains(&character)
    }
}

impl Default for Charmap {
    fn default() -> Self {
        Self(std::array::from_fn(|tile| match tile as u8 {
            0 => ' ',
            ascii @ b' '..=b'~' => ascii.into(),
            _ => '·',
        }))
    }
}

/// The screen read as 18 rows of 20 characters. It displays in a frame.
#[derive(Clone, PartialEq, Eq)]
pub struct Text([[char; COLUMNS]; ROWS]);

impl Text {
    pub(crate) fn new(tiles: &Tiles, charmap: &Charmap) -> Self {
        let read = |tile: Option<u8>| tile.map_or(' ', |tile| charmap.0[usize::from(tile)]);
        Self(tiles.map(|row| row.map(read)))
    }

    /// The rows from the top, each 20 characters long.
    pub fn rows(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(String::from_iter)
    }

    /// Whether `text` is on the screen. After a `\n` it goes on at the start of the next row.
    pub fn contains(&self, text: &str) -> bool {
        // Scripts ask at every frame, and the answer is nearly always no.
        let first_line = text.split('\n').next().unwrap_or_default();
        let mut rests = (self.0.iter()).flat_map(|row| (0..COLUMNS).map(|column| &row[column..]));
        let start = first_line.chars().next();
        let is_start = |cells: &[char]| start.is_none_or(|start| start == cells[0]);
        if !rests.any(|cells| is_start(cells) && starts_with(cells, first_line)) {
            return false;
        }
        let lines = self.rows().map(|row| format!("{}\n", row.trim_end()));
        first_line == text || lines.collect::<String>().contains(text)
    }

    /// Whether `text` starts in that cell. After a `\n` it goes on in the same column.
    pub fn has_at(&self, column: usize, row: usize, text: &str) -> bool {
        text.split('\n').zip(row..).all(|(line, row)| {
            let cells = self.0.get(row).and_then(|cells| cells.get(column..));
            cells.is_some_and(|cells| starts_with(cells, line))
        })
    }
}

fn starts_with(cells: &[char], text: &str) -> bool {
    let mut cells = cells.iter();
    text.chars().all(|it| cells.next() == Some(&it))
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edge = "-".repeat(COLUMNS);
        writeln!(f, "+{edge}+")?;
        for row in self.rows() {
            writeln!(f, "|{row}|")?;
        }
        write!(f, "+{edge}+")
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
