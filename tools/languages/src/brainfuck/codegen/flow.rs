//! Loops.
//!
//! A small loop's body is written several times. The first copy runs with all that is known on
//! entry, and the others form the cycle, so that `hl` is checked once in several turns, and not at
//! all by a loop that soon ends.

use super::Generator;
use super::fold::{Loop, Op, SEARCH_LIMIT};
use super::knowledge::{Knowledge, Steps, Stored};
use super::ring::Span;
use super::unroll::MAX_DRIFT;
use crate::codegen::{Condition, Label, emit};

pub(super) struct OpenLoop {
    index: usize,
    /// Where its own entries start in [`Generator::exits`].
    first_exit: usize,
    copies_written: usize,
    head: Option<Head>,
}

/// The start of a cycle, and what the code there relies on.
#[derive(Clone, Copy)]
struct Head {
    label: Label,
    addresses: Span,
    steps: Steps,
    a_value: Option<u8>,
}

pub(super) struct Exit {
    label: Label,
    known: Knowledge,
}

/// The ways to set the zero flag from the current cell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Test {
    /// Leave the cell in `a`, where the body may want it.
    Load,
    /// Leave 0 in `a` for the next test.
    Compare,
    /// Load, and take this step with the same instruction.
    LoadAndStep(i32),
    /// Load even if the flag is set already, for the rungs that follow.
    Ladder,
    /// Compare in `a` and leave changes pending; the exit makes them if it is taken.
    Pending,
}

