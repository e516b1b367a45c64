//! Parses what follows `expect`.

use std::cmp::Ordering;

use indexmap::IndexSet;

use super::cursor::{CONNECTIVES, Cursor};
use super::visible::{self, Artwork};
use crate::script::syntax::color_variant;
use crate::script::syntax::{Clause, Condition, Contents, Quantity, Span, Test, Watched};
use crate::{Address, Error, Registers, Screen, Symbols};

#[derive(Debug, Clone, Copy)]
enum Subject {
    Text,
    Screen,
    Picture,
    Object,
    Objects,
    Serial,
    Memory,
    Word,
    Register,
    Reached,
    Sram,
    Message,
    Cycles,
    Lag,
    Sound,
}

const SUBJECTS: [(&str, Subject); 15] = [
    ("text", Subject::Text),
    ("screen", Subject::Screen),
    ("picture", Subject::Picture),
    ("object", Subject::Object),
    ("objects", Subject::Objects),
    ("serial", Subject::Serial),
    ("memory", Subject::Memory),
    ("word", Subject::Word),
    ("register", Subject::Register),
    ("reached", Subject::Reached),
    ("sram", Subject::Sram),
    ("message", Subject::Message),
    ("cycles", Subject::Cycles),
    ("lag", Subject::Lag),
    ("sound", Subject::Sound),
];

/// The subjects that can name nothing else. Scripts may have used any other as a snapshot or a label.
const RESERVED: [&str; 8] = [
    "text", "screen", "serial", "memory", "word", "register", "reached", "sram",
];

/// Each as an ordering that must hold or, if the flag is set, must not.
pub(super) const COMPARISONS: [(&str, (Ordering, bool)); 6] = [
    ("==", (Ordering::Equal, false)),
    ("!=", (Ordering::Equal, true)),
    ("<", (Ordering::Less, false)),
    (">=", (Ordering::Less, true)),
    (">", (Ordering::Greater, false)),
    ("<=", (Ordering::Greater, true)),
];

type Getter = fn(Registers) -> u16;

pub(super) const REGISTERS: [(&str, Getter); 14] = [
    ("a", |all| all.af >> 8),
    ("f", |all| all.af & 0xFF),
    ("b", |all| all.bc >> 8),
    ("c", |all| all.bc & 0xFF),
    ("d", |all| all.de >> 8),
    ("e", |all| all.de & 0xFF),
    ("h", |all| all.hl >> 8),
    ("l", |all| all.hl & 0xFF),
    ("af", |all| all.af),
    ("bc", |all| all.bc),
    ("de", |all| all.de),
    ("hl", |all| all.hl),
    ("sp", |all| all.sp),
    ("pc", |all| all.pc),
];

pub(super) struct Conditions<'a> {
    pub(super) symbols: &'a Symbols,
    pub(super) snapshots: &'a IndexSet<String>,
    pub(super) watched: &'a mut Watched,
    pub(super) artwork: &'a mut Artwork,
    /// Whether a `call` has come before.
    pub(super) has_called: bool,
}

