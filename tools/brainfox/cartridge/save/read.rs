//! Reading a save. That is left to the cartridge itself, so the two cannot disagree: not even on
//! a save cut off in an edit.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use brainfox_emulator::{Config, Machine, files};

use super::{SIGNATURE, offset};
use crate::cartridge::image::{self, constant, label};

/// A Nintendo Switch Online save of our size: a header, and only then the SRAM.
const SWITCH_ONLINE_SIZE: usize = 8296;
/// Far more than the longest recovery takes.
const LOADING_FRAMES: u64 = 600;

/// A file that holds a save of ours, of the original's, or blank SRAM.
pub(crate) struct SaveFile {
    /// All of it, with any padding and footer.
    pub(super) bytes: Vec<u8>,
    /// The program that the cartridge would open, up to its last operator.
    pub(crate) slots: Vec<u8>,
    pub(crate) damaged_slots: u16,
    pub(crate) settings: u8,
    /// Whether it is ours or blank. If not, only a program in it shows that it is no other game's.
    pub(super) is_certain: bool,
}

impl SaveFile {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        Self::parse(files::read(path)?).with_context(|| format!("cannot use {}", path.display()))
    }

    /// Like [`SaveFile::load`], but a file that does not exist is no error.
    pub(crate) fn load_if_present(path: &Path) -> Result<Option<Self>> {
        path.is_file().then(|| Self::load(path)).transpose()
    }

    fn parse(bytes: Vec<u8>) -> Result<Self> {
        let size = image::rom().sram_size();
        let Some(sram) = bytes.get(..size) else {
            let found = bytes.len();
            bail!("it has {found} bytes, and a save has at least {size}; copy it again");
        };
        ensure!(
            bytes.len() != SWITCH_ONLINE_SIZE || sram.starts_with(SIGNATURE),
            "it seems to begin with a Switch Online header; a raw save is its last {size} bytes"
        );

        let machine = boot_until_loaded(sram)?;
        let kind = u32::from(machine.peek(label("wSaveKind")));
        let damaged = machine.peek_bytes(label("wDamagedSlots"), 2);
        let is_blank = sram.iter().all(|byte| matches!(byte, 0x00 | 0xFF));
        let damaged_slots = u16::from_le_bytes([damaged[0], damaged[1]]) * u16::from(!is_blank);
        let slots = &machine.sram()[offset("sSlots")..][..image::program_slots()];
        let operators = slots.iter().filter(|slot| **slot != 0).count();
        // Another game's save may be mostly zeros, which the cartridge would take for spaces.
        let is_certain = is_blank || kind == constant("SAVE_OURS");
        let is_likely = kind == constant("SAVE_ORIGINAL") && operators >= damaged_slots.into();
        ensure!(
            is_certain || is_likely,
            "it is not a BrainFox save: it has no signature, and its slots hold no program"
        );
        let slots: Vec<_> = slots.iter().map(|&slot| slot.max(b' ')).collect();
        Ok(Self {
            slots: slots.trim_ascii_end().to_vec(),
            damaged_slots,
            settings: machine.peek(label("wSettings")),
            is_certain,
            bytes,
        })
    }
}

fn boot_until_loaded(sram: &[u8]) -> Result<Machine> {
    let mut config = Config::default();
    config.checks = false;
    let mut machine = Machine::new(image::rom(), &config);
    machine.load_save(sram)?;
    machine.set_breakpoints([label("HookSaveLoaded")]);
    let loaded = machine.run_to_breakpoint(LOADING_FRAMES);
    loaded.context("the cartridge does not finish loading it")?;
    Ok(machine)
}
