//! `brainfox build`: assembles the cartridge and shows that it works.

use std::path::{Path, PathBuf};

use anyhow::Result;
use brainfox_rgbds::Usage;

use super::Status;
use crate::cartridge::scripts::{self, DEMO_PROGRAM};
use crate::cartridge::{self, assemble};
use crate::terminal;

/// Assemble the cartridge with RGBDS, then boot it and run a program
#[derive(clap::Args)]
#[command(after_help = "\
Builds rom-src/ in a checkout, and the embedded sources elsewhere. RGBDS is looked for in $RGBDS,
on PATH and in your cache; on Debian it is set up there if it is missing.

Examples:
  brainfox build
  brainfox build --no-demo -o assets/brainfox.gb")]
pub(crate) struct Args {
    /// Where to write the cartridge; its .sym and .map go beside it
    #[arg(short, long, value_name = "FILE", default_value = "build/brainfox.gb")]
    output: PathBuf,
    /// Do not boot the cartridge afterwards
    #[arg(long)]
    no_demo: bool,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let built = assemble::editor()?;
    cartridge::write_built(&args.output, &built)?;
    terminal::print(format_args!("Built {}", args.output.display()))?;
    for Usage {
        region, used, free, ..
    } in built.usage()
    {
        terminal::print(format_args!(
            "  {region:<5} {used:>5} bytes used, {free:>5} free"
        ))?;
    }
    if args.no_demo {
        return Ok(Status::Success);
    }
    demonstrate(&args.output)
}

/// Boots the file that was written, types a program on the joypad, runs it and shows the screen.
fn demonstrate(path: &Path) -> Result<Status> {
    let suite = scripts::demonstration(path)?;
    terminal::print(format_args!(
        "\nBooting it, typing this on the joypad, and pressing Start:\n{DEMO_PROGRAM}"
    ))?;
    let report = suite.run();
    for outcome in &report.outcomes {
        match &outcome.text {
            Some(screen) if outcome.passed() => terminal::print(screen)?,
            _ => terminal::say(outcome),
        }
    }
    Ok(Status::of(report.passed()))
}
