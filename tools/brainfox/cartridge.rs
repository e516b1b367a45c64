//! The built cartridge inside the binary, and `brainfox rom`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use brainfox_emulator::files;

use crate::{Status, sources, terminal};

/// Write the cartridge, ready to flash; needs no RGBDS
#[derive(clap::Args)]
#[command(after_help = "Example:\n  brainfox rom -o brainfox.gb")]
pub(crate) struct RomArgs {
    /// Where to write the cartridge
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

fn asset(name: &str) -> Result<&'static [u8]> {
    let file = sources::ASSETS.get_file(name);
    Ok(file
        .with_context(|| format!("assets/{name} is not built yet"))?
        .contents())
}

pub(crate) fn write_rom(args: &RomArgs) -> Result<Status> {
    files::write(&args.output, asset("brainfox.gb")?)?;
    terminal::say(format_args!("Wrote {}", args.output.display()));
    Ok(Status::Success)
}
