//! Flags that more than one command takes.

mod hardware;
mod harness;
mod html;
mod program;
mod settings;

use std::time::Duration;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub(super) use self::hardware::{CoreArg, EngineArgs, HardwareArgs};
pub(super) use self::harness::{HarnessArgs, JobsArg};
pub(super) use self::html::HtmlArg;
pub(super) use self::program::{DialectArg, EofArg, ProgramArgs};
pub(super) use self::settings::{ConsoleArgs, SettingsArgs};
use crate::choices::Choices;

/// Parses a flag's word, and lists the choices in its help.
pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    let words = choices
        .0
        .iter()
        .map(|&(_, word, help)| PossibleValue::new(word).help(help));
    PossibleValuesParser::new(words)
        .try_map(move |word| choices.find(&word).context("no such choice"))
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.context("give a number of seconds above 0, such as 2.5")
}
