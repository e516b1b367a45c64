//! Parses `font`, and the conditions on text, pictures and objects.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::conditions::{COMPARISONS, values};
use super::cursor::Cursor;
use crate::screen::{COLUMNS, MAX_CELL, ROWS, Region};
use crate::script::syntax::{Clause, Test, color_variant};
use crate::script::visible::{Fonts, Objects, PictureFile, PictureFiles, Place, Texts, Visible};
use crate::{Error, Picture, Screen, Sheet, Symbols};

const MAX_FONTS: usize = 16;
/// More than a screen holds in the smallest font that can be read.
const MAX_CHARACTERS: usize = 1000;
const MAX_OBJECTS: u32 = 40;

#[derive(Clone, Copy)]
enum SheetOption {
    Cell,
    First,
    Chars,
    Proportional,
    Spacing,
    Space,
}

const SHEET_OPTIONS: [(&str, SheetOption); 6] = [
    ("cell", SheetOption::Cell),
    ("first", SheetOption::First),
    ("chars", SheetOption::Chars),
    ("proportional", SheetOption::Proportional),
    ("spacing", SheetOption::Spacing),
    ("space", SheetOption::Space),
];

/// The fonts and pictures that a script has named so far.
#[derive(Default)]
pub(super) struct Artwork {
    fonts: Fonts,
    /// Where each font came from, since two included files may both name it.
    sheets: Vec<(PathBuf, Sheet)>,
    pictures: HashMap<PathBuf, Arc<PictureFile>>,
}

impl Artwork {
    /// The rest of a `font` line. Returns all the fonts that hold from there on.
    pub(super) fn font(&mut self, cursor: &mut Cursor, symbols: &Symbols) -> Result<Fonts, Error> {
        let path = cursor.path()?;
        let at_path = cursor.clone();
        let sheet = sheet(cursor, symbols)?;
        let source = (crate::files::true_path(&path), sheet);
        if !self.sheets.contains(&source) {
            if self.sheets.len() == MAX_FONTS {
                return Err(at_path.error(format!("a script may have {MAX_FONTS} fonts at most")));
            }
            let font = at_path.blame(source.1.load(&path))?;
            self.fonts = self.fonts.iter().cloned().chain([font]).collect();
            self.sheets.push(source);
        }
        Ok(self.fonts.clone())
    }

    pub(super) fn text(&self, cursor: &mut Cursor, symbols: &Symbols) -> Result<Test, Error> {
        let strings = values(cursor, |cursor| self.string(cursor))?;
        let mut cell = None;
        if cursor.take("at") {
            let column = cursor.number(symbols, 0..=COLUMNS as u32 - 1)?;
            let row = cursor.number(symbols, 0..=ROWS as u32 - 1)?;
            cell = Some((column as usize, row as usize));
        }
        Ok(Test::Visible(Visible::Text(Texts {
            strings,
            cell,
            fonts: self.fonts.clone(),
            phrases: OnceLock::new(),
        })))
    }

    fn string(&self, cursor: &mut Cursor) -> Result<String, Error> {
        let text = cursor.cells()?;
        let fault = if text.is_empty() {
            "empty text is on every screen".into()
        } else if self.fonts.is_empty() && text.lines().any(|it| it.chars().count() > COLUMNS) {
            format!(
                "a row has {COLUMNS} characters; put \\n where the text wraps, or name its `font`"
            )
        } else if text.chars().count() > MAX_CHARACTERS {
            format!("no screen holds over {MAX_CHARACTERS} characters")
        } else {
            return Ok(text);
        };
        Err(cursor.error(fault))
    }

    pub(super) fn picture(
        &mut self,
        cursor: &mut Cursor,
        symbols: &Symbols,
    ) -> Result<Test, Error> {
        let path = cursor.path()?;
        let color = Some(color_variant(&path)).filter(|path| path.exists());
        let on_any = cursor.blame(self.load(path))?;
        let on_color = cursor.blame(color.map(|path| self.load(path)).transpose())?;
        let lowest = [Screen::WIDTH, Screen::HEIGHT].map(|side| 1 - side as i32);
        let (files, place) = (
            PictureFiles { on_any, on_color },
            place(cursor, symbols, lowest)?,
        );
        Ok(Test::Visible(Visible::Picture(files, place)))
    }

    fn load(&mut self, path: PathBuf) -> Result<Arc<PictureFile>, Error> {
        if let Some(file) = self.pictures.get(&path) {
            return Ok(Arc::clone(file));
        }
        let file = Arc::new(PictureFile {
            picture: Picture::load(&path)?,
            path: path.clone(),
        });
        self.pictures.insert(path, Arc::clone(&file));
        Ok(file)
    }
}

