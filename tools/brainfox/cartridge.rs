//! The built cartridge inside the binary, and `brainfox rom`.

use std::path::PathBuf;
use std::sync::LazyLock;

use anyhow::Result;
use brainfox_emulator::{Rom, Symbols, files};
use brainfox_rgbds::Built;

use crate::{Status, sources, terminal};

/// Write the cartridge, ready to flash; needs no RGBDS
#[derive(clap::Args)]
#[command(after_help = "Example:\n  brainfox rom -o brainfox.gb")]
pub(crate) struct RomArgs {
    /// Where to write the cartridge
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

/// A test holds these to the constants that the cartridge exports.
pub(crate) const PROGRAM_SLOTS: usize = 7200;
pub(crate) const TAPE_CELLS: usize = 5000;

fn asset(name: &str) -> &'static [u8] {
    sources::ASSETS
        .get_file(name)
        .map_or(&[], |file| file.contents())
}

/// The embedded cartridge, with its symbols.
pub(crate) fn rom() -> &'static Rom {
    static ROM: LazyLock<Rom> = LazyLock::new(|| {
        let symbols = String::from_utf8_lossy(asset("brainfox.sym"));
        with_symbols(asset("brainfox.gb"), &symbols).expect("the embedded cartridge is sound")
    });
    &ROM
}

/// A cartridge that RGBDS has just built.
pub(crate) fn from_built(built: &Built) -> Result<Rom> {
    with_symbols(&built.rom, &built.symbols)
}

fn with_symbols(image: &[u8], symbols: &str) -> Result<Rom> {
    Ok(Rom::new(image)?.with_symbols(Symbols::parse(symbols)?))
}

pub(crate) fn write_rom(args: &RomArgs) -> Result<Status> {
    files::write(&args.output, rom().bytes())?;
    terminal::say(format_args!("Wrote {}", args.output.display()));
    Ok(Status::Success)
}
