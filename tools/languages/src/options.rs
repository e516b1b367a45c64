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
    /// Store this byte, usually 0 or 255. As 255 stands for -1, it sets every bit of a wider cell.
    Store(u8),
}

/// How wide a cell is in `brainfuck` and `brainfox`. Cells wrap, and `.` writes the low byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellBits {
    /// As on the cartridge.
    #[default]
    Eight,
    /// From 0 to 65,535.
    Sixteen,
    /// From 0 to 4,294,967,295.
    ThirtyTwo,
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
    /// The width of those cells; 8 bits by default.
    pub cell_bits: CellBits,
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
            cell_bits: CellBits::Eight,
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
