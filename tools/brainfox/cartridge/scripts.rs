//! What `.joy` scripts need to know of our cartridge, and the script that shows it working.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use brainfox_emulator::{Options, Rom, Suite};

use super::image;
use super::save::{self, Settings};
use crate::program::Program;

/// The script lines that say how to type in the editor.
pub(crate) const KEY_MAP: &str = include_str!("../../../assets/brainfox.joy");

/// It ends in a loop that never does, or the cartridge would run it again and again.
pub(crate) const DEMO_PROGRAM: &str =
    "+(8)[>+(9)>+(13)>+(4)<<<-]>.>---.+(7)..+++.>+(12).-(12).<<--.>.+(9).>+.[]";
const DEMO_OUTPUT: &str = "Hello, Fox!";

/// Options with this cartridge as the default ROM, its key map, and how it takes a `program`.
pub(crate) fn options() -> Options {
    let mut options = Options::default();
    options.default_rom = Some(image::rom().clone());
    options.prelude = KEY_MAP.into();
    options.program = Some(Arc::new(|path, words| {
        program_line(path, words).map_err(|error| format!("{error:#}"))
    }));
    options
}

/// The save for a line such as `program cat.bfx once text`.
fn program_line(path: &Path, words: &[String]) -> Result<Vec<u8>> {
    let settings = Settings::from_words(words)?;
    save::new_image(&Program::load(path, None)?, settings)
}

/// A script that boots the file at `path`, types [`DEMO_PROGRAM`] on the joypad and runs it.
pub(crate) fn demonstration(path: &Path) -> Result<Suite> {
    let mut options = options();
    options.rom = Some(Rom::load(path)?);
    options.prelude.clear();
    options.failure_folder = path.parent().map(Path::to_owned);
    let script = [
        KEY_MAP,
        "expect text \"PRESS START\"",
        "press start",
        &format!("type \"{DEMO_PROGRAM}\""),
        "press start",
        &format!("expect text \"{DEMO_OUTPUT}\""),
    ]
    .join("\n");
    Ok(Suite::from_text("demonstration", &script, &options)?)
}
