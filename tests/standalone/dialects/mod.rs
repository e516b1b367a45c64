//! The dialects through the real binary: compiled cartridges, under the hardware checks, are held
//! to the host interpreters.

mod cartridges;
mod examples;
mod limits;
mod properties;
mod rules;

use std::time::Duration;

use brainfox_languages::{Dialect, Error, Interpreter, Options, RunErrorKind};
use brainfox_test_support::{Ran, Sandbox};

/// Runs a program on the `compiled` engine, under the hardware checks.
fn run(dialect: Dialect, text: &str, input: &[u8], flags: &str) -> Ran {
    let engine = "--engine compiled --strict --timeout 30";
    let line = format!("run program {engine} --dialect {dialect} {flags}");
    Sandbox::with("program", text).feed(&line, input)
}

/// How the host interpreter fares: its output, and its run error if it has one.
fn on_host(
    dialect: Dialect,
    text: &str,
    input: &[u8],
    mut options: Options,
) -> (Vec<u8>, Option<RunErrorKind>) {
    options.timeout = Some(Duration::from_secs(30));
    let mut output = Vec::new();
    match Interpreter::with_options(dialect, options).execute(text, input, &mut output) {
        Ok(_) => (output, None),
        Err(Error::Run(error)) => (output, Some(error.kind)),
        Err(error) => panic!("{error} in {text}"),
    }
}

/// Checks the output, the status and the cause of a run error. A program that the host stops at
/// the step limit is compared as far as it has printed. Returns the output.
#[track_caller]
fn assert_agree_with(dialect: Dialect, text: &str, input: &[u8], options: Options) -> Vec<u8> {
    let mut flags = format!("--passes {}", options.passes);
    let (output, mut error) = on_host(dialect, text, input, options);
    if error
        .take_if(|kind| matches!(kind, RunErrorKind::StepLimit(_)))
        .is_some()
    {
        flags += &format!(" --max-output {}", output.len());
    }
    let compiled = run(dialect, text, input, &flags).exits(error.is_some().into());
    let cause = error.map(|kind| kind.to_string()).unwrap_or_default();
    compiled.prints(&output).says(&cause);
    output
}

#[track_caller]
fn assert_agree(dialect: Dialect, text: &str, input: &[u8]) -> Vec<u8> {
    assert_agree_with(dialect, text, input, Options::default())
}

/// Checks that the cartridge stops with this message, having printed nothing that the host does
/// not. Returns the output.
#[track_caller]
fn assert_stops(dialect: Dialect, text: &str, input: &[u8], message: &str) -> Vec<u8> {
    let compiled = run(dialect, text, input, "").exits(1).says(message);
    let mut options = Options::default();
    options.max_output = Some(compiled.stdout.len() as u64);
    assert!(on_host(dialect, text, input, options).0 == compiled.stdout);
    compiled.stdout
}
