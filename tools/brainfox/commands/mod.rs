//! A module for each command: its flags, a call to the layers below, and its printing.

mod bench;
mod build;
mod compile;
mod completions;
mod explore;
mod flags;
#[cfg(not(feature = "sameboy"))]
mod no_window;
#[cfg(feature = "sameboy")]
mod play;
mod rom;
mod run;
mod save;
mod test;

use anyhow::Result;
use clap::{CommandFactory, Parser};

#[cfg(not(feature = "sameboy"))]
use self::no_window as play;

/// A Brainfuck cartridge for the Game Boy, its build tool and an emulator harness
#[derive(Parser)]
#[command(name = "brainfox", version, after_help = AFTER_HELP)]
pub(crate) enum Command {
    Build(build::Args),
    Rom(rom::Args),
    Play(play::Args),
    Test(test::Args),
    Explore(explore::Args),
    Run(run::Args),
    Compile(compile::Args),
    Bench(bench::Args),
    #[command(subcommand)]
    Save(save::Command),
    Completions(completions::Args),
}

const AFTER_HELP: &str = "\
Examples:
  brainfox play                  Play the cartridge in a window
  brainfox rom -o brainfox.gb    Write the cartridge, ready to flash
  brainfox run hello.b           Run a program on the cartridge
  brainfox explore game.gb       Find the faults of any game, with no script
  brainfox test tests/           Run every .joy script in a folder

Exit status: 0 success; 1 a test or the program failed; 2 could not start.";

impl Command {
    /// An error means that the command could not start.
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::Build(args) => build::run(args),
            Self::Rom(args) => rom::run(args),
            Self::Play(args) => play::run(args),
            Self::Test(args) => test::run(args),
            Self::Explore(args) => explore::run(args),
            Self::Run(args) => run::run(args),
            Self::Compile(args) => compile::run(args),
            Self::Bench(args) => bench::run(args),
            Self::Save(command) => save::run(command),
            Self::Completions(args) => completions::run(args, Self::command()),
        }
    }
}

/// How a command that could start has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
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
