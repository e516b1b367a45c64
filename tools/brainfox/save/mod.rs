//! `brainfox save`.

use anyhow::Result;

use crate::Status;

/// Move programs into and out of save files
#[derive(clap::Subcommand)]
pub(crate) enum Command {}

pub(crate) fn run(command: &Command) -> Result<Status> {
    match *command {}
}

#[derive(Default)]
pub(crate) enum RunMode {
    #[default]
    Repeat,
}

#[derive(Default)]
pub(crate) enum InputMode {
    #[default]
    Text,
}

#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) run: RunMode,
    pub(crate) input: InputMode,
}

pub(crate) fn new_image(slots: &[u8], _: Settings) -> Vec<u8> {
    let mut image = vec![0; 0x2000];
    image[0x200..][..slots.len()].copy_from_slice(slots);
    image
}
