//! Writing a cartridge and the files that go beside it.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use brainfox_emulator::files;
use brainfox_rgbds::Built;

use super::save;
use crate::program::is_program;

/// Writes a cartridge, unless a slip in its name would destroy the user's work.
pub(crate) fn write_image(path: &Path, image: &[u8]) -> Result<()> {
    let is = |extension| files::has_extension(path, extension) && path.is_file();
    let is_save = save::EXTENSIONS.into_iter().any(is);
    ensure!(
        !(is_save || is_program(path) || is("joy")),
        "{} is a save, a program or a script; name the cartridge .gb",
        path.display()
    );
    Ok(files::write(path, image)?)
}

/// Writes a cartridge with its `.sym` and `.map`.
pub(crate) fn write_built(rom: &Path, built: &Built) -> Result<()> {
    let (symbols, map) = (companion(rom, "sym")?, companion(rom, "map")?);
    write_image(rom, &built.rom)?;
    files::write(&symbols, built.symbols.as_bytes())?;
    Ok(files::write(&map, built.map.as_bytes())?)
}

/// The file with this extension beside a ROM, unless that is the ROM itself.
pub(crate) fn companion(rom: &Path, extension: &str) -> Result<PathBuf> {
    ensure!(
        !files::has_extension(rom, extension),
        "{} is needed for the .{extension} file; name the cartridge .gb",
        rom.display()
    );
    Ok(rom.with_extension(extension))
}
