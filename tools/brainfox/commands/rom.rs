//! `brainfox rom`: writes the embedded cartridge.

use std::path::PathBuf;

use anyhow::Result;

use super::Status;
use crate::{cartridge, terminal};

/// Write the cartridge, ready to flash; needs no RGBDS
#[derive(clap::Args)]
#[command(after_help = "Example:\n  brainfox rom -o brainfox.gb")]
pub(crate) struct Args {
    /// Where to write the cartridge
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    cartridge::write_image(&args.output, cartridge::rom().bytes())?;
    terminal::say(format_args!("Wrote {}", args.output.display()));
    Ok(Status::Success)
}
