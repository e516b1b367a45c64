//! The `.joy` language. `read` turns text into the steps of `syntax`, and `run` plays those.

mod lexer;
mod line;
mod options;
mod read;
mod run;
mod syntax;
mod visible;

pub use self::options::{Options, ProgramLoader};
pub(crate) use self::read::{Roms, Source, parse_keys, parse_test};
pub use self::run::Failure;
pub(crate) use self::run::{Record, Run, Scene, Stop, Story, Watcher};
pub(crate) use self::syntax::{KeyMap, Script, Setup};
