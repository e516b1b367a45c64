//! Talking to the user: results on stdout, all else on stderr, colour only at a terminal.

use std::fmt::Display;
use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};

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
