//! A cartridge as files describe it: its ROM and its symbols.

mod footer;
mod rom;
mod symbols;

pub(crate) use self::footer::Footer;
pub use self::rom::Rom;
pub use self::symbols::Symbols;
