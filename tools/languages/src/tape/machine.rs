//! The host interpreter of the tape languages.

use super::blocks::{Block, Blocks, Exit};
use super::{Cell, Code, Operator};
use crate::memory::Memory;
use crate::session::{Halt, Session};
use crate::{Address, BigInt, Position};

#[derive(Default)]
pub(crate) struct Tape<C> {
    pub(crate) cells: Vec<C>,
    pub(crate) pointer: usize,
    pub(crate) wrapped: bool,
}

/// What tells one tape language from another at run time.
pub(crate) trait Rules: Send + Sync {
    type Cell: Cell;

    /// Readies the tape for a pass. It has at least one cell afterwards.
    fn start_pass(tape: &mut Tape<Self::Cell>, session: &Session) -> Result<(), Halt>;

    /// `>` on the last cell.
    fn leave_right_end(tape: &mut Tape<Self::Cell>, session: &Session) -> Result<(), Halt>;

    /// The new value of `cell` when the `,` at `position` finds no input.
    fn end_of_input(
        cell: Self::Cell,
        position: Position,
        session: &Session,
    ) -> Result<Self::Cell, Halt>;
}

pub(crate) struct TapeMachine<R: Rules> {
    tape: Tape<R::Cell>,
}

impl<R: Rules> TapeMachine<R> {
    pub(crate) fn new(cells: Vec<R::Cell>) -> Self {
        Self {
            tape: Tape {
                cells,
                ..Tape::default()
            },
        }
    }

    /// Makes the session's passes over `code`.
    pub(crate) fn run(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt> {
        let folded = Blocks::new(&code.operators);
        session.each_pass(|session| self.pass(code, &folded, session))
    }

    fn pass(&mut self, code: &Code, folded: &Blocks, session: &mut Session) -> Result<(), Halt> {
        R::start_pass(&mut self.tape, session)?;
        let mut index = 0;
        loop {
            index = run_unhindered(&mut self.tape, folded, index, session);
            let block = &folded.blocks[index];
            let exit_at = (block.start + block.length) as usize;
            for &operator in &code.operators[block.start as usize..exit_at] {
                self.step(operator, session)?;
            }
            if matches!(block.exit, Exit::End) {
                return Ok(());
            }
            session.step()?;
            let cell = &mut self.tape.cells[self.tape.pointer];
            let value: u32 = (*cell).into();
            index += 1;
            match block.exit {
                Exit::Output => session.write(value as u8)?,
                Exit::Input => {
                    *cell = match session.read()? {
                        Some(byte) => Cell::wrap(byte.into()),
                        None => R::end_of_input(*cell, code.input_position(exit_at), session)?,
                    };
                }
                Exit::Open { after } if value == 0 => index = after as usize,
                Exit::Multiply { .. } | Exit::Scan if value == 0 => index += 1,
                Exit::Close { body } if value != 0 => index = body as usize,
                Exit::MultiplyRest { .. } if value != 0 => index -= 1,
                _ => {}
            }
        }
    }

    /// Runs one of `+ - < >`.
    fn step(&mut self, operator: Operator, session: &mut Session) -> Result<(), Halt> {
        session.step()?;
        let tape = &mut self.tape;
        let last = tape.cells.len() - 1;
        let cell = &mut tape.cells[tape.pointer];
        match operator {
            Operator::Increment => *cell = cell.plus(1),
            Operator::Decrement => *cell = cell.plus(u32::MAX),
            Operator::Right if tape.pointer == last => R::leave_right_end(tape, session)?,
            Operator::Right => tape.pointer += 1,
            Operator::Left if tape.pointer == 0 => (tape.pointer, tape.wrapped) = (last, true),
            Operator::Left => tape.pointer -= 1,
            _ => unreachable!("a block's run holds no other operator"),
        }
        Ok(())
    }
}

/// The hot loop: runs whole blocks from `index` on, and returns the first that does input or
/// output, ends the program, or comes within reach of an end of the tape or of a limit.
fn run_unhindered<C: Cell>(
    tape: &mut Tape<C>,
    folded: &Blocks,
    mut index: usize,
    session: &mut Session,
) -> usize {
    let cells = tape.cells.as_mut_slice();
    let length = cells.len();
    let mut pointer = tape.pointer;
    let mut fuel = session.fuel();
    let fits = |block: &Block, pointer: usize| {
        pointer >= block.left as usize && pointer + (block.right as usize) < length
    };
    let add = |cells: &mut [C], block: &Block, pointer: usize, times: u32| {
        for addition in folded.additions(block) {
            let cell = &mut cells[pointer.wrapping_add_signed(addition.offset as isize)];
            *cell = cell.plus(addition.amount.wrapping_mul(times));
        }
    };
    // A run and the bracket after it.
    let steps = |block: &Block| u64::from(block.length) + 1;
    loop {
        let block = &folded.blocks[index];
        if matches!(block.exit, Exit::Output | Exit::Input | Exit::End)
            || !fits(block, pointer)
            || steps(block) > fuel
        {
            break;
        }
        fuel -= steps(block);
        add(cells, block, pointer, 1);
        pointer = pointer.wrapping_add_signed(block.shift as isize);
        let cell: u32 = cells[pointer].into();
        index += 1;
        match block.exit {
            Exit::Open { after } if cell == 0 => index = after as usize,
            Exit::Close { body } if cell != 0 => index = body as usize,
            Exit::Multiply { .. } | Exit::Scan if cell == 0 => index += 1,
            Exit::MultiplyRest { .. } if cell == 0 => {}
            Exit::Multiply { factor } | Exit::MultiplyRest { factor } => {
                index -= usize::from(matches!(block.exit, Exit::MultiplyRest { .. }));
                let body = &folded.blocks[index];
                let times = C::wrap(cell.wrapping_mul(factor)).into();
                let all_steps = steps(body) * u64::from(times);
                if fits(body, pointer) && (all_steps <= fuel || session.take_at_once(all_steps)) {
                    fuel = fuel.checked_sub(all_steps).unwrap_or(fuel);
                    add(cells, body, pointer, times);
                    index += 1;
                }
            }
            Exit::Scan => {
                let body = &folded.blocks[index];
                while fits(body, pointer) && steps(body) <= fuel {
                    fuel -= steps(body);
                    pointer = pointer.wrapping_add_signed(body.shift as isize);
                    if cells[pointer].into() == 0 {
                        index += 1;
                        break;
                    }
                }
            }
            _ => {}
        }
    }
    tape.pointer = pointer;
    session.set_fuel(fuel);
    index
}

impl<R: Rules> Memory for TapeMachine<R> {
    fn pointer(&self) -> Address {
        let x = self.tape.pointer as i64;
        Address { x, y: 0, z: 0 }
    }

    fn cell(&self, Address { x, y, z }: Address) -> BigInt {
        let index = usize::try_from(x).ok().filter(|_| (y, z) == (0, 0));
        let cell = index.and_then(|index| self.tape.cells.get(index));
        cell.map_or(0_u32, |&cell| cell.into()).into()
    }

    fn tape(&self) -> &[u8] {
        Cell::as_bytes(&self.tape.cells)
    }

    fn pointer_wrapped(&self) -> bool {
        self.tape.wrapped
    }
}
