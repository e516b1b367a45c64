//! The host interpreter of brainfuck++.

use std::mem;

use super::{Code, Command, FUNCTION_SLOTS, SIDE};
use crate::memory::Memory;
use crate::session::{Halt, Session};
use crate::{Address, BigInt, RunErrorKind};

pub(crate) struct Grid {
    /// Row after row.
    cells: Vec<i64>,
    x: usize,
    y: usize,
    register: i64,
    /// The program that defined each function, and the index of its body there.
    functions: Vec<(Code, u32)>,
}

impl Default for Grid {
    fn default() -> Self {
        Self {
            cells: vec![0; SIDE * SIDE],
            x: 0,
            y: 0,
            register: 0,
            functions: Vec::new(),
        }
    }
}

/// Where a call returns to.
struct Caller {
    /// The function whose program is run there, or `None` for the present one.
    function: Option<u8>,
    index: u32,
}

impl Grid {
    /// Makes the session's passes over `code`.
    pub(crate) fn run(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt> {
        session.each_pass(|session| self.pass(code, session))
    }

    fn pass(&mut self, program: &Code, session: &mut Session) -> Result<(), Halt> {
        let mut callers: Vec<Caller> = Vec::new();
        // The cell bound by each `(` in progress.
        let mut bound: Vec<u16> = Vec::new();
        let mut function = None;
        let mut index = 0;
        while let Some(&(command, position)) = self.code(function, program).0.get(index as usize) {
            session.step()?;
            index += 1;
            let here = self.y * SIDE + self.x;
            let cell = &mut self.cells[here];
            match command {
                Command::Right => self.x = (self.x + 1) % SIDE,
                Command::Left => self.x = (self.x + SIDE - 1) % SIDE,
                Command::Down => self.y = (self.y + 1) % SIDE,
                Command::Up => self.y = (self.y + SIDE - 1) % SIDE,
                Command::Increment => *cell = cell.wrapping_add(1),
                Command::Decrement => *cell = cell.wrapping_sub(1),
                Command::Double => *cell = cell.wrapping_mul(2),
                Command::Halve => *cell /= 2,
                Command::Output => session.write(*cell as u8)?,
                Command::OutputRow => self.write_line(self.y * SIDE, 1, session)?,
                Command::OutputColumn => self.write_line(self.x, SIDE, session)?,
                Command::Input => *cell = session.read()?.map_or(-1, i64::from),
                Command::Register if self.register == 0 => self.register = *cell,
                Command::Register => *cell = mem::take(&mut self.register),
                Command::While { after } | Command::Count { after } if *cell == 0 => index = after,
                Command::EndWhile { body } if *cell != 0 => index = body,
                Command::While { .. } | Command::EndWhile { .. } => {}
                Command::Count { .. } => {
                    let pushed = session.push(&mut bound, here as u16, size_of_val(&*callers));
                    pushed.map_err(|kind| kind.at(position))?;
                }
                Command::EndCount { body } => {
                    let counter = &mut self.cells[usize::from(bound[bound.len() - 1])];
                    *counter += if *counter < 0 { 1 } else { -1 };
                    if *counter == 0 {
                        bound.pop();
                    } else {
                        index = body;
                    }
                }
                Command::Define { after } => {
                    if self.functions.len() == FUNCTION_SLOTS {
                        return Err(RunErrorKind::TooManyFunctions.at(position));
                    }
                    let code = self.code(function, program).clone();
                    self.functions.push((code, index));
                    index = after;
                }
                Command::Call(slot) => {
                    let Some(&(_, body)) = self.functions.get(usize::from(slot)) else {
                        return Err(RunErrorKind::UndefinedFunction(slot).at(position));
                    };
                    let caller = Caller { function, index };
                    let pushed = session.push(&mut callers, caller, size_of_val(&*bound));
                    pushed.map_err(|kind| kind.at(position))?;
                    (function, index) = (Some(slot), body);
                }
                Command::Return => {
                    Caller { function, index } =
                        callers.pop().expect("only a call enters a function");
                }
                Command::Unmatched(bracket) => {
                    return Err(RunErrorKind::Unmatched(bracket).at(position));
                }
                Command::Unknown(character) => {
                    return Err(RunErrorKind::UnknownCommand(character).at(position));
                }
            }
        }
        Ok(())
    }

    fn code<'a>(&'a self, function: Option<u8>, program: &'a Code) -> &'a Code {
        function.map_or(program, |slot| &self.functions[usize::from(slot)].0)
    }

    fn write_line(&self, first: usize, stride: usize, session: &mut Session) -> Result<(), Halt> {
        let mut line = self.cells[first..].iter().step_by(stride).take(SIDE);
        line.try_for_each(|&cell| session.write(cell as u8))
    }
}

impl Memory for Grid {
    fn pointer(&self) -> Address {
        let (x, y) = (self.x as i64, self.y as i64);
        Address { x, y, z: 0 }
    }

    fn cell(&self, Address { x, y, z }: Address) -> BigInt {
        let side = 0..SIDE as i64;
        if !side.contains(&x) || !side.contains(&y) || z != 0 {
            return BigInt::ZERO;
        }
        self.cells[y as usize * SIDE + x as usize].into()
    }
}
