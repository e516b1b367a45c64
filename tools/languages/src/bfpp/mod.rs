//! brainfuck++: a grid of 64-bit cells, with counted loops, a register and ten functions.

mod codegen;
mod interpreter;
mod parser;

use std::sync::Arc;

pub(crate) use codegen::generate;
pub(crate) use interpreter::Grid;
pub(crate) use parser::parse;

use crate::Position;

/// Cells in a row, and in a column.
const SIDE: usize = 255;
const FUNCTION_SLOTS: usize = 10;

/// One character of the program. An `after` is the index just past the closing bracket, and a
/// `body` the index just past the opening one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Command {
    Right,
    Left,
    Down,
    Up,
    Increment,
    Decrement,
    Double,
    Halve,
    Output,
    OutputRow,
    OutputColumn,
    Input,
    Register,
    While {
        after: u32,
    },
    EndWhile {
        body: u32,
    },
    Count {
        after: u32,
    },
    EndCount {
        body: u32,
    },
    Define {
        after: u32,
    },
    Return,
    Call(u8),
    /// A fault only if it is reached, like the next.
    Unmatched(char),
    Unknown(char),
}

/// Shared, because a function outlives the call to `execute` that defined it.
#[derive(Clone, Debug)]
pub(crate) struct Code(Arc<Vec<(Command, Position)>>);
