//! Putting a program into a save.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use brainfox_languages::{Dialect, slots};

use super::{SIGNATURE, SaveFile, Settings, flags_for, offset};
use crate::cartridge::image::{self, constant};
use crate::program::Program;
use crate::terminal;

/// A save that is ready to be written.
pub(crate) struct Packed {
    pub(crate) file: Vec<u8>,
    pub(crate) slots_used: usize,
}

/// A new save that holds `program`, whose brackets need not pair up.
pub(crate) fn new_image(program: &Program, settings: Settings) -> Result<Vec<u8>> {
    Ok(image_of(
        &slots_of(program)?,
        settings.byte(program.dialect),
    ))
}

/// What the save at `path` should become so as to hold `program`, unless that would lose another.
pub(crate) fn pack(
    program: &Program,
    settings: Settings,
    path: Option<&Path>,
    force: bool,
) -> Result<Packed> {
    let slots = slots_of(program)?;
    match program.parse() {
        // `.bfx` is what `show` prints, so it may be work in progress.
        Err(error) if program.dialect == Dialect::Brainfox => terminal::note(error),
        parsed => drop(parsed?),
    }
    note_deep_nesting(program, &slots);
    let settings_byte = settings.byte(program.dialect);
    let mut file = image_of(&slots, settings_byte);
    if let Some(path) = path
        && let Some(old) = SaveFile::load_if_present(path)?
    {
        if !force {
            refuse_to_lose(path, &old, &slots)?;
        }
        let lost = flags_for(old.settings & !settings_byte);
        if !lost.is_empty() && settings == Settings::default() {
            let (name, flags) = (path.display(), lost.join(" "));
            terminal::note(format_args!(
                "{name} had other settings, which {flags} would keep"
            ));
        }
        file.extend(&old.bytes[file.len()..]);
    }
    Ok(Packed {
        file,
        slots_used: slots.len(),
    })
}

/// The program as the cartridge holds it. Its brackets need not pair up.
fn slots_of(program: &Program) -> Result<Vec<u8>> {
    let Program {
        name,
        dialect,
        text,
    } = program;
    let instead = "use `brainfox compile`, or `brainfox run` with --engine host or compiled";
    let slots = slots::from_text(*dialect, text).ok_or_else(|| {
        anyhow!("{name} is {dialect}, and the cartridge runs only Brainfuck\nhelp: {instead}")
    })?;
    let slots = slots.map_err(|error| program.locate(&error))?;
    let limit = image::program_slots();
    let unit = if slots.contains(&b' ') {
        "operators and spaces"
    } else {
        "operators"
    };
    ensure!(
        slots.len() <= limit,
        "{name} has {} {unit}, and the cartridge holds {limit}\nhelp: {instead}",
        slots.len()
    );
    Ok(slots)
}

fn image_of(slots: &[u8], settings: u8) -> Vec<u8> {
    let mut sram = vec![0; image::rom().sram_size()];
    let mut put = |name, bytes: &[u8]| sram[offset(name)..][..bytes.len()].copy_from_slice(bytes);
    put("sSignature", SIGNATURE);
    put("sVersion", &[constant("SAVE_VERSION") as u8]);
    put("sSettings", &[settings]);
    put("sJournal", &[constant("JOURNAL_IDLE") as u8]);
    let stored = |&slot: &u8| if slot == b' ' { 0 } else { slot };
    put("sSlots", &slots.iter().map(stored).collect::<Vec<_>>());
    sram
}

/// Fails if `old` holds anything but `slots`.
fn refuse_to_lose(path: &Path, old: &SaveFile, slots: &[u8]) -> Result<()> {
    let held = match old.slots.len() {
        0 if old.is_certain => return Ok(()),
        0 => "data that may be another game's".into(),
        _ if old.slots == slots.trim_ascii_end() => return Ok(()),
        count => format!("a different program of {count} slots, which `save show` prints"),
    };
    bail!(
        "{} holds {held}\nhelp: use --force to replace it",
        path.display()
    )
}

fn note_deep_nesting(program: &Program, slots: &[u8]) {
    let limit = constant("MAX_NESTING");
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
