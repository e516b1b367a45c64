//! `brainfox run`: one program, with stdin as its input and stdout as its output.

mod emulated;
mod host;
mod stdin;
mod wrap_note;

use std::io::{self, BufWriter, Read, Write};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use brainfox_emulator::{Config, Coverage, Finding, Profile, Rom};
use brainfox_languages::Options;

use crate::hardware::EngineArgs;
use crate::program::{self, EofArg, Program};
use crate::{Status, terminal};

/// Run a program, with stdin as its input and stdout as its output
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  brainfox run hello.b
  echo 360 | brainfox run factor.b --stats
  brainfox run endless.b --engine host --max-output 100
  brainfox run big.b --engine compiled --cells 30000 --eof 0")]
pub(crate) struct Args {
    #[command(flatten)]
    program: program::Args,
    /// What runs it [default: cartridge for brainfuck and brainfox, else host]
    #[arg(long, ignore_case = true)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Engine {
    /// The BrainFox cartridge, in the emulator
    Cartridge,
    /// What `compile` makes, in the emulator; needs RGBDS
    Compiled,
    /// An interpreter on this computer
    Host,
}

/// A program and how to run it.
pub(crate) struct Job<'a> {
    pub(crate) program: &'a Program,
    pub(crate) engine: Engine,
    /// The host interpreter's options, which the other engines follow too.
    pub(crate) options: Options,
    pub(crate) machine: Config,
    /// Takes the place of the embedded cartridge.
    pub(crate) cartridge: Option<Rom>,
}

/// How a run went.
#[derive(Default)]
pub(crate) struct Report {
    /// The run error or time limit that ended it, if one did.
    pub(crate) failure: Option<String>,
    pub(crate) output_bytes: u64,
    /// Counted by the emulated engines.
    pub(crate) m_cycles: Option<u64>,
    /// Counted by the host.
    pub(crate) steps: Option<u64>,
    pub(crate) findings: Vec<Finding>,
    /// Known to the host.
    pointer_wrapped: bool,
    trace: Option<(Profile, Coverage)>,
}

impl Job<'_> {
    /// An error means that the program could not start, or that a stream failed.
    pub(crate) fn execute(&self, input: impl Read, output: impl Write) -> Result<Report> {
        match self.engine {
            Engine::Host => host::run(self.program, &self.options, input, output),
            Engine::Cartridge => emulated::run_on_cartridge(self, input, output),
            Engine::Compiled => emulated::run_compiled(self, input, output),
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Status> {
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
    let status = report.show_faults(&program);
    if args.stats {
        terminal::say(report.stats());
    }
    Ok(status)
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
        let mut machine = self.emulator.config();
        machine.trace = self.profile || self.coverage;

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

impl Engine {
    pub(crate) fn default_for(program: &Program) -> Self {
        if program.has_slots() {
            Self::Cartridge
        } else {
            Self::Host
        }
    }
}

impl Report {
    /// Prints what went wrong, if anything did.
    pub(crate) fn show_faults(&self, program: &Program) -> Status {
        for finding in &self.findings {
            terminal::error(format_args!("{}: {finding}", program.name));
        }
        if let Some(failure) = &self.failure {
            // A message that starts with its line and column joins up with the name.
            let is_located = failure.starts_with(|first: char| first.is_ascii_digit());
            let gap = if is_located { "" } else { " " };
            terminal::error(format_args!("{}:{gap}{failure}", program.name));
        }
        Status::of(self.failure.is_none() && self.findings.is_empty())
    }

    fn stats(&self) -> String {
        let m_cycles = self.m_cycles.map_or("null".into(), |n| n.to_string());
        let steps = self.steps.map(|steps| format!(",\"steps\":{steps}"));
        let (bytes, steps) = (self.output_bytes, steps.unwrap_or_default());
        format!("{{\"m_cycles\":{m_cycles},\"output_bytes\":{bytes}{steps}}}")
    }
}

pub(crate) fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.context("give a number of seconds above 0, such as 2.5")
}
