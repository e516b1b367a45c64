//! What is common to the dialects: names, streaming, state and limits.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::time::Duration;

use brainfox_languages::Dialect::{self, Bfpp, Brainbox2d, Braincube, Brainfuck, Growing};
use brainfox_languages::{Ending, Error, Interpreter, Options, RunErrorKind};

use crate::{after, bounded, output};

/// A program in each dialect that prints for ever, and one that silently spins.
const ENDLESS: [(Dialect, &str, &str); 5] = [
    (Brainfuck, "+[.]", "+[]"),
    (Growing, "+[.]", "+[]"),
    (Brainbox2d, ".", " "),
    (Braincube, "~p~p(+)(p)[p(')]", "(99999999999999999999)()"),
    (Bfpp, "+[~]", "+[]"),
];

#[track_caller]
fn failure(dialect: Dialect, options: Options, text: &str, output: impl Write) -> RunErrorKind {
    match Interpreter::with_options(dialect, options).execute(text, io::repeat(b'1'), output) {
        Err(Error::Run(error)) => error.kind,
        other => panic!("expected a run error from {text}, got {other:?}"),
    }
}

#[test]
fn dialects_are_known_by_name_and_extension_in_either_case() {
    for &dialect in Dialect::ALL {
        assert_eq!(dialect.name().to_uppercase().parse(), Ok(dialect));
        for extension in dialect.extensions() {
            let path = format!("a.b/c.{}", extension.to_uppercase());
            assert_eq!(Dialect::from_path(path), dialect);
        }
    }
    assert_eq!(Dialect::from_path("notes.txt"), Brainfuck);
    assert_eq!(Dialect::from_path("-"), Brainfuck);
    let error = "cobol".parse::<Dialect>().unwrap_err();
    assert!(error.to_string().contains("brainbox2d, braincube"));
}

#[test]
fn state_carries_over_until_reset() {
    let mut machine = after(Brainfuck, "++>");
    machine.execute("+", io::empty(), io::sink()).unwrap();
    machine.execute("+[", io::empty(), io::sink()).unwrap_err();
    assert_eq!(
        (&machine.tape()[..2], machine.pointer().x),
        (&[2, 1][..], 1)
    );
    machine.reset();
    machine.execute("+", io::empty(), io::sink()).unwrap();
    assert_eq!(
        (&machine.tape()[..2], machine.pointer().x),
        (&[1, 0][..], 0)
    );
}

#[test]
fn a_program_of_another_dialect_is_refused() {
    let program = Bfpp.parse("+").unwrap();
    let result = Interpreter::new(Growing).run(&program, io::empty(), io::sink());
    assert!(matches!(
        result.unwrap_err().kind,
        RunErrorKind::WrongDialect(Bfpp)
    ));
}

/// A terminal that logs reads as `?` and flushes as `|`.
struct Terminal<'a>(&'a RefCell<Vec<u8>>);

impl Read for Terminal<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().push(b'?');
        buffer[0] = b'a';
        Ok(1)
    }
}

impl Write for Terminal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write_all(b"|")
    }
}

#[test]
fn output_is_flushed_before_a_read_and_during_a_long_computation() {
    let log = RefCell::default();
    let mut machine = Interpreter::new(Brainfuck);
    let text = ",.+.,.>-[>-[>-[-]<-]<-]<.";
    machine
        .execute(text, Terminal(&log), Terminal(&log))
        .unwrap();
    assert_eq!(*log.borrow(), b"?ab|?a|a|");
}

#[test]
fn input_that_is_not_asked_for_stays_in_the_reader() {
    let mut input = &b"abc"[..];
    Interpreter::new(Brainfuck)
        .execute(",", &mut input, io::sink())
        .unwrap();
    assert_eq!(input, b"bc");
}

#[test]
fn reading_ahead_gives_the_same_bytes() {
    let input: Vec<u8> = (1..=255).cycle().take(20_000).collect();
    let mut options = Options::default();
    options.read_ahead = true;
    let mut printed = Vec::new();
    let mut machine = Interpreter::with_options(Brainfuck, options);
    machine
        .execute(",[.[-],]", &input[..], &mut printed)
        .unwrap();
    assert_eq!(printed, input);
}

