//! The flags that choose the cartridge's settings.

use brainfox_languages::Columns;

use super::one_of;
use crate::cartridge::save::{ConsoleSettings, InputMode, RunMode, Settings, TypingMode};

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
    #[command(flatten)]
    console: ConsoleArgs,
}

impl SettingsArgs {
    pub(crate) fn get(self) -> Settings {
        Settings {
            run: self.run,
            input: self.input,
            typing: self.typing,
            console: self.console.get(),
        }
    }
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct ConsoleArgs {
    /// The Columns setting [default: 20]
    #[arg(long, value_name = "N", value_parser = one_of(ConsoleSettings::COLUMNS))]
    columns: Option<Columns>,
    /// The Paging setting [default: off]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    #[arg(value_parser = one_of(ConsoleSettings::PAGING))]
    paging: Option<bool>,
}

impl ConsoleArgs {
    pub(crate) fn get(self) -> ConsoleSettings {
        let Self { columns, paging } = self;
        ConsoleSettings { columns, paging }
    }
}
