//! Reading a program file: the one way in for every command.

use std::io;
use std::path::Path;

use anyhow::{Result, anyhow};
use brainfox_emulator::files;
use brainfox_languages::{Dialect, ParseError, slots};

use crate::terminal;

/// Whether this is a file with the extension of a dialect.
pub(crate) fn is_program(path: &Path) -> bool {
    let mut known = Dialect::ALL.iter().flat_map(|dialect| dialect.extensions());
    known.any(|extension| files::has_extension(path, extension)) && path.is_file()
}

/// A program's decoded text.
pub(crate) struct Program {
    /// What to call it in messages.
    pub(crate) name: String,
    pub(crate) dialect: Dialect,
    pub(crate) text: String,
}

impl Program {
    /// Reads a file, or stdin for `-`. With no `dialect`, the extension decides.
    pub(crate) fn load(path: &Path, dialect: Option<Dialect>) -> Result<Self> {
        let (name, text) = if path == Path::new("-") {
            let name = Path::new("<stdin>");
            (name, files::read_text_from(io::stdin().lock(), name)?)
        } else {
            (path, files::read_text(path)?)
        };
        let name = name.display().to_string();
        let dialect = dialect.unwrap_or_else(|| Dialect::from_path(path));
        if dialect == Dialect::Brainfuck
            && let Some(position) = slots::find_repeat_count(&text)
        {
            terminal::note(format_args!(
                "{name}:{position}: this looks like a repeat count, but is a comment in \
                 brainfuck; to have it counted, name the file .bfx or use --dialect brainfox"
            ));
        }
        Ok(Self {
            name,
            dialect,
            text,
        })
    }

    pub(crate) fn parse(&self) -> Result<brainfox_languages::Program> {
        let parsed = self.dialect.parse(&self.text);
        parsed.map_err(|error| self.locate(&error))
    }

    /// Whether this is the cartridge's own language.
    pub(crate) fn has_slots(&self) -> bool {
        matches!(self.dialect, Dialect::Brainfuck | Dialect::Brainfox)
    }

    /// The file, line and column of a slot.
    pub(crate) fn place_of(&self, index: usize) -> String {
        match slots::position_of(self.dialect, &self.text, index) {
            Some(position) => format!("{}:{position}", self.name),
            None => self.name.clone(),
        }
    }

    /// The error, with the file's name before its line and column.
    pub(crate) fn locate(&self, error: &ParseError) -> anyhow::Error {
        anyhow!("{}:{error}", self.name)
    }
}
