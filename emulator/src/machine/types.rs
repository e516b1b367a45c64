//! The values that go into a machine and come out of it.

use crate::{Address, CoreChoice, Fill, Model, Registers};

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
    /// Which core runs it.
    pub core: CoreChoice,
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
            core: CoreChoice::Auto,
        }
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
