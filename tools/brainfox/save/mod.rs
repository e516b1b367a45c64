//! `brainfox save`: programs into and out of save files.

mod image;
mod settings;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use brainfox_emulator::files;
use brainfox_languages::{Dialect, slots};

pub(crate) use self::image::{SaveFile, new_image};
pub(crate) use self::settings::{InputMode, RunMode, Settings};
use crate::program::{self, Program};
use crate::{Status, cartridge, terminal};

pub(crate) const EXTENSIONS: [&str; 2] = ["sav", "srm"];

/// Move programs into and out of save files
#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Pack(PackArgs),
    Show(ShowArgs),
}

/// Put a program into a save
#[derive(clap::Args)]
#[command(after_help = "\
An existing save keeps its length and whatever follows its first 8192 bytes.

Examples:
  brainfox save pack hello.b -o brainfox.sav
  brainfox save pack game.bfx -o BRAINFOX.SRM --run once --force")]
pub(crate) struct PackArgs {
    #[command(flatten)]
    program: program::Args,
    /// The save to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace a different program that the save holds
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    settings: Settings,
}

/// Print a save's program as .bfx text, which `save pack` takes back unchanged
#[derive(clap::Args)]
#[command(after_help = "Example:\n  brainfox save show brainfox.sav > program.bfx")]
pub(crate) struct ShowArgs {
    /// The save: ours or the original's, .sav or .srm, padded or with a footer
    file: PathBuf,
}

pub(crate) fn run(command: &Command) -> Result<Status> {
    match command {
        Command::Pack(args) => pack(args)?,
        Command::Show(args) => show(args)?,
    }
    Ok(Status::Success)
}

fn pack(args: &PackArgs) -> Result<()> {
    let program = args.program.load()?;
    let file = file_with(&program, args.settings, Some(&args.output), args.force)?;
    files::write(&args.output, &file)?;
    terminal::say(format_args!(
        "Wrote {}: {} of {} slots",
        args.output.display(),
        program.slots()?.len(),
        cartridge::program_slots()
    ));
    Ok(())
}

/// What a save file should become so as to hold `program`, unless that would lose another.
pub(crate) fn file_with(
    program: &Program,
    settings: Settings,
    path: Option<&Path>,
    force: bool,
) -> Result<Vec<u8>> {
    let mut file = new_image(program, settings)?;
    match program.parse() {
        // `.bfx` is what `show` prints, so it may be work in progress.
        Err(error) if program.dialect == Dialect::Brainfox => terminal::note(error),
        parsed => drop(parsed?),
    }
    let slots = program.slots()?;
    note_deep_nesting(program, &slots);
    let Some(path) = path else {
        return Ok(file);
    };
    let Some(old) = SaveFile::load_if_present(path)? else {
        return Ok(file);
    };
    let is_worthless = if old.slots.is_empty() {
        old.is_certain
    } else {
        old.slots == slots.trim_ascii_end()
    };
    if !(is_worthless || force) {
        let held = match old.slots.len() {
            0 => "data that may be another game's".into(),
            count => format!("a different program of {count} slots, which `save show` prints"),
        };
        bail!(
            "{} holds {held}\nhelp: use --force to replace it",
            path.display()
        );
    }
    let lost = settings::flags_for(old.settings & !settings.byte(program.dialect));
    if !lost.is_empty() && settings == Settings::default() {
        let (name, flags) = (path.display(), lost.join(" "));
        terminal::note(format_args!(
            "{name} had other settings, which {flags} would keep"
        ));
    }
    file.extend(&old.bytes[file.len()..]);
    Ok(file)
}

fn note_deep_nesting(program: &Program, slots: &[u8]) {
    let limit = cartridge::constant("MAX_NESTING");
    let mut depth = 0_u32;
    let is_too_deep = |&slot: &u8| {
        depth = (depth + u32::from(slot == b'[')).saturating_sub((slot == b']').into());
        depth > limit
    };
    if let Some(index) = slots.iter().position(is_too_deep) {
        let place = program.place_of(index);
        terminal::note(format_args!(
            "{place}: the cartridge will not run loops nested over {limit} deep"
        ));
    }
}

fn show(args: &ShowArgs) -> Result<()> {
    let save = SaveFile::load(&args.file)?;
    let name = args.file.display();
    if save.damaged_slots > 0 {
        let count = save.damaged_slots;
        terminal::note(format_args!(
            "{name}: damaged slots, shown as spaces: {count}"
        ));
    }
    if save.slots.is_empty() {
        terminal::note(format_args!("{name} holds an empty program"));
        return Ok(());
    }
    let flags = settings::flags_for(save.settings).join(" ");
    if !flags.is_empty() {
        terminal::note(format_args!("to keep its settings, pack this with {flags}"));
    }
    Ok(terminal::print(
        slots::to_text(&save.slots).trim_end_matches('\n'),
    )?)
}
