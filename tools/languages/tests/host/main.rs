//! The parsers and host interpreters, through the public interface.

mod bfpp;
mod brainbox2d;
mod braincube;
mod brainfuck;
mod corpus;
mod growing;
mod library;
mod properties;
mod slots;
mod wide_cells;

use brainfox_languages::{Dialect, Error, Interpreter, Options};

/// Options under which a test that goes wrong still ends.
fn bounded() -> Options {
    let mut options = Options::default();
    options.max_steps = Some(5_000_000);
    options
}

fn attempt(dialect: Dialect, text: &str, input: &[u8]) -> (Vec<u8>, Result<Interpreter, Error>) {
    let mut interpreter = Interpreter::with_options(dialect, bounded());
    let mut output = Vec::new();
    let result = interpreter.execute(text, input, &mut output);
    (output, result.map(|_| interpreter))
}

/// What a program prints; it has to finish.
#[track_caller]
fn output(dialect: Dialect, text: &str, input: &[u8]) -> Vec<u8> {
    let (output, result) = attempt(dialect, text, input);
    result.unwrap();
    output
}

/// The machine after a program that finishes without input.
#[track_caller]
fn after(dialect: Dialect, text: &str) -> Interpreter {
    attempt(dialect, text, b"").1.unwrap()
}

/// What a program prints before its run error, and the message.
#[track_caller]
fn run_error(dialect: Dialect, text: &str, input: &[u8]) -> (Vec<u8>, String) {
    match attempt(dialect, text, input) {
        (output, Err(Error::Run(error))) => (output, error.to_string()),
        other => panic!("expected a run error, got {other:?}"),
    }
}

#[track_caller]
fn load_error(dialect: Dialect, text: &str) -> String {
    dialect.parse(text).unwrap_err().to_string()
}

#[track_caller]
fn assert_starts(message: &str, start: &str) {
    assert!(
        message.starts_with(start),
        "{message:?} is not {start:?}..."
    );
}
