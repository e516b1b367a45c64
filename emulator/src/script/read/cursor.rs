//! Reads the values on a line: keywords, numbers, addresses, times, paths and buttons.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::registers;
use crate::machine::Chord;
use crate::script::lexer::{Kind, Piece, Token};
use crate::script::line::Line;
use crate::script::syntax::Span;
use crate::{Address, Buttons, Error, Machine, Symbols, files};

const MAX_WAIT: Duration = Duration::from_secs(3600);
/// Web pages turn spaces into these, and they look the same.
const NO_BREAK_SPACE: char = '\u{A0}';
const ADDRESS_SPACE: i64 = 0x1_0000;
/// No name is longer, and comparing a longer word with every name would be slow.
const LONGEST_NAME: usize = 80;

/// The words that end a list of bytes.
pub(super) const CONNECTIVES: [&str; 4] = ["and", "or", "within", "for"];

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    line: &'a Line,
    /// How many tokens have been taken.
    taken: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(line: &'a Line) -> Self {
        Self { line, taken: 0 }
    }

    /// An error at the token that was taken last.
    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        let token = self.line.tokens.get(self.taken.saturating_sub(1));
        let span = token.map_or(0..0, |token| token.span.clone());
        self.line.error(span, message)
    }

    /// Makes a fault in a file that was just named an error at its name.
    pub(super) fn blame<T>(&self, result: Result<T, impl Display>) -> Result<T, Error> {
        result.map_err(|error| self.error(error.to_string()))
    }

    /// An error at the next token.
    pub(super) fn expected(&self, what: &str) -> Error {
        let end = self.line.tokens.last().map_or(0, |token| token.span.end);
        let span = self.peek(0).map_or(end..end, |token| token.span.clone());
        self.line.error(span, format!("expected {what}"))
    }

    fn peek(&self, ahead: usize) -> Option<&'a Token> {
        self.line.tokens.get(self.taken + ahead)
    }

    pub(super) fn peek_word(&self, ahead: usize) -> Option<&'a str> {
        match &self.peek(ahead)?.kind {
            Kind::Word(word) => Some(word),
            Kind::String(_) => None,
        }
    }

    /// Whether the token `ahead` of the next is one of `keywords`.
    pub(super) fn sees(&self, ahead: usize, keywords: &[&str]) -> bool {
        let is_keyword = |word: &str| keywords.iter().any(|key| key.eq_ignore_ascii_case(word));
        self.peek_word(ahead).is_some_and(is_keyword)
    }

    pub(super) fn is_done(&self) -> bool {
        self.peek(0).is_none()
    }

    pub(super) fn finish(&self) -> Result<(), Error> {
        match self.peek(0) {
            None => Ok(()),
            Some(_) => Err(self.expected("the end of the line")),
        }
    }

    /// Takes `keyword` if it is next.
    pub(super) fn take(&mut self, keyword: &str) -> bool {
        let is_next = self.sees(0, &[keyword]);
        self.taken += usize::from(is_next);
        is_next
    }

    pub(super) fn require(&mut self, keyword: &str) -> Result<(), Error> {
        let found = self.take(keyword).then_some(());
        found.ok_or_else(|| self.expected(&format!("`{keyword}`")))
    }

    pub(super) fn word(&mut self, what: &str) -> Result<&'a str, Error> {
        let word = self.peek_word(0).ok_or_else(|| self.expected(what))?;
        self.taken += 1;
        Ok(word)
    }

    /// Takes one of the names in `table`, and returns what it stands for.
    pub(super) fn choice<T: Copy>(&mut self, what: &str, table: &[(&str, T)]) -> Result<T, Error> {
        if self.peek_word(0).is_none() {
            return Err(self.expected(&list(table)));
        }
        let word = self.word(what)?;
        self.look_up(what, word, table)
    }

    fn look_up<T: Copy>(&self, what: &str, word: &str, table: &[(&str, T)]) -> Result<T, Error> {
        let entry = table
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word));
        entry.map(|(_, value)| *value).ok_or_else(|| {
            let hint = suggestion(word, table.iter().map(|(name, _)| *name));
            let hint = hint.unwrap_or_else(|| format!("expected {}", list(table)));
            self.error(format!("unknown {what} `{}`; {hint}", shorten(word)))
        })
    }

    pub(super) fn pieces(&mut self) -> Result<&'a [Piece], Error> {
        let Some(Kind::String(pieces)) = self.peek(0).map(|token| &token.kind) else {
            return Err(self.expected("text in double quotes"));
        };
        self.taken += 1;
        Ok(pieces)
    }

    pub(super) fn string(&mut self) -> Result<String, Error> {
        Ok(self
            .pieces()?
            .iter()
            .map(|piece| piece.character())
            .collect())
    }

    /// A string in which each character stands for one tile.
    pub(super) fn cells(&mut self) -> Result<String, Error> {
        let text = self.string()?.replace(NO_BREAK_SPACE, " ");
        if text.contains(|c| matches!(c, '\u{300}'..='\u{36F}' | '\u{3099}' | '\u{309A}')) {
            return Err(self.error(
                "an accent here is a character of its own, and would take a tile; \
                 write the accented letter as one character (Unicode NFC)",
            ));
        }
        Ok(text)
    }

    /// A word or a string.
    pub(super) fn text(&mut self, what: &str) -> Result<String, Error> {
        match self.peek(0).map(|token| &token.kind) {
            Some(Kind::String(_)) => self.string(),
            _ => self.word(what).map(str::to_owned),
        }
    }

    pub(super) fn path(&mut self) -> Result<PathBuf, Error> {
        let name = self.text("a file name")?.replace('\\', "/");
        Ok(self.line.path.parent().unwrap_or(Path::new("")).join(name))
    }

    /// A path that a script may write to. The extension keeps it off files of other kinds.
    pub(super) fn output_path(&mut self, extension: &str) -> Result<PathBuf, Error> {
        let path = self.path()?;
        if !files::has_extension(&path, extension) {
            return Err(self.error(format!("expected the name of a .{extension} file")));
        }
        Ok(path)
    }

    pub(super) fn chord(&mut self) -> Result<Chord, Error> {
        let (mut modifiers, mut last) = (Buttons::NONE, Buttons::NONE);
        for name in self
            .word("a button, such as `start` or `a+left`")?
            .split('+')
        {
            modifiers |= last;
            last = self.look_up("button", name, &Buttons::NAMED)?;
        }
        Ok(Chord { modifiers, last })
    }

    /// A time, in frames.
    pub(super) fn time(&mut self) -> Result<u64, Error> {
        const WHAT: &str = "a time, such as `30 frames` or `2s`";
        /// Each with its length in seconds; frames are counted exactly.
        const UNITS: [(&str, Option<f64>); 6] = [
            ("frames", None),
            ("frame", None),
            ("s", Some(1.0)),
            ("seconds", Some(1.0)),
            ("second", Some(1.0)),
            ("ms", Some(0.001)),
        ];
        let word = self.word(WHAT)?;
        let unit = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let amount = word[..word.len() - unit.len()].parse::<f64>();
        let amount = amount.map_err(|_| self.error(format!("expected {WHAT}")))?;
        let unit = match unit {
            "" if self.is_done() => return Err(self.expected("a unit: `frames`, `s` or `ms`")),
            "" => self.choice("unit", &UNITS)?,
            joined => self.look_up("unit", joined, &UNITS)?,
        };
        let frames = match unit {
            None if amount.fract() > 0.0 => return Err(self.error("frames come whole")),
            None => amount as u64,
            Some(seconds) => Duration::try_from_secs_f64(amount * seconds)
                .map_or(u64::MAX, |time| Machine::frames_in(time.min(2 * MAX_WAIT))),
        };
        if frames > Machine::frames_in(MAX_WAIT) {
            return Err(self.error("one wait may be an hour at most"));
        }
        Ok(frames)
    }

    /// `KEYWORD TIME`, if it is next.
    pub(super) fn time_after(&mut self, keyword: &str) -> Result<Option<u64>, Error> {
        self.take(keyword).then(|| self.time()).transpose()
    }

    pub(super) fn number(
        &mut self,
        symbols: &Symbols,
        range: RangeInclusive<u32>,
    ) -> Result<u32, Error> {
        let word = self.word("a number")?;
        let (value, _) = self.sum(symbols, word)?;
        let number = u32::try_from(value).ok().filter(|n| range.contains(n));
        let (low, high) = range.into_inner();
        let hint = match (symbols.address(word), high, value) {
            (Some(_), ..) => "; a label stands for its address, not for what is there",
            (None, 0xFF, 0x100..=0xFFFF) => "; `expect word` compares 16 bits",
            _ => "",
        };
        let fault = || format!("expected {low} to {high}, but this is {value}{hint}");
        number.ok_or_else(|| self.error(fault()))
    }

    /// What a byte or a word may hold: a number, or a negative one as its two's complement.
    pub(super) fn bits(&mut self, symbols: &Symbols, largest: u16) -> Result<u16, Error> {
        let lowest = -(i64::from(largest) + 1) / 2;
        if let Some(word) = self.peek_word(0).filter(|word| word.starts_with('-')) {
            self.taken += 1;
            return match self.sum(symbols, &format!("0{word}"))? {
                (value, _) if (lowest..=0).contains(&value) => Ok(value as u16 & largest),
                _ => Err(self.error(format!("expected {lowest} to {largest}"))),
            };
        }
        Ok(self.number(symbols, 0..=largest.into())? as u16)
    }

    pub(super) fn address(&mut self, symbols: &Symbols) -> Result<Address, Error> {
        let word = self.word("an address or a label")?;
        self.address_in(symbols, word)
    }

    /// An address, and a length if it is the start of a range.
    pub(super) fn place(&mut self, symbols: &Symbols) -> Result<(Address, Option<usize>), Error> {
        let word = self.word("an address, a label or a range")?;
        let Some((start, end)) = word.split_once("..") else {
            return Ok((self.address_in(symbols, word)?, None));
        };
        let start = self.address_in(symbols, start)?;
        let (end, _) = self.banked_sum(symbols, end)?;
        if end <= start.offset().into() || end > ADDRESS_SPACE {
            return Err(self.error("a range must end after it starts, and by $10000"));
        }
        Ok((start, Some(end as usize - usize::from(start.offset()))))
    }

    /// Checks that `length` bytes from `start` are all in the address space.
    pub(super) fn span(&self, start: Address, length: usize) -> Result<Span, Error> {
        if usize::from(start.offset()) + length > ADDRESS_SPACE as usize {
            return Err(self.error(format!("{length} bytes from {start} run past $FFFF")));
        }
        Ok(Span { start, length })
    }

    /// Numbers and strings up to the next connective, or the contents of a file. Never empty.
    pub(super) fn bytes(&mut self, symbols: &Symbols) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        if self.take("file") {
            let path = self.path()?;
            bytes = self.blame(files::read(&path))?;
        }
        while !self.is_done() && !self.sees(0, &CONNECTIVES) {
            if self.peek_word(0).is_some() {
                bytes.push(self.bits(symbols, 0xFF)? as u8);
                continue;
            }
            for piece in self.pieces()? {
                match piece {
                    Piece::Byte(byte) => bytes.push(*byte),
                    _ => bytes.extend(piece.character().encode_utf8(&mut [0; 4]).bytes()),
                }
            }
        }
        if bytes.is_empty() {
            return Err(self.expected("at least one byte: a number, a string or `file NAME`"));
        }
        Ok(bytes)
    }

    fn address_in(&self, symbols: &Symbols, text: &str) -> Result<Address, Error> {
        let (value, bank) = self.banked_sum(symbols, text)?;
        let offset = u16::try_from(value).map_err(|_| self.error("addresses end at $FFFF"))?;
        Ok(bank.map_or(offset.into(), |bank| Address::new(bank, offset)))
    }

    fn banked_sum(&self, symbols: &Symbols, text: &str) -> Result<(i64, Option<u16>), Error> {
        let Some((bank, offset)) = text.split_once(':') else {
            return self.sum(symbols, text);
        };
        let bank = u16::try_from(self.sum(symbols, bank)?.0);
        let bank = bank.map_err(|_| self.error("there is no such bank"))?;
        Ok((self.sum(symbols, offset)?.0, Some(bank)))
    }

    /// Adds up terms. The bank is that of the first label that has one.
    pub(super) fn sum(&self, symbols: &Symbols, text: &str) -> Result<(i64, Option<u16>), Error> {
        let (mut total, mut bank, mut sign, mut rest) = (0, None, 1, text);
        loop {
            let mut characters = rest.chars();
            let (value, length) = match [(); 3].map(|()| characters.next()) {
                [Some('\''), Some(one), Some('\'')] => (u32::from(one), one.len_utf8() + 2),
                _ => {
                    let term = rest.split(['+', '-']).next().unwrap_or_default();
                    let label = symbols.address(term);
                    bank = bank.or(label.and_then(Address::bank));
                    let value = label.map(|label| Ok(label.offset().into()));
                    let value = value.unwrap_or_else(|| self.term(symbols, term))?;
                    (value, term.len())
                }
            };
            total += sign * i64::from(value);
            sign = match rest[length..].chars().next() {
                None => return Ok((total, bank)),
                Some('+') => 1,
                Some('-') => -1,
                Some(_) => return Err(self.error("expected a number")),
            };
            rest = &rest[length + 1..];
        }
    }

    /// A literal, a constant or a register.
    fn term(&self, symbols: &Symbols, term: &str) -> Result<u32, Error> {
        if term.contains(['*', '/', '&', '|', '(']) {
            return Err(
                self.error("only `+` and `-` join numbers; a mask is ` & $80`, with spaces")
            );
        }
        let prefixed = [("$", 16), ("0x", 16), ("0X", 16), ("%", 2)]
            .iter()
            .find_map(|(prefix, radix)| Some((term.strip_prefix(prefix)?, *radix)));
        if prefixed.is_some() || !term.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let (digits, radix) = prefixed.unwrap_or((term, 10));
            return u32::from_str_radix(&digits.replace('_', ""), radix)
                .map_err(|_| self.error("expected a number such as `43` or `$2B`, up to 32 bits"));
        }
        let register = || registers::address(term).map(u32::from);
        symbols.constant(term).or_else(register).ok_or_else(|| {
            let hint = if u16::from_str_radix(term, 16).is_ok() {
                format!("did you mean `${term}`?")
            } else if let Some(suggestion) = suggestion(term, symbols.all_names()) {
                suggestion
            } else if let Some(warning) = symbols.warnings().first() {
                warning.clone()
            } else if symbols.is_empty() {
                "the ROM has no .sym file beside it, and no .noi".into()
            } else {
                "it is not in the symbol file; a constant needs `EXPORT`, and C's `static` hides a \
                 name"
                    .into()
            };
            self.error(format!("unknown symbol `{}`; {hint}", shorten(term)))
        })
    }
}

fn shorten(word: &str) -> String {
    word.chars().take(LONGEST_NAME).collect()
}

/// "`a`, `b` or `c`".
fn list<T>(table: &[(&str, T)]) -> String {
    let mut names: Vec<_> = table.iter().map(|(name, _)| format!("`{name}`")).collect();
    let last = names.pop().unwrap_or_default();
    format!("{} or {last}", names.join(", "))
}

/// "did you mean ...?", if one of `names` is a slip of the fingers away from `word`.
fn suggestion<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> Option<String> {
    let word = shorten(word).to_lowercase();
    let distance = |name: &str| strsim::osa_distance(&word, &name.to_lowercase());
    let (distance, name) = names.map(|name| (distance(name), name)).min()?;
    (distance <= (word.len() + 1) / 3).then(|| format!("did you mean `{name}`?"))
}
