//! The expressions between `%` signs in a message, as BGB has them.

use std::fmt;

use crate::cores::Bus;
use crate::hardware::io;
use crate::machine::Machine;

/// BGB's unit of time is a `nop` at double speed.
const TICKS_PER_CLOCK: u64 = 4;
/// Deeper brackets than this make no expression.
const MAX_DEPTH: usize = 16;

type Operation = fn(i64, i64) -> Option<Value>;

/// Each with how tightly it binds, as in C. A longer sign comes before any that it starts with.
const OPERATORS: [(&str, u8, Operation); 19] = [
    ("||", 1, |a, b| Some(Value::Truth(a != 0 || b != 0))),
    ("&&", 2, |a, b| Some(Value::Truth(a != 0 && b != 0))),
    ("|", 5, |a, b| Some(Value::Number(a | b))),
    ("^", 6, |a, b| Some(Value::Number(a ^ b))),
    ("&", 7, |a, b| Some(Value::Number(a & b))),
    ("<<", 8, |a, b| Some(Value::Number(a << (b & 63)))),
    (">>", 8, |a, b| Some(Value::Number(a >> (b & 63)))),
    // Unlike in C, comparisons bind less than the bitwise operators: brackets cannot group.
    ("==", 3, |a, b| Some(Value::Truth(a == b))),
    ("=", 3, |a, b| Some(Value::Truth(a == b))),
    ("!=", 3, |a, b| Some(Value::Truth(a != b))),
    ("<>", 3, |a, b| Some(Value::Truth(a != b))),
    ("<=", 4, |a, b| Some(Value::Truth(a <= b))),
    (">=", 4, |a, b| Some(Value::Truth(a >= b))),
    ("<", 4, |a, b| Some(Value::Truth(a < b))),
    (">", 4, |a, b| Some(Value::Truth(a > b))),
    ("+", 9, |a, b| Some(Value::Number(a.wrapping_add(b)))),
    ("-", 9, |a, b| Some(Value::Number(a.wrapping_sub(b)))),
    ("*", 10, |a, b| Some(Value::Number(a.wrapping_mul(b)))),
    ("/", 10, |a, b| a.checked_div(b).map(Value::Number)),
];

/// It displays in hexadecimal, with as many digits as it has room for.
#[derive(Debug, Clone, Copy)]
pub(super) enum Value {
    Truth(bool),
    Byte(u8),
    Word(u16),
    Number(i64),
}

impl Value {
    fn number(self) -> i64 {
        match self {
            Self::Truth(truth) => truth.into(),
            Self::Byte(byte) => byte.into(),
            Self::Word(word) => word.into(),
            Self::Number(number) => number,
        }
    }

    pub(super) fn truth(self) -> Option<bool> {
        match self {
            Self::Truth(truth) => Some(truth),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = match self {
            Self::Byte(_) => 2,
            Self::Word(_) => 4,
            _ => 1,
        };
        let sign = if self.number() < 0 { "-" } else { "" };
        write!(f, "{sign}{:0digits$X}", self.number().unsigned_abs())
    }
}

/// The value of `text`, if it is an expression, for the message at `pc`.
pub(super) fn evaluate(machine: &Machine, pc: u16, text: &str) -> Option<Value> {
    let mut reader = Reader {
        machine,
        pc,
        rest: text,
    };
    let value = reader.expression(0, 0)?;
    reader.rest.trim().is_empty().then_some(value)
}

struct Reader<'a> {
    machine: &'a Machine,
    pc: u16,
    rest: &'a str,
}

