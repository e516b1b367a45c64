//! `brainfox build`: assembles the cartridge and shows that it works.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use brainfox_emulator::{Rom, Suite, files};
use brainfox_rgbds::{Built, Usage};

use crate::{Status, cartridge, sources, terminal};

/// It ends in a loop that never does, or the cartridge would run it again and again.
const DEMO_PROGRAM: &str =
    "+(8)[>+(9)>+(13)>+(4)<<<-]>.>---.+(7)..+++.>+(12).-(12).<<--.>.+(9).>+.[]";
const DEMO_OUTPUT: &str = "Hello, Fox!";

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

pub(crate) fn run(args: &Args) -> Result<Status> {
    let built = assemble()?;
    write_outputs(&args.output, &built)?;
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
    let mut options = cartridge::script_options();
    options.rom = Some(Rom::load(path)?);
    options.prelude.clear();
    options.failure_folder = path.parent().map(Path::to_owned);
    let script = [
        cartridge::KEY_MAP,
        "expect text \"PRESS START\"",
        "press start",
        &format!("type \"{DEMO_PROGRAM}\""),
        "press start",
        &format!("expect text \"{DEMO_OUTPUT}\""),
    ]
    .join("\n");
    let suite = Suite::from_text("demonstration", &script, &options)?;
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

fn assemble() -> Result<Built> {
    let mut project = match sources::find_checkout() {
        Some(root) => sources::from_checkout(&root)?,
        None => sources::embedded(),
    };
    sources::assemble_where(&mut project, |name| {
        name.starts_with("rom-src/") && !name.starts_with("rom-src/standalone/")
    });
    project
        .link_options("-d -t -p 0xFF".split(' '))
        .fix_options("-v -c -p 0xFF -m MBC5+RAM+BATTERY -r 2 -t BRAINFOX".split(' '));
    sources::build(&project)
}

fn write_outputs(rom: &Path, built: &Built) -> Result<()> {
    let (symbols, map) = (companion(rom, "sym")?, companion(rom, "map")?);
    cartridge::write_image(rom, &built.rom)?;
    files::write(&symbols, built.symbols.as_bytes())?;
    Ok(files::write(&map, built.map.as_bytes())?)
}

/// The file with this extension beside a ROM, unless that is the ROM itself.
pub(crate) fn companion(rom: &Path, extension: &str) -> Result<PathBuf> {
    ensure!(
        !files::has_extension(rom, extension),
        "{} is needed for the .{extension} file; name the cartridge .gb",
        rom.display()
    );
    Ok(rom.with_extension(extension))
}