fn sheet(cursor: &mut Cursor, symbols: &Symbols) -> Result<Sheet, Error> {
    let mut sheet = Sheet::default();
    let size =
        |cursor: &mut Cursor| Ok::<_, Error>(cursor.number(symbols, 1..=MAX_CELL.into())? as u8);
    while !cursor.is_done() {
        match cursor.choice("option", &SHEET_OPTIONS)? {
            SheetOption::Cell => sheet.cell = (size(cursor)?, size(cursor)?),
            SheetOption::First => sheet.first = Some(cursor.number(symbols, 0..=0xFF)? as u8),
            SheetOption::Chars => loop {
                sheet.characters.push(cursor.cells()?);
                if cursor.is_done() || cursor.peek_word(0).is_some() {
                    break;
                }
            },
            SheetOption::Proportional => sheet.proportional = true,
            SheetOption::Spacing => {
                let most = i32::from(MAX_CELL);
                let word = cursor.word("a number")?;
                sheet.spacing = signed(cursor, symbols, word, -most..most + 1)? as i8;
            }
            SheetOption::Space => sheet.space = Some(size(cursor)?),
        }
        if sheet.first.is_some() && !sheet.characters.is_empty() {
            return Err(cursor.error("`first` and `chars` both say what the cells are; give one"));
        }
    }
    Ok(sheet)
}

/// The rest of `object [tile N] [at X Y]`.
pub(super) fn object(cursor: &mut Cursor, symbols: &Symbols) -> Result<Test, Error> {
    Ok(Test::Visible(Visible::Object(objects(cursor, symbols)?)))
}

/// The rest of `objects [tile N] [at X Y] == N`.
pub(super) fn count(cursor: &mut Cursor, symbols: &Symbols) -> Result<Clause, Error> {
    let objects = objects(cursor, symbols)?;
    let (ordering, negated) = cursor.choice("comparison", &COMPARISONS)?;
    let count = |cursor: &mut Cursor| Ok(cursor.number(symbols, 0..=MAX_OBJECTS)? as usize);
    let counts = match ordering {
        Ordering::Equal => values(cursor, count)?,
        _ => vec![count(cursor)?],
    };
    let test = Test::Visible(Visible::Count(objects, ordering, counts));
    Ok(Clause { negated, test })
}

fn objects(cursor: &mut Cursor, symbols: &Symbols) -> Result<Objects, Error> {
    let tile = (cursor.take("tile")).then(|| cursor.number(symbols, 0..=0xFF));
    Ok(Objects {
        tile: tile.transpose()?.map(|tile| tile as u8),
        place: place(cursor, symbols, [-7, -15])?,
    })
}

/// `at X Y`, if it is next. With a corner before `lowest`, nothing of the thing is on the screen.
fn place(cursor: &mut Cursor, symbols: &Symbols, lowest: [i32; 2]) -> Result<Place, Error> {
    if !cursor.take("at") {
        let (region, words) = (Region::ANYWHERE, "on the screen".into());
        return Ok(Place { region, words });
    }
    let x = coordinate(cursor, symbols, lowest[0]..Screen::WIDTH as i32)?;
    let y = coordinate(cursor, symbols, lowest[1]..Screen::HEIGHT as i32)?;
    let [across, down] = [&x, &y].map(|range| match range.len() {
        1 => range.start.to_string(),
        _ => format!("{range:?}"),
    });
    Ok(Place {
        region: Region { x, y },
        words: format!("at {across} {down}"),
    })
}

/// A number in `visible`, or a range that has one.
fn coordinate(
    cursor: &mut Cursor,
    symbols: &Symbols,
    visible: Range<i32>,
) -> Result<Range<i32>, Error> {
    let word = cursor.word("a number of pixels, or a range such as `40..48`")?;
    let Some((start, end)) = word.split_once("..") else {
        return signed(cursor, symbols, word, visible).map(|at| at..at + 1);
    };
    let [start, end] = [start, end].map(|it| signed(cursor, symbols, it, Region::ANYWHERE.x));
    match start?..end? {
        range if range.is_empty() => Err(cursor.error("a range must end after it starts")),
        range if range.end <= visible.start || range.start >= visible.end => {
            Err(cursor.error("all of this range is off the screen"))
        }
        range => Ok(range),
    }
}

fn signed(cursor: &Cursor, symbols: &Symbols, text: &str, range: Range<i32>) -> Result<i32, Error> {
    let zero = if text.starts_with('-') { "0" } else { "" };
    let (value, _) = cursor.sum(symbols, &format!("{zero}{text}"))?;
    let (low, high) = (range.start, range.end - 1);
    let number = i32::try_from(value).ok().filter(|it| range.contains(it));
    number.ok_or_else(|| cursor.error(format!("expected {low} to {high}, but this is {value}")))
}