impl Conditions<'_> {
    /// Whether a word means something in a condition, and so cannot name a snapshot.
    pub(super) fn reserves(word: &str) -> bool {
        let others = ["no", "not", "file", "before", "after"];
        let mut reserved = RESERVED.iter().chain(&CONNECTIVES).chain(&others);
        reserved.any(|name| name.eq_ignore_ascii_case(word))
    }

    pub(super) fn parse(&mut self, cursor: &mut Cursor) -> Result<Condition, Error> {
        let mut alternatives = Vec::new();
        loop {
            let mut clauses = vec![self.clause(cursor)?];
            while cursor.take("and") {
                clauses.push(self.clause(cursor)?);
            }
            alternatives.push(clauses);
            if !cursor.take("or") {
                return Ok(alternatives);
            }
        }
    }

    fn clause(&mut self, cursor: &mut Cursor) -> Result<Clause, Error> {
        let negated = cursor.take("no") || cursor.take("not");
        let plain = |test| Clause {
            negated: false,
            test,
        };
        let mut clause = match cursor.choice("condition", &SUBJECTS)? {
            Subject::Text => plain(self.artwork.text(cursor, self.symbols)?),
            Subject::Picture => plain(self.artwork.picture(cursor, self.symbols)?),
            Subject::Object => plain(visible::object(cursor, self.symbols)?),
            Subject::Objects => visible::count(cursor, self.symbols)?,
            Subject::Screen => plain(screen(cursor)?),
            Subject::Serial => {
                let bytes = cursor.bytes(self.symbols)?;
                plain(Test::Serial(self.watched.serial.insert_full(bytes).0))
            }
            Subject::Memory => self.memory(cursor)?,
            Subject::Word => {
                let address = cursor.address(self.symbols)?;
                self.number(cursor, Quantity::Word(address), 0xFFFF)?
            }
            Subject::Register => {
                let registers = REGISTERS.map(|(name, getter)| (name, (name, getter)));
                let (name, getter) = cursor.choice("register", &registers)?;
                let largest = if name.len() == 1 { 0xFF } else { 0xFFFF };
                self.number(cursor, Quantity::Register(name, getter), largest)?
            }
            Subject::Reached => {
                let address = cursor.address(self.symbols)?;
                self.watched.instructions.push(address);
                plain(Test::Reached(address))
            }
            Subject::Message => plain(Test::Message(values(cursor, |cursor| {
                Ok(self.watched.messages.insert_full(cursor.string()?).0)
            })?)),
            Subject::Cycles => self.cycles(cursor)?,
            Subject::Lag => plain(Test::Lag),
            Subject::Sound => {
                self.watched.sound = true;
                plain(Test::Sound)
            }
            Subject::Sram => Clause {
                negated: cursor.choice("state", &[("open", false), ("locked", true)])?,
                test: Test::SramOpen,
            },
        };
        clause.negated ^= negated;
        Ok(clause)
    }

    fn cycles(&self, cursor: &mut Cursor) -> Result<Clause, Error> {
        if !self.has_called {
            return Err(
                cursor.error("this counts the cycles of a `call`, and none comes before it")
            );
        }
        let (ordering, negated) = cursor.choice("comparison", &COMPARISONS)?;
        let counts = values(cursor, |cursor| cursor.number(self.symbols, 0..=u32::MAX))?;
        let test = Test::Cycles(ordering, counts);
        Ok(Clause { negated, test })
    }

    fn number(
        &mut self,
        cursor: &mut Cursor,
        quantity: Quantity,
        largest: u16,
    ) -> Result<Clause, Error> {
        let mask = cursor.take("&").then(|| cursor.bits(self.symbols, largest));
        let mask = mask.transpose()?.unwrap_or(largest);
        let (ordering, negated) = cursor.choice("comparison", &COMPARISONS)?;
        let mut operand = |cursor: &mut Cursor| {
            if let Quantity::Byte(start) | Quantity::Word(start) = quantity
                && let Some((_, snapshot)) =
                    self.snapshot(cursor, start, 1 + usize::from(largest > 0xFF))?
            {
                return Ok(snapshot);
            }
            let number = match ordering {
                Ordering::Equal => cursor.bits(self.symbols, largest)?,
                _ => cursor.number(self.symbols, 0..=largest.into())? as u16,
            };
            if number & !mask != 0 {
                return Err(cursor.error("this has bits that the mask leaves out"));
            }
            Ok(Contents::Bytes(number.to_le_bytes().into()))
        };
        let operands = match ordering {
            Ordering::Equal => values(cursor, operand)?,
            _ => vec![operand(cursor)?],
        };
        let test = Test::Number {
            quantity,
            mask,
            ordering,
            operands,
        };
        Ok(Clause { negated, test })
    }

    fn memory(&mut self, cursor: &mut Cursor) -> Result<Clause, Error> {
        let (start, length) = cursor.place(self.symbols)?;
        if length.is_none() && !cursor.sees(0, &["==", "!="]) {
            return self.number(cursor, Quantity::Byte(start), 0xFF);
        }
        let negated = cursor.choice("comparison for a range", &[("==", false), ("!=", true)])?;
        let contents = values(cursor, |cursor| self.contents(cursor, start, length))?;
        let test = Test::Memory(contents);
        Ok(Clause { negated, test })
    }

    fn contents(
        &mut self,
        cursor: &mut Cursor,
        start: Address,
        length: Option<usize>,
    ) -> Result<(Span, Contents), Error> {
        if let Some(snapshot) = self.snapshot(cursor, start, length.unwrap_or(1))? {
            return Ok(snapshot);
        }
        let bytes = cursor.bytes(self.symbols)?;
        let length = length.unwrap_or(bytes.len());
        if bytes.len() != length && bytes.len() != 1 {
            let found = bytes.len();
            return Err(cursor.error(format!("the range has {length} bytes, but this is {found}")));
        }
        Ok((cursor.span(start, length)?, Contents::Bytes(bytes)))
    }

    /// Takes the name of a snapshot if one is next, and has it hold that memory.
    fn snapshot(
        &mut self,
        cursor: &mut Cursor,
        start: Address,
        length: usize,
    ) -> Result<Option<(Span, Contents)>, Error> {
        let name = cursor.peek_word(0).unwrap_or_default().to_lowercase();
        if self.snapshots.contains(&name) {
            cursor.word(&name)?;
            let span = cursor.span(start, length)?;
            let spans = self.watched.spans.entry(name.clone()).or_default();
            let (index, _) = spans.insert_full(span);
            return Ok(Some((span, Contents::Snapshot(name, index))));
        }
        if cursor.take("before") || cursor.take("after") {
            return Err(cursor.error("this snapshot exists only after the `then` of a sweep"));
        }
        Ok(None)
    }
}

/// A reference that is missing fails its test, but one that is broken is a fault of the input.
fn screen(cursor: &mut Cursor) -> Result<Test, Error> {
    let path = cursor.output_path("png")?;
    for reference in [&path, &color_variant(&path)] {
        if reference.exists() {
            cursor.blame(Screen::load(reference))?;
        }
    }
    Ok(Test::Screen(path))
}

/// A value, and one more after each `or` that does not start a new condition.
pub(super) fn values<T>(
    cursor: &mut Cursor,
    mut value: impl FnMut(&mut Cursor) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let subjects = SUBJECTS.map(|(name, _)| name);
    let mut values = vec![value(cursor)?];
    while cursor.sees(0, &["or"]) && !cursor.sees(1, &RESERVED) && !cursor.sees(1, &["no", "not"]) {
        let mut ahead = cursor.clone();
        ahead.take("or");
        match value(&mut ahead) {
            Ok(value) if ahead.is_done() || ahead.sees(0, &CONNECTIVES) => values.push(value),
            _ if cursor.sees(1, &subjects) => break,
            other => values.push(other?),
        }
        *cursor = ahead;
    }
    Ok(values)
}
