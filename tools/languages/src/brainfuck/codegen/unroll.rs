//! How many times to write each loop's body.

use super::fold::{Folded, Loop, Op};
use super::ring::MARGIN;

/// How far the copies of a loop may move the pointer between checks.
pub(super) const MAX_DRIFT: i32 = MARGIN * 3 / 8;

/// At most. More would put the exits out of the reach of `jr`.
const SCAN_COPIES: usize = 16;
const OTHER_COPIES: usize = 8;

/// Sizes are in ops, of two or three bytes each.
const LARGEST_UNROLLED_LOOP: usize = 512;
/// What unrolling may add to a program: twice its size, within these bounds.
const LEAST_ALLOWANCE: usize = 5_000;
const MOST_ALLOWANCE: usize = 100_000;

/// The number of copies for each of the program's loops.
pub(super) fn plan(program: &Folded) -> Vec<usize> {
    let (copies, plain_size) = plan_with(program, 0);
    let allowance = (2 * plain_size).clamp(LEAST_ALLOWANCE, MOST_ALLOWANCE);
    let budgets =
        (0..LARGEST_UNROLLED_LOOP.ilog2()).map(|halvings| LARGEST_UNROLLED_LOOP >> halvings);
    let mut plans = budgets.map(|budget| plan_with(program, budget));
    let fitting = plans.find(|&(_, size)| size <= plain_size + allowance);
    fitting.map_or(copies, |(copies, _)| copies)
}

/// The copies if no loop may grow past `budget`, and the program's size then.
fn plan_with(program: &Folded, budget: usize) -> (Vec<usize>, usize) {
    let mut copies = vec![1; program.loops.len()];
    let mut outer = Vec::new();
    let mut size = 0;
    for op in &program.ops {
        match *op {
            Op::Open(index) => outer.push((index, std::mem::replace(&mut size, 1))),
            Op::Close => {
                let (index, before) = outer.pop().expect("the parser pairs brackets");
                let most = most_copies(program, &program.loops[index]);
                copies[index] = most.min(budget / size).max(1);
                size = before + 1 + copies[index] * size;
            }
            Op::Spread(ref targets) => size += 2 * targets.len(),
            _ => size += 1,
        }
    }
    (copies, size)
}

fn most_copies(program: &Folded, this: &Loop) -> usize {
    let is_slow_anyway = |op: &Op| matches!(op, Op::Input | Op::Output);
    let most = match program.body(this) {
        _ if this.runs_once => 1,
        [Op::Move(_)] => SCAN_COPIES,
        body if body.iter().take(LARGEST_UNROLLED_LOOP).any(is_slow_anyway) => 1,
        _ => OTHER_COPIES,
    };
    let stride = this.stride.map_or(1, |stride| stride.abs().max(1));
    most.min((MAX_DRIFT / stride) as usize)
}
