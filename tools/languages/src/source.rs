//! Program text as characters that know their line and column.

use std::fmt;

/// The longest text accepted, in bytes. Every index into a program then fits 32 bits.
pub(crate) const MAX_SOURCE_BYTES: usize = 64 << 20;

/// A place in a program's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The character in that line, from 1. A tab counts as one.
    pub column: u32,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The characters of `text` without its byte-order mark, and with every line end as LF.
pub(crate) fn characters(text: &str) -> impl Iterator<Item = (char, Position)> + Clone {
    let mut rest = text.strip_prefix('\u{FEFF}').unwrap_or(text).chars();
    let mut next = Position::START;
    std::iter::from_fn(move || {
        let character = rest.next()?;
        let position = next;
        if character != '\r' && character != '\n' {
            next.column = next.column.saturating_add(1);
            return Some((character, position));
        }
        if character == '\r' && rest.as_str().starts_with('\n') {
            rest.next();
        }
        next.line = next.line.saturating_add(1);
        next.column = 1;
        Some(('\n', position))
    })
}