#[test]
fn the_output_limit_is_exact() {
    for (dialect, prints, _) in ENDLESS {
        for limit in [0, 7] {
            let mut options = bounded();
            options.max_output = Some(limit);
            let mut machine = Interpreter::with_options(dialect, options);
            let mut printed = Vec::new();
            let ending = machine.execute(prints, io::empty(), &mut printed);
            assert_eq!(ending.unwrap(), Ending::OutputLimit);
            assert_eq!(
                (printed.len() as u64, machine.output_bytes()),
                (limit, limit)
            );
        }
    }
}

#[test]
fn endless_programs_meet_the_limits_on_steps_and_time() {
    let (mut few_steps, mut no_time) = (Options::default(), Options::default());
    few_steps.max_steps = Some(1000);
    no_time.timeout = Some(Duration::from_millis(1));
    for (dialect, _, spins) in ENDLESS {
        let kind = failure(dialect, few_steps.clone(), spins, io::sink());
        assert!(matches!(kind, RunErrorKind::StepLimit(1000)));
        let kind = failure(dialect, no_time.clone(), spins, io::sink());
        assert!(matches!(kind, RunErrorKind::Timeout(_)));
    }
    no_time.passes = u64::MAX;
    for (dialect, takes_no_steps) in [(Brainfuck, ""), (Braincube, "~p~p(;)")] {
        let kind = failure(dialect, no_time.clone(), takes_no_steps, io::sink());
        assert!(matches!(kind, RunErrorKind::Timeout(_)));
    }
}

#[test]
fn a_writer_that_fails_ends_the_run() {
    for (dialect, prints, _) in ENDLESS {
        let kind = failure(dialect, Options::default(), prints, &mut [0; 3][..]);
        assert!(matches!(kind, RunErrorKind::Output(_)));
    }
}

#[test]
fn runaway_programs_meet_the_memory_limit() {
    for (dialect, text) in [
        (Growing, "+[>+]"),
        (Brainbox2d, "+d"),
        (Brainbox2d, "+["),
        (Braincube, "~p~p(+)(p)[p(>+)]"),
        (Braincube, "~p~p(+)(p)[p(X-)]"),
        (Braincube, "~p~p(\")"),
        (Bfpp, "{0}0"),
        (Bfpp, "+{(0)}0"),
    ] {
        let mut options = bounded();
        options.max_memory = 10_000;
        let kind = failure(dialect, options, text, io::sink());
        assert!(matches!(kind, RunErrorKind::MemoryLimit(10_000)), "{text}");
    }
}

#[test]
fn zero_cells_take_no_memory() {
    for (dialect, text) in [(Brainbox2d, "+-d"), (Braincube, "~p~(99999)(p(+-X))")] {
        let mut options = Options::default();
        (options.max_memory, options.max_steps) = (1000, Some(20_000));
        let kind = failure(dialect, options, text, io::sink());
        assert!(matches!(kind, RunErrorKind::StepLimit(_)), "{text}");
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let nested = |start: &str, open: &str, middle: &str, close: &str| {
        [start, &open.repeat(50_000), middle, &close.repeat(50_000)].concat()
    };
    for (dialect, text) in [
        (Brainfuck, nested("+", "[", ".-", "]")),
        (Bfpp, nested("+", "[", ".-", "]")),
        (Bfpp, nested("+.", "{", "", "}")),
        (Braincube, nested("~p~p(+)", "(p)(", "p(.)", ")")),
    ] {
        assert_eq!(output(dialect, &text, b""), [1]);
    }
}

#[test]
fn a_ragged_rectangle_is_not_filled_in() {
    let text = ["+.!", &" ".repeat(200_000), &"\n".repeat(200_000)].concat();
    assert_eq!(output(Brainbox2d, &text, b""), [1]);
}
