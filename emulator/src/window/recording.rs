//! Writes a session as a script that replays to the same screen.

use std::path::{Path, PathBuf};

use super::Window;
use super::scribe::Scribe;
use super::transcript::{self, quoted};
use crate::files::true_path;
use crate::{Address, Buttons, Error, Fill, Machine, Options, Screen, Suite, files};

/// The tidy script has to be tried before it is kept, and past five minutes that takes too long.
const MAX_TIDIED_FRAMES: u64 = 5 * 60 * 60;
/// A recording's first line, by which it is told from a script that somebody wrote.
const MARK: &str = "# A recording. Without this line, a new one will not replace it.";

#[derive(Debug, Clone)]
pub(super) enum Entry {
    /// The user holds these from now on.
    Buttons(Buttons),
    /// The user typed a character of the key map.
    Typed(char),
    /// The key map holds these from now on.
    KeyMapButtons(Buttons),
    PowerCycle,
    /// The host poked bytes when the instruction `at` had run `times` more times.
    Poke {
        at: Address,
        times: usize,
        bytes: Vec<(Address, u8)>,
        /// That instruction may have ended the frame.
        next_frame: u64,
    },
}

pub(super) struct Recording {
    path: PathBuf,
    /// The lines before the first step.
    header: Vec<String>,
    key_map: String,
    /// Each with the frame that it came in.
    entries: Vec<(u64, Entry)>,
    /// How many of them the file holds, and the screen that it ends on.
    flushed: (usize, Option<Screen>),
    scribe: Scribe,
}

impl Recording {
    pub(super) fn start(path: &Path, window: &Window, machine: &Machine) -> Result<Self, Error> {
        if !files::has_extension(path, "joy") {
            return Err(
                Error::Unusable("a recording's name must end in .joy".into()).in_file(path),
            );
        }
        if path.is_file() && !is_replaceable(&files::read(path)?) {
            let reason = "this script is not a recording; choose another name, or delete it";
            return Err(Error::Unusable(reason.into()).in_file(path));
        }
        let config = machine.config();
        let mut header = vec![MARK.to_owned()];
        header.extend((window.rom_path.as_ref()).map(|rom| format!("rom {}", relative(rom, path))));
        header.push(format!("model {}", machine.model()));
        header.extend((config.seed != 0).then(|| format!("seed {}", config.seed)));
        header.extend(config.bounce.then(|| "bounce on".into()));
        header.extend((config.ram != Fill::Noise).then(|| format!("ram {}", config.ram)));
        header.extend((config.sram != Fill::Ones).then(|| format!("sram {}", config.sram)));
        if machine.rtc().is_some() || machine.sram().iter().any(|byte| *byte != 0xFF) {
            let save = path.with_extension("start.sav");
            files::write(&save, &machine.save())?;
            header.push(format!("save {}", relative(&save, path)));
        }
        let mut recording = Self {
            path: path.to_owned(),
            header,
            key_map: window.key_map.clone(),
            entries: Vec::new(),
            flushed: (0, None),
            scribe: Scribe::default(),
        };
        recording.write(machine)?;
        Ok(recording)
    }

    pub(super) fn add(&mut self, frame: u64, entry: Entry) {
        self.entries.push((frame, entry));
    }

    /// Starts to write the exact script so far, so that a session that is killed is not lost.
    pub(super) fn flush(&mut self, machine: &Machine) -> Result<(), Error> {
        self.note_change(machine);
        self.scribe.start()
    }

    /// Returns when the exact script so far is on disk.
    pub(super) fn write(&mut self, machine: &Machine) -> Result<(), Error> {
        self.note_change(machine);
        self.scribe.finish()
    }

    fn note_change(&mut self, machine: &Machine) {
        let state = (self.entries.len(), Some(machine.screen()));
        if self.flushed != state {
            let script = self.script(&transcript::exact(&self.entries, machine));
            self.scribe.add(self.path.clone(), script.into());
            self.scribe.add(self.picture(), machine.screen().png(1));
            self.flushed = state;
        }
    }

    /// Writes the tidy script if that ends on the same screen, and else the exact one.
    pub(super) fn finish(mut self, machine: &Machine) -> Result<(), Error> {
        self.write(machine)?;
        let tidy = self.script(&transcript::tidy(&self.entries, machine));
        if machine.frames() <= MAX_TIDIED_FRAMES && self.passes(&tidy, machine) {
            files::write(&self.path, tidy.as_bytes())?;
        }
        Ok(())
    }

    fn passes(&self, script: &str, machine: &Machine) -> bool {
        let options = Options {
            rom: Some(machine.rom().clone()),
            default_rom: Some(machine.rom().clone()),
            prelude: self.key_map.clone(),
            checks: false,
            ..Options::default()
        };
        Suite::from_text(&self.path, script, &options).is_ok_and(|suite| suite.passes())
    }

    fn picture(&self) -> PathBuf {
        self.path.with_extension("png")
    }

    fn script(&self, steps: &[String]) -> String {
        let header = self.header.join("\n");
        let steps: String = steps.iter().map(|step| format!("{step}\n")).collect();
        let picture = relative(&self.picture(), &self.path);
        format!("{header}\n\n{steps}expect screen {picture}\n")
    }
}

fn is_replaceable(script: &[u8]) -> bool {
    script.is_empty() || script.starts_with(MARK.as_bytes())
}

/// `file` as the script at `script` names it.
fn relative(file: &Path, script: &Path) -> String {
    let folder_of = |path: &Path| {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        true_path(path.parent().unwrap_or(&path))
    };
    let (from, to) = (folder_of(script), folder_of(file));
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    // Folders that have only the root in common are not likely to move together.
    let mut path: PathBuf = if shared <= 1 {
        to
    } else {
        let up = from.iter().skip(shared).map(|_| "..".as_ref());
        up.chain(to.iter().skip(shared)).collect()
    };
    path.extend(file.file_name());
    let name = path.to_string_lossy().replace('\\', "/");
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '.' | '/' | '_' | '-');
    if name.chars().all(is_plain) {
        name
    } else {
        format!("\"{}\"", name.chars().map(quoted).collect::<String>())
    }
}
