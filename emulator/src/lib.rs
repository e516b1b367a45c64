//! A strict Game Boy test harness for any ROM, on the SameBoy core.
//!
//! A [`Machine`] is a console that runs only when told to, and the same way every time. While it
//! runs, [hardware checks](Check) note what would go wrong on a real one.
//!
//! ```
//! use brainfox_emulator::{Buttons, Config, Machine, Rom};
//!
//! let rom = Rom::load("examples/counter/counter.gb")?;
//! let mut machine = Machine::new(&rom, &Config::default());
//! machine.press(Buttons::START);
//! machine.press(Buttons::UP);
//! assert!(machine.text().contains("COUNT  01"));
//! assert_eq!(machine.findings(), []);
//! # Ok::<(), brainfox_emulator::Error>(())
//! ```
//!
//! A [`Suite`] runs `.joy` scripts, which say the same with less and wait for what they expect:
//!
//! ```
//! use brainfox_emulator::{Options, Suite};
//!
//! let script = r#"
//!     rom examples/counter/counter.gb
//!     press start
//!     press up
//!     expect text "COUNT  01"
//! "#;
//! let report = Suite::from_text("count.joy", script, &Options::default())?.run();
//! assert!(report.passed(), "{report}");
//! # Ok::<(), brainfox_emulator::Error>(())
//! ```
//!
//! A [`Window`] lets a person play a machine, record a script or watch one. A [`Trace`] gives a
//! profile and coverage.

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
