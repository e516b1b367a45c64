//! `brainfox explore`: plays a game with no script, to find its faults.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use brainfox_emulator::{Exploration, ExploreOptions, Explorer, Machine, Progress};

use super::Status;
use super::flags::{HarnessArgs, HtmlArg, JobsArg};
use crate::cartridge::{self, scripts};
use crate::terminal;

/// A year, which is some days of real time.
const MAX_BUDGET: Duration = Duration::from_secs(365 * 24 * 3600);

/// Play any ROM with no script, and write a script for each fault found
#[derive(clap::Args)]
#[command(after_help = "\
Ctrl+C ends the search and keeps what it has found. The status is 1 if there is a fault.

Examples:
  brainfox explore game.gb
  brainfox explore game.gb --budget 20m --model dmg,cgb --html report.html
  brainfox explore game.gb --from level3.joy --seed 7 -o found")]
pub(crate) struct Args {
    /// The game
    rom: PathBuf,
    /// Where the scripts and the picture of the screens go [default: NAME-explored, for NAME.gb]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// How much emulated time to search for on each model: 90s, 20m, 3h [default: 8h]
    #[arg(long, value_name = "TIME", value_parser = parse_budget)]
    budget: Option<Duration>,
    /// Chooses the presses and the noise at power-on
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Start where this script ends
    #[arg(long, value_name = "SCRIPT")]
    from: Option<PathBuf>,
    #[command(flatten)]
    harness: HarnessArgs,
    #[command(flatten)]
    html: HtmlArg,
    #[command(flatten)]
    jobs: JobsArg,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let page = args.html.path()?;
    let mut options = scripts::options();
    options.rom = Some(cartridge::load(&args.rom)?);
    options.pictures = page.is_some();
    args.harness.apply(&mut options);
    let mut how = ExploreOptions::default();
    how.folder = args.output.clone();
    how.budget = args.budget.unwrap_or(how.budget);
    how.seed = args.seed;
    how.from = args.from.clone();

    // Ctrl+C is caught before any file is made. One that comes early waits in the channel.
    let (signal, signals) = mpsc::channel();
    ctrlc::set_handler(move || signal.send(()).unwrap_or_default())?;
    let explorer = Arc::new(Explorer::new(&args.rom, &options, &how)?);
    terminal::warnings(explorer.warnings());
    let interrupted = Arc::clone(&explorer);
    thread::spawn(move || signals.iter().for_each(|()| interrupted.interrupt()));
    let pool = args.jobs.pool(Explorer::MAX_THREADS)?;
    let found = pool.install(|| run_with_progress(&explorer))?;

    found.notes.iter().for_each(terminal::note);
    // The verdict matters more than whether anyone still reads it.
    terminal::unless_closed(terminal::print_exploration(&found))?;
    if let Some(path) = page {
        found.write_html(path)?;
    }
    Ok(Status::of(found.faults.is_empty()))
}

fn run_with_progress(explorer: &Explorer) -> Result<Exploration> {
    let meter = terminal::Meter::new();
    Ok(explorer.run_with(|progress| match progress {
        Progress::Searching {
            spent,
            budget,
            code_bytes,
            faults,
            ..
        } => {
            let found = format!("bytes of code: {code_bytes}, faults: {faults}");
            meter.show("searching", spent.div_duration_f64(budget), &found);
        }
        Progress::Shrinking { done, total } if total > 0 => {
            meter.show("shrinking and confirming", done as f64 / total as f64, "");
        }
        _ => {}
    })?)
}

/// A time as a script writes it, or in minutes or hours. A bare number is seconds.
fn parse_budget(text: &str) -> Result<Duration> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[number.len()..].to_lowercase().as_str() {
        "frame" | "frames" => Some(Machine::FRAME),
        "ms" => Some(Duration::from_millis(1)),
        "" | "s" | "sec" | "second" | "seconds" => Some(Duration::from_secs(1)),
        "m" | "min" | "minute" | "minutes" => Some(Duration::from_secs(60)),
        "h" | "hour" | "hours" => Some(Duration::from_secs(3600)),
        _ => None,
    };
    let seconds = (number.trim().parse::<f64>().ok().zip(unit))
        .map(|(number, unit)| number * unit.as_secs_f64());
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let time = time.filter(|time| !time.is_zero() && *time <= MAX_BUDGET);
    time.context("give an emulated time above 0 and up to a year, such as 90s, 20m or 1.5h")
}
