//! `brainfox play` in a build without SameBoy, which has no window.

use std::ffi::OsString;

use anyhow::{Result, bail};

use super::Status;

/// Play in a window; this build has none
#[derive(clap::Args)]
pub(crate) struct Args {
    #[arg(hide = true, allow_hyphen_values = true)]
    ignored: Vec<OsString>,
}

pub(super) fn run(_: &Args) -> Result<Status> {
    bail!(
        "the window needs SameBoy, which this build lacks\n\
         help: install brainfox again without --no-default-features"
    )
}
