//! Reading and writing cells. A change is put off until something needs it, so that changes to
//! one cell merge and `hl` visits the cells in a good order.

use super::Generator;
use super::fold::{Op, SEARCH_LIMIT};
use super::knowledge::{Pending, Steps, Stored};
use super::pointer::Access;
use crate::Eof;
use crate::codegen::emit;

/// How many cells are kept track of, which keeps compile time linear.
const MAX_KNOWN_CELLS: usize = 32;

impl Generator<'_> {
    pub(super) fn output(&mut self) {
        self.write_finished_cells();
        match self.known.cell(0).value() {
            Some(value) => self.load_value(value),
            None => {
                self.write_cell(0, 0);
                self.load_stored();
            }
        }
        emit!(self.out(), "rst ConsolePut");
        self.known.forget_af();
        self.known.steps = Steps::default();
    }

    pub(super) fn input(&mut self) {
        self.write_finished_cells();
        if self.eof == Eof::Keep {
            self.write_cell(0, 0);
        }
        self.seek(0);
        match self.eof {
            Eof::Keep => emit!(self.out(), "ld e, [hl]"),
            Eof::Store(byte) => emit!(self.out(), "ld e, {byte}"),
        }
        emit!(self.out(), "call ReadOrDefault");
        self.known.forget_af();
        self.known.steps.right = None;
        self.store_a(Stored::Unknown);
    }

    /// Brings memory up to date and puts `hl` on the current cell.
    pub(super) fn settle(&mut self) {
        self.write_cells(self.known.pending().collect());
        self.seek(0);
    }

    /// Writes, on the way to the current cell, those that the ops ahead have no more use for.
    pub(super) fn write_finished_cells(&mut self) {
        let is_finished = |&offset: &i32| offset != 0 && !self.is_used_soon(offset, self.next - 1);
        self.write_cells(self.known.pending().filter(is_finished).collect());
    }

    /// Whether an op from index `from` up to the next branch uses a cell.
    pub(super) fn is_used_soon(&self, mut offset: i32, from: usize) -> bool {
        for op in self.program.ops[from..].iter().take(SEARCH_LIMIT) {
            match op {
                Op::Move(distance) => offset = self.ring.wrap(offset - distance),
                _ if offset == 0 => return true,
                Op::Open(_) | Op::Close => break,
                Op::Spread(targets) => {
                    let found = targets.binary_search_by_key(&offset, |target| target.offset);
                    if found.is_ok() {
                        return true;
                    }
                }
                _ => {}
            }
        }
        false
    }

    pub(super) fn limit_knowledge(&mut self) {
        while self.known.cells.len() > MAX_KNOWN_CELLS {
            let oldest = self.known.cells[0].offset;
            let onward = self.known.cells[1].offset;
            self.write_cell(oldest, onward);
            self.known.update(oldest, Stored::Unknown, None);
        }
    }

    /// Writes cells in a sweep that ends near the current one.
    fn write_cells(&mut self, mut offsets: Vec<i32>) {
        let start = self.known.hl;
        sort_for_sweep(&mut offsets, start, 0, |&offset| offset);
        for (index, &offset) in offsets.iter().enumerate() {
            self.write_cell(offset, offsets.get(index + 1).copied().unwrap_or(0));
        }
    }

    /// Makes a cell's pending change, if it has one. `onward` is where `hl` will go next.
    pub(super) fn write_cell(&mut self, offset: i32, onward: i32) {
        let Some(pending) = self.known.cell(offset).pending else {
            return;
        };
        self.seek(offset);
        // Only a store from `a` takes that step for nothing.
        let steps_on = (onward - offset).abs() == 1 && self.known.addresses.exact().is_none();
        let is_in_a = self.known.a_cell == Some(offset);
        match pending {
            Pending::Set(value) => {
                let is_cheap = value == 0 || self.register_with(value).is_none();
                if self.known.a_value == Some(value) || (steps_on && is_cheap) {
                    self.load_value(value);
                    self.store_a(Stored::Value(value));
                } else {
                    self.store_value(value);
                }
            }
            Pending::Add(amount @ (1 | u8::MAX)) if !(is_in_a && steps_on) => {
                let mnemonic = if amount == 1 { "inc" } else { "dec" };
                emit!(self.out(), "{mnemonic} [hl]");
                self.known.wrote(Stored::Unknown);
                self.known.flag_cell = Some(offset);
            }
            Pending::Add(amount) => {
                if !is_in_a {
                    emit!(self.out(), "ld a, [hl]");
                }
                self.add_to_a(amount);
                self.store_a(Stored::Unknown);
                self.known.flag_cell = Some(offset);
            }
        }
    }

    /// Stores at `hl`, keeping `af`.
    pub(super) fn store_value(&mut self, value: u8) {
        match self.register_with(value) {
            Some(register) => emit!(self.out(), "ld [hl], {register}"),
            None => emit!(self.out(), "ld [hl], {value}"),
        }
        self.known.wrote(Stored::Value(value));
    }

    pub(super) fn store_a(&mut self, stored: Stored) {
        self.out();
        self.access = Some(Access::Store);
        self.known.wrote(stored);
        self.known.a_cell = Some(self.known.hl);
    }

    /// Gets the current cell's byte of memory into `a`.
    pub(super) fn load_stored(&mut self) {
        if self.known.a_cell != Some(0) {
            self.seek(0);
            self.out();
            self.access = Some(Access::Load);
            (self.known.a_value, self.known.a_cell) = (None, Some(0));
        }
    }

    pub(super) fn load_value(&mut self, value: u8) {
        if self.known.a_value == Some(value) {
            return;
        }
        match self.register_with(value) {
            Some(register) => emit!(self.out(), "ld a, {register}"),
            None => emit!(self.out(), "ld a, {value}"),
        }
        (self.known.a_value, self.known.a_cell) = (Some(value), None);
    }

    pub(super) fn add_to_a(&mut self, amount: u8) {
        match (amount, self.register_with(amount)) {
            (0, _) => return,
            (1, _) => emit!(self.out(), "inc a"),
            (_, Some(register)) => emit!(self.out(), "add {register}"),
            (_, None) => emit!(self.out(), "add {amount}"),
        }
        self.known.forget_af();
    }

    pub(super) fn register_with(&self, value: u8) -> Option<char> {
        let Steps { right, left } = self.known.steps;
        let registers = [
            ('d', Some(0)),
            ('b', Some(u8::MAX)),
            ('e', right),
            ('c', left),
        ];
        let found = registers.into_iter().find(|&(_, held)| held == Some(value));
        found.map(|(name, _)| name)
    }
}

/// Orders places for a short trip from `start` to `end` by way of them all.
pub(super) fn sort_for_sweep<T>(places: &mut [T], start: i32, end: i32, at: impl Fn(&T) -> i32) {
    let sort = |places: &mut [T], direction: i32| {
        places.sort_by_key(|place| (at(place) == end, at(place) != start, at(place) * direction));
        let stops = places.iter().map(&at).chain([end]);
        // A step of one is cheap, and all longer ones cost about the same.
        let (_, length) = stops.fold((start, 0), |(from, length), to| {
            (to, length + (to - from).abs().min(2))
        });
        length
    };
    if sort(places, -1) < sort(places, 1) {
        sort(places, -1);
    }
}
