//! `brainfox test`: runs `.joy` scripts headless.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use brainfox_emulator::{Event, Options, PageOptions, Report, Suite, Trace};

use super::Status;
use super::flags::{CoreArg, HarnessArgs, HtmlArg, JobsArg};
use crate::cartridge::{self, scripts};
use crate::terminal;

/// Run .joy scripts headless, on the BrainFox cartridge or any ROM
#[derive(clap::Args)]
#[command(after_help = "\
A script is one step a line:
  rom game.gb
  press start
  expect text \"LEVEL 1\"

Examples:
  brainfox test tests/menu.joy
  brainfox test tests --rom game.gb --strict --junit report.xml --html report.html
  brainfox test --model dmg,cgb --seed 1,2,3 --bounce --min-coverage 95")]
pub(crate) struct Args {
    /// Scripts, and folders to search [default: tests if it exists, else .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The ROM for every script [default: the script's `rom` line, else the BrainFox cartridge]
    #[arg(long, value_name = "FILE")]
    rom: Option<PathBuf>,
    /// Take only the scripts whose paths contain this
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    #[command(flatten)]
    harness: HarnessArgs,
    #[command(flatten)]
    core: CoreArg,
    /// The seeds of power-on noise to run each script with [default: 0]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    seed: Vec<u64>,
    /// Make the buttons' contacts bounce
    #[arg(long)]
    bounce: bool,
    /// Fail a script that trips a hardware check, instead of warning
    #[arg(long)]
    strict: bool,
    /// Turn the hardware checks off
    #[arg(long, conflicts_with = "strict")]
    no_checks: bool,
    /// How many SRAM images each power-cut sweep tries, or `all` [default: as the script says]
    #[arg(long, value_name = "N", value_parser = parse_sample)]
    sample: Option<usize>,
    /// Write the reference screens that are missing or differ
    #[arg(long)]
    update: bool,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    html: HtmlArg,
    /// Where pictures of failures go [default: beside the script]
    #[arg(long, value_name = "FOLDER")]
    failures: Option<PathBuf>,
    /// Show the M-cycles spent in each routine
    #[arg(long)]
    profile: bool,
    /// Show the routines that never ran
    #[arg(long)]
    coverage: bool,
    /// Like --coverage, and fail if a smaller share of the routines ran
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    min_coverage: Option<f64>,
    #[command(flatten)]
    jobs: JobsArg,
    /// Check the scripts and list them, without running any
    #[arg(long)]
    list: bool,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let suite = Suite::load(&args.paths(), &args.options()?)?;
    terminal::warnings(suite.warnings());
    if args.list {
        suite
            .paths()
            .try_for_each(|path| terminal::print(path.display()))?;
        return Ok(Status::Success);
    }
    let pool = args.jobs.pool(suite.test_count())?;
    let mut report = pool.install(|| run_with_progress(&suite));
    report.min_coverage = args.min_coverage;
    if let Some(path) = &args.junit {
        report.write_junit(path)?;
    }
    if let Some(path) = args.html.path()? {
        let mut shown = PageOptions::default();
        (shown.profile, shown.coverage) = (args.profile, args.shows_coverage());
        report.write_html(path, shown)?;
    }
    let has_routines = |trace: &Trace| !trace.coverage().run.is_empty();
    ensure!(
        args.min_coverage.is_none() || report.traces.iter().any(has_routines),
        "--min-coverage needs a .sym or .noi file beside the ROM"
    );
    report.missed_floors().iter().for_each(terminal::error);
    let status = Status::of(report.passed());
    // The verdict matters more than whether anyone still reads it.
    terminal::unless_closed(args.show(&report))?;
    Ok(status)
}

fn run_with_progress(suite: &Suite) -> Report {
    let progress = terminal::progress(suite.test_count());
    suite.run_with(|event| match event {
        Event::Finished(outcome) => {
            // If stdout has failed, it fails again at the summary.
            progress.suspend(|| terminal::print_outcome(outcome)).ok();
            progress.set_message("");
            progress.inc(1);
        }
        Event::Sweep { name, done, total } => {
            progress.set_message(format!("power cut {done}/{total} in {name}"));
        }
        _ => {}
    })
}

impl Args {
    fn paths(&self) -> Vec<PathBuf> {
        match (&self.paths[..], Path::new("tests").is_dir()) {
            ([], true) => vec!["tests".into()],
            ([], false) => vec![".".into()],
            (paths, _) => paths.to_vec(),
        }
    }

    fn options(&self) -> Result<Options> {
        let mut options = scripts::options();
        options.rom = self.rom.as_ref().map(cartridge::load).transpose()?;
        options.filter = self.filter.clone();
        self.harness.apply(&mut options);
        options.core = self.core.core;
        options.seeds = self.seed.clone();
        options.bounce = self.bounce;
        options.checks = !self.no_checks;
        options.strict = self.strict;
        options.update = self.update;
        options.sample = self.sample;
        options.pictures = self.html.path()?.is_some();
        options.failure_folder = self.failures.clone();
        options.trace = self.profile || self.shows_coverage();
        Ok(options)
    }

    fn shows_coverage(&self) -> bool {
        self.coverage || self.min_coverage.is_some()
    }

    fn show(&self, report: &Report) -> std::io::Result<()> {
        for trace in &report.traces {
            terminal::print(format_args!("\nROM \"{}\"", trace.rom().title()))?;
            if self.profile {
                terminal::print(trace.profile())?;
            }
            if self.shows_coverage() {
                terminal::print(trace.coverage())?;
            }
        }
        terminal::print(format_args!("\n{}", report.summary()))
    }
}

fn parse_sample(text: &str) -> Result<usize> {
    let count = text.parse().ok().filter(|count| *count > 0);
    let all = text.eq_ignore_ascii_case("all").then_some(usize::MAX);
    count.or(all).context("give a number above 0, or `all`")
}

fn parse_percent(text: &str) -> Result<f64> {
    let percent = text.trim_end_matches('%').parse().ok();
    let percent = percent.filter(|percent| (0.0..=100.0).contains(percent));
    percent.context("give a number from 0 to 100")
}
