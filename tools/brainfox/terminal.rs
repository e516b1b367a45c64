//! Talking to the user: results on stdout, all else on stderr, colour only at a terminal.

use std::fmt::Display;
use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};
use indicatif::ProgressBar;

const BAD: Style = AnsiColor::Red.on_default().bold();
const REMARK: Style = AnsiColor::Cyan.on_default().bold();

/// Prints a line of results.
pub(crate) fn print(line: impl Display) -> io::Result<()> {
    writeln!(anstream::stdout(), "{line}")
}

/// Prints a line on stderr. If that fails there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    writeln!(anstream::stderr(), "{line}").ok();
}

pub(crate) fn note(message: impl Display) {
    say(format_args!("{REMARK}note{REMARK:#}: {message}"));
}

pub(crate) fn error(message: impl Display) {
    say(format_args!("{BAD}error{BAD:#}: {message}"));
}

/// A progress bar, which draws only if stderr is a terminal and clears itself when dropped.
pub(crate) fn progress(length: usize) -> ProgressBar {
    ProgressBar::new(length as u64)
}
