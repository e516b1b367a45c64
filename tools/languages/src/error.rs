//! Why a program is refused, and why a run stops.

use std::{fmt, io, time::Duration};

use crate::Position;

/// Anything that [`Interpreter::execute`](crate::Interpreter::execute) can report.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program was refused before it ran.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// The program stopped at a fault or a limit.
    #[error(transparent)]
    Run(#[from] RunError),
}

/// A load error. It displays as `line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{position}: {kind}")]
#[non_exhaustive]
pub struct ParseError {
    /// Where the fault is.
    pub position: Position,
    /// What it is.
    pub kind: ParseErrorKind,
}

/// The cause of a [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// This bracket has no partner.
    #[error("unmatched `{0}`; add its partner or remove it")]
    Unmatched(char),
    /// The named construct starts here and never ends.
    #[error("this {what} is never closed; end it with `{closer}`")]
    Unclosed {
        /// The construct, such as "comment".
        what: &'static str,
        /// The text that would end it.
        closer: &'static str,
    },
    /// The text here does not follow the grammar.
    #[error("expected {expected}, found {}", describe(*.found))]
    Unexpected {
        /// What could stand here.
        expected: &'static str,
        /// What does; `None` at the end of the text or of the enclosing body.
        found: Option<char>,
    },
    /// The program is past a limit on its size.
    #[error("the program is too large: the limit is {limit} {unit}")]
    TooLarge {
        /// The most that is allowed.
        limit: usize,
        /// What is counted.
        unit: &'static str,
    },
    /// A brainbox 2D program has no character to run.
    #[error("the program is empty; the shortest one is `!`")]
    Empty,
}

impl ParseErrorKind {
    pub(crate) fn at(self, position: Position) -> ParseError {
        ParseError {
            position,
            kind: self,
        }
    }
}

fn describe(found: Option<char>) -> String {
    found.map_or_else(|| "nothing more".to_owned(), quote)
}

/// Shows a character so that an invisible one can be told from a space.
fn quote(character: char) -> String {
    if character.is_ascii_graphic() || character.is_alphanumeric() {
        format!("`{character}`")
    } else {
        format!("U+{:04X}", u32::from(character))
    }
}

/// A run error. What the program printed before it stays printed.
///
/// It displays as `line:column: cause`, or as the cause alone if there is no position.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct RunError {
    /// The command at fault, if one is.
    pub position: Option<Position>,
    /// What happened.
    pub kind: RunErrorKind,
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position {
            write!(f, "{position}: ")?;
        }
        self.kind.fmt(f)
    }
}

/// The cause of a [`RunError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunErrorKind {
    /// [`Options::max_steps`](crate::Options::max_steps) was reached.
    #[error("the program is still running after the limit of {0} steps")]
    StepLimit(u64),
    /// [`Options::timeout`](crate::Options::timeout) was reached.
    #[error("the program is still running after the time limit of {0:?}")]
    Timeout(Duration),
    /// [`Options::max_memory`](crate::Options::max_memory) was reached.
    #[error("the program needs more than the memory limit of {0} bytes")]
    MemoryLimit(usize),
    /// The system refused memory before the limit was reached.
    #[error("the system has no more memory for the program")]
    OutOfMemory,
    /// [`Options::cells`](crate::Options::cells) is 0 or too large.
    #[error("a tape of {0} cells is not possible; choose from 1 to {max}", max = crate::Options::MAX_CELLS)]
    TapeLength(usize),
    /// The program was parsed as another dialect than the interpreter's.
    #[error("the program is {0}, which this interpreter does not run")]
    WrongDialect(crate::Dialect),
    /// The reader failed.
    #[error("cannot read the input: {0}")]
    Input(io::Error),
    /// The writer failed, as on a closed pipe.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    /// Growing tape: `,` found no more input.
    #[error("`,` reached the end of the input")]
    EndOfInput,
    /// BrainCube, brainfuck++: the character is not a command.
    #[error("{} is not a command", quote(*.0))]
    UnknownCommand(char),
    /// BrainCube: a move would take this coordinate below 0.
    #[error("the pointer's {0} coordinate cannot go below 0")]
    BelowZero(char),
    /// BrainCube: no pointer of this name is visible.
    #[error("no pointer named `{0}` is visible here")]
    UnknownPointer(String),
    /// BrainCube: `;` read a line without a number.
    #[error("`;` found no number in the input")]
    NoNumber,
    /// BrainCube: a value needs more bits than the limit given.
    #[error("the value is wider than the limit of {0} bits")]
    ValueTooWide(u64),
    /// brainfuck++: the function in this slot was called before it was defined.
    #[error("function {0} is not defined yet")]
    UndefinedFunction(u8),
    /// brainfuck++: all ten slots are taken.
    #[error("an eleventh function cannot be defined; there are ten slots")]
    TooManyFunctions,
    /// brainfuck++: execution reached a bracket without a partner.
    #[error("unmatched `{0}`; add its partner or remove it")]
    Unmatched(char),
}
