//! Brainfuck on a tape that starts one cell long and grows to the right.

mod codegen;

pub(crate) use codegen::generate;

use crate::session::{Halt, Session};
use crate::tape::{Rules, Tape, TapeMachine};
use crate::{Position, RunErrorKind};

pub(crate) fn machine() -> TapeMachine<Growing> {
    TapeMachine::new(vec![0])
}

pub(crate) struct Growing;

impl Rules for Growing {
    type Cell = u8;

    fn start_pass(tape: &mut Tape<u8>, _: &Session) -> Result<(), Halt> {
        tape.pointer = 0;
        Ok(())
    }

    fn leave_right_end(tape: &mut Tape<u8>, session: &Session) -> Result<(), Halt> {
        session.push(&mut tape.cells, 0, 0)?;
        tape.pointer += 1;
        Ok(())
    }

    fn end_of_input(_: u8, position: Position, _: &Session) -> Result<u8, Halt> {
        Err(RunErrorKind::EndOfInput.at(position))
    }
}
