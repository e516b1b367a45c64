//! The cartridge's three settings.

use anyhow::{Result, bail};
use brainfox_languages::Dialect;

use crate::cartridge::image::constant;
use crate::choices::Choices;

/// Each bit of the settings byte, and the flag that sets it.
const BITS: [(&str, &str); 3] = [
    ("SETTING_ONCE", "--run once"),
    ("SETTING_TEXT", "--input text"),
    ("SETTING_OVERWRITE", "--typing overwrite"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunMode {
    Repeat,
    Once,
}

impl RunMode {
    pub(crate) const CHOICES: Choices<Self> = Choices(&[
        (
            Self::Repeat,
            "repeat",
            "Start again at the end, until Start is pressed",
        ),
        (Self::Once, "once", "Make one pass"),
    ]);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputMode {
    Pad,
    Text,
}

impl InputMode {
    pub(crate) const CHOICES: Choices<Self> = Choices(&[
        (Self::Pad, "pad", "`,` stores the keys that are held"),
        (Self::Text, "text", "`,` waits for a character"),
    ]);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TypingMode {
    Insert,
    Overwrite,
}

impl TypingMode {
    pub(crate) const CHOICES: Choices<Self> = Choices(&[
        (Self::Insert, "insert", "Typing moves the rest on"),
        (Self::Overwrite, "overwrite", "Typing replaces the slot"),
    ]);
}

/// Settings that were asked for. The others depend on the program's dialect.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) run: Option<RunMode>,
    pub(crate) input: Option<InputMode>,
    pub(crate) typing: Option<TypingMode>,
}

impl Settings {
    /// Takes one setting by the name of its value, such as `once`.
    pub(crate) fn choose(&mut self, word: &str) -> Result<()> {
        if let Some(mode) = RunMode::CHOICES.find(word) {
            self.run = Some(mode);
        } else if let Some(mode) = InputMode::CHOICES.find(word) {
            self.input = Some(mode);
        } else if let Some(mode) = TypingMode::CHOICES.find(word) {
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
        set.map(|((name, _), _)| constant(name) as u8).sum()
    }
}

/// The flags that make a settings byte from the cartridge's defaults.
pub(crate) fn flags_for(byte: u8) -> Vec<&'static str> {
    let is_set = |name| u32::from(byte) & constant(name) != 0;
    BITS.iter()
        .filter(|(name, _)| is_set(name))
        .map(|(_, flag)| *flag)
        .collect()
}
