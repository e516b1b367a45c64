//! What `brainfuck`, `brainfox` and `growing` share: eight operators on a row of cells.
//!
//! They differ in their text, and in what happens at the ends of the tape and of the input.

mod blocks;
mod cell;
mod machine;

pub(crate) use cell::Cell;
pub(crate) use machine::{Rules, Tape, TapeMachine};

use crate::{ParseError, ParseErrorKind, Position};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Right,
    Left,
    Increment,
    Decrement,
    Output,
    Input,
    Open,
    Close,
}

impl Operator {
    pub(crate) fn from_slot(slot: u8) -> Option<Self> {
        Some(match slot {
            b'>' => Self::Right,
            b'<' => Self::Left,
            b'+' => Self::Increment,
            b'-' => Self::Decrement,
            b'.' => Self::Output,
            b',' => Self::Input,
            b'[' => Self::Open,
            b']' => Self::Close,
            _ => return None,
        })
    }
}

/// A program whose brackets pair up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    pub(crate) operators: Vec<Operator>,
    /// Where each run of `,` is in the text, by the index of its first operator.
    inputs: Vec<(u32, Position)>,
}

impl Code {
    /// Where the `,` at `index` of the operators is in the text.
    pub(crate) fn input_position(&self, index: usize) -> Position {
        let runs = self.inputs.partition_point(|run| run.0 as usize <= index);
        self.inputs[runs - 1].1
    }
}

/// Collects slots into [`Code`], checking the brackets.
#[derive(Default)]
pub(crate) struct Builder {
    code: Code,
    depth: usize,
    /// The `[` that last left depth 0: the first one to lack a partner, if any does.
    outermost: Option<Position>,
    stray_close: Option<Position>,
}

impl Builder {
    pub(crate) fn push(&mut self, slot: u8, count: usize, position: Position) {
        let Some(operator) = Operator::from_slot(slot) else {
            return;
        };
        let index = self.code.operators.len();
        match operator {
            Operator::Input => self.code.inputs.push((index as u32, position)),
            Operator::Open => {
                if self.depth == 0 {
                    self.outermost = Some(position);
                }
                self.depth += count;
            }
            Operator::Close if count <= self.depth => self.depth -= count,
            Operator::Close => self.stray_close = self.stray_close.or(Some(position)),
            _ => {}
        }
        self.code.operators.resize(index + count, operator);
    }

    pub(crate) fn finish(self) -> Result<Code, ParseError> {
        match (self.stray_close, self.outermost) {
            (Some(close), _) => Err(ParseErrorKind::Unmatched(']').at(close)),
            (None, Some(open)) if self.depth > 0 => Err(ParseErrorKind::Unmatched('[').at(open)),
            _ => Ok(self.code),
        }
    }
}
