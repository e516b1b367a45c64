//! `brainfox run`: one program, with stdin as its input and stdout as its output.

use std::io::{self, BufWriter};
use std::time::Duration;

use anyhow::{Result, ensure};
use brainfox_languages::{CellBits, Options};

use super::Status;
use super::flags::{EngineArgs, EofArg, ProgramArgs, one_of, parse_seconds};
use crate::choices::Choices;
use crate::engines::{Engine, Job, Report, stdin, wrap_note};
use crate::program::Program;
use crate::terminal;

const CELL_BITS: Choices<CellBits> = Choices(&[
    (CellBits::Eight, "8", "As on the cartridge"),
    (CellBits::Sixteen, "16", "From 0 to 65,535"),
    (CellBits::ThirtyTwo, "32", "From 0 to 4,294,967,295"),
]);

/// Run a program, with stdin as its input and stdout as its output
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  brainfox run hello.b
  echo 360 | brainfox run factor.b --stats
  brainfox run endless.b --engine host --max-output 100
  brainfox run digits.b --engine host --cell-bits 16
  brainfox run big.b --engine compiled --cells 30000 --eof 0")]
pub(crate) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// What runs it [default: cartridge for brainfuck and brainfox, else host]
    #[arg(long, ignore_case = true, value_parser = one_of(Engine::CHOICES))]
    engine: Option<Engine>,
    /// Run it this many times over, keeping its memory
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    passes: u64,
    /// Stop, with status 0, after this many bytes
    #[arg(long, value_name = "N")]
    max_output: Option<u64>,
    /// Stop, with status 1, after this many emulated seconds (real ones on host)
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    eof: EofArg,
    /// Tape length of brainfuck and brainfox, on host and compiled [default: 5000]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=Options::MAX_CELLS as i64))]
    cells: Option<u32>,
    /// Cell width of brainfuck and brainfox, on host
    #[arg(long, value_name = "N", default_value = "8", value_parser = one_of(CELL_BITS))]
    cell_bits: CellBits,
    /// End stderr with a line of JSON that has m_cycles and output_bytes
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    emulator: EngineArgs,
    /// Show on stderr the M-cycles spent in each routine
    #[arg(long)]
    profile: bool,
    /// Show on stderr the routines that never ran
    #[arg(long)]
    coverage: bool,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let program = args.program.load()?;
    let job = args.job(&program)?;
    let deadline = args.timeout.filter(|_| job.engine == Engine::Host);
    let output = BufWriter::new(io::stdout().lock());
    let report = wrap_note::execute(&job, stdin::open(deadline), output)?;

    if let Some((profile, coverage)) = &report.trace {
        if args.profile {
            terminal::say(profile);
        }
        if args.coverage {
            terminal::say(coverage);
        }
    }
    report.faults(&program).for_each(terminal::error);
    if args.stats {
        terminal::say(stats(&report));
    }
    Ok(Status::of(report.succeeded()))
}

impl Args {
    fn job<'a>(&self, program: &'a Program) -> Result<Job<'a>> {
        let engine = self.engine.unwrap_or(Engine::default_for(program));
        let mut options = Options::default();
        options.passes = self.passes;
        options.max_output = self.max_output;
        options.timeout = self.timeout;
        options.eof = self.eof.get();
        options.cells = self.cells.map_or(options.cells, |cells| cells as usize);
        options.cell_bits = self.cell_bits;
        let mut machine = self.emulator.config();
        machine.trace = self.profile || self.coverage;

        if options.cell_bits != CellBits::Eight {
            ensure!(
                program.has_slots(),
                "--cell-bits is for brainfuck and brainfox; {} sets the width of its own cells",
                program.dialect
            );
            ensure!(
                engine == Engine::Host,
                "a cell on the Game Boy always has 8 bits\n\
                 help: use --cell-bits with --engine host"
            );
        }
        let cells = Options::default().cells;
        ensure!(
            engine != Engine::Cartridge || options.cells == cells,
            "the cartridge's tape is always {cells} cells long\n\
             help: use --cells with --engine host or compiled"
        );
        ensure!(
            engine != Engine::Host || !(machine.checks || machine.trace),
            "--strict, --profile and --coverage watch the emulator\n\
             help: use them with --engine cartridge or compiled"
        );
        if !program.has_slots() && (self.cells.is_some() || options.eof != Default::default()) {
            let dialect = program.dialect;
            terminal::note(format_args!("--cells and --eof do nothing in {dialect}"));
        }
        Ok(Job {
            program,
            engine,
            options,
            machine,
            cartridge: self.emulator.cartridge()?,
        })
    }
}

fn stats(report: &Report) -> String {
    let m_cycles = report.m_cycles.map_or("null".into(), |n| n.to_string());
    let steps = report.steps.map(|steps| format!(",\"steps\":{steps}"));
    let (bytes, steps) = (report.output_bytes, steps.unwrap_or_default());
    format!("{{\"m_cycles\":{m_cycles},\"output_bytes\":{bytes}{steps}}}")
}
