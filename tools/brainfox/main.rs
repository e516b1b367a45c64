//! The `brainfox` command.

mod bench;
mod build;
mod cartridge;
mod compile;
mod hardware;
mod hooks;
mod play;
mod program;
mod run;
mod save;
mod sources;
mod terminal;
mod test;

use std::io;
use std::process::ExitCode;

use anyhow::Result;
use brainfox_emulator::files::FileError;
use clap::{CommandFactory, Parser};

/// A Brainfuck cartridge for the Game Boy, its build tool and an emulator harness
#[derive(Parser)]
#[command(name = "brainfox", version, after_help = AFTER_HELP)]
enum Command {
    Build(build::Args),
    Rom(cartridge::RomArgs),
    Play(play::Args),
    Test(test::Args),
    Run(run::Args),
    Compile(compile::Args),
    Bench(bench::Args),
    #[command(subcommand)]
    Save(save::Command),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(brainfox completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

const AFTER_HELP: &str = "\
Examples:
  brainfox play                  Play the cartridge in a window
  brainfox rom -o brainfox.gb    Write the cartridge, ready to flash
  brainfox run hello.b           Run a program on the cartridge
  brainfox test tests/           Run every .joy script in a folder

Exit status: 0 success; 1 a test or the program failed; 2 could not start.";

/// How a command that could start has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success = 0,
    Failure = 1,
}

impl Status {
    fn of(succeeded: bool) -> Self {
        if succeeded {
            Self::Success
        } else {
            Self::Failure
        }
    }
}

const COULD_NOT_START: u8 = 2;

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            ExitCode::from(COULD_NOT_START)
        }
    }
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Build(args) => build::run(&args),
        Command::Rom(args) => cartridge::write_rom(&args),
        Command::Play(args) => play::run(&args),
        Command::Test(args) => test::run(&args),
        Command::Run(args) => run::run(&args),
        Command::Compile(args) => compile::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Save(command) => save::run(&command),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "brainfox", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end())?;
            Ok(Status::Success)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(FileError::Write { cause, .. }) => Some(cause),
        _ => error.root_cause().downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
