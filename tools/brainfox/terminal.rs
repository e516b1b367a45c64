//! Talking to the user: results on stdout, all else on stderr, colour only at a terminal.

use std::fmt::Display;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use brainfox_emulator::Outcome;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const GOOD: Style = AnsiColor::Green.on_default();
const BAD: Style = AnsiColor::Red.on_default().bold();
const DOUBT: Style = AnsiColor::Yellow.on_default().bold();
const REMARK: Style = AnsiColor::Cyan.on_default().bold();

/// Prints a line of results.
pub(crate) fn print(line: impl Display) -> io::Result<()> {
    writeln!(anstream::stdout(), "{line}")
}

/// Prints a script's result, with its verdict in colour.
pub(crate) fn print_outcome(outcome: &Outcome) -> io::Result<()> {
    let style = if outcome.passed() { GOOD } else { BAD };
    let text = outcome.to_string();
    let (verdict, rest) = text.split_once(' ').unwrap_or((&text, ""));
    print(format_args!("{style}{verdict}{style:#} {rest}"))
}

/// Takes a closed pipe for success, so that a command can go on to its own status.
pub(crate) fn unless_closed(printed: io::Result<()>) -> io::Result<()> {
    match printed {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        printed => printed,
    }
}

/// Prints a line on stderr. If that fails there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    writeln!(anstream::stderr(), "{line}").ok();
}

pub(crate) fn note(message: impl Display) {
    say(format_args!("{REMARK}note{REMARK:#}: {message}"));
}

pub(crate) fn warnings(messages: impl IntoIterator<Item = impl Display>) {
    for message in messages {
        say(format_args!("{DOUBT}warning{DOUBT:#}: {message}"));
    }
}

pub(crate) fn error(message: impl Display) {
    say(format_args!("{BAD}error{BAD:#}: {message}"));
}

/// A progress bar, which draws only if stderr is a terminal and clears itself when dropped.
pub(crate) fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}");
    ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
