//! The built cartridge inside the binary, and `brainfox rom`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use anyhow::{Result, ensure};
use brainfox_emulator::{Address, Options, Rom, Symbols, files};
use brainfox_rgbds::Built;

use crate::program::{DialectArg, Program, is_program};
use crate::save::{self, Settings};
use crate::{Status, terminal};

const IMAGE: &[u8] = include_bytes!("../../assets/brainfox.gb");
const SYMBOLS: &str = include_str!("../../assets/brainfox.sym");
/// The script lines that say how to type in the editor.
pub(crate) const KEY_MAP: &str = include_str!("../../assets/brainfox.joy");

/// Write the cartridge, ready to flash; needs no RGBDS
#[derive(clap::Args)]
#[command(after_help = "Example:\n  brainfox rom -o brainfox.gb")]
pub(crate) struct RomArgs {
    /// Where to write the cartridge
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

/// The embedded cartridge, with its symbols.
pub(crate) fn rom() -> &'static Rom {
    static ROM: LazyLock<Rom> =
        LazyLock::new(|| with_symbols(IMAGE, SYMBOLS).expect("the embedded cartridge is sound"));
    &ROM
}

/// A label of the embedded cartridge. Each name is fixed in our code and reached by a test.
pub(crate) fn label(name: &str) -> Address {
    let address = rom().symbols().address(name);
    address.unwrap_or_else(|| panic!("the embedded cartridge has no label {name}"))
}

/// Like [`label`], for an exported constant.
pub(crate) fn constant(name: &str) -> u32 {
    let value = rom().symbols().constant(name);
    value.unwrap_or_else(|| panic!("the embedded cartridge exports no {name}"))
}

pub(crate) fn program_slots() -> usize {
    (label("sSlots.end").offset() - label("sSlots").offset()).into()
}

/// The number of the slot at an address in SRAM.
pub(crate) fn slot_at(address: u16) -> usize {
    address.wrapping_sub(label("sSlots").offset()).into()
}

/// Loads a ROM. A copy of the embedded cartridge, such as `rom` writes, needs no `.sym` file.
pub(crate) fn load(path: impl AsRef<Path>) -> Result<Rom> {
    let loaded = Rom::load(path)?;
    let is_copy = loaded.bytes() == rom().bytes();
    Ok(if is_copy { rom().clone() } else { loaded })
}

/// What scripts need to know of this cartridge: its key map, and how it takes a `program`.
pub(crate) fn script_options() -> Options {
    let mut options = Options::default();
    options.default_rom = Some(rom().clone());
    options.prelude = KEY_MAP.into();
    options.program = Some(Arc::new(|path, words| {
        program_line(path, words).map_err(|error| format!("{error:#}"))
    }));
    options
}

/// The save for a line such as `program cat.bfx once text`.
fn program_line(path: &Path, words: &[String]) -> Result<Vec<u8>> {
    let mut settings = Settings::default();
    words.iter().try_for_each(|word| settings.choose(word))?;
    save::new_image(&Program::load(path, DialectArg::default())?, settings)
}

/// A cartridge that RGBDS has just built.
pub(crate) fn from_built(built: &Built) -> Result<Rom> {
    with_symbols(&built.rom, &built.symbols)
}

fn with_symbols(image: &[u8], symbols: &str) -> Result<Rom> {
    Ok(Rom::new(image)?.with_symbols(Symbols::parse(symbols)?))
}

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

pub(crate) fn write_rom(args: &RomArgs) -> Result<Status> {
    write_image(&args.output, rom().bytes())?;
    terminal::say(format_args!("Wrote {}", args.output.display()));
    Ok(Status::Success)
}
