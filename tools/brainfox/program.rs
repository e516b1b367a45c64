//! Reading a program file: the one way in for every command.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use brainfox_emulator::files;
use brainfox_languages::{Dialect, Eof, ParseError, slots};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{cartridge, terminal};

/// The arguments that name a program.
#[derive(clap::Args)]
#[group(id = "program")]
pub(crate) struct Args {
    /// The program; - is stdin
    pub(crate) file: PathBuf,
    #[command(flatten)]
    dialect: DialectArg,
}

#[derive(Clone, Copy, Default, clap::Args)]
pub(crate) struct DialectArg {
    /// The program's language [default: by extension, else brainfuck]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<Dialect>,
}

impl DialectArg {
    pub(crate) fn is_given(self) -> bool {
        self.dialect.is_some()
    }
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    let names = Dialect::ALL.iter().map(|dialect| dialect.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Dialect>())
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct EofArg {
    /// What `,` does at the end of input in brainfuck and brainfox: keep the cell, or store a byte
    #[arg(long, value_name = "WHAT", ignore_case = true, default_value = "keep")]
    #[arg(value_parser = PossibleValuesParser::new(["keep", "0", "255"]).map(parse_eof))]
    eof: Eof,
}

fn parse_eof(choice: String) -> Eof {
    choice.parse().map_or(Eof::Keep, Eof::Store)
}

impl EofArg {
    pub(crate) fn get(self) -> Eof {
        self.eof
    }
}

impl Args {
    pub(crate) fn load(&self) -> Result<Program> {
        Program::load(&self.file, self.dialect)
    }
}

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
    pub(crate) fn load(path: &Path, choice: DialectArg) -> Result<Self> {
        let (name, text) = if path == Path::new("-") {
            let name = Path::new("<stdin>");
            (name, files::read_text_from(io::stdin().lock(), name)?)
        } else {
            (path, files::read_text(path)?)
        };
        let name = name.display().to_string();
        let dialect = choice.dialect.unwrap_or_else(|| Dialect::from_path(path));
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

    /// The program as the cartridge holds it. Its brackets need not pair up.
    pub(crate) fn slots(&self) -> Result<Vec<u8>> {
        let Self { name, dialect, .. } = self;
        let instead = "use `brainfox compile`, or `brainfox run` with --engine host or compiled";
        let slots = slots::from_text(*dialect, &self.text).ok_or_else(|| {
            anyhow!("{name} is {dialect}, and the cartridge runs only Brainfuck\nhelp: {instead}")
        })?;
        let slots = slots.map_err(|error| self.locate(&error))?;
        let limit = cartridge::program_slots();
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

    /// The file, line and column of a slot.
    pub(crate) fn place_of(&self, index: usize) -> String {
        match slots::position_of(self.dialect, &self.text, index) {
            Some(position) => format!("{}:{position}", self.name),
            None => self.name.clone(),
        }
    }

    fn locate(&self, error: &ParseError) -> anyhow::Error {
        anyhow!("{}:{error}", self.name)
    }
}
