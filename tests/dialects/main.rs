//! The dialects through the real binary: compiled cartridges, under the hardware checks, are held
//! to the host interpreters.

mod cartridges;
mod examples;
mod limits;
mod properties;
mod rules;

use std::{fs, time::Duration};

use assert_cmd::Command;
use brainfox_languages::{Dialect, Error, Interpreter, Options, RunErrorKind};

struct Run {
    status: Option<i32>,
    output: Vec<u8>,
    messages: String,
}

fn run(dialect: Dialect, text: &str, input: &[u8], flags: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program");
    fs::write(&path, text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_brainfox"));
    command.args(["run", "--timeout", "30", "--dialect", dialect.name()]);
    let result = command.args(flags).arg(path).write_stdin(input).output();
    let result = result.unwrap();
    Run {
        status: result.status.code(),
        output: result.stdout,
        messages: String::from_utf8_lossy(&result.stderr).into_owned(),
    }
}

const COMPILED: [&str; 3] = ["--engine", "compiled", "--strict"];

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
    let passes = options.passes.to_string();
    let (output, mut error) = on_host(dialect, text, input, options);
    let length = output.len().to_string();
    let mut flags = [&COMPILED[..], &["--passes", &passes]].concat();
    if error
        .take_if(|kind| matches!(kind, RunErrorKind::StepLimit(_)))
        .is_some()
    {
        flags.extend(["--max-output", &length]);
    }
    let compiled = run(dialect, text, input, &flags);
    let messages = compiled.messages;
    assert_eq!(compiled.status, Some(error.is_some().into()), "{messages}");
    assert!(
        compiled.output == output,
        "{:?} is not {output:?}",
        compiled.output
    );
    let cause = error.map(|kind| kind.to_string()).unwrap_or_default();
    assert!(messages.contains(&cause), "{messages} lacks {cause}");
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
    let compiled = run(dialect, text, input, &COMPILED);
    assert_eq!(compiled.status, Some(1), "{}", compiled.messages);
    assert!(compiled.messages.contains(message), "{}", compiled.messages);
    let mut options = Options::default();
    options.max_output = Some(compiled.output.len() as u64);
    assert!(on_host(dialect, text, input, options).0 == compiled.output);
    compiled.output
}
