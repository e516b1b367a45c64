//! Limits on emulated cycles, which are exact.

use brainfox_emulator::{Buttons, Model};
use brainfox_test_support::moves;

use super::plain::Plain;
use super::run::Run;
use crate::cartridge::{FRAME, SECOND};

const SLOTS: usize = 7200;

fn start(program: &str) -> Run<'static> {
    Run::start(program, &[], Model::Dmg, 0)
}

/// `unit` as often as fits between `head` and `tail`.
fn filled(head: &str, unit: &str, tail: &str) -> String {
    let count = (SLOTS - head.len() - tail.len()) / unit.len();
    format!("{head}{}{tail}", unit.repeat(count))
}

/// M-cycles a step once a program has settled: over 100,000 steps, after as many.
fn cycles_a_step(program: &str) -> f64 {
    let mut plain = Plain::new(&[]);
    let mut run = start(program);
    let [(steps, m_cycles), (end_steps, end_m_cycles)] = [(); 2].map(|()| {
        let goal = plain.steps + 100_000;
        loop {
            plain = plain.after(program, 1_000_000).expect("the pass ends");
            let m_cycles = run.next_pass().m_cycles;
            if plain.steps >= goal {
                return (plain.steps, m_cycles);
            }
        }
    });
    (end_m_cycles - m_cycles) as f64 / (end_steps - steps) as f64
}

#[test]
fn no_overflowing_program_costs_over_40_cycles_a_step() {
    let counted = |unit| filled("++++++++[>", unit, "<-]");
    let programs = [
        ("taken branches", counted("+[>+<[-]]")),
        ("short loops", counted("++[>[-]<-]")),
        ("skipped loops", counted(">[>]<[<]")),
        ("skipped multiplies", counted(">[->+<]<[->+<]")),
        ("multiplies", counted("+++[->+>+<<]>[-<+>]<[-]")),
        ("switches", counted("++[-[-[-[->+<]]]]")),
        ("spaces", counted("+ [ > [ < ] < - ] ")),
        ("wide spaces", counted("+[>[<]            <-]            ")),
        ("skips in a row", filled("", ">[][][] [][.]", "")),
        ("straight code", filled("", "+>++>-<<<", "")),
        ("skips round the ring", filled("", ">[>]", "")),
        ("multiplies round the ring", filled("", ">[->+<]", "")),
        (
            "long skips round the ring",
            filled("", ">[>[>]>[>]>[>]>[.]]", ""),
        ),
    ];
    let costs = programs.map(|(name, program)| (name, cycles_a_step(&program)));
    assert!(costs.iter().all(|(_, cost)| *cost <= 40.0), "{costs:#?}");
}

#[test]
fn a_hot_loop_in_an_overflowing_program_runs_as_native_code() {
    let cost = cycles_a_step(&filled("-[>-[>+>[>]<<-]<-]>>>", ">[>]<[<]", ""));
    assert!(cost < 8.0, "{cost}");
}

#[test]
fn a_tape_that_grows_first_leaves_room_for_a_hot_loop() {
    for skips in [400, 450, 500, 550] {
        let program = ">[>]".repeat(skips) + &moves(-300 - skips as isize) + "-[>-[>+>[>]<<-]<-]";
        let plain = Plain::new(&[]).after(&program, u64::MAX).expect("it ends");
        let cost = start(&program).next_pass().m_cycles as f64 / plain.steps as f64;
        assert!(cost < 8.0, "{skips}: {cost}");
    }
}

#[test]
fn going_round_the_ring_is_no_cliff() {
    let cost = cycles_a_step(&format!("+{}", moves(999)));
    assert!(cost < 15.0, "{cost}");
}

#[test]
fn a_color_runs_at_double_speed() {
    let [dmg, cgb] = [Model::Dmg, Model::Cgb].map(|model| {
        let mut run = Run::start("-[>-[>+[-]<--+]<-]", &[], model, 0);
        let before = run.machine.elapsed();
        run.next_pass();
        (run.machine.elapsed() - before).as_secs_f64()
    });
    assert!((1.95..2.05).contains(&(dmg / cgb)), "{dmg} s, {cgb} s");
}

