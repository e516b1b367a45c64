//! How scripts are found, parsed and run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Allow, CoreChoice, Model, Rom};

/// Turns the file and the trailing words of a `program` line into a save, or says why it cannot.
pub type ProgramLoader = Arc<dyn Fn(&Path, &[String]) -> Result<Vec<u8>, String> + Send + Sync>;

/// The options of a [`Suite`](crate::Suite). Start from the default, and change its fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The ROM for every script, whatever its `rom` line says.
    pub rom: Option<Rom>,
    /// The ROM for a script that names none.
    pub default_rom: Option<Rom>,
    /// The symbol file for every script, in place of its `symbols` lines. See
    /// [`Rom::with_symbol_file`].
    pub symbols: Option<PathBuf>,
    /// Lines, such as a key map, to put before each script whose ROM has the default ROM's title.
    pub prelude: String,
    /// What a `program` line calls. Without it that line is an error.
    pub program: Option<ProgramLoader>,
    /// Runs only the scripts whose path holds this text.
    pub filter: Option<String>,
    /// Runs each script on each of these. With none, on a DMG unless the ROM needs a Color.
    pub models: Vec<Model>,
    /// Runs each script with each of these. With none, with seed 0.
    pub seeds: Vec<u64>,
    /// Whether the buttons' contacts bounce.
    pub bounce: bool,
    /// Which core runs them. A script fails where its machine stops with a
    /// [`CoreError`](crate::CoreError).
    pub core: CoreChoice,
    /// Whether to run the hardware checks; true by default.
    pub checks: bool,
    /// Whether a finding of those checks fails its script.
    pub strict: bool,
    /// The findings to ignore in every script, as if it began with `allow` and these.
    pub allow: Vec<Allow>,
    /// Whether to write reference screens that are missing or do not match.
    pub update: bool,
    /// Whether to fill [`Report::traces`](crate::Report::traces), for a profile or coverage.
    pub trace: bool,
    /// How many images each outermost sweep tries, whatever it says. `usize::MAX` is all of them.
    pub sample: Option<usize>,
    /// Whether to run each test that fails once more, for a picture of each step in
    /// [`Report::write_html`](crate::Report::write_html).
    pub pictures: bool,
    /// Where a failure's pictures go. By default, beside its script.
    pub failure_folder: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rom: None,
            default_rom: None,
            symbols: None,
            prelude: String::new(),
            program: None,
            filter: None,
            models: Vec::new(),
            seeds: Vec::new(),
            bounce: false,
            core: CoreChoice::Auto,
            checks: true,
            strict: false,
            allow: Vec::new(),
            update: false,
            trace: false,
            sample: None,
            pictures: false,
            failure_folder: None,
        }
    }
}
