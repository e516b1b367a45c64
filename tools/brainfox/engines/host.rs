//! The `host` engine.

use std::io::{self, Read, Write};

use anyhow::{Context, Result};
use brainfox_languages::{Interpreter, Options, RunErrorKind};

use super::Report;
use crate::program::Program;

pub(super) fn run(
    program: &Program,
    options: &Options,
    input: impl Read,
    output: impl Write,
) -> Result<Report> {
    let mut reading_ahead = options.clone();
    reading_ahead.read_ahead = true;
    let mut interpreter = Interpreter::with_options(program.dialect, reading_ahead);
    let error = interpreter.run(&program.parse()?, input, output).err();
    let failure = match error.map(|error| (error.to_string(), error.kind)) {
        Some((_, RunErrorKind::Input(cause))) if cause.kind() == io::ErrorKind::TimedOut => options
            .timeout
            .map(|limit| RunErrorKind::Timeout(limit).to_string()),
        Some((_, RunErrorKind::Input(cause))) => Err(cause).context("cannot read the input")?,
        Some((_, RunErrorKind::Output(cause))) => Err(cause).context("cannot write the output")?,
        other => other.map(|(message, _)| message),
    };
    Ok(Report {
        failure,
        output_bytes: interpreter.output_bytes(),
        steps: Some(interpreter.steps()),
        pointer_wrapped: interpreter.pointer_wrapped(),
        ..Report::default()
    })
}