impl Reader<'_> {
    fn take(&mut self, sign: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Operands, joined by operators that bind more than `outer`.
    fn expression(&mut self, outer: u8, depth: usize) -> Option<Value> {
        let mut left = self.operand(depth)?;
        loop {
            let rest = self.rest.trim_start();
            match OPERATORS.iter().find(|(sign, ..)| rest.starts_with(sign)) {
                Some((sign, binding, operation)) if *binding > outer => {
                    self.take(sign);
                    let right = self.expression(*binding, depth)?;
                    left = operation(left.number(), right.number())?;
                }
                _ => return Some(left),
            }
        }
    }

    fn operand(&mut self, depth: usize) -> Option<Value> {
        let inner = Some(depth + 1).filter(|inner| *inner <= MAX_DEPTH)?;
        if self.take("-") {
            return Some(Value::Number(self.operand(inner)?.number().wrapping_neg()));
        } else if self.take("~") {
            return Some(Value::Number(!self.operand(inner)?.number()));
        } else if self.take("!") {
            return Some(Value::Truth(self.operand(inner)?.number() == 0));
        }
        for (opener, closer) in [("(", ")"), ("[", "]")] {
            if self.take(opener) {
                let address = self.expression(0, inner)?.number() as u16;
                return (self.take(closer)).then(|| Value::Byte(self.machine.peek(address)));
            }
        }
        let rest = self.rest.trim_start();
        let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '$');
        let word;
        (word, self.rest) = rest.split_at(rest.find(|c| !in_word(c)).unwrap_or(rest.len()));
        (self.state(word).or_else(|| self.symbol(word))).or_else(|| literal(word))
    }

    fn state(&self, name: &str) -> Option<Value> {
        use Value::{Byte, Number, Truth, Word};
        let machine = self.machine;
        let (registers, now) = (machine.registers(), machine.clock.now.ticks);
        let [[a, f], [b, c], [d, e], [h, l]] =
            [registers.af, registers.bc, registers.de, registers.hl].map(u16::to_be_bytes);
        let bank = |offset| match machine.core.mapped(offset).bank().unwrap_or(0) {
            bank @ ..0x100 => Byte(bank as u8),
            bank => Number(bank.into()),
        };
        let clocks = |ticks: u64| Number((ticks / TICKS_PER_CLOCK) as i64);
        Some(match name.to_ascii_uppercase().as_str() {
            "A" => Byte(a),
            "F" => Byte(f),
            "B" => Byte(b),
            "C" => Byte(c),
            "D" => Byte(d),
            "E" => Byte(e),
            "H" => Byte(h),
            "L" => Byte(l),
            "AF" => Word(registers.af),
            "BC" => Word(registers.bc),
            "DE" => Word(registers.de),
            "HL" => Word(registers.hl),
            "SP" => Word(registers.sp),
            "PC" => Word(self.pc),
            "ZERO" | "ZF" | "Z" => Truth(f & 0x80 != 0),
            "CARRY" | "CF" | "CY" => Truth(f & 0x10 != 0),
            "IME" => Truth(machine.core.cpu().ime),
            "ROMBANK" => bank(io::ROMX),
            "SRAMBANK" | "XRAMBANK" => bank(io::SRAM),
            "WRAMBANK" => bank(io::WRAMX),
            "VRAMBANK" => bank(io::VRAM),
            "SCANLINE" => Byte(machine.peek(0xFF44)),
            "TOTALCLKS" => clocks(now - machine.watch().messages.powered_at),
            "LASTCLKS" => clocks(now - machine.watch().messages.zeroed_at),
            "CLKS2VBLANK" => clocks(machine.ticks_to_vblank()),
            _ => return None,
        })
    }

    fn symbol(&self, name: &str) -> Option<Value> {
        let symbols = self.machine.symbols();
        let label = symbols.address(name).map(|at| Value::Word(at.offset()));
        label.or_else(|| Some(Value::Number(symbols.constant(name)?.into())))
    }
}

/// A decimal number, or a hexadecimal one: `$FF44`, `0xFF44`, or just `FF44` if it has four digits.
fn literal(word: &str) -> Option<Value> {
    let number = match word.strip_prefix('$').or(word.strip_prefix("0x")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => (word.parse().ok()).or(u32::from_str_radix(word, 16)
            .ok()
            .filter(|_| word.len() == 4)),
    };
    number.map(|number| Value::Number(number.into()))
}
