//! The flags that choose the cartridge's settings.

use super::one_of;
use crate::cartridge::save::{InputMode, RunMode, Settings, TypingMode};

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct SettingsArgs {
    /// The Run setting [default: once for brainfuck, repeat for brainfox]
    #[arg(long, value_name = "MODE", ignore_case = true, value_parser = one_of(RunMode::CHOICES))]
    run: Option<RunMode>,
    /// The Input setting [default: text for brainfuck, pad for brainfox]
    #[arg(long, value_name = "MODE", ignore_case = true, value_parser = one_of(InputMode::CHOICES))]
    input: Option<InputMode>,
    /// The Typing setting [default: insert]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    #[arg(value_parser = one_of(TypingMode::CHOICES))]
    typing: Option<TypingMode>,
}

impl SettingsArgs {
    pub(crate) fn get(self) -> Settings {
        let Self { run, input, typing } = self;
        Settings { run, input, typing }
    }
}
