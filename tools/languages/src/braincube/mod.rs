//! BrainCube: named pointers into three-dimensional memory whose cells are z + 1 bits wide.

mod codegen;
mod interpreter;
mod numbers;
mod parser;

pub(crate) use codegen::generate;
pub(crate) use interpreter::Cube;
pub(crate) use parser::parse;

use crate::Position;

/// A pointer's number. Which names are visible can be told from the text alone, so the parser
/// resolves them; pointers whose scopes do not overlap share a number.
type Pointer = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Axis {
    X,
    Y,
    Z,
}

/// What a character of a command list does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Command {
    Forward(Axis),
    Back(Axis),
    Increment,
    Decrement,
    WriteByte,
    WriteBinary,
    WriteDecimal,
    ReadByte,
    ReadBinary,
    ReadDecimal,
    /// A fault only if it is reached.
    Unknown(char),
}

/// What decides how often a body runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Head {
    If(Pointer),
    While(Pointer),
    Repeat(Pointer),
    /// A larger count is cut to `u64::MAX`, which no run will ever finish either.
    Times(u64),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Statement {
    Create(Pointer),
    Apply(Pointer, Command),
    /// `end` is the index of the matching `End`, and `begin` that of its `Begin`.
    Begin {
        head: Head,
        end: u32,
    },
    End {
        head: Head,
        begin: u32,
    },
    Stop,
    /// The use of a name that is not visible: a fault only if it is reached.
    UnknownPointer(Box<str>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    statements: Vec<(Statement, Position)>,
    /// The most pointers that are visible at once.
    pointers: usize,
}

/// White space, in programs and before a number in the input.
fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\x0B' | '\r')
}
