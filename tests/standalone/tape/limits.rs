//! The largest programs and tapes, and what happens past them.

use brainfox_languages::{CompileError, CompileOptions, Dialect};
use brainfox_test_support::{Sandbox, moves};

use super::{Job, run};

fn generate(text: &str, cells: usize) -> Result<String, CompileError> {
    let mut options = CompileOptions::default();
    options.cells = cells;
    let program = Dialect::Brainfuck.parse(text).unwrap();
    program.compile(&options).map(|assembly| assembly.text)
}

/// Code that cannot be folded away, and that leaves the pointer where it was.
fn filler(pieces: usize) -> String {
    let piece = |n: usize| {
        format!(
            ">{}[>+++<-[>>+<<[-]]]>[<+>--[-]]>[-<<+>>]<<<",
            "+".repeat(n % 7)
        )
    };
    (0..pieces).map(piece).collect()
}

#[test]
fn loops_span_the_banks_of_a_program_of_100_000_operators() {
    let (taken, skipped) = (filler(1000), filler(500));
    let text = format!(",[>>,<<{taken}>.<<[{skipped}]++[>{taken}>.<<-]>-]");
    assert!(text.len() > 100_000);
    assert!(generate(&text, 5000).unwrap().contains("BANK[4]"));
    for dialect in [Dialect::Brainfuck, Dialect::Growing] {
        let mut job = Job::new(format!(">{text}"));
        (job.dialect, job.input) = (dialect, vec![2, 7, 200]);
        job.assert_engines_agree();
    }
}

#[test]
fn a_trail_round_the_whole_ring_is_all_there() {
    for cells in [1, 2, 700, 1024, 5000, 7937, 30_000, 65_536] {
        // Counts up in every cell but one, then goes back round, printing a cell of each 499.
        let lap: String = (1..cells)
            .map(|cell| if cell % 499 == 0 { ">++" } else { ">+" })
            .collect();
        let mut job = Job::new(lap + "[-[.-]+<]<.>>.[>]<.");
        job.options.cells = cells;
        job.assert_engines_agree();
    }
}

#[test]
fn the_classic_pitfalls_are_avoided() {
    let cases: [(&str, &[u8]); 9] = [
        ("+++[>++[>+<-]<-]>>.", &[6]),
        ("[[]+.]++.", &[2]),
        ("+[--->+<]>.", &[0xAB]),
        ("++[+>+<]>.", &[0xFE]),
        ("+++[-<+>]<.", &[3]),
        ("+<+<+>>[<]+.", &[1]),
        (">>\n><<<+.", &[1]),
        ("+++,.", &[3]),
        ("", &[]),
    ];
    for (text, expected) in cases {
        assert_eq!(run(text, "", b"").stdout, expected, "{text}");
    }
}

#[test]
fn a_multiplication_keeps_its_source_over_steps_of_about_a_page() {
    let mut text = String::from(",[>]");
    for step in [-257, -256, -255, -2, 2, 255, 256, 257] {
        let (on, back) = (moves(step), moves(-step));
        text +=
            &format!(",[->+++{on}+++{back}<]>{on}.{back}.[-]<,[-<+++{on}+++{back}>]<{on}.{back}.>");
    }
    let mut job = Job::new(text);
    job.input = (1..=17).collect();
    job.assert_engines_agree();
}

#[test]
fn endless_loops_stay_endless() {
    for text in ["+[--].", "+[>+<].", "+[[]>]."] {
        let arguments = "run program.b --engine compiled --timeout 0.2";
        let ran = Sandbox::with("program.b", text).run(arguments);
        ran.exits(1).prints("").says("time limit");
    }
}

#[test]
fn deep_nesting_runs_up_to_a_limit() {
    let nest = |depth| format!("+{}.-{}+.", "[".repeat(depth), "]".repeat(depth));
    Job::new(nest(65_536)).assert_engines_agree();
    Job::new(format!("+{}.-{}.", "[>+".repeat(3000), "]<-".repeat(3000))).assert_engines_agree();
    let refusal = generate(&nest(65_537), 5000).unwrap_err().to_string();
    assert!(refusal.ends_with("the limit is 65536 loops inside one another"));
}

#[test]
fn a_program_that_no_rom_holds_is_refused() {
    let program = Dialect::Growing.parse(&",".repeat(330_000)).unwrap();
    let refusal = program.compile(&CompileOptions::default()).unwrap_err();
    assert!(refusal.to_string().ends_with("4177920 bytes of code"));
}

#[test]
fn unrolling_keeps_code_in_proportion() {
    let lines = |pieces| {
        let text = "+[[[[>]<<]>+>]<-]>".repeat(pieces);
        generate(&text, 5000).unwrap().lines().count()
    };
    assert!(lines(4000) <= 10 * lines(400));
    assert!(lines(4000) < 4000 * 200);
}

#[test]
fn the_growing_tape_wraps_over_banks_and_ends_at_its_limit() {
    let mut job = Job::new(format!(
        "+{}++{}.<.{}.",
        moves(8192),
        moves(-8193),
        moves(-8191)
    ));
    job.dialect = Dialect::Growing;
    job.assert_engines_agree();

    let full = format!("{}+{}..>.", moves(32_767), moves(-32_768));
    let ran = run(&full, "--dialect growing --strict", b"");
    ran.exits(1)
        .prints([1, 1])
        .says("the tape cannot grow past 32768 cells");
}
