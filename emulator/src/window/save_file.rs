//! Keeps a file in step with SRAM and the cartridge's clock.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::scribe::Scribe;
use crate::cartridge::Footer;
use crate::{Error, Machine, files};

/// How many seconds the clock may stray from what its footer foretells before that is written again.
const MAX_DRIFT: u64 = 2;

pub(super) struct SaveFile {
    path: PathBuf,
    /// What the file is to hold: SRAM, then anything else that it came with, but for `footer`.
    contents: Vec<u8>,
    /// What follows that, once a cartridge with a clock has one.
    footer: Option<Footer>,
    /// Whether the last chance to write was passed over.
    is_deferred: bool,
    pub(super) scribe: Scribe,
}

impl SaveFile {
    /// Loads the file into the machine. A missing one is made when there is something to keep.
    pub(super) fn open(path: &Path, machine: &mut Machine) -> Result<Self, Error> {
        let mut contents = match files::read(path) {
            Err(error) if error.is_not_found() => machine.sram().to_vec(),
            result => result?,
        };
        (machine.load_save(&contents)).map_err(|error| error.in_file(path))?;
        let footer = machine.rom().footer_in(&contents);
        if let Some(footer) = footer {
            machine.set_rtc(footer.rtc_at(unix_time()));
            contents.truncate(contents.len() - footer.length);
        }
        Ok(Self {
            path: path.to_owned(),
            contents,
            footer,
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
        let (sram, now) = (machine.sram(), unix_time());
        // A clock that just runs needs no writing. It strays when it is set, paused or hurried.
        let has_strayed = machine.rtc().is_some_and(|rtc| {
            let dated = self.footer.filter(|it| (1..=now).contains(&it.written_at));
            dated.map(|it| it.rtc_at(now)).is_none_or(|foretold| {
                foretold.seconds().abs_diff(rtc.seconds()) > MAX_DRIFT
                    || foretold.flags() != rtc.flags()
            })
        });
        if self.contents.starts_with(sram) && !has_strayed {
            return;
        }
        self.contents[..sram.len()].copy_from_slice(sram);
        self.footer = machine.rtc().map(|rtc| Footer {
            rtc,
            written_at: now,
            ..self.footer.unwrap_or(Footer::new(rtc))
        });
        let footer = self.footer.map_or(Vec::new(), |it| it.bytes());
        (self.scribe).add(self.path.clone(), [&self.contents[..], &footer].concat());
    }
}

pub(super) fn unix_time() -> u64 {
    SystemTime::UNIX_EPOCH
        .elapsed()
        .map_or(0, |it| it.as_secs())
}
