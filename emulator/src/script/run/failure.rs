//! How a run can end early.

use std::fmt;
use std::path::PathBuf;

use crate::{Screen, Text};

/// Why a script failed. It displays as the line, the reason and the screen.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Failure {
    /// The script, or the file that it includes.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// The step as it was written.
    pub step: String,
    /// What was expected and what was found, and in which repeat or after which power cut.
    pub reason: String,
    /// The screen when it gave up.
    pub screen: Screen,
    /// The same as text.
    pub text: Text,
    /// The screen that it should have been.
    pub(crate) reference: Option<Screen>,
    /// The SRAM image that a sweep booted from.
    pub(crate) sram: Option<Vec<u8>>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}:{}: {}", self.path.display(), self.line, self.step)?;
        write!(f, "{}\n{}", self.reason, self.text)
    }
}

/// Why a run ended before its last step.
#[derive(Debug)]
pub(crate) enum Stop {
    Failed(Box<Failure>),
    /// The watcher said so.
    Cancelled,
    /// This reference screen has been written.
    Updated(PathBuf),
}

impl Stop {
    /// Adds a line to a failure that says where in a block it came.
    pub(super) fn noting(mut self, note: impl fmt::Display) -> Self {
        if let Self::Failed(failure) = &mut self {
            failure.reason = format!("{}\n{note}", failure.reason);
        }
        self
    }
}
