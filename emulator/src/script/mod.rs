//! The `.joy` language: from text to lines, to steps, to a run on a machine.

mod conditions;
mod cursor;
mod expect;
mod gif;
mod lexer;
mod parser;
mod player;
mod reference;
mod registers;
mod setup;
mod source;
mod sweep;
mod syntax;

pub(crate) use self::parser::{parse_keys, parse_test};
pub use self::player::Failure;
pub(crate) use self::player::{Run, Stop, Watcher};
pub(crate) use self::setup::Roms;
pub use self::source::ScriptError;
pub(crate) use self::source::{Source, true_path};
pub(crate) use self::syntax::{KeyMap, Script};
