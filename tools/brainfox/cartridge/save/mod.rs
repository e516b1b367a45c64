//! Programs in save files. The layout comes from the cartridge's symbols.

mod pack;
mod personal;
mod read;
mod settings;

pub(crate) use self::pack::{new_image, pack};
pub(crate) use self::personal::claim_users_save;
pub(crate) use self::read::SaveFile;
pub(crate) use self::settings::{
    ConsoleSettings, InputMode, RunMode, Settings, TypingMode, flags_for,
};
use super::image::label;

pub(crate) const EXTENSIONS: [&str; 2] = ["sav", "srm"];

const SIGNATURE: &[u8] = b"BRAINFOX";
const SRAM_START: u16 = 0xA000;

/// Where in a save a label of the cartridge lies.
fn offset(name: &str) -> usize {
    (label(name).offset() - SRAM_START).into()
}
