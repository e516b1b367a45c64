//! The host interpreter of brainbox 2D.

use super::{Code, Command, Direction, Place};
use crate::memory::Memory;
use crate::session::{Halt, Session};
use crate::sparse::Sparse;
use crate::{Address, BigInt};

#[derive(Default)]
pub(crate) struct Plane {
    /// Every cell but the one under the pointer.
    others: Sparse<u8>,
    pointer: Address,
    cell: u8,
}

impl Plane {
    /// Makes the session's passes over `code`.
    pub(crate) fn run(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt> {
        session.each_pass(|session| self.pass(code, session))
    }

    fn pass(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt> {
        let mut place = Place::default();
        let mut heading = Direction::Right;
        let mut saved: Vec<Place> = Vec::new();
        loop {
            session.step()?;
            match code.at(place) {
                Command::Head(direction) => heading = direction,
                Command::Move(direction) => {
                    let elsewhere = size_of_val(saved.as_slice());
                    let stored = self.others.set(self.pointer, self.cell, elsewhere, session);
                    stored.map_err(|kind| kind.at(place.position()))?;
                    match direction {
                        Direction::Right => self.pointer.x += 1,
                        Direction::Left => self.pointer.x -= 1,
                        Direction::Up => self.pointer.y -= 1,
                        Direction::Down => self.pointer.y += 1,
                    }
                    self.cell = self.others.take(self.pointer);
                }
                Command::Increment => self.cell = self.cell.saturating_add(1),
                Command::Decrement => self.cell = self.cell.saturating_sub(1),
                Command::Output => session.write(self.cell)?,
                Command::Input => self.cell = session.read()?.unwrap_or(self.cell),
                Command::Open if self.cell != 0 => {
                    let pushed = session.push(&mut saved, place, self.others.bytes());
                    pushed.map_err(|kind| kind.at(place.position()))?;
                }
                Command::Close if self.cell == 0 => drop(saved.pop()),
                Command::Close => match saved.last() {
                    Some(&top) => place = top,
                    None => {
                        place = Place::default();
                        continue;
                    }
                },
                Command::Stop => return Ok(()),
                Command::Open | Command::Nothing => {}
            }
            place = code.advance(place, heading);
        }
    }
}

impl Memory for Plane {
    fn pointer(&self) -> Address {
        self.pointer
    }

    fn cell(&self, address: Address) -> BigInt {
        if address == self.pointer {
            return self.cell.into();
        }
        self.others.get(address).copied().unwrap_or(0).into()
    }
}