#[test]
fn hello_world_is_on_screen_within_6_frames() {
    let mut run = start(
        "++++++++++[>+++++++>++++++++++>+++>+<<<<-]>++.>+.+++++++..+++.>++.\
         <<+++++++++++++++.>.+++.------.--------.>+.>.[]",
    );
    run.machine.set_breakpoints([]);
    run.machine.run_frames(3);
    assert!(run.machine.text().contains("Hello World!"));
}

/// Units that are slow to check or to compile.
const BULKY: [&str; 7] = [
    "+>",
    "[]",
    "+[[[[-]]]]",
    ",[[[[[[]]]]]]",
    ">[-<+++++>]",
    " ",
    ">[>]",
];

#[test]
fn full_programs_start_within_an_eighth_of_a_second() {
    let starts = BULKY.map(|unit| start(&filled(".", unit, "")).next_output());
    assert!(starts.iter().all(|it| *it < SECOND / 8), "{starts:?}");
}

#[test]
fn no_compilation_takes_a_second_and_a_half() {
    for unit in BULKY {
        // The inner loop repeats, so the outer one is compiled before it prints.
        let m_cycles = start(&filled("+[+[>[-]<-].", unit, "]")).next_output();
        assert!(m_cycles < SECOND * 3 / 2, "{unit}: {m_cycles}");
    }
}

#[test]
fn code_that_runs_once_or_never_is_not_compiled() {
    // As generators write it: each letter from nothing, and a branch that is not taken.
    let letter = "[-]>[-]++++++++[<++++++++>-]<+.>[>>>>[-]<<<<[->>>>+<<<<]>>+++[<+>-]<<<.>]<";
    let m_cycles = start(&filled("", letter, "")).next_pass().m_cycles;
    assert!(m_cycles < SECOND / 4, "{m_cycles}");
}

#[test]
fn a_ladder_takes_all_its_rungs_at_once() {
    let ladder = "[->+<".repeat(100) + "[-]" + &"]".repeat(100);
    let cost = cycles_a_step(&format!("-[>-{ladder}<-]"));
    assert!(cost < 0.11, "{cost}");
}

#[test]
fn a_slow_compilation_shows_that_it_is_busy() {
    for unit in ["+>", ",[[[[[[]]]]]]"] {
        // The whole program is compiled for its second pass.
        let mut run = start(&filled(".", unit, ""));
        run.next_pass();
        run.machine.run_frames(12);
        assert!(run.machine.text().contains("COMPILING"), "{unit}");
        run.next_output();
        run.machine.run_frames(2);
        assert!(!run.machine.text().contains("COMPILING"), "{unit}");
    }
}

#[test]
fn the_console_takes_6000_bytes_a_second_of_any_kind() {
    for byte in [b'A', b'\n', b'\t', 8, 12, 13, 0, 200] {
        let mut run = start(&("+".repeat(byte.into()) + ">+[<.>]"));
        let first = run.next_output();
        let last = (0..2000).map(|_| run.next_output()).last().expect("2000");
        let rate = 2000 * SECOND / (last - first);
        assert!(rate >= 6000, "byte {byte}: {rate} a second");
    }
}

#[test]
fn start_stops_anything_within_10_frames() {
    let endless = ["+[]".into(), "+[>+]".into(), filled("", "+[[>]]", "")];
    for program in endless {
        for delay in [FRAME, 30 * FRAME, 100 * FRAME] {
            let mut run = start(&program);
            run.machine.set_breakpoints([]);
            run.machine.run_cycles(delay);
            run.machine.set_buttons(Buttons::START);
            run.machine.run_frames(10);
            assert!(run.machine.text().contains(&program[..3]), "{delay}");
        }
    }
}
