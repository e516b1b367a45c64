//! Brainfuck as the cartridge runs it: a tape of fixed length that wraps.

mod codegen;

pub(crate) use codegen::generate;

use std::marker::PhantomData;

use crate::session::{Halt, Session};
use crate::tape::{Builder, Cell, Code, Operator, Rules, Tape, TapeMachine};
use crate::{Eof, Options, ParseError, ParseErrorKind, Position, RunErrorKind, source};

/// The most slots that a program may have, repeat counts expanded.
const MAX_SLOTS: usize = 1 << 24;

pub(crate) fn is_operator(character: char) -> bool {
    u8::try_from(character).is_ok_and(|slot| Operator::from_slot(slot).is_some())
}

/// Adds `count` slots to `total`, unless that makes the program too large.
pub(crate) fn count_slots(total: &mut usize, count: usize, at: Position) -> Result<(), ParseError> {
    *total = total.saturating_add(count);
    if *total > MAX_SLOTS {
        let (limit, unit) = (MAX_SLOTS, "operators");
        return Err(ParseErrorKind::TooLarge { limit, unit }.at(at));
    }
    Ok(())
}

/// Gives each operator to `visit`, with a count of 1.
pub(crate) fn scan(
    text: &str,
    mut visit: impl FnMut(u8, usize, Position),
) -> Result<(), ParseError> {
    let mut total = 0;
    for (character, position) in source::characters(text) {
        if is_operator(character) {
            count_slots(&mut total, 1, position)?;
            visit(character as u8, 1, position);
        }
    }
    Ok(())
}

pub(crate) fn parse(text: &str) -> Result<Code, ParseError> {
    let mut builder = Builder::default();
    scan(text, |slot, count, at| builder.push(slot, count, at))?;
    builder.finish()
}

pub(crate) fn machine<C: Cell>() -> TapeMachine<Wrapping<C>> {
    TapeMachine::new(Vec::new())
}

pub(crate) struct Wrapping<C>(PhantomData<C>);

impl<C: Cell> Rules for Wrapping<C> {
    type Cell = C;

    fn start_pass(tape: &mut Tape<C>, session: &Session) -> Result<(), Halt> {
        if !tape.cells.is_empty() {
            return Ok(());
        }
        let length = session.options.cells;
        if !(1..=Options::MAX_CELLS).contains(&length) {
            return Err(RunErrorKind::TapeLength(length).into());
        }
        // `vec!` gets untouched zero pages, but aborts if it is refused them: ask first.
        let available = Vec::<C>::new().try_reserve_exact(length);
        available.map_err(|_| RunErrorKind::OutOfMemory)?;
        tape.cells = vec![C::default(); length];
        Ok(())
    }

    fn leave_right_end(tape: &mut Tape<C>, _: &Session) -> Result<(), Halt> {
        (tape.pointer, tape.wrapped) = (0, true);
        Ok(())
    }

    fn end_of_input(cell: C, _: Position, session: &Session) -> Result<C, Halt> {
        Ok(match session.options.eof {
            Eof::Keep => cell,
            Eof::Store(u8::MAX) => C::wrap(u32::MAX),
            Eof::Store(byte) => C::wrap(byte.into()),
        })
    }
}
