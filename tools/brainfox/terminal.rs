//! Talking to the user: results on stdout, all else on stderr, colour only at a terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use brainfox_emulator::{Exploration, Outcome};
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

/// Prints what exploring found, with each line's verdict in colour.
pub(crate) fn print_exploration(found: &Exploration) -> io::Result<()> {
    found.to_string().lines().try_for_each(|line| {
        let (word, rest) = line.split_at(line.find(' ').unwrap_or(0));
        let style = match word {
            "CRASH" | "HANG" | "FAULT" => BAD,
            "advice" => DOUBT,
            _ => Style::new(),
        };
        print(format_args!("{style}{word}{style:#}{rest}"))
    })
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

/// Shows how far a long task has got: as a bar at a terminal, and in a log as a line now and then.
pub(crate) struct Meter {
    bar: ProgressBar,
    last_line: Mutex<Instant>,
}

impl Meter {
    const LINE_INTERVAL: Duration = Duration::from_secs(10);

    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {wide_msg}");
        Self {
            bar: progress(100).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
            last_line: Mutex::new(Instant::now()),
        }
    }

    /// `share` is from 0 to 1.
    pub(crate) fn show(&self, task: &str, share: f64, news: &str) {
        let percent = (100.0 * share).min(100.0) as u64;
        let line = format!("{task} {percent}%  {news}");
        if !self.bar.is_hidden() {
            self.bar.set_position(percent);
            self.bar.set_message(line);
        } else if let Ok(mut last_line) = self.last_line.lock()
            && last_line.elapsed() >= Self::LINE_INTERVAL
        {
            *last_line = Instant::now();
            say(line.trim_end());
        }
    }
}
