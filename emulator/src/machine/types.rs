//! The values that go into a machine and come out of it.

use std::fmt;
use std::str::FromStr;

use crate::{Address, Fill};

/// A kind of console.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The original Game Boy.
    Dmg,
    /// The Game Boy Color.
    Cgb,
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dmg => "dmg",
            Self::Cgb => "cgb",
        })
    }
}

impl FromStr for Model {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_ascii_lowercase().as_str() {
            "dmg" => Ok(Self::Dmg),
            "cgb" => Ok(Self::Cgb),
            _ => Err("the models are `dmg` and `cgb`"),
        }
    }
}

/// How to set up a [`Machine`](crate::Machine). Start from the default, and change its fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Config {
    /// By default a DMG, unless the ROM runs only on a Color.
    pub model: Option<Model>,
    /// Chooses the noise.
    pub seed: u64,
    /// What RAM holds at power-on; noise by default.
    pub ram: Fill,
    /// What the SRAM of a new cartridge holds; $FF by default.
    pub sram: Fill,
    /// Whether the buttons' contacts bounce.
    pub bounce: bool,
    /// Whether to run the hardware checks. See [`Machine::findings`](crate::Machine::findings).
    pub checks: bool,
    /// Whether to count cycles by address. See [`Machine::trace`](crate::Machine::trace).
    pub trace: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            model: None,
            seed: 0,
            ram: Fill::Noise,
            sram: Fill::Ones,
            bounce: false,
            checks: true,
            trace: false,
        }
    }
}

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

/// The execution of an instruction that has a breakpoint.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The breakpoint, as it was set.
    pub address: Address,
    /// The registers just before the instruction.
    pub registers: Registers,
    /// [`Machine::m_cycles`](crate::Machine::m_cycles) just before the instruction.
    pub m_cycles: u64,
}
