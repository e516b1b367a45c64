//! Keeps a file in step with SRAM.

use std::path::{Path, PathBuf};

use crate::{Error, Machine, files};

pub(super) struct SaveFile {
    path: PathBuf,
    /// The file as it is on disk: SRAM, then any padding or footer that it came with.
    contents: Vec<u8>,
    /// Whether the last chance to write was passed over.
    is_deferred: bool,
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
        })
    }

    /// Writes any change. While SRAM is open the ROM may be half-way through a save, so then it
    /// waits for the next call, but no longer: some ROMs never lock it.
    pub(super) fn follow(&mut self, machine: &Machine) -> Result<(), Error> {
        self.is_deferred = !self.is_deferred && machine.sram_is_open();
        if self.is_deferred {
            return Ok(());
        }
        self.write(machine)
    }

    pub(super) fn write(&mut self, machine: &Machine) -> Result<(), Error> {
        let sram = machine.sram();
        if !self.contents.starts_with(sram) {
            let contents = [sram, &self.contents[sram.len()..]].concat();
            files::write(&self.path, &contents)?;
            self.contents = contents;
        }
        Ok(())
    }
}
