//! `brainfox save`: programs into and out of save files.

use std::path::PathBuf;

use anyhow::Result;
use brainfox_emulator::files;
use brainfox_languages::slots;

use super::Status;
use super::flags::{ProgramArgs, SettingsArgs};
use crate::cartridge::save::{self, SaveFile};
use crate::{cartridge, terminal};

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
    program: ProgramArgs,
    /// The save to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace a different program that the save holds
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    settings: SettingsArgs,
}

/// Print a save's program as .bfx text, which `save pack` takes back unchanged
#[derive(clap::Args)]
#[command(after_help = "Example:\n  brainfox save show brainfox.sav > program.bfx")]
pub(crate) struct ShowArgs {
    /// The save: ours or the original's, .sav or .srm, padded or with a footer
    file: PathBuf,
}

pub(super) fn run(command: &Command) -> Result<Status> {
    match command {
        Command::Pack(args) => pack(args)?,
        Command::Show(args) => show(args)?,
    }
    Ok(Status::Success)
}

fn pack(args: &PackArgs) -> Result<()> {
    let program = args.program.load()?;
    let packed = save::pack(
        &program,
        args.settings.get(),
        Some(&args.output),
        args.force,
    )?;
    files::write(&args.output, &packed.file)?;
    terminal::say(format_args!(
        "Wrote {}: {} of {} slots",
        args.output.display(),
        packed.slots_used,
        cartridge::program_slots()
    ));
    Ok(())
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
    let flags = save::flags_for(save.settings).join(" ");
    if !flags.is_empty() {
        terminal::note(format_args!("to keep its settings, pack this with {flags}"));
    }
    Ok(terminal::print(
        slots::to_text(&save.slots).trim_end_matches('\n'),
    )?)
}
