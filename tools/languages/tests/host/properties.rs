//! Seeded property tests. `PROPTEST_CASES` raises the number of cases.

use brainfox_languages::{Dialect, Interpreter, Options, slots};
use brainfox_test_support::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// Programs rich in the loops that the interpreter rewrites.
fn tape_program() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "+",
        "+++",
        "-",
        ">",
        ">>>",
        "<",
        "<<",
        ".",
        ",",
        "[-]",
        "[>]",
        "[<<]",
        "[><<]",
        "[->+<]",
        "[<++>>-<+++]",
        "[->>>+<<<]",
        "[--<+>]",
    ];
    let piece = select(PIECES).prop_map(String::from);
    let item = piece.prop_recursive(3, 30, 6, |inner| {
        vec(inner, 0..6).prop_map(|body| format!("[{}]", body.concat()))
    });
    vec((select(&["", "+", ">+", "<-"][..]), item), 0..12)
        .prop_map(|items| items.iter().flat_map(|(a, b)| [*a, b]).collect())
}

#[derive(Debug, Default, PartialEq)]
struct Outcome {
    finished: bool,
    output: Vec<u8>,
    tape: Vec<u8>,
    pointer: usize,
    wrapped: bool,
    steps: u64,
}

/// One operator at a time, straight from the rules.
fn run_plainly(text: &[u8], mut input: &[u8], grows: bool, options: &Options) -> Outcome {
    let tape = vec![0; if grows { 1 } else { options.cells }];
    let mut it = Outcome {
        tape,
        ..Outcome::default()
    };
    for _ in 0..options.passes {
        it.pointer = if grows { 0 } else { it.pointer };
        let mut at = 0;
        while at < text.len() {
            if Some(it.steps) == options.max_steps {
                return it;
            }
            it.steps += 1;
            let last = it.tape.len() - 1;
            let cell = &mut it.tape[it.pointer];
            match text[at] {
                b'+' => *cell = cell.wrapping_add(1),
                b'-' => *cell = cell.wrapping_sub(1),
                b'>' if it.pointer < last => it.pointer += 1,
                b'>' if grows => (it.tape, it.pointer) = ([&it.tape[..], &[0]].concat(), last + 1),
                b'>' => (it.pointer, it.wrapped) = (0, true),
                b'<' if it.pointer > 0 => it.pointer -= 1,
                b'<' => (it.pointer, it.wrapped) = (last, true),
                b'.' => it.output.push(*cell),
                b',' if input.is_empty() && grows => return it,
                b',' => *cell = *input.split_off_first().unwrap_or(cell),
                b'[' if *cell == 0 => at = partner(text, at, 1),
                b']' if *cell != 0 => at = partner(text, at, -1),
                _ => {}
            }
            at += 1;
        }
    }
    it.finished = true;
    it
}

fn partner(text: &[u8], mut at: usize, direction: isize) -> usize {
    let mut depth = 0;
    loop {
        depth += i32::from(text[at] == b'[') - i32::from(text[at] == b']');
        if depth == 0 {
            return at;
        }
        at = at.wrapping_add_signed(direction);
    }
}

/// Text made of the pieces that some parser cares about.
fn soup() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "~p~", "p(", "(p)", "(3)", "p", "~", "(", ")", "[", "]", "{", "}", "/*", "*/", "#", "0",
        "1", "+", "-", "*", "/", ">", "<", "^", "v", "X", "O", "d", "w", ".", ",", ":", ";", "\"",
        "'", "$", "|", "!", " ", "\n", "\r", "é", "\u{FEFF}", "\0",
    ];
    vec(select(PIECES), 0..30).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(1993, 256))]

    #[test]
    fn the_optimised_interpreter_agrees_with_a_plain_one(
        text in tape_program(),
        input in vec(any::<u8>(), 0..6),
        grows: bool,
        cells in prop_oneof![1..20_usize, Just(300)],
        passes in 1..4_u64,
        max_steps in 0..6000_u64,
    ) {
        let mut options = Options::default();
        (options.cells, options.passes, options.max_steps) = (cells, passes, Some(max_steps));
        let expected = run_plainly(text.as_bytes(), &input, grows, &options);
        let dialect = if grows { Dialect::Growing } else { Dialect::Brainfuck };
        let mut machine = Interpreter::with_options(dialect, options);
        let mut output = Vec::new();
        let actual = Outcome {
            finished: machine.execute(&text, &input[..], &mut output).is_ok(),
            output,
            tape: machine.tape().to_vec(),
            pointer: machine.pointer().x as usize,
            wrapped: machine.pointer_wrapped(),
            steps: machine.steps(),
        };
        prop_assert_eq!(actual, expected);
    }

    #[test]
    fn slots_survive_the_trip_through_text(runs in vec((select(&b"+-<>.,[]  "[..]), 1..8_usize), 0..80)) {
        let original: Vec<u8> = runs.iter().flat_map(|&(slot, count)| vec![slot; count]).collect();
        let text = slots::to_text(&original);
        prop_assert!(text.lines().all(|line| line.len() <= 80 && !line.ends_with(' ')));
        prop_assert_eq!(slots::from_text(Dialect::Brainfox, &text), Some(Ok(original)));
    }

    #[test]
    fn any_text_is_refused_at_a_real_place_or_runs_within_its_limits(text in soup()) {
        for &dialect in Dialect::ALL {
            match dialect.parse(&text) {
                Err(error) => {
                    let lines = text.replace("\r\n", "\n");
                    let line = lines.split(['\n', '\r']).nth(error.position.line as usize - 1);
                    let columns = line.map(|line| line.chars().count().max(1));
                    prop_assert!(Some(error.position.column as usize) <= columns, "{error}");
                }
                Ok(program) => {
                    let mut options = Options::default();
                    options.max_steps = Some(500);
                    let mut machine = Interpreter::with_options(dialect, options);
                    let _ = machine.run(&program, &b"12\n-3"[..], std::io::sink());
                    prop_assert!(machine.steps() <= 500);
                }
            }
        }
    }
}
