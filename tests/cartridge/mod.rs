//! The committed cartridge, through its pad, its screen and its SRAM.

mod editor;
pub(crate) mod flash_carts;
mod runner;

use std::sync::LazyLock;

use brainfox_emulator::{Address, Rom};
use brainfox_test_support::checkout;

pub(crate) static ROM: LazyLock<Rom> =
    LazyLock::new(|| Rom::load(checkout().join("assets/brainfox.gb")).expect("the cartridge"));

/// M-cycles in a frame on a DMG.
const FRAME: u64 = 17_556;

fn label(name: &str) -> Address {
    let address = ROM.symbols().address(name);
    address.unwrap_or_else(|| panic!("no label {name}"))
}

fn constant(name: &str) -> usize {
    let value = ROM.symbols().constant(name);
    value.unwrap_or_else(|| panic!("no constant {name}")) as usize
}
