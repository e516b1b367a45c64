//! Operators folded into blocks for the host interpreter.
//!
//! Every shortcut states how far the pointer strays and how many steps it stands for. The
//! interpreter takes it only when no end of the tape and no limit is in reach, and otherwise
//! runs the operators themselves, so nothing here depends on how a tape ends.

use std::ops::Range;

use super::Operator;

/// A run of `+ - < >`, and the operator that follows it.
pub(super) struct Block {
    /// Index of the run's first operator.
    pub(super) start: u32,
    /// Operators in the run.
    pub(super) length: u32,
    /// How far left and right of its starting cell the pointer gets.
    pub(super) left: u32,
    pub(super) right: u32,
    /// Where the pointer ends up.
    pub(super) shift: i32,
    /// Indices into [`Blocks::additions`].
    additions: Range<u32>,
    pub(super) exit: Exit,
}

/// What follows a run. Each `after` or `body` is the index of a block.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Output,
    Input,
    Open {
        after: u32,
    },
    /// A `[` whose body, the next block, stays in place and changes its counter by an odd
    /// amount. It runs `counter * factor` times, wrapping as a cell does.
    Multiply {
        factor: u32,
    },
    /// A `[` whose body, the next block, only moves.
    Scan,
    Close {
        body: u32,
    },
    /// The `]` of a [`Multiply`](Self::Multiply) that could not be taken at its `[`. The rest of
    /// the loop may be, which matters when a wide counter has billions of rounds to go.
    MultiplyRest {
        factor: u32,
    },
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Addition {
    pub(super) offset: i32,
    pub(super) amount: u32,
}

#[derive(Default)]
pub(super) struct Blocks {
    pub(super) blocks: Vec<Block>,
    additions: Vec<Addition>,
}

impl Blocks {
    pub(super) fn new(operators: &[Operator]) -> Self {
        let mut folded = Self::default();
        let mut open_blocks = Vec::new();
        let mut start = 0;
        loop {
            let index = folded.blocks.len();
            let mut block = folded.fold_run(operators, start);
            start += block.length as usize + 1;
            block.exit = match operators.get(start - 1) {
                None => Exit::End,
                Some(Operator::Output) => Exit::Output,
                Some(Operator::Input) => Exit::Input,
                Some(Operator::Open) => {
                    open_blocks.push(index);
                    Exit::Open { after: 0 }
                }
                Some(_) => {
                    let open = open_blocks.pop().expect("the parser pairs brackets");
                    let shortcut = (open + 1 == index).then(|| folded.shortcut(&block));
                    let (after, body) = (index as u32 + 1, open as u32 + 1);
                    folded.blocks[open].exit = shortcut.flatten().unwrap_or(Exit::Open { after });
                    match folded.blocks[open].exit {
                        Exit::Multiply { factor } => Exit::MultiplyRest { factor },
                        _ => Exit::Close { body },
                    }
                }
            };
            folded.blocks.push(block);
            if start > operators.len() {
                return folded;
            }
        }
    }

    #[inline]
    pub(super) fn additions(&self, block: &Block) -> &[Addition] {
        &self.additions[block.additions.start as usize..block.additions.end as usize]
    }

    fn fold_run(&mut self, operators: &[Operator], start: usize) -> Block {
        let first = self.additions.len();
        let (mut offset, mut lowest, mut highest, mut length) = (0, 0, 0, 0);
        for operator in &operators[start..] {
            match operator {
                Operator::Right => offset += 1,
                Operator::Left => offset -= 1,
                Operator::Increment => self.add(first, offset, 1),
                Operator::Decrement => self.add(first, offset, u32::MAX),
                _ => break,
            }
            lowest = offset.min(lowest);
            highest = offset.max(highest);
            length += 1;
        }
        Block {
            start: start as u32,
            length,
            left: lowest.unsigned_abs(),
            right: highest.unsigned_abs(),
            shift: offset,
            additions: first as u32..self.additions.len() as u32,
            exit: Exit::End,
        }
    }

    fn add(&mut self, first: usize, offset: i32, amount: u32) {
        match self.additions[first..].last_mut() {
            Some(last) if last.offset == offset => last.amount = last.amount.wrapping_add(amount),
            _ => self.additions.push(Addition { offset, amount }),
        }
    }

    /// The faster form of a loop whose whole body is this run.
    fn shortcut(&self, body: &Block) -> Option<Exit> {
        let additions = self.additions(body);
        if body.shift != 0 {
            return additions.is_empty().then_some(Exit::Scan);
        }
        let to_counter = additions.iter().filter(|addition| addition.offset == 0);
        let change = to_counter.fold(0, |sum, addition| addition.amount.wrapping_add(sum));
        // An even change has no inverse, and such a loop may never end.
        (change % 2 == 1).then(|| Exit::Multiply {
            factor: inverse(change).wrapping_neg(),
        })
    }
}

/// The number that makes 1 when multiplied by `odd`, modulo 2^32.
fn inverse(odd: u32) -> u32 {
    // `odd` is its own inverse in the low 3 bits, and each round of Newton's method doubles them.
    let improve = |guess: u32, _| guess.wrapping_mul(2_u32.wrapping_sub(odd.wrapping_mul(guess)));
    (0..4).fold(odd, improve)
}
