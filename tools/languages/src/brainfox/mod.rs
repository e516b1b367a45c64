//! The `.bfx` notation: Brainfuck with spaces kept as slots, and repeat counts such as `+(10)`.

use crate::brainfuck::{count_slots, is_operator};
use crate::tape::{Builder, Code};
use crate::{ParseError, ParseErrorKind, Position, source};

/// Runs this long are written with a count, which is then shorter.
const SHORTEST_COUNTED_RUN: usize = 5;
const LINE_WIDTH: usize = 72;

/// Gives each slot to `visit`, with the number of times that it is repeated.
pub(crate) fn scan(
    text: &str,
    mut visit: impl FnMut(u8, usize, Position),
) -> Result<(), ParseError> {
    let mut rest = source::characters(text)
        .filter(|(character, _)| !matches!(character, '\n' | '\t'))
        .peekable();
    let mut total = 0;
    while let Some((character, position)) = rest.next() {
        if !is_operator(character) && character != ' ' {
            let expected = "an operator or a space (`.bfx` has no comments; `.b` has)";
            let found = Some(character);
            return Err(ParseErrorKind::Unexpected { expected, found }.at(position));
        }
        let count = match rest.next_if(|&(next, _)| next == '(') {
            Some((_, opened_at)) => repeat_count(&mut rest, opened_at)?,
            None => 1,
        };
        count_slots(&mut total, count, position)?;
        visit(character as u8, count, position);
    }
    Ok(())
}

/// Reads the digits and the `)` of a count.
fn repeat_count(
    rest: impl Iterator<Item = (char, Position)>,
    opened_at: Position,
) -> Result<usize, ParseError> {
    let mut count: Option<usize> = None;
    for (character, position) in rest {
        match (character.to_digit(10), count) {
            (Some(digit), _) => {
                let tens = count.unwrap_or(0).saturating_mul(10);
                count = Some(tens.saturating_add(digit as usize));
            }
            (None, Some(count)) if character == ')' => return Ok(count),
            (None, _) => {
                let (expected, found) = ("a repeat count such as `(10)`", Some(character));
                return Err(ParseErrorKind::Unexpected { expected, found }.at(position));
            }
        }
    }
    let (what, closer) = ("repeat count", ")");
    Err(ParseErrorKind::Unclosed { what, closer }.at(opened_at))
}

pub(crate) fn parse(text: &str) -> Result<Code, ParseError> {
    let mut builder = Builder::default();
    scan(text, |slot, count, at| builder.push(slot, count, at))?;
    builder.finish()
}

/// Writes slots in lines that never end in a space, which editors would trim.
pub(crate) fn format(slots: &[u8]) -> String {
    let symbol = |slot: u8| Some(char::from(slot)).filter(|&slot| is_operator(slot));
    let mut runs = slots.chunk_by(|&a, &b| symbol(a) == symbol(b)).peekable();
    let mut text = String::new();
    let mut line_start = 0;
    while let Some(run) = runs.next() {
        let character = symbol(run[0]).unwrap_or(' ');
        let trailing_space = character == ' ' && runs.peek().is_none();
        if run.len() >= SHORTEST_COUNTED_RUN || trailing_space {
            text += &format!("{character}({})", run.len());
        } else {
            text.extend(std::iter::repeat_n(character, run.len()));
        }
        let full = text.len() - line_start >= LINE_WIDTH && !text.ends_with(' ');
        if full || runs.peek().is_none() {
            text.push('\n');
            line_start = text.len();
        }
    }
    text
}
