//! What the code generators share: their options, their result, and the layout over ROM banks.
//!
//! A generator writes a [`Listing`]. `rom-src/standalone/main.asm` says how it is entered and
//! how it ends.

mod banks;
mod fault;
mod listing;
mod size;

pub(crate) use fault::{fault, fault_on_carry};
pub(crate) use listing::{Condition, Label, Listing, emit};

use crate::{Eof, Options};

/// Where a cartridge's `,` gets its bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputMode {
    /// It waits for a byte from the on-screen keyboard.
    #[default]
    Text,
    /// It takes the keys that are held, at most once a frame.
    Pad,
}

/// How many characters fit across a cartridge's console.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Columns {
    /// Letters of 8x8 pixels, in 18 rows.
    #[default]
    Twenty,
    /// Letters of 4x8 pixels, in 18 rows.
    Forty,
    /// Marks of 2x4 pixels, in 36 rows, for pictures made of characters.
    Eighty,
}

/// How a program is [compiled](crate::Program::compile). Start from the default and set fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompileOptions {
    /// The length of the tape in `brainfuck` and `brainfox`; 5000 as on the cartridge.
    pub cells: usize,
    /// What `,` does at the end of input in `brainfuck` and `brainfox`.
    pub eof: Eof,
    /// Where input comes from.
    pub input: InputMode,
    /// The width of the console.
    pub columns: Columns,
    /// Whether output waits for the A button after each screenful.
    pub paging: bool,
}

impl Default for CompileOptions {
    fn default() -> Self {
        let Options { cells, eof, .. } = Options::default();
        Self {
            cells,
            eof,
            input: InputMode::default(),
            columns: Columns::default(),
            paging: false,
        }
    }
}

/// A program as RGBDS assembly, and what it has to be linked with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assembly {
    /// The source of one object file. No text of the program's own is in it.
    pub text: String,
    /// The files that it needs beside the system code and the console, by their paths from
    /// `rom-src/standalone/`.
    pub runtime: Vec<&'static str>,
    /// Banks of 8 KiB that the cartridge's RAM must have: 0, 1, 4 or 16.
    pub ram_banks: u8,
}

/// Why a program cannot become a cartridge.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CompileError {
    /// The program is past a limit of the compiler's.
    #[error("the program is too large for a cartridge: the limit is {limit} {unit}")]
    TooLarge {
        /// The most that is allowed.
        limit: usize,
        /// What is counted.
        unit: &'static str,
    },
    /// [`CompileOptions::cells`] is 0 or too large.
    #[error("a cartridge cannot have a tape of {cells} cells; choose from 1 to {limit}")]
    TapeLength {
        /// What was asked for.
        cells: usize,
        /// The most that is allowed.
        limit: usize,
    },
}
