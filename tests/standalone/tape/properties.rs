//! Compiled programs agree with the host engine.

use brainfox_languages::{Dialect, Eof, Error, RunError, RunErrorKind, slots};
use brainfox_test_support::{moves, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{Job, programs};

const PIECES: usize = 60;
const MAX_STEPS: u64 = 100_000;
/// How many cells around the pointer a program prints at its end.
const CELLS_SHOWN: usize = 200;

struct Dice(TestRunner);

impl Dice {
    fn roll<T>(&mut self, strategy: &impl Strategy<Value = T>) -> T {
        strategy.new_tree(&mut self.0).unwrap().current()
    }
}

fn try_programs(seed: u64, cases: u32, dialect: Dialect, cells: impl Strategy<Value = usize>) {
    let config = seeded(seed, cases);
    let cases = config.cases as usize;
    let mut dice = Dice(TestRunner::new(config));
    for case in 0..cases {
        let mut job = Job {
            dialect,
            input: dice.roll(&vec(any::<u8>(), 0..40)),
            model: Some(["dmg", "cgb"][case % 2]),
            ..Job::default()
        };
        job.options.cells = dice.roll(&cells);
        job.options.passes = dice.roll(&select(&[1, 1, 2, 3][..]));
        if dialect != Dialect::Growing {
            job.options.eof = dice.roll(&select(&[Eof::Keep, Eof::Store(0), Eof::Store(255)][..]));
        }
        write_program(&mut job, &mut dice);
        if dialect == Dialect::Brainfox {
            job.text = slots::to_text(job.text.replace('.', ". ").as_bytes());
        }
        job.assert_engines_agree();
    }
}

/// Adds random pieces, leaving out each one that would make the program run long or for ever.
fn write_program(job: &mut Job, dice: &mut Dice) {
    let pieces = programs::piece(job.options.cells);
    let shown = job.options.cells.min(CELLS_SHOWN);
    let ending = moves(shown as isize / -2) + &".>".repeat(shown);
    let mut trial = job.clone();
    trial.options.max_steps = Some(MAX_STEPS);
    for _ in 0..PIECES {
        let longer = job.text.clone() + &dice.roll(&pieces);
        trial.text = longer.clone() + &ending;
        let (machine, output, ended) = trial.on_host();
        let is_cut_short = matches!(
            ended,
            Err(Error::Run(RunError {
                kind: RunErrorKind::StepLimit(_),
                ..
            }))
        );
        let grew_far = job.dialect == Dialect::Growing && machine.tape().len() > 30_000;
        if !is_cut_short && !grew_far && output.len() < 2000 {
            job.text = longer;
        }
    }
    job.text += &ending;
}

#[test]
fn on_the_default_tape() {
    try_programs(1, 8, Dialect::Brainfuck, Just(5000));
}

#[test]
fn on_tiny_tapes() {
    let cells = prop_oneof![1..8_usize, 8..300_usize, 1020..1024_usize];
    try_programs(2, 6, Dialect::Brainfuck, cells);
}

#[test]
fn on_tapes_that_have_to_turn_often() {
    try_programs(3, 6, Dialect::Brainfox, 1024..1600_usize);
}

#[test]
fn on_tapes_around_and_past_the_size_of_wram() {
    let cells = select(&[7936, 7937, 8192, 8193, 12_345, 30_000, 65_535, 65_536][..]);
    try_programs(4, 6, Dialect::Brainfuck, cells);
}

#[test]
fn on_the_growing_tape() {
    try_programs(5, 6, Dialect::Growing, Just(300));
}
