//! From text to steps. Every fault that can be found without running is found here.

mod arguments;
mod clock;
mod conditions;
mod cursor;
mod keywords;
mod parser;
mod print;
mod registers;
mod setup;
mod source;
mod visible;

pub(crate) use self::parser::{parse_keys, parse_test};
pub(crate) use self::setup::Roms;
pub(crate) use self::source::Source;
