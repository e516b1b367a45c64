//! Keeps a file in step with SRAM.

use std::path::{Path, PathBuf};

use super::scribe::Scribe;
use crate::{Error, Machine, files};

pub(super) struct SaveFile {
    path: PathBuf,
    /// What the file is to hold: SRAM, then any padding or footer that it came with.
    contents: Vec<u8>,
    /// Whether the last chance to write was passed over.
    is_deferred: bool,
    pub(super) scribe: Scribe,
}

impl SaveFile {
    /// Loads the file into the machine. A missing one is made when SRAM first changes.
    pub(super) fn open(path: &Path, machine: &mut Machine) -> Result<Self, Error> {
        let contents = match files::read(path) {
            Err(error) if error.is_not_found() => machine.sram().to_vec(),
            result => result?,
        };
        (machine.load_save(&contents)).map_err(|error| error.in_file(path))?;
        Ok(Self {
            path: path.to_owned(),
            contents,
            is_deferred: false,
            scribe: Scribe::default(),
        })
    }

    /// Writes any change. While SRAM is open the ROM may be half-way through a save, so then it
    /// waits for the next call, but no longer: some ROMs never lock it.
    pub(super) fn follow(&mut self, machine: &Machine) -> Result<(), Error> {
        self.is_deferred = !self.is_deferred && machine.sram_is_open();
        if !self.is_deferred {
            self.note_change(machine);
        }
        self.scribe.start()
    }

    /// Returns when the file is up to date.
    pub(super) fn finish(&mut self, machine: &Machine) -> Result<(), Error> {
        self.note_change(machine);
        self.scribe.finish()
    }

    fn note_change(&mut self, machine: &Machine) {
        let sram = machine.sram();
        if !self.contents.starts_with(sram) {
            self.contents[..sram.len()].copy_from_slice(sram);
            self.scribe.add(self.path.clone(), self.contents.clone());
        }
    }
}
