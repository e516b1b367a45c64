//! The cartridge's three settings.

use anyhow::{Result, bail};
use brainfox_languages::Dialect;
use clap::ValueEnum;

use crate::cartridge;

/// Each bit of the settings byte, and the flag that sets it.
const BITS: [(&str, &str); 3] = [
    ("SETTING_ONCE", "--run once"),
    ("SETTING_TEXT", "--input text"),
    ("SETTING_OVERWRITE", "--typing overwrite"),
];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum RunMode {
    /// Start again at the end, until Start is pressed
    Repeat,
    /// Make one pass
    Once,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum InputMode {
    /// `,` stores the keys that are held
    Pad,
    /// `,` waits for a character
    Text,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TypingMode {
    /// Typing moves the rest on
    Insert,
    /// Typing replaces the slot
    Overwrite,
}

/// Settings that were asked for. The others depend on the program's dialect.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::Args)]
pub(crate) struct Settings {
    /// The Run setting [default: once for brainfuck, repeat for brainfox]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    pub(crate) run: Option<RunMode>,
    /// The Input setting [default: text for brainfuck, pad for brainfox]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    pub(crate) input: Option<InputMode>,
    /// The Typing setting [default: insert]
    #[arg(long, value_name = "MODE", ignore_case = true)]
    pub(crate) typing: Option<TypingMode>,
}

impl Settings {
    /// Takes one setting by the name of its value, such as `once`.
    pub(crate) fn choose(&mut self, word: &str) -> Result<()> {
        if let Ok(mode) = RunMode::from_str(word, true) {
            self.run = Some(mode);
        } else if let Ok(mode) = InputMode::from_str(word, true) {
            self.input = Some(mode);
        } else if let Ok(mode) = TypingMode::from_str(word, true) {
            self.typing = Some(mode);
        } else {
            bail!("`{word}` is no setting; choose from repeat, once, pad, text, insert, overwrite");
        }
        Ok(())
    }

    /// The settings byte of a save. Programs from a PC expect one pass and text.
    pub(super) fn byte(self, dialect: Dialect) -> u8 {
        let from_pc = dialect != Dialect::Brainfox;
        let are_set = [
            self.run.map_or(from_pc, |mode| mode == RunMode::Once),
            self.input.map_or(from_pc, |mode| mode == InputMode::Text),
            self.typing == Some(TypingMode::Overwrite),
        ];
        let set = BITS.iter().zip(are_set).filter(|(_, is_set)| *is_set);
        set.map(|((name, _), _)| cartridge::constant(name) as u8)
            .sum()
    }
}

/// The flags that make a settings byte from the cartridge's defaults.
pub(super) fn flags_for(byte: u8) -> Vec<&'static str> {
    let is_set = |name| u32::from(byte) & cartridge::constant(name) != 0;
    BITS.iter()
        .filter(|(name, _)| is_set(name))
        .map(|(_, flag)| *flag)
        .collect()
}
