//! Parses what follows `print`.

use super::conditions::REGISTERS;
use super::cursor::Cursor;
use crate::script::syntax::{Printed, Quantity};
use crate::{Error, Symbols};

#[derive(Clone, Copy)]
enum Subject {
    Memory,
    Word,
    Register,
    Text,
    Tiles,
    Objects,
}

const SUBJECTS: [(&str, Subject); 6] = [
    ("memory", Subject::Memory),
    ("word", Subject::Word),
    ("register", Subject::Register),
    ("text", Subject::Text),
    ("tiles", Subject::Tiles),
    ("objects", Subject::Objects),
];

pub(super) fn parse(cursor: &mut Cursor, symbols: &Symbols) -> Result<Vec<Printed>, Error> {
    let subject = cursor.choice("value to print", &SUBJECTS)?;
    let mut values = Vec::new();
    while values.is_empty() || !cursor.is_done() {
        values.push(match subject {
            Subject::Text => return Ok(vec![Printed::Text]),
            Subject::Tiles => return Ok(vec![Printed::Tiles]),
            Subject::Objects => return Ok(vec![Printed::Objects]),
            Subject::Memory => match cursor.place(symbols)? {
                (start, Some(length)) => Printed::Memory(cursor.span(start, length)?),
                (address, None) => Printed::Number(Quantity::Byte(address)),
            },
            Subject::Word => Printed::Number(Quantity::Word(cursor.address(symbols)?)),
            Subject::Register => {
                let registers = REGISTERS.map(|(name, get)| (name, Quantity::Register(name, get)));
                Printed::Number(cursor.choice("register", &registers)?)
            }
        });
    }
    Ok(values)
}
