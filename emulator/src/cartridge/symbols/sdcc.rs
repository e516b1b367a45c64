//! What SDCC's linker writes, and so GBDK and GB Studio. It lists labels, constants and debugging
//! records alike, so only their names tell them apart.

use super::load::Skipped;
use super::{Rank, Symbols, sym};
use crate::Address;

/// The commands of a `.noi` file that define nothing.
const OTHER_COMMANDS: [&str; 7] = ["LOAD", "FILE", "FUNC", "SFUNC", "ENDF", "LINE", "DEFS"];

/// The starts and lengths of areas, and what GBDK's macros say of a piece of data.
const CONSTANT_PREFIXES: [&str; 7] = [
    "s__",
    "l__",
    ".__.",
    "___bank_",
    "___func_",
    "___size_",
    "___mute_mask_",
];
/// Given on the linker's command line.
const CONSTANT_NAMES: [&str; 2] = [".STACK", "__start_save"];
const MAX_BANK: u32 = 0x1FF;

/// Whether this is the listing that the assembler, too, calls a `.sym` file.
pub(super) fn is_listing(text: &str) -> bool {
    text.trim_start().starts_with("ASxxxx Assembler")
}

pub(super) fn is_noi(text: &str) -> bool {
    text.lines().any(|line| definition(line).is_some())
}

/// Whether SDCC's tools wrote this `.sym` file. They always name the area `_CODE`.
pub(super) fn made_sym(text: &str) -> bool {
    let is_mark = |line: &str| {
        line.starts_with("; Generated automagically by") || line.trim_end().ends_with(" s__CODE")
    };
    text.lines().any(is_mark)
}

pub(super) fn read_noi(text: &str, symbols: &mut Symbols) -> Skipped {
    let mut sorter = Sorter::default();
    let skipped = Skipped::reading(text, |line| {
        let command = line.split_ascii_whitespace().next().unwrap_or_default();
        if !line.starts_with(';') && !OTHER_COMMANDS.contains(&command) {
            let (name, value) = definition(line).ok_or("is not like `DEF _main 0x200`")?;
            sorter.add(name, value, symbols);
        }
        Ok(())
    });
    sorter.finish(symbols);
    skipped
}

/// `DEF _main 0x200`.
fn definition(line: &str) -> Option<(&str, u32)> {
    let mut words = line.split_ascii_whitespace();
    let (command, name, value) = (words.next()?, words.next()?, words.next()?);
    let is_definition = command == "DEF" && !name.contains(char::is_control);
    is_definition.then_some((name, sym::hex(value.strip_prefix("0x")?)?))
}

/// Files each symbol as what it is.
#[derive(Default)]
pub(super) struct Sorter {
    /// C's `static` functions and variables. They come last, so that none takes a global's name.
    statics: Vec<(String, Address)>,
}

impl Sorter {
    /// The upper half of a label's `value` is its bank.
    pub(super) fn add(&mut self, name: &str, value: u32, symbols: &mut Symbols) {
        let address = Address::new((value >> 16) as u16, value as u16);
        if let Some((scope, rest)) = name.split_once('$') {
            // Of the records that `-debug` adds, only `Fmodule$name$...` has a name that is new.
            if let Some((name, _)) = rest.split_once('$').filter(|_| scope.starts_with('F')) {
                self.statics.push((format!("_{name}"), address));
            }
        } else if is_constant(name, value) {
            symbols.add_constant(name, value);
        } else if name.starts_with('.') {
            symbols.add_label(name, address, Rank::Internal);
        } else {
            symbols.add_label(name, address, Rank::Global);
        }
    }

    pub(super) fn finish(self, symbols: &mut Symbols) {
        for (name, address) in self.statics {
            symbols.add_label(&name, address, Rank::Global);
        }
    }
}

fn is_constant(name: &str, value: u32) -> bool {
    let is_capitals_after = |prefix| {
        let rest = name.strip_prefix(prefix).unwrap_or_default();
        rest.len() > 1 && !rest.contains(char::is_lowercase)
    };
    // GBDK names the mapper's registers, `_rROMB0`, and the parts of the memory map, `__VRAM`.
    let is_hardware = is_capitals_after("_r") && value < 0x8000 && value.is_multiple_of(0x100)
        || is_capitals_after("__") && (0x8000..=0xFFFF).contains(&value);
    let is_bank_of_function = name.starts_with("b_") && value <= MAX_BANK;
    let has_prefix = CONSTANT_PREFIXES.iter().any(|it| name.starts_with(it));
    // No C program has code at address 0.
    value == 0 || is_hardware || is_bank_of_function || has_prefix || CONSTANT_NAMES.contains(&name)
}
