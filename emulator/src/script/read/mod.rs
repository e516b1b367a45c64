//! From text to steps. Every fault that can be found without running is found here.

mod conditions;
mod cursor;
mod parser;
mod registers;
mod setup;
mod source;

pub(crate) use self::parser::{parse_keys, parse_test};
pub(crate) use self::setup::Roms;
pub(crate) use self::source::Source;
