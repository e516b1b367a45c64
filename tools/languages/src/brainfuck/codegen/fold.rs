//! Operators rewritten as fewer, larger ops, and what is known about each loop that is left.

use std::collections::BTreeMap;

use super::ring::{Ring, Span};
use crate::CompileError;
use crate::tape::Operator;

const MAX_NESTING: usize = 1 << 16;
/// More than any ROM has room for, unless most of them do nothing.
const MAX_OPS: usize = 4_000_000;
/// How far any search through the ops goes, which keeps compile time linear.
pub(super) const SEARCH_LIMIT: usize = 48;

/// Each op works at the pointer. Offsets are as [`Ring::wrap`] gives them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Move(i32),
    Add(u8),
    Set(u8),
    /// Adds a multiple of the cell to each of some others.
    Spread(Box<[Target]>),
    Output,
    Input,
    /// Holds an index into [`Folded::loops`].
    Open(usize),
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Target {
    pub(super) offset: i32,
    pub(super) factor: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Loop {
    /// The indices of the ops after its `Open` and after its `Close`.
    pub(super) start: usize,
    pub(super) end: usize,
    /// How far one turn moves the pointer, if that is always the same.
    pub(super) stride: Option<i32>,
    /// The cells that one turn may use, if it has a stride.
    pub(super) reach: Span,
    /// It always ends its first turn on a zero: it is an `if`.
    pub(super) runs_once: bool,
}

impl Loop {
    pub(super) fn is_balanced(&self) -> bool {
        self.stride == Some(0)
    }

    /// Whether the cell at `offset` is sure to be there and unchanged afterwards.
    pub(super) fn spares(&self, offset: i32, ring: Ring) -> bool {
        let Span { low, high } = self.reach;
        let (low, high) = (i64::from(low), i64::from(high));
        self.is_balanced() && (i64::from(offset) - low).rem_euclid(ring.cells.into()) > high - low
    }
}

#[derive(Default)]
pub(super) struct Folded {
    pub(super) ops: Vec<Op>,
    pub(super) loops: Vec<Loop>,
}

impl Folded {
    pub(super) fn body(&self, of: &Loop) -> &[Op] {
        &self.ops[of.start..of.end - 1]
    }
}

pub(super) fn fold(operators: &[Operator], ring: Ring) -> Result<Folded, CompileError> {
    let mut folder = Folder {
        ring,
        folded: Folded::default(),
        open: Vec::new(),
    };
    for operator in operators {
        if folder.folded.ops.len() > MAX_OPS {
            let (limit, unit) = (MAX_OPS, "runs of one operator");
            return Err(CompileError::TooLarge { limit, unit });
        }
        match operator {
            Operator::Right => folder.push(Op::Move(ring.wrap(1))),
            Operator::Left => folder.push(Op::Move(ring.wrap(-1))),
            Operator::Increment => folder.push(Op::Add(1)),
            Operator::Decrement => folder.push(Op::Add(u8::MAX)),
            Operator::Output => folder.push(Op::Output),
            Operator::Input => folder.push(Op::Input),
            Operator::Open if folder.open.len() == MAX_NESTING => {
                let (limit, unit) = (MAX_NESTING, "loops inside one another");
                return Err(CompileError::TooLarge { limit, unit });
            }
            Operator::Open => folder.open_loop(),
            Operator::Close => folder.close_loop(),
        }
    }
    Ok(folder.folded)
}

struct Folder {
    ring: Ring,
    folded: Folded,
    /// Indices into `folded.loops`.
    open: Vec<usize>,
}

/// What one turn of a loop does to a cell.
#[derive(Clone, Copy)]
enum Effect {
    Add(u8),
    Set(u8),
}

/// What all the turns of a loop do together.
struct Multiplication {
    targets: Vec<Target>,
    /// The cells that it sets, by offset.
    constants: Vec<(i32, u8)>,
}

impl Folder {
    fn push(&mut self, op: Op) {
        let ops = &mut self.folded.ops;
        let merged = match (ops.last(), &op) {
            (Some(Op::Move(first)), Op::Move(second)) => Op::Move(self.ring.wrap(first + second)),
            (Some(Op::Add(first)), Op::Add(second)) => Op::Add(first.wrapping_add(*second)),
            (Some(Op::Set(value)), Op::Add(amount)) => Op::Set(value.wrapping_add(*amount)),
            (Some(Op::Add(_) | Op::Set(_)), Op::Set(value)) => Op::Set(*value),
            (_, Op::Move(0) | Op::Add(0)) => return,
            _ => return ops.push(op),
        };
        ops.pop();
        self.push(merged);
    }

    fn open_loop(&mut self) {
        let Folded { ops, loops } = &mut self.folded;
        self.open.push(loops.len());
        ops.push(Op::Open(loops.len()));
        loops.push(Loop {
            start: ops.len(),
            ..Loop::default()
        });
    }

    fn close_loop(&mut self) {
        let index = self.open.pop().expect("the parser pairs brackets");
        let start = self.folded.loops[index].start;
        if let Some(Multiplication { targets, constants }) = self.as_multiplication(start) {
            if constants.is_empty() {
                self.folded.ops.truncate(start - 1);
                self.folded.loops.truncate(index);
                return self.push_multiplication(targets);
            }
            self.folded.ops.truncate(start);
            self.push_multiplication(targets);
            for (offset, value) in constants {
                self.push(Op::Move(offset));
                self.push(Op::Set(value));
                self.push(Op::Move(self.ring.wrap(-offset)));
            }
        }
        self.folded.loops[index] = self.describe(start);
        self.folded.ops.push(Op::Close);
    }

    /// The ops from `start` on, if they count their cell to 0 and only add to others or set them.
    fn as_multiplication(&self, start: usize) -> Option<Multiplication> {
        let mut effects = BTreeMap::new();
        let mut offset = 0;
        for op in &self.folded.ops[start..] {
            match *op {
                Op::Move(distance) => offset = self.ring.wrap(offset + distance),
                Op::Set(value) => _ = effects.insert(offset, Effect::Set(value)),
                Op::Add(amount) => {
                    let effect = effects.entry(offset).or_insert(Effect::Add(0));
                    let (Effect::Add(sum) | Effect::Set(sum)) = effect;
                    *sum = sum.wrapping_add(amount);
                }
                _ => return None,
            }
        }
        let (0, Effect::Add(change)) = (offset, effects.remove(&0)?) else {
            return None;
        };
        // An even change has no inverse, and such a loop may never end.
        let turns_per_unit = (1..=u8::MAX).find(|turns| turns.wrapping_mul(change) == u8::MAX)?;
        let (mut targets, mut constants) = (Vec::new(), Vec::new());
        for (offset, effect) in effects {
            match effect {
                Effect::Add(0) => {}
                Effect::Add(amount) => {
                    let factor = amount.wrapping_mul(turns_per_unit);
                    targets.push(Target { offset, factor });
                }
                Effect::Set(value) => constants.push((offset, value)),
            }
        }
        Some(Multiplication { targets, constants })
    }

    fn push_multiplication(&mut self, targets: Vec<Target>) {
        if !targets.is_empty() {
            self.shorten_copy(&targets);
            self.push(Op::Spread(targets.into()));
        }
        self.push(Op::Set(0));
    }

    /// A copy moves its source to a spare cell too, and then moves that back. When `back` is the
    /// second half of one, this makes the first half leave the source where it is.
    fn shorten_copy(&mut self, back: &[Target]) {
        let ops = &mut self.folded.ops;
        let [.., Op::Spread(targets), Op::Set(0), Op::Move(spare)] = &ops[..] else {
            return;
        };
        let unit = |offset| Target { offset, factor: 1 };
        let spare = *spare;
        if back != [unit(self.ring.wrap(-spare))] || !targets.contains(&unit(spare)) {
            return;
        }
        let others = targets.iter().filter(|target| target.offset != spare);
        let others: Box<[_]> = others.copied().collect();
        ops.truncate(ops.len() - 3);
        if !others.is_empty() {
            ops.push(Op::Spread(others));
        }
        self.push(Op::Move(spare));
    }

    /// Sums up the loop whose body is the ops from `start` on.
    fn describe(&self, start: usize) -> Loop {
        let Folded { ops, loops } = &self.folded;
        let mut is_regular = true;
        let mut reach = Span::default();
        let mut zeroes = Vec::new();
        // `distance` is not wrapped, so that `reach` has the cells in the order that `hl` sees.
        let (mut offset, mut distance) = (0, 0_i32);
        let mut index = start;
        while let Some(op) = ops.get(index) {
            index += 1;
            let mut used = Span::default();
            match *op {
                Op::Move(step) => {
                    offset = self.ring.wrap(offset + step);
                    distance = distance.saturating_add(step);
                }
                Op::Spread(ref targets) => {
                    for target in targets {
                        used = used.hull(Span::only(target.offset));
                        zeroes.retain(|&zero| zero != self.ring.wrap(offset + target.offset));
                    }
                }
                Op::Open(inner) => {
                    let inner = &loops[inner];
                    (index, used) = (inner.end, inner.reach);
                    is_regular &= inner.is_balanced();
                    zeroes.retain(|&zero| inner.spares(zero - offset, self.ring));
                }
                Op::Output => {}
                _ => zeroes.retain(|&zero| zero != offset),
            }
            if matches!(op, Op::Set(0) | Op::Open(_)) {
                if zeroes.len() == SEARCH_LIMIT {
                    zeroes.remove(0);
                }
                zeroes.push(offset);
            }
            reach = reach.hull(used.shifted(distance));
        }
        Loop {
            start,
            end: ops.len() + 1,
            stride: is_regular.then_some(offset),
            reach,
            runs_once: zeroes.contains(&offset),
        }
    }
}
