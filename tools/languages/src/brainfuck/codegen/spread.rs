//! Code for multiply loops.

use super::Generator;
use super::cells::sort_for_sweep;
use super::fold::{Op, Target};
use super::knowledge::Stored;
use super::ring::Span;
use crate::codegen::emit;

/// From this many targets on, a source of 0 skips them.
const TARGETS_WORTH_A_TEST: usize = 4;

/// Where the value that is being spread is.
struct Source {
    in_a: bool,
    /// `e` or `c`.
    copy: Option<char>,
}

impl Generator<'_> {
    pub(super) fn spread(&mut self, targets: &[Target]) {
        if let Some(value) = self.known.cell(0).value() {
            for target in targets {
                (self.known).add(target.offset, value.wrapping_mul(target.factor));
                self.limit_knowledge();
            }
            return;
        }
        let offsets = targets.iter().map(|target| Span::only(target.offset));
        self.make_room(offsets.fold(Span::default(), Span::hull));
        if targets.len() >= TARGETS_WORTH_A_TEST && self.known.cell(0).is_zero().is_none() {
            self.unless_zero(|generator| generator.multiply(targets));
        } else {
            self.write_finished_cells();
            self.multiply(targets);
        }
    }

    fn multiply(&mut self, targets: &[Target]) {
        let onward = self.take_source();
        let mut targets = targets.to_vec();
        sort_for_sweep(&mut targets, 0, onward, |target| target.offset);
        let mut source = Source {
            in_a: true,
            copy: None,
        };
        for (index, &target) in targets.iter().enumerate() {
            let needed = self.register_for_seek(target.offset);
            if source.copy.is_some() && source.copy == needed {
                self.load_source(&mut source);
                source.copy = None;
            }
            self.seek_keeping_a(target.offset);
            let following = targets.get(index + 1);
            self.add_multiple(&mut source, target, following);
        }
    }

    /// Loads the current cell into `a`, and deals with a `Set` that follows while `hl` is there.
    /// Returns the cell that is wanted after the spread.
    fn take_source(&mut self) -> i32 {
        let mut after = self.next;
        if let Some(&Op::Set(value)) = self.program.ops.get(after) {
            after += 1;
            self.load_stored();
            self.add_to_a(self.known.cell(0).pending_sum());
            self.known.set(0, value);
            if self.known.hl == 0 && !self.is_used_soon(0, after) {
                self.store_value(value);
            }
        } else {
            self.write_cell(0, 0);
            self.load_stored();
        }
        match self.program.ops.get(after) {
            Some(&Op::Move(distance)) => distance,
            _ => 0,
        }
    }

    /// Adds to the cell at `hl`.
    fn add_multiple(&mut self, source: &mut Source, target: Target, following: Option<&Target>) {
        let cell = self.known.cell(target.offset);
        let mut constant = cell.value().unwrap_or(cell.pending_sum());
        if (cell.value(), target.factor) == (Some(0), 1) {
            self.load_source(source);
            return self.store_a(Stored::Unknown);
        }
        let opposite = target.factor.wrapping_neg();
        let negates = product_cost(opposite) + 2 < product_cost(target.factor);
        let factor = if negates { opposite } else { target.factor };
        if source.copy.is_none() && (following.is_some() || !factor.is_power_of_two()) {
            self.copy_source(source, following);
        }

        if let (Some(copy), None, 1, true) = (source.copy, cell.value(), factor, negates) {
            emit!(self.out(), "ld a, [hl]", "sub {copy}");
        } else {
            self.load_source(source);
            for bit in (0..factor.ilog2()).rev() {
                emit!(self.out(), "add a");
                if let Some(copy) = source.copy.filter(|_| factor >> bit & 1 == 1) {
                    emit!(self.out(), "add {copy}");
                }
            }
            if negates {
                emit!(self.out(), "cpl");
                constant = constant.wrapping_add(1);
            }
            if cell.value().is_none() {
                emit!(self.out(), "add [hl]");
            }
        }
        let sets_flag = !negates || cell.value().is_none() || constant != 0;
        self.add_to_a(constant);
        self.known.forget_af();
        self.store_a(Stored::Unknown);
        self.known.flag_cell = sets_flag.then_some(target.offset);
        source.in_a = false;
    }

    fn load_source(&mut self, source: &mut Source) {
        if let (false, Some(copy)) = (source.in_a, source.copy) {
            emit!(self.out(), "ld a, {copy}");
            self.known.forget_a();
            source.in_a = true;
        }
    }

    /// Copies `a` to a register that the next move does not need, and that holds no step if it can.
    fn copy_source(&mut self, source: &mut Source, following: Option<&Target>) {
        let needed = following.and_then(|target| self.register_for_seek(target.offset));
        let steps = &mut self.known.steps;
        let copy = if needed == Some('c') || (needed.is_none() && steps.right.is_none()) {
            steps.right = None;
            'e'
        } else {
            steps.left = None;
            'c'
        };
        emit!(self.out(), "ld {copy}, a");
        source.copy = Some(copy);
    }
}

/// M-cycles to multiply `a` by shifts and adds.
fn product_cost(factor: u8) -> u32 {
    factor.ilog2() + factor.count_ones() - 1
}
