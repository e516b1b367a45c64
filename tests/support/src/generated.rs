//! Generated cases: the same ones on every run, and as many as were asked for.

use proptest::test_runner::{Config, RngSeed};

use crate::environment::number_from;

/// How many cases to generate: `usual`, times `BRAINFOX_CASES` if that is set.
pub fn cases(usual: u32) -> u32 {
    let cases = number_from("BRAINFOX_CASES", 1).saturating_mul(usual.into());
    cases.try_into().expect("BRAINFOX_CASES is too large")
}

/// Has proptest try this many [`cases`] from a fixed seed, and write no files.
pub fn seeded(seed: u64, usual_cases: u32) -> Config {
    let usual = Config::default();
    // A longer run rejects more candidates too, and must not give up for that.
    let scale = |limit: u32| limit.saturating_mul(cases(1));
    Config {
        cases: cases(usual_cases),
        max_local_rejects: scale(usual.max_local_rejects),
        max_global_rejects: scale(usual.max_global_rejects),
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..usual
    }
}

/// Brainfuck that moves the pointer by a distance, negative to the left.
pub fn moves(distance: isize) -> String {
    if distance < 0 { "<" } else { ">" }.repeat(distance.unsigned_abs())
}
