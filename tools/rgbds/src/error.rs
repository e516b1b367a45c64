//! What can go wrong, from finding RGBDS to its last complaint.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// Why there is no cartridge.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no usable RGBDS, and this system has no automatic set-up.
    #[error("RGBDS 1.0 or later is needed and was not found\n{advice}")]
    NotFound {
        /// How to install it on this system.
        advice: String,
    },
    /// There is no usable RGBDS, and the automatic set-up failed.
    #[error("RGBDS 1.0 or later is needed and could not be set up: {cause}\n{advice}")]
    SetUp {
        /// The step that failed.
        cause: String,
        /// How to install it by hand.
        advice: String,
    },
    /// A tool refused its input.
    #[error("{tool} failed{}:\n{message}", at(.location))]
    #[non_exhaustive]
    Rejected {
        /// The tool's name, such as `rgbasm`.
        tool: &'static str,
        /// The first place that the tool names.
        location: Option<Location>,
        /// All that the tool said.
        message: String,
    },
    /// A scratch file or a tool could not be used.
    #[error("cannot use {}: {cause}", path.display())]
    Io {
        /// The file or tool.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io {
            path: path.into(),
            cause,
        }
    }
}

fn at(location: &Option<Location>) -> String {
    location
        .as_ref()
        .map_or_else(String::new, |location| format!(" at {location}"))
}

/// A line of a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name within the project.
    pub file: String,
    /// The line, counting from 1.
    pub line: u32,
}

impl Location {
    /// Finds the first `at file(line)` or `at file::macro(line)` in a tool's output.
    pub(crate) fn first_in(message: &str) -> Option<Self> {
        message.lines().find_map(|text| {
            let place = text.trim().strip_prefix("at ")?.split(" <- ").next()?;
            let (context, line) = place.strip_suffix(')')?.rsplit_once('(')?;
            Some(Self {
                file: context.split("::").next()?.to_owned(),
                line: line.parse().ok()?,
            })
        })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
