//! The CPU's registers.

/// The CPU's registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Registers {
    /// A in the high byte, the flags in the low one.
    pub af: u16,
    /// B and C.
    pub bc: u16,
    /// D and E.
    pub de: u16,
    /// H and L.
    pub hl: u16,
    /// The stack pointer.
    pub sp: u16,
    /// The program counter.
    pub pc: u16,
}

impl Registers {
    /// The accumulator.
    pub fn a(self) -> u8 {
        self.af.to_be_bytes()[0]
    }
}
