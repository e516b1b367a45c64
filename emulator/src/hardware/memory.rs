//! The memories, and which part of each is mapped.

/// A block of memory that can be reached whatever the bus and the mapper are doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    Rom,
    Vram,
    Sram,
    Wram,
    Oam,
    Hram,
    ObjectPalettes,
    WaveRam,
}

/// The banks that are mapped. A number may be past the end of its memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Banks {
    pub(crate) rom: u16,
    pub(crate) vram: u8,
    pub(crate) sram: u8,
    pub(crate) wram: u8,
    pub(crate) sram_enabled: bool,
    /// Whether an MBC3 has a register of its clock selected. It means nothing on other mappers.
    pub(crate) clock_selected: bool,
}
