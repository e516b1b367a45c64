//! A strict Game Boy test harness for any ROM.

mod address;
mod buttons;
mod checks;
mod error;
pub mod files;
mod io;
mod machine;
mod noise;
mod opcodes;
mod rom;
mod sameboy;
mod screen;
mod script;
mod suite;
mod symbols;
mod trace;
mod window;

pub use address::Address;
pub use buttons::Buttons;
pub use checks::{Check, Finding};
pub use error::Error;
pub use machine::{Config, Hit, Machine, Model, Registers};
pub use noise::Fill;
pub use rom::Rom;
pub use screen::{Charmap, Screen, Text};
pub use script::{Failure, ScriptError};
pub use suite::{Event, Options, Outcome, ProgramLoader, Report, Suite};
pub use symbols::Symbols;
pub use trace::{Coverage, Profile, Trace};
pub use window::{Host, Keyboard, Notice, Window};
