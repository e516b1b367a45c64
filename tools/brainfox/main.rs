//! The `brainfox` command.
//!
//! Each module uses only those after it in this list: [`commands`], [`mod@bench`], [`engines`],
//! [`cartridge`], [`program`], [`choices`], [`terminal`].

// A few items serve only `play`, which needs SameBoy.
#![cfg_attr(not(feature = "sameboy"), allow(dead_code, unused_imports))]

mod bench;
mod cartridge;
mod choices;
mod commands;
mod engines;
mod program;
mod terminal;

use std::io;
use std::process::ExitCode;

use brainfox_emulator::files::FileError;
use clap::Parser;

use crate::commands::Command;

const COULD_NOT_START: u8 = 2;

fn main() -> ExitCode {
    match Command::parse().run() {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            ExitCode::from(COULD_NOT_START)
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
