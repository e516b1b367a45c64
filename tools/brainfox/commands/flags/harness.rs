//! The flags of a command that tests a ROM.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use brainfox_emulator::{Allow, Model, Options};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::hardware::model_parser;

/// How the ROM is run and judged.
#[derive(clap::Args)]
pub(crate) struct HarnessArgs {
    /// The consoles to run on [default: dmg, unless the ROM needs a Color]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = model_parser())]
    model: Vec<Model>,
    /// The .sym or .noi file to take names from [default: the one beside the ROM]
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
    /// The hardware checks to ignore, or `advice` for all that is not a fault
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = allow_parser(), hide_possible_values = true)]
    allow: Vec<Allow>,
}

impl HarnessArgs {
    pub(crate) fn apply(&self, options: &mut Options) {
        options.models = self.model.clone();
        options.symbols = self.symbols.clone();
        options.allow = self.allow.clone();
    }
}

fn allow_parser() -> impl TypedValueParser<Value = Allow> {
    PossibleValuesParser::new(Allow::all().map(Allow::name)).try_map(|word| {
        let is_named = |kind: &Allow| kind.name().eq_ignore_ascii_case(&word);
        Allow::all().find(is_named).context("no such check")
    })
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct JobsArg {
    /// How many machines run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl JobsArg {
    /// The threads to do this many tasks on.
    pub(crate) fn pool(self, tasks: usize) -> Result<ThreadPool> {
        let threads = self.jobs.map_or(0, NonZeroUsize::get).min(tasks);
        Ok(ThreadPoolBuilder::new().num_threads(threads).build()?)
    }
}
