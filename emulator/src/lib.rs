//! A strict Game Boy test harness for any ROM.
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
//! An [`Explorer`] plays a game by itself, and writes a script for each fault that it finds.
//! A [`Window`] lets a person play a machine, record a script or watch one. A [`Trace`] gives a
//! profile and coverage.
//!
//! A machine starts on a fast core of our own, and [hands over](HandOver) to SameBoy if the ROM does
//! something that is not modelled there. The results are the same on both: see [`CoreChoice`].
//!
//! Both features are on by default. Without `window` there is no [`Window`]. Without `sameboy` the
//! crate is pure Rust and MIT, and a hand-over is a [`CoreError`].

// A few of the lower layers' items serve only the window.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

// From the bottom up: each of these uses only those before it.
pub mod files;
mod hardware;
mod words;

mod error;

mod cartridge;
mod screen;

mod cores;

mod checks;
mod trace;

mod machine;

mod script;

mod page;

mod suite;

mod explore;
#[cfg(feature = "window")]
mod window;

pub use cartridge::{Rom, Symbols};
pub use checks::{Allow, Check, Finding, Severity};
pub use cores::{CoreChoice, CoreError, HandOver};
pub use error::{Error, ScriptError};
pub use explore::{Exploration, ExploreOptions, Explorer, Fault, FaultKind, Progress};
pub use hardware::{Address, Buttons, Fill, Model, Registers};
pub use machine::{Call, Config, Hit, Machine, Return};
pub use screen::{Charmap, Font, Object, Phrase, Picture, Reading, Screen, Sheet, Text};
pub use script::{Failure, Options, ProgramLoader};
pub use suite::{Event, Outcome, PageOptions, Report, Suite};
pub use trace::{Coverage, Profile, Trace};
#[cfg(feature = "window")]
pub use window::{Host, Keyboard, Notice, Window};