impl Generator<'_> {
    pub(super) fn open(&mut self, index: usize) {
        let this = &self.program.loops[index];
        if self.known.cell(0).is_zero() == Some(true) {
            self.next = this.end;
            return;
        }
        let copies = self.copies[index];
        self.make_room(match this.stride {
            Some(0) => this.reach,
            Some(stride) => (this.reach).hull(this.reach.shifted(stride * (copies as i32 - 1))),
            None => Span {
                low: -MAX_DRIFT,
                high: MAX_DRIFT,
            },
        });
        let first_exit = self.exits.len();
        self.exit_if_zero(self.entry_test(this));
        let head = (copies == 1 && !this.runs_once).then(|| self.place_head(this, false));
        self.loops.push(OpenLoop {
            index,
            first_exit,
            copies_written: 0,
            head,
        });
    }

    pub(super) fn close(&mut self) {
        let mut open = self.loops.pop().expect("the parser pairs brackets");
        let this = &self.program.loops[open.index];
        open.copies_written += 1;
        if self.reachable && !this.runs_once && self.known.cell(0).is_zero() != Some(true) {
            match open.head {
                Some(head) if open.copies_written == self.copies[open.index] => {
                    self.repeat(this, head)
                }
                _ => {
                    self.exit_if_zero(match (self.program.body(this), open.head) {
                        (&[Op::Move(step @ (1 | -1))], Some(_)) => Test::LoadAndStep(step),
                        _ => self.usual_test(this),
                    });
                    open.head = open.head.or_else(|| Some(self.place_head(this, true)));
                    self.next = this.start;
                    return self.loops.push(open);
                }
            }
        }
        // At `]]` the exits are the outer loop's too.
        if self.program.ops.get(self.next) != Some(&Op::Close) {
            self.land_exits(open.first_exit);
        }
    }

    /// Skips what `write` adds if the current cell is 0.
    pub(super) fn unless_zero(&mut self, write: impl FnOnce(&mut Self)) {
        let first_exit = self.exits.len();
        self.exit_if_zero(Test::Load);
        write(self);
        self.land_exits(first_exit);
    }

    fn usual_test(&self, this: &Loop) -> Test {
        match self.program.body(this).first() {
            Some(Op::Add(2..=254) | Op::Spread(_) | Op::Output) => Test::Load,
            _ => Test::Compare,
        }
    }

    /// In a ladder such as `[->+<[->+<[->+<]]]`, a rung need only compare.
    fn entry_test(&self, this: &Loop) -> Test {
        let is_rung = this.runs_once && self.program.ops.get(this.end) == Some(&Op::Close);
        let is_in_a = self.known.a_cell == Some(0);
        if is_rung && is_in_a && self.known.pending().any(|offset| offset != 0) {
            Test::Pending
        } else if self.starts_ladder(this) {
            Test::Ladder
        } else {
            self.usual_test(this)
        }
    }

    /// Whether a loop only changes some cells, and ends with an `if` on its own.
    fn starts_ladder(&self, this: &Loop) -> bool {
        let (mut offset, mut has_moved) = (0, false);
        for op in self.program.body(this).iter().take(SEARCH_LIMIT) {
            match *op {
                Op::Move(distance) => (offset, has_moved) = (offset + distance, true),
                Op::Add(_) => {}
                Op::Open(inner) => {
                    let inner = &self.program.loops[inner];
                    return has_moved
                        && offset == 0
                        && inner.runs_once
                        && inner.end + 1 == this.end;
                }
                _ => break,
            }
        }
        false
    }

    fn exit_if_zero(&mut self, test: Test) {
        if self.known.cell(0).is_zero().is_some() {
            return;
        }
        self.test(test);
        let label = self.out().label();
        self.out().jump_if(Condition::Zero, label);
        let mut known = self.known.clone();
        known.learn(true);
        self.exits.push(Exit { label, known });
        self.known.learn(false);
    }

    fn test(&mut self, test: Test) {
        if test == Test::Pending {
            let stored_if_zero = self.known.cell(0).pending_sum().wrapping_neg();
            emit!(self.out(), "cp {stored_if_zero}");
            self.known.flag_cell = None;
            return;
        }
        self.settle();
        match test {
            Test::Ladder if self.known.flag_cell == Some(0) => self.load_stored(),
            _ if self.known.flag_cell == Some(0) => {}
            _ if self.known.a_cell == Some(0) => emit!(self.out(), "and a"),
            Test::Compare => {
                self.load_value(0);
                emit!(self.out(), "cp [hl]");
            }
            Test::LoadAndStep(step) if self.distance_to(step) == Some(step) => {
                self.load_stored();
                self.seek_keeping_a(step);
                emit!(self.out(), "and a");
            }
            _ if self.known.a_value == Some(0) => {
                emit!(self.out(), "or [hl]");
                (self.known.a_value, self.known.a_cell) = (None, Some(0));
            }
            _ => {
                self.load_stored();
                emit!(self.out(), "and a");
            }
        }
        self.known.flag_cell = Some(0);
    }

    /// Starts a cycle, forgetting what its later turns might not find true. After one turn the
    /// steps are those that the next will leave too.
    fn place_head(&mut self, this: &Loop, has_turned: bool) -> Head {
        self.settle();
        if !(this.is_balanced() && self.has_room(this.reach)) {
            self.known.addresses = self.known.addresses.hull(self.ring.zone());
        }
        let known = &mut self.known;
        known
            .cells
            .retain(|cell| this.spares(cell.offset, self.ring));
        known.update(0, Stored::NotZero, None);
        (known.a_cell, known.flag_cell) = (None, None);
        if !has_turned {
            known.steps = Steps::default();
        }
        known.a_value.take_if(|value| !has_turned || *value != 0);
        Head {
            addresses: known.addresses,
            steps: known.steps,
            a_value: known.a_value,
            label: self.out().here(),
        }
    }

    fn repeat(&mut self, this: &Loop, head: Head) {
        self.settle();
        if !head.addresses.contains(self.known.addresses) {
            debug_assert!(head.addresses.contains(self.ring.zone()));
            self.exit_if_zero(self.usual_test(this));
            let inside = self.compare_with_zone(head.addresses);
            self.restore_registers(head);
            self.out().jump_if(inside, head.label);
            emit!(self.out(), "call Recentre");
        } else if self.known.cell(0).is_zero().is_none() {
            self.test(self.usual_test(this));
            self.restore_registers(head);
            self.out().jump_if(Condition::NotZero, head.label);
            return self.known.learn(true);
        } else {
            self.restore_registers(head);
        }
        self.out().jump(head.label);
        self.reachable = false;
    }

    /// Keeps the flags.
    fn restore_registers(&mut self, head: Head) {
        if let Some(step) = head.steps.right {
            self.load_right_step(step);
        }
        if let Some(step) = head.steps.left {
            self.load_left_step(step);
        }
        if let Some(value) = head.a_value {
            self.load_value(value);
        }
    }

    /// Brings together the code so far and the exits from `first` on. Those that have changes
    /// pending, or `hl` elsewhere, go by way of code that sees to it.
    fn land_exits(&mut self, first: usize) {
        let is_clean = |exit: &Exit| exit.known.pending().next().is_none();
        let exits = self.exits.drain(first..);
        let (direct, detours): (Vec<_>, Vec<_>) =
            exits.partition(|exit| is_clean(exit) && exit.known.hl == 0);
        if direct.is_empty() && detours.is_empty() {
            return;
        }
        let landing = self.out().label();
        let mut arrivals = Vec::new();
        let can_share = |one: &Exit, other: &Exit| {
            is_clean(one) && is_clean(other) && one.known.hl == other.known.hl
        };
        for group in detours.chunk_by(can_share) {
            if self.reachable {
                self.settle();
                self.out().jump(landing);
                arrivals.push(self.known.clone());
                self.reachable = false;
            }
            group.iter().for_each(|exit| self.land(exit));
        }
        if self.reachable {
            self.settle();
        }
        if !arrivals.is_empty() {
            self.out().place(landing);
        }
        arrivals.iter().for_each(|known| self.known.meet(known));
        direct.iter().for_each(|exit| self.land(exit));
    }

    fn land(&mut self, exit: &Exit) {
        self.out().place(exit.label);
        if self.reachable {
            self.known.meet(&exit.known);
        } else {
            self.known = exit.known.clone();
            self.reachable = true;
        }
    }
}
