//! Finds, sets up and runs [RGBDS](https://rgbds.gbdev.io), the Game Boy assembly toolchain.
//!
//! ```no_run
//! use brainfox_rgbds::{Project, Rgbds};
//!
//! let rgbds = Rgbds::obtain(|note| eprintln!("{note}"))?;
//! let mut project = Project::new();
//! project
//!     .file("main.asm", "SECTION \"Entry\", ROM0[$100]\n\tjr @\n\tds $150 - @, 0\n")
//!     .assemble("main.asm")
//!     .fix_options(["-v", "-p", "0xFF"]);
//! assert_eq!(rgbds.build(&project)?.rom.len(), 0x8000);
//! # Ok::<(), brainfox_rgbds::Error>(())
//! ```

mod debian;
mod error;
mod project;
mod search;
mod system;
mod toolchain;

pub use error::{Error, Location};
pub use project::{Built, Project, Usage};
pub use toolchain::Rgbds;
