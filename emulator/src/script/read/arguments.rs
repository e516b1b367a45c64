//! Parses what follows `set`.

use super::cursor::Cursor;
use crate::script::syntax::{Argument, Setter};
use crate::{Error, Symbols};

fn high(pair: &mut u16, value: u16) {
    *pair = *pair & 0xFF | value << 8;
}

fn low(pair: &mut u16, value: u16) {
    *pair = *pair & 0xFF00 | value;
}

/// `None` is the switch for interrupts. F has only its four high bits.
const REGISTERS: [(&str, Option<Setter>); 14] = [
    ("a", Some(|all, value| high(&mut all.af, value))),
    ("f", Some(|all, value| low(&mut all.af, value & 0xF0))),
    ("b", Some(|all, value| high(&mut all.bc, value))),
    ("c", Some(|all, value| low(&mut all.bc, value))),
    ("d", Some(|all, value| high(&mut all.de, value))),
    ("e", Some(|all, value| low(&mut all.de, value))),
    ("h", Some(|all, value| high(&mut all.hl, value))),
    ("l", Some(|all, value| low(&mut all.hl, value))),
    ("af", Some(|all, value| all.af = value & 0xFFF0)),
    ("bc", Some(|all, value| all.bc = value)),
    ("de", Some(|all, value| all.de = value)),
    ("hl", Some(|all, value| all.hl = value)),
    ("sp", Some(|all, value| all.sp = value)),
    ("ime", None),
];

pub(super) fn parse(cursor: &mut Cursor, symbols: &Symbols) -> Result<Argument, Error> {
    // As in `expect register a`.
    cursor.take("register");
    if cursor.take("pc") {
        return Err(cursor.error("PC is where the routine starts; name that after `call`"));
    }
    let is_byte = cursor.peek_word(0).is_some_and(|name| name.len() == 1);
    let register = cursor.choice("register", &REGISTERS)?;
    cursor.take("=");
    Ok(match register {
        Some(set) => Argument::Register(
            set,
            cursor.bits(symbols, if is_byte { 0xFF } else { 0xFFFF })?,
        ),
        None => Argument::Interrupts(cursor.number(symbols, 0..=1)? == 1),
    })
}
