//! `brainfox completions`: teaches a shell our commands and flags.

use anyhow::Result;

use super::Status;
use crate::terminal;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(brainfox completions bash)")]
pub(crate) struct Args {
    shell: clap_complete::Shell,
}

pub(super) fn run(args: &Args, mut brainfox: clap::Command) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut brainfox, "brainfox", &mut script);
    terminal::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Status::Success)
}
