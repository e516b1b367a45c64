//! The host interpreter of BrainCube.

use num_bigint::BigUint;

use super::{Axis, Code, Command, Head, Pointer, Statement, numbers};
use crate::memory::Memory;
use crate::session::{Halt, Session};
use crate::sparse::{Cell, Sparse};
use crate::{Address, BigInt, Position, RunErrorKind};

impl Cell for BigUint {
    fn heap_bytes(&self) -> usize {
        // The allocator's own share is what counts for small values.
        self.bits().div_ceil(8) as usize + 32
    }
}

/// Cells outlive pointers, whose scope ends with the program that declares them.
#[derive(Default)]
pub(crate) struct Cube {
    cells: Sparse<BigUint>,
    last_used: Address,
}

impl Cube {
    /// Makes the session's passes over `code`.
    pub(crate) fn run(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt> {
        session.each_pass(|session| self.pass(code, session))
    }

    fn pass(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt> {
        let mut pointers = vec![Address::default(); code.pointers];
        // The passes that each body in progress has left. Nesting in the text bounds this.
        let mut passes_left: Vec<u64> = Vec::new();
        let mut index = 0;
        while let Some(&(ref statement, position)) = code.statements.get(index) {
            session.step()?;
            let cell = |pointer: Pointer| self.cells.get(pointers[pointer as usize]);
            match *statement {
                Statement::Create(pointer) => pointers[pointer as usize] = Address::default(),
                Statement::Apply(pointer, command) => {
                    let address = &mut pointers[pointer as usize];
                    let applied = self.apply(command, address, session);
                    self.last_used = *address;
                    applied.map_err(|halt| blame(halt, position))?;
                }
                Statement::Begin { head, end } => {
                    let passes = match head {
                        Head::If(pointer) | Head::While(pointer) => cell(pointer).is_some().into(),
                        Head::Repeat(pointer) => {
                            cell(pointer).map_or(0, |count| count.try_into().unwrap_or(u64::MAX))
                        }
                        Head::Times(count) => count,
                    };
                    match passes.checked_sub(1) {
                        Some(left) => passes_left.push(left),
                        None => index = end as usize,
                    }
                }
                Statement::End { head, begin } => {
                    let left = match (head, passes_left.pop()) {
                        (Head::While(pointer), _) => cell(pointer).map(|_| 0),
                        (_, left) => left.and_then(|left| left.checked_sub(1)),
                    };
                    if let Some(left) = left {
                        passes_left.push(left);
                        index = begin as usize;
                    }
                }
                Statement::Stop => break,
                Statement::UnknownPointer(ref name) => {
                    return Err(RunErrorKind::UnknownPointer(name.to_string()).at(position));
                }
            }
            index += 1;
        }
        Ok(())
    }

    fn apply(
        &mut self,
        command: Command,
        address: &mut Address,
        session: &mut Session,
    ) -> Result<(), Halt> {
        let width = address.z.unsigned_abs() + 1;
        let value = match command {
            Command::Forward(axis) => return shift(address, axis, 1),
            Command::Back(axis) => return shift(address, axis, -1),
            Command::WriteByte | Command::WriteBinary | Command::WriteDecimal => {
                let value = self.cells.get(*address).unwrap_or(&BigUint::ZERO);
                return write(command, value, width, session);
            }
            Command::Unknown(character) => {
                return Err(RunErrorKind::UnknownCommand(character).into());
            }
            Command::Increment => numbers::reduce(self.cells.take(*address) + 1_u8, width),
            Command::Decrement => numbers::decrement(self.cells.take(*address), width),
            Command::ReadByte => numbers::reduce(session.read()?.unwrap_or(255).into(), width),
            Command::ReadBinary => numbers::from_binary(&self.read_line(session)?, width),
            Command::ReadDecimal => numbers::from_decimal(&self.read_line(session)?, width),
        }?;
        let words = value.bits() / 64;
        self.cells.set(*address, value, 0, session)?;
        session.work(words)
    }

    fn read_line(&self, session: &mut Session) -> Result<Vec<u8>, Halt> {
        let mut line = Vec::new();
        while let Some(byte) = session.read()? {
            if byte == b'\n' {
                line.pop_if(|last| *last == b'\r');
                break;
            }
            session.push(&mut line, byte, self.cells.bytes())?;
        }
        Ok(line)
    }
}

fn shift(address: &mut Address, axis: Axis, distance: i64) -> Result<(), Halt> {
    let (coordinate, name) = match axis {
        Axis::X => (&mut address.x, 'x'),
        Axis::Y => (&mut address.y, 'y'),
        Axis::Z => (&mut address.z, 'z'),
    };
    if *coordinate + distance < 0 {
        return Err(RunErrorKind::BelowZero(name).into());
    }
    *coordinate += distance;
    Ok(())
}

fn write(format: Command, value: &BigUint, width: u64, session: &mut Session) -> Result<(), Halt> {
    match format {
        Command::WriteBinary => {
            for bit in (0..width).rev() {
                session.write(b'0' + u8::from(value.bit(bit)))?;
            }
        }
        Command::WriteDecimal => {
            for digit in value.to_string().bytes() {
                session.write(digit)?;
            }
        }
        _ => return session.write(value.iter_u32_digits().next().unwrap_or(0) as u8),
    }
    session.write(b'\n')
}

/// Names the command behind a fault. A clock or a pipe is no command's fault.
fn blame(mut halt: Halt, position: Position) -> Halt {
    use RunErrorKind::{Input, Output, Timeout};
    if let Halt::Failed(error) = &mut halt
        && !matches!(error.kind, Input(_) | Output(_) | Timeout(_))
    {
        error.position = Some(position);
    }
    halt
}

impl Memory for Cube {
    fn pointer(&self) -> Address {
        self.last_used
    }

    fn cell(&self, address: Address) -> BigInt {
        self.cells.get(address).cloned().unwrap_or_default().into()
    }
}
