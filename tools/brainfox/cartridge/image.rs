//! The built cartridge inside the binary, and what its symbols tell.

use std::path::Path;
use std::sync::LazyLock;

use anyhow::Result;
use brainfox_emulator::{Address, Rom, Symbols};
use brainfox_rgbds::Built;

const IMAGE: &[u8] = include_bytes!("../../../assets/brainfox.gb");
const SYMBOLS: &str = include_str!("../../../assets/brainfox.sym");

/// The embedded cartridge, with its symbols.
pub(crate) fn rom() -> &'static Rom {
    static ROM: LazyLock<Rom> =
        LazyLock::new(|| with_symbols(IMAGE, SYMBOLS).expect("the embedded cartridge is sound"));
    &ROM
}

/// A label of the embedded cartridge. Each name is fixed in our code and reached by a test.
pub(super) fn label(name: &str) -> Address {
    let address = rom().symbols().address(name);
    address.unwrap_or_else(|| panic!("the embedded cartridge has no label {name}"))
}

/// Like [`label`], for an exported constant.
pub(super) fn constant(name: &str) -> u32 {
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

/// A cartridge that RGBDS has just built.
pub(super) fn from_built(built: &Built) -> Result<Rom> {
    with_symbols(&built.rom, &built.symbols)
}

fn with_symbols(image: &[u8], symbols: &str) -> Result<Rom> {
    Ok(Rom::new(image)?.with_symbols(Symbols::parse(symbols)?))
}
