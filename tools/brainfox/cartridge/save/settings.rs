//! The cartridge's settings.

use anyhow::{Context, Result, bail};
use brainfox_languages::{Columns, CompileOptions, Dialect};

use crate::cartridge::image::constant;
use crate::choices::Choices;

/// Each bit of the settings byte, and the flag that sets it.
const BITS: [(&str, &str); 6] = [
    ("SETTING_ONCE", "--run once"),
    ("SETTING_TEXT", "--input text"),
    ("SETTING_OVERWRITE", "--typing overwrite"),
    ("SETTING_40_COLUMNS", "--columns 40"),
    ("SETTING_80_COLUMNS", "--columns 80"),
    ("SETTING_PAGING", "--paging on"),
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

/// The settings that a stand-alone cartridge has too.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ConsoleSettings {
    pub(crate) columns: Option<Columns>,
    pub(crate) paging: Option<bool>,
}

impl ConsoleSettings {
    pub(crate) const COLUMNS: Choices<Columns> = Choices(&[
        (Columns::Twenty, "20", "Large letters, in 18 rows"),
        (Columns::Forty, "40", "Small letters, in 18 rows"),
        (
            Columns::Eighty,
            "80",
            "A mark for each character, in 36 rows, for pictures",
        ),
    ]);
    pub(crate) const PAGING: Choices<bool> = Choices(&[
        (true, "on", "Wait for A after each screenful"),
        (false, "off", "Scroll without waiting"),
    ]);

    /// The compiler's defaults, with these settings.
    pub(crate) fn compile_options(self) -> CompileOptions {
        let mut options = CompileOptions::default();
        options.columns = self.columns.unwrap_or_default();
        options.paging = self.paging.unwrap_or_default();
        options
    }
}

/// Settings that were asked for. The others depend on the program's dialect.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) run: Option<RunMode>,
    pub(crate) input: Option<InputMode>,
    pub(crate) typing: Option<TypingMode>,
    pub(crate) console: ConsoleSettings,
}

impl Settings {
    /// Reads the values of settings, as in `once 40 paging`. The console's two may be named as
    /// their flags are: `columns 40`, `--paging off`.
    pub(crate) fn from_words(words: &[String]) -> Result<Self> {
        let mut settings = Self::default();
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let name = word.trim_start_matches("--");
            if name.eq_ignore_ascii_case("columns") {
                let columns = words
                    .next()
                    .and_then(|word| ConsoleSettings::COLUMNS.find(word));
                settings.console.columns = Some(columns.context("`columns` takes 20, 40 or 80")?);
            } else if name.eq_ignore_ascii_case("paging") {
                // An `on` or `off` after it is a value like any other.
                settings.console.paging = Some(true);
            } else {
                settings.choose(word)?;
            }
        }
        Ok(settings)
    }

    fn choose(&mut self, word: &str) -> Result<()> {
        if let Some(mode) = RunMode::CHOICES.find(word) {
            self.run = Some(mode);
        } else if let Some(mode) = InputMode::CHOICES.find(word) {
            self.input = Some(mode);
        } else if let Some(mode) = TypingMode::CHOICES.find(word) {
            self.typing = Some(mode);
        } else if let Some(columns) = ConsoleSettings::COLUMNS.find(word) {
            self.console.columns = Some(columns);
        } else if let Some(paging) = ConsoleSettings::PAGING.find(word) {
            self.console.paging = Some(paging);
        } else {
            bail!(
                "`{word}` is no setting; choose from repeat, once, pad, text, insert, overwrite, \
                 columns 20, 40 or 80, and paging on or off"
            );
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
            self.console.columns == Some(Columns::Forty),
            self.console.columns == Some(Columns::Eighty),
            self.console.paging == Some(true),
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
