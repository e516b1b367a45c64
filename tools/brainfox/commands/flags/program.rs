//! The flags that name a program and say how to read it.

use std::path::PathBuf;

use anyhow::Result;
use brainfox_languages::{Dialect, Eof};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::program::Program;

/// The arguments that name a program.
#[derive(clap::Args)]
pub(crate) struct ProgramArgs {
    /// The program; - is stdin
    pub(crate) file: PathBuf,
    #[command(flatten)]
    dialect: DialectArg,
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct DialectArg {
    /// The program's language [default: by extension, else brainfuck]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<Dialect>,
}

impl DialectArg {
    pub(crate) fn get(self) -> Option<Dialect> {
        self.dialect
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

impl ProgramArgs {
    pub(crate) fn load(&self) -> Result<Program> {
        Program::load(&self.file, self.dialect.get())
    }
}
