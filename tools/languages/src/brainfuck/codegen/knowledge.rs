//! What holds at one point of the generated code. Offsets count from the program's pointer.

use super::ring::{Ring, Span};

/// What a cell's byte of memory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stored {
    Unknown,
    NotZero,
    Value(u8),
}

/// A change that the program has made, and the code has not yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pending {
    Add(u8),
    Set(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) offset: i32,
    pub(super) stored: Stored,
    pub(super) pending: Option<Pending>,
}

impl Cell {
    /// The value as the program sees it.
    pub(super) fn value(self) -> Option<u8> {
        match (self.pending, self.stored) {
            (Some(Pending::Set(value)), _) | (None, Stored::Value(value)) => Some(value),
            _ => None,
        }
    }

    pub(super) fn is_zero(self) -> Option<bool> {
        let is_not_zero = (self.pending, self.stored) == (None, Stored::NotZero);
        let is_zero = self.value().map(|value| value == 0);
        is_zero.or(is_not_zero.then_some(false))
    }

    /// What has to be added to the stored byte, if the value is unknown.
    pub(super) fn pending_sum(self) -> u8 {
        match self.pending {
            Some(Pending::Add(sum)) => sum,
            _ => 0,
        }
    }
}

/// The values of `e` and `c`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Steps {
    pub(super) right: Option<u8>,
    pub(super) left: Option<u8>,
}

#[derive(Clone, Debug)]
pub(super) struct Knowledge {
    /// The cell that `hl` points at. It catches up with the pointer only when it has to.
    pub(super) hl: i32,
    /// The addresses that `hl` may hold.
    pub(super) addresses: Span,
    pub(super) cells: Vec<Cell>,
    pub(super) steps: Steps,
    pub(super) a_value: Option<u8>,
    /// The cell whose stored byte is also in `a`.
    pub(super) a_cell: Option<i32>,
    /// The cell whose stored byte the zero flag describes.
    pub(super) flag_cell: Option<i32>,
}

impl Knowledge {
    pub(super) fn at(address: i32) -> Self {
        Self {
            hl: 0,
            addresses: Span::only(address),
            cells: Vec::new(),
            steps: Steps::default(),
            a_value: None,
            a_cell: None,
            flag_cell: None,
        }
    }

    /// The program moves its pointer.
    pub(super) fn follow(&mut self, distance: i32, ring: Ring) {
        let offsets = self.cells.iter_mut().map(|cell| &mut cell.offset);
        let registers = self.a_cell.iter_mut().chain(&mut self.flag_cell);
        for offset in offsets.chain(registers).chain([&mut self.hl]) {
            *offset = ring.wrap(*offset - distance);
        }
    }

    pub(super) fn cell(&self, offset: i32) -> Cell {
        let known = self.cells.iter().find(|cell| cell.offset == offset);
        known.copied().unwrap_or(Cell {
            offset,
            stored: Stored::Unknown,
            pending: None,
        })
    }

    /// Keeps the cells in the order in which they last changed.
    pub(super) fn update(&mut self, offset: i32, stored: Stored, pending: Option<Pending>) {
        self.cells.retain(|cell| cell.offset != offset);
        if stored != Stored::Unknown || pending.is_some() {
            self.cells.push(Cell {
                offset,
                stored,
                pending,
            });
        }
    }

    /// The program sets a cell.
    pub(super) fn set(&mut self, offset: i32, value: u8) {
        let stored = self.cell(offset).stored;
        let pending = (stored != Stored::Value(value)).then_some(Pending::Set(value));
        self.update(offset, stored, pending);
    }

    /// The program adds to a cell.
    pub(super) fn add(&mut self, offset: i32, amount: u8) {
        let cell = self.cell(offset);
        if let Some(value) = cell.value() {
            return self.set(offset, value.wrapping_add(amount));
        }
        let sum = cell.pending_sum().wrapping_add(amount);
        self.update(offset, cell.stored, (sum != 0).then_some(Pending::Add(sum)));
    }

    /// The code has brought the cell at `hl` up to date.
    pub(super) fn wrote(&mut self, stored: Stored) {
        let hl = self.hl;
        self.update(hl, stored, None);
        self.a_cell.take_if(|cell| *cell == hl);
        self.flag_cell.take_if(|cell| *cell == hl);
    }

    /// A test has shown whether the current cell is 0.
    pub(super) fn learn(&mut self, is_zero: bool) {
        let sum = self.cell(0).pending_sum();
        if is_zero {
            let stored = sum.wrapping_neg();
            self.update(0, Stored::Value(stored), None);
            self.set(0, 0);
            if self.a_cell == Some(0) {
                self.a_value = Some(stored);
            }
        } else if sum == 0 {
            self.update(0, Stored::NotZero, None);
        }
    }

    pub(super) fn forget_a(&mut self) {
        (self.a_value, self.a_cell) = (None, None);
    }

    pub(super) fn forget_af(&mut self) {
        self.forget_a();
        self.flag_cell = None;
    }

    pub(super) fn pending(&self) -> impl Iterator<Item = i32> {
        let cells = self.cells.iter().filter(|cell| cell.pending.is_some());
        cells.map(|cell| cell.offset)
    }

    /// Keeps what also holds on another path. Both have `hl` on one cell, and nothing pending.
    pub(super) fn meet(&mut self, other: &Self) {
        fn common<T: PartialEq>(own: &mut Option<T>, other: Option<T>) {
            if *own != other {
                *own = None;
            }
        }
        self.addresses = self.addresses.hull(other.addresses);
        self.cells.retain(|cell| other.cells.contains(cell));
        common(&mut self.steps.right, other.steps.right);
        common(&mut self.steps.left, other.steps.left);
        common(&mut self.a_value, other.a_value);
        common(&mut self.a_cell, other.a_cell);
        common(&mut self.flag_cell, other.flag_cell);
    }
}
