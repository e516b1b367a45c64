//! A cartridge as files describe it: its ROM and its symbols.

mod rom;
mod symbols;

pub use self::rom::Rom;
pub use self::symbols::Symbols;
