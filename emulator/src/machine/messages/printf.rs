//! The formats of GBDK's `EMU_printf`, whose arguments lie in memory as SDCC pushes them.

use super::MAX_LENGTH;
use crate::machine::Machine;

/// What stands between a `%` and its letter, and that letter.
struct Conversion {
    is_left_aligned: bool,
    has_zeros: bool,
    has_plus: bool,
    width: usize,
    precision: Option<usize>,
    /// The argument's, in bytes.
    size: u16,
    letter: u8,
}

/// Fills in `format` from the arguments that start at `next`. What is no conversion stays as it is.
pub(super) fn format(machine: &Machine, format: &[u8], mut next: u16) -> Vec<u8> {
    let (mut text, mut rest) = (Vec::new(), format);
    while let [first, after @ ..] = rest
        && text.len() < MAX_LENGTH
    {
        rest = after;
        if *first != b'%' {
            text.push(*first);
        } else if let Some((conversion, after)) = Conversion::parse(rest) {
            let bytes = (0..conversion.size).map(|n| machine.peek(next.wrapping_add(n)));
            let argument = bytes.rfold(0, |value, byte| value << 8 | u32::from(byte));
            text.extend(conversion.apply(machine, argument));
            (rest, next) = (after, next.wrapping_add(conversion.size));
        } else {
            text.push(b'%');
            rest = rest.strip_prefix(b"%").unwrap_or(rest);
        }
    }
    text
}

impl Conversion {
    fn parse(mut rest: &[u8]) -> Option<(Self, &[u8])> {
        let mut take = |is_wanted: fn(&u8) -> bool| {
            let taken;
            (taken, rest) = rest.split_at(rest.iter().take_while(|it| is_wanted(it)).count());
            taken
        };
        let number = |digits: &[u8]| {
            let add =
                |sum: usize, digit: &u8| (sum * 10 + usize::from(digit - b'0')).min(MAX_LENGTH);
            digits.iter().fold(0, add)
        };
        let flags = take(|byte| b"-+0".contains(byte));
        let width = number(take(u8::is_ascii_digit));
        let has_precision = !take(|byte| *byte == b'.').is_empty();
        let precision = has_precision.then(|| number(take(u8::is_ascii_digit)));
        let length = take(|byte| b"hl".contains(byte));
        let (&letter, rest) = rest.split_first()?;
        let size = match (length, letter) {
            (b"h" | b"hh", b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'c') => 1,
            // A `char` that is not cast is passed as an `int`, and that is how `%c` takes it.
            (b"", b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'c' | b's' | b'p') => 2,
            (b"l", b'd' | b'i' | b'u' | b'x' | b'X' | b'o') | (b"", b'f') => 4,
            _ => return None,
        };
        let conversion = Self {
            is_left_aligned: flags.contains(&b'-'),
            has_zeros: flags.contains(&b'0'),
            has_plus: flags.contains(&b'+'),
            width,
            precision,
            size,
            letter,
        };
        Some((conversion, rest))
    }

    fn apply(&self, machine: &Machine, argument: u32) -> Vec<u8> {
        let unused_bits = 32 - 8 * self.size;
        let signed = (argument << unused_bits).cast_signed() >> unused_bits;
        let float = f32::from_bits(argument);
        let (is_negative, digits) = match self.letter {
            b'c' => return self.pad(vec![argument as u8]),
            b's' => {
                let limit = self.precision.unwrap_or(MAX_LENGTH);
                return self.pad(machine.string_at((argument as u16).into(), limit));
            }
            b'd' | b'i' => (signed < 0, signed.unsigned_abs().to_string()),
            b'f' => (
                float < 0.0,
                format!("{:.*}", self.precision.unwrap_or(6), float.abs()),
            ),
            b'x' => (false, format!("{argument:x}")),
            b'X' => (false, format!("{argument:X}")),
            b'p' => (false, format!("{argument:04X}")),
            b'o' => (false, format!("{argument:o}")),
            _ => (false, argument.to_string()),
        };
        let sign = match (is_negative, self.has_plus) {
            (true, _) => "-",
            (false, true) => "+",
            (false, false) => "",
        };
        let fewest = match self.has_zeros && !self.is_left_aligned {
            true => self.width.saturating_sub(sign.len()),
            false => self.precision.unwrap_or(0),
        };
        self.pad(format!("{sign}{digits:0>fewest$}").into())
    }

    fn pad(&self, text: Vec<u8>) -> Vec<u8> {
        let spaces = vec![b' '; self.width.saturating_sub(text.len())];
        match self.is_left_aligned {
            true => [text, spaces].concat(),
            false => [spaces, text].concat(),
        }
    }
}
