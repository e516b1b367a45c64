//! Output, tape and pointer are those of a plain interpreter, pass after pass.

use brainfox_emulator::Model;
use brainfox_test_support::{cases, moves};
use rayon::prelude::*;

use super::generator::{Generator, Kind};
use super::plain::Plain;
use super::run::Run;
use crate::cartridge::constant;

const PASSES: usize = 3;
const LATER_PASS_STEPS: u64 = 100_000;

/// Returns whether the interpreter took part.
fn check(program: &str, input: &[u8], seed: u64) -> bool {
    check_passes(program, input, seed, PASSES)
}

fn check_passes(program: &str, input: &[u8], seed: u64, passes: usize) -> bool {
    let model = [Model::Cgb, Model::Dmg, Model::Dmg][seed as usize % 3];
    // A wide console takes the VRAM in which the interpreter may keep a table.
    let columns = match seed % 4 {
        0 => constant("SETTING_40_COLUMNS"),
        2 => constant("SETTING_80_COLUMNS"),
        _ => 0,
    };
    let mut run = Run::with_settings(program, input, columns, model, seed);
    let mut plain = Plain::new(input);
    for pass in 0..passes {
        let limit = [u64::MAX, LATER_PASS_STEPS][pass.min(1)];
        let Some(next) = plain.after(program, limit) else {
            break;
        };
        plain = next;
        let state = run.next_pass();
        let wrong_cell = state.tape.iter().zip(&plain.tape).position(|(a, b)| a != b);
        assert_eq!(
            (&run.output, state.pointer, wrong_cell),
            (&plain.output, plain.pointer, None),
            "pass {pass}, seed {seed}, input {input:?}: {program}"
        );
    }
    run.interpreted
}

/// Returns the share of the programs in which the interpreter took part.
fn check_generated(kind: Kind, usual_cases: u32) -> f64 {
    let cases = u64::from(cases(usual_cases));
    let seeds = (0..cases).into_par_iter();
    let interpreted = seeds.filter(|&seed| {
        let mut generator = Generator::new(seed, kind);
        let input = generator.input();
        check(&generator.program(&input), &input, seed)
    });
    interpreted.count() as f64 / cases as f64
}

#[test]
fn small_programs() {
    assert_eq!(check_generated(Kind::Small, 150), 0.0);
}

#[test]
fn programs_that_cross_the_seam() {
    assert!(check_generated(Kind::Roaming, 60) < 0.5);
}

#[test]
fn programs_on_a_full_tape() {
    assert!(check_generated(Kind::FullTape, 40) < 0.5);
}

#[test]
fn programs_that_overflow_the_buffer() {
    assert!(check_generated(Kind::Overflowing, 15) > 0.5);
}

#[test]
fn programs_that_the_tape_evicts() {
    assert!(check_generated(Kind::Evicted, 15) > 0.3);
}

#[test]
fn every_factor_with_several_counters() {
    for counter in ["-", "+", "-----"] {
        for factors in (1..=255).collect::<Vec<usize>>().chunks(43) {
            let statement = |&factor: &usize| {
                let add = [("+", factor), ("-", 256 - factor)][factor / 129];
                format!(",[{counter}>{}<]>>", add.0.repeat(add.1))
            };
            let program: String = factors.iter().map(statement).collect();
            check(&program, &[7; 100], 1);
        }
    }
}

#[test]
fn moves_of_every_awkward_length() {
    for distance in [
        68, 69, 70, 126, 127, 128, 129, 196, 197, 255, 256, 257, 1000,
    ] {
        for distance in [distance, -distance] {
            let (on, back) = (moves(distance), moves(-distance));
            check(&format!("+++[-{on}+{back}]{on}.[{on}]+.{back}"), &[], 1);
        }
    }
}

#[test]
fn the_deepest_nesting_compiled_and_interpreted() {
    let nest = "[>+".repeat(256) + ".-" + &"<-]".repeat(256);
    assert!(!check(&format!("+{nest}"), &[], 1));
    let filler = "+[>.]".repeat(1100);
    for seed in [1, 2] {
        assert!(check(&format!("+{nest}{filler}"), &[], seed));
    }
}

#[test]
fn more_long_skips_than_the_interpreter_remembers() {
    // A 200-way switch, entered one level deeper each time round.
    let switch = "[-".repeat(200) + &" ".repeat(140) + &"]>+<".repeat(200);
    let filler = "+[>.]".repeat(1100);
    let program = format!(
        "{}[[->+>+<<]>[-<+>]>{switch}<<-<[{filler}]>]",
        "+".repeat(199)
    );
    assert!(check(&program, &[], 1));
}

#[test]
fn skips_and_spaces_up_to_the_last_slot() {
    for ending in ["[.]", "[.]  [.]", "[.] +", "+  +", "+ +"] {
        let program = format!("{:>7200}", ">[>]".repeat(1700) + ending);
        assert!(check(&program, &[], 1));
    }
}

#[test]
fn skips_of_every_length_through_the_cache_and_the_memo() {
    for length in [0, 1, 7, 134, 135, 136, 255, 256, 3900, 4200] {
        let long = format!(">[{}]", ".".repeat(length));
        let skips = ">[>]>[]>[[.]]".repeat(200) + &long;
        let program = moves(-40) + &skips;
        for seed in [1, 2] {
            assert!(check_passes(&program, &[], seed, 12));
        }
    }
}
