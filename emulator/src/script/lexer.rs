//! Splits a line into words and strings.

use std::iter::Peekable;
use std::ops::Range;
use std::str::CharIndices;

/// One character of a string, as it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Piece {
    Plain(char),
    Escaped(char),
    /// `\xNN`.
    Byte(u8),
}

impl Piece {
    pub(super) fn character(self) -> char {
        match self {
            Self::Plain(character) | Self::Escaped(character) => character,
            Self::Byte(byte) => byte.into(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Kind {
    Word(String),
    String(Vec<Piece>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// In bytes of the line.
    pub(super) span: Range<usize>,
}

/// Where a line stops making sense, and why.
pub(super) type Fault = (Range<usize>, &'static str);

type Characters<'a> = Peekable<CharIndices<'a>>;

fn is_operator(character: char) -> bool {
    matches!(character, '=' | '!' | '<' | '>')
}

/// Commas are optional between values.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ','
}

pub(super) fn tokens(line: &str) -> Result<Vec<Token>, Fault> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut characters = line.char_indices().peekable();
    while let Some((start, first)) = characters.next() {
        let kind = match first {
            '#' => break,
            _ if is_separator(first) => continue,
            '"' => Kind::String(string(&mut characters, start, '"', line.len())?),
            // Word processors and chat programs curl quotes.
            '“' => Kind::String(string(&mut characters, start, '”', line.len())?),
            _ => Kind::Word(word(&mut characters, first)),
        };
        let span = start..characters.peek().map_or(line.len(), |(end, _)| *end);
        match (tokens.last_mut(), kind) {
            // `a + left` and `wTape + 1` are one word each.
            (
                Some(Token {
                    kind: Kind::Word(last),
                    span: last_span,
                }),
                Kind::Word(word),
            ) if last.ends_with(['+', '-']) || matches!(word.as_str(), "+" | "-") => {
                last.push_str(&word);
                last_span.end = span.end;
            }
            (_, kind) => tokens.push(Token { kind, span }),
        }
    }
    Ok(tokens)
}

fn word(characters: &mut Characters, first: char) -> String {
    let mut word = String::from(first);
    if first == '\'' {
        // The character in `'#'` or `' '` ends nothing.
        word.extend(characters.next().map(|(_, character)| character));
    }
    let belongs = |&(_, next): &(usize, char)| {
        is_operator(next) == is_operator(first) && !is_separator(next) && !matches!(next, '#' | '"')
    };
    while let Some((_, next)) = characters.next_if(belongs) {
        word.push(next);
    }
    word
}

fn string(
    characters: &mut Characters,
    start: usize,
    quote: char,
    line_end: usize,
) -> Result<Vec<Piece>, Fault> {
    let mut pieces = Vec::new();
    while let Some((at, character)) = characters.next() {
        pieces.push(match character {
            _ if character == quote => return Ok(pieces),
            '\\' => escape(characters).ok_or((
                at..at + 1,
                r#"the escapes are \n, \r, \t, \0, \\, \", \( and \xNN"#,
            ))?,
            _ => Piece::Plain(character),
        });
    }
    Err((start..line_end, "this string has no closing quote"))
}

fn escape(characters: &mut Characters) -> Option<Piece> {
    let mut next = || characters.next().map(|(_, character)| character);
    Some(Piece::Escaped(match next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        'x' => {
            let (high, low) = (next()?.to_digit(16)?, next()?.to_digit(16)?);
            return Some(Piece::Byte((high * 16 + low) as u8));
        }
        itself @ ('\\' | '"' | '(' | ')') => itself,
        _ => return None,
    }))
}
