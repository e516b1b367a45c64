//! The flags of a command that tests a ROM.

use std::num::NonZeroUsize;

use anyhow::Result;
use brainfox_emulator::{Model, Options};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::hardware::model_parser;

/// How the ROM is run and judged.
#[derive(clap::Args)]
pub(crate) struct HarnessArgs {
    /// The consoles to run each script on [default: dmg, unless the ROM needs a Color]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = model_parser())]
    model: Vec<Model>,
}

impl HarnessArgs {
    pub(crate) fn apply(&self, options: &mut Options) {
        options.models = self.model.clone();
    }
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct JobsArg {
    /// How many scripts run at once [default: one for each core]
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
