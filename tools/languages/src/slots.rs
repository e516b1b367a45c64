//! Programs as the cartridge holds them: one ASCII byte a slot, an operator or a space.

use crate::{Dialect, ParseError, Position, brainfox, brainfuck, source};

/// The slots of a `brainfuck` or `brainfox` program, or `None` for a dialect that has no slots.
///
/// Brackets need not pair up, so that unfinished work can be saved; [`Dialect::parse`] checks
/// them.
pub fn from_text(dialect: Dialect, text: &str) -> Option<Result<Vec<u8>, ParseError>> {
    let mut slots = Vec::new();
    let keep = |slot, count, _| slots.resize(slots.len() + count, slot);
    Some(scan(dialect, text, keep)?.map(|()| slots))
}

/// Where in `text` the slot numbered `index` comes from, if there is such a slot.
pub fn position_of(dialect: Dialect, text: &str, index: usize) -> Option<Position> {
    let (mut passed, mut found) = (0, None);
    let look = |_, count, position| {
        if (passed..passed + count).contains(&index) {
            found = Some(position);
        }
        passed += count;
    };
    scan(dialect, text, look)?.ok()?;
    found
}

fn scan(
    dialect: Dialect,
    text: &str,
    visit: impl FnMut(u8, usize, Position),
) -> Option<Result<(), ParseError>> {
    match dialect {
        Dialect::Brainfuck => Some(brainfuck::scan(text, visit)),
        Dialect::Brainfox => Some(brainfox::scan(text, visit)),
        _ => None,
    }
}

/// Tidy `.bfx` text from which [`from_text`] gives the same slots. A byte that is not an
/// operator is taken for a space.
pub fn to_text(slots: &[u8]) -> String {
    brainfox::format(slots)
}

/// Where `text` first has what looks like a repeat count, such as `+(10)`. Plain Brainfuck
/// takes that for a comment, which is seldom what its author meant.
pub fn find_repeat_count(text: &str) -> Option<Position> {
    let mut rest = source::characters(text);
    while let Some((character, position)) = rest.next() {
        if brainfuck::is_operator(character) {
            let mut after = rest.clone().map(|(character, _)| character);
            if after.next() == Some('(')
                && after.next().is_some_and(|first| first.is_ascii_digit())
                && after.find(|next| !next.is_ascii_digit()) == Some(')')
            {
                return Some(position);
            }
        }
    }
    None
}
