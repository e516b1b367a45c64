//! Settings and limits of a run.

use std::time::Duration;

/// What `,` does at the end of input in `brainfuck` and `brainfox`. The other dialects have
/// rules of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Eof {
    /// Leave the cell as it is.
    #[default]
    Keep,
    /// Store this byte, usually 0 or 255.
    Store(u8),
}

/// How an [`Interpreter`](crate::Interpreter) runs. Start from the default and set fields.
///
/// The limits on steps, output and time apply to each call afresh.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The length of the tape in `brainfuck` and `brainfox`; 5000 as on the cartridge.
    /// The system backs only the pages that are touched.
    pub cells: usize,
    /// What `,` does at the end of input in `brainfuck` and `brainfox`.
    pub eof: Eof,
    /// How many times a call runs the program, with its state kept; 1 by default.
    pub passes: u64,
    /// Fail rather than execute more than this many steps.
    pub max_steps: Option<u64>,
    /// Stop, without an error, once this many bytes are written.
    pub max_output: Option<u64>,
    /// Fail rather than hold more bytes than this in cells and stacks that grow; 256 MiB by
    /// default.
    pub max_memory: usize,
    /// Fail after this much real time. A read or write that blocks is not interrupted.
    pub timeout: Option<Duration>,
    /// Read input in blocks, which is much faster through a pipe, but may take bytes from the
    /// reader that the program never asks for. Off by default.
    pub read_ahead: bool,
}

impl Options {
    /// The longest tape that [`cells`](Self::cells) may ask for.
    pub const MAX_CELLS: usize = 1 << 30;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            cells: 5000,
            eof: Eof::Keep,
            passes: 1,
            max_steps: None,
            max_output: None,
            max_memory: 256 << 20,
            timeout: None,
            read_ahead: false,
        }
    }
}
