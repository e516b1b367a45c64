//! `brainfox bench`: what each program in a folder costs, and whether its output is right.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use brainfox_languages::Options;
use rayon::prelude::*;

use super::Status;
use super::flags::{DialectArg, EngineArgs, one_of, parse_seconds};
use crate::bench::{self, Case, Row, Table};
use crate::engines::{Engine, Job, Report};
use crate::terminal;

/// Measure every program in a folder, in M-cycles a step
#[derive(clap::Args)]
#[command(after_help = "\
Each program makes one pass over NAME.in, if there is one. Its output must equal NAME.out or, with
no such file, the host engine's. An index.tsv with the column `name` may give `stop_after_bytes`
for endless programs, and `baseline_m_cycles` for a ratio.

Examples:
  brainfox bench assets/samples
  brainfox bench programs --engine compiled --max-ratio 1.4")]
pub(crate) struct Args {
    /// The folder of programs
    folder: PathBuf,
    /// What runs them [default: cartridge for brainfuck and brainfox, else compiled]
    #[arg(long, ignore_case = true, value_parser = one_of(Engine::CHOICES))]
    engine: Option<Engine>,
    #[command(flatten)]
    dialect: DialectArg,
    /// Take only the programs whose names contain this
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        hide_default_value = true
    )]
    filter: String,
    /// Stop a program after this many bytes, unless index.tsv or NAME.out says more
    #[arg(long, value_name = "N", default_value_t = 65536)]
    max_output: u64,
    /// Fail a program after this many emulated seconds (real ones on host)
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = parse_seconds)]
    timeout: Duration,
    /// Fail if the geometric mean of the ratios to the baseline is above this
    #[arg(long, value_name = "RATIO")]
    max_ratio: Option<f64>,
    #[command(flatten)]
    emulator: EngineArgs,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let cases = bench::load_all(&args.folder, &args.filter, args.dialect.get())?;
    let progress = terminal::progress(cases.len());
    let measure = |case| args.measure(case).inspect(|_| progress.inc(1));
    let results: Result<Vec<_>> = cases.par_iter().with_max_len(1).map(measure).collect();
    progress.finish_and_clear();

    let mut table = Table::new(args.engine == Some(Engine::Host));
    let mut right = 0;
    for (case, (row, report)) in cases.iter().zip(results?) {
        report.faults(&case.program).for_each(terminal::error);
        if report.succeeded() {
            right += 1;
            table.push(row);
        }
    }
    let summary = format!("{table}\n{right} of {} outputs are right", cases.len());
    terminal::unless_closed(terminal::print(summary))?;
    Ok(Status::of(
        args.is_fast_enough(&table) && right == cases.len(),
    ))
}

impl Args {
    fn measure(&self, case: &Case) -> Result<(Row, Report)> {
        let mut options = Options::default();
        options.max_output = Some(case.output_limit(self.max_output));
        options.timeout = Some(self.timeout);
        let job = Job {
            program: &case.program,
            engine: self.engine.unwrap_or(if case.program.has_slots() {
                Engine::Cartridge
            } else {
                Engine::Compiled
            }),
            options,
            machine: self.emulator.config(),
            cartridge: self.emulator.cartridge()?,
        };
        case.measure(job)
    }

    fn is_fast_enough(&self, table: &Table) -> bool {
        let complaint = match (table.mean_ratio(), self.max_ratio) {
            (Some(mean), Some(most)) if mean > most => {
                format!("the mean ratio is {mean:.3}, which is above {most}")
            }
            (None, Some(_)) => "--max-ratio needs M-cycles and a baseline in index.tsv".into(),
            _ => return true,
        };
        terminal::error(complaint);
        false
    }
}
