//! Why something could not be loaded or started.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::files::FileError;

/// Input that the harness refuses. A test that fails is not an error but a result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] FileError),
    /// What is wrong with a file's contents.
    #[error("{}: {cause}", path.display())]
    InFile {
        /// The file.
        path: PathBuf,
        /// The fault.
        cause: Box<Error>,
    },
    /// The bytes are no cartridge that can be run.
    #[error("not a usable Game Boy ROM: {0}")]
    Rom(String),
    /// A line of a symbol file makes no sense.
    #[error("line {line}: {reason}; a line of a .sym file looks like `00:0150 Main`")]
    Symbols {
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// A save does not fit the cartridge.
    #[error("the save has {found} bytes, but this cartridge has {expected} bytes of SRAM")]
    SaveSize {
        /// The length of the save.
        found: usize,
        /// The size of the cartridge's SRAM.
        expected: usize,
    },
    /// The clock of a cartridge that has none was to be set.
    #[error("this cartridge has no clock; only an MBC3 of type $0F or $10 has one")]
    NoClock,
    /// A routine could not be called, or did not return.
    #[error("{0}")]
    Call(String),
    /// A font's sheet or its mapping cannot be decoded, or is not as it was described.
    #[error("not a usable font: {0}")]
    Font(String),
    /// A picture cannot be decoded, or its size does not suit the screen.
    #[error("not a usable picture of the screen: {0}")]
    Picture(String),
    /// A fault in a script. It displays with the line, a caret and any suggestion.
    #[error(transparent)]
    Script(Box<ScriptError>),
    /// There is nothing to run.
    #[error("{0}")]
    NoScripts(String),
    /// A script or a folder cannot be used as a whole.
    #[error("{0}")]
    Unusable(String),
    /// The window could not be opened or drawn.
    #[error(
        "cannot show a window ({0}); it needs a display, so on Linux DISPLAY must name an X server or XWayland"
    )]
    Window(String),
    /// A fault in each of several scripts.
    #[error("{}", .0.iter().map(Error::to_string).collect::<Vec<_>>().join("\n\n"))]
    Several(Vec<Error>),
}

impl Error {
    /// Says which file the fault is in.
    pub fn in_file(self, path: &Path) -> Self {
        Self::InFile {
            path: path.to_owned(),
            cause: Box::new(self),
        }
    }
}

/// A fault in a script, found before it runs.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ScriptError {
    /// The script, or the file that it includes.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// What is wrong, and what may have been meant.
    pub message: String,
    pub(crate) excerpt: String,
    pub(crate) caret: usize,
    pub(crate) width: usize,
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, line) = (self.path.display(), self.line.to_string());
        let [margin, indent] = [line.len(), self.caret].map(|width| " ".repeat(width));
        writeln!(f, "{path}:{line}:{}: {}", self.column, self.message)?;
        writeln!(f, "  {line} | {}", self.excerpt.trim_end())?;
        write!(f, "  {margin} | {indent}{}", "^".repeat(self.width))
    }
}

impl std::error::Error for ScriptError {}
