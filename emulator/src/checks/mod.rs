//! Hardware checks: things that work in most emulators and go wrong on a console.

mod allow;
mod cartridge;
mod checker;
mod cpu;
mod finding;
mod log;
mod video;

use std::fmt;

pub use self::allow::Allow;
pub(crate) use self::allow::{Allowance, Scope};
pub(crate) use self::checker::Checker;
pub use self::finding::{Finding, Severity};

/// Defines [`Check`] from its variants and their names.
macro_rules! checks {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A rule of the hardware. It displays as the name that scripts `allow` it by.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Check {
            $($(#[$doc])* $variant,)*
        }

        impl Check {
            /// Every check.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

checks! {
    /// VRAM is read or written while the PPU draws.
    VramLocked = "vram-locked",
    /// OAM is read or written while the PPU uses it.
    OamLocked = "oam-locked",
    /// A Color's palettes are read or written while the PPU draws.
    PaletteLocked = "palette-locked",
    /// The CPU uses memory that OAM DMA has taken, or starts it while objects are drawn.
    DmaConflict = "dma-conflict",
    /// The LCD is switched off outside VBlank.
    LcdOff = "lcd-off",
    /// WRAM or HRAM is read before it is written.
    UnsetRam = "unset-ram",
    /// Objects are shown before OAM is written.
    UnsetOam = "unset-oam",
    /// An object, or a Color game's background, is shown before its palette is written.
    UnsetPalette = "unset-palette",
    /// A 16-bit register that points into $FE00-$FEFF counts while a DMG searches OAM.
    OamBug = "oam-bug",
    /// `halt` runs with interrupts disabled and one pending.
    HaltBug = "halt-bug",
    /// `halt` runs with no interrupt enabled.
    HaltForever = "halt-forever",
    /// `stop` runs outside a proper speed switch, or KEY1 is written where there is none.
    Stop = "stop",
    /// One of the eleven opcodes that lock the CPU runs.
    IllegalOpcode = "illegal-opcode",
    /// `rst $38` runs, as it does when the CPU strays into $FF padding.
    Rst38 = "rst-38",
    /// A write to STAT can raise a false interrupt on a DMG.
    StatWrite = "stat-write",
    /// $E000-$FDFF is read or written.
    EchoRam = "echo-ram",
    /// $FEA0-$FEFF is read or written.
    UnusableMemory = "unusable-memory",
    /// The stack pointer leaves the range that a script gives it.
    Stack = "stack",
    /// SRAM is read or written while it is locked, or where the cartridge has none.
    SramLocked = "sram-locked",
    /// SRAM is opened with a value other than $0A.
    SramEnable = "sram-enable",
    /// Battery-backed SRAM is left open.
    SramOpen = "sram-open",
    /// A write below $8000 means nothing to the mapper, or selects a bank that is not there.
    RomWrite = "rom-write",
    /// SB or SC is written during a transfer.
    SerialBusy = "serial-busy",
    /// The logo, checksum, type or a size in the header is wrong.
    BadHeader = "bad-header",
}

impl Check {
    /// The severity of what it finds, unless it says otherwise.
    fn severity(self) -> Severity {
        match self {
            Self::EchoRam | Self::SramEnable | Self::SramOpen => Severity::Advice,
            _ => Severity::Fault,
        }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
