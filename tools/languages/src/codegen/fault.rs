//! Run errors in generated code, worded as the host interpreters word them.

use std::fmt::{Display, Write};

use super::{Condition, Listing, emit};
use crate::Position;

/// Ends the run with a message that is known now.
pub(crate) fn fault(out: &mut Listing, position: Position, cause: impl Display) {
    let text = string(&format!("{position}: {cause}"));
    out.link("sparse/fault.asm");
    emit!(out, "call Fault", "db {text}, 0");
}

/// Runs what `fail` emits, which must not return, if the carry flag is set.
pub(crate) fn fault_on_carry(out: &mut Listing, fail: impl FnOnce(&mut Listing)) {
    let fine = out.label();
    out.jump_if(Condition::NoCarry, fine);
    fail(out);
    out.place(fine);
}

/// Operands for `db`. A message may quote a character of the program, so whatever means
/// something to the assembler becomes a number, and whatever the font lacks its code point.
fn string(text: &str) -> String {
    let mut operands = String::from('"');
    for character in text.chars() {
        let code = u32::from(character);
        _ = match character {
            '"' | '\\' | '{' | '}' => write!(operands, "\", {code}, \""),
            ' '..='~' => write!(operands, "{character}"),
            _ => write!(operands, "U+{code:04X}"),
        };
    }
    operands + "\""
}
