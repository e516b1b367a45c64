//! Hardware checks: things that work in most emulators and go wrong on a console.

mod allow;
mod cartridge;
mod checker;
mod cpu;
mod finding;
mod idioms;
mod leftovers;
mod log;
mod objects;
mod sound;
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
    /// An object is shown before all four of its bytes are written.
    UnsetOam = "unset-oam",
    /// An object, or a Color game's background, is shown before its palette is written.
    UnsetPalette = "unset-palette",
    /// A 16-bit register that points into $FE00-$FEFF counts while a DMG searches OAM.
    OamBug = "oam-bug",
    /// `halt` runs with an interrupt pending, while they are disabled or straight after `ei`.
    HaltBug = "halt-bug",
    /// `halt` runs with no interrupt enabled.
    HaltForever = "halt-forever",
    /// `stop` runs outside a proper speed switch, or KEY1 is written where there is none.
    Stop = "stop",
    /// One of the eleven opcodes that lock the CPU runs.
    IllegalOpcode = "illegal-opcode",
    /// `rst $38` runs, as it does when the CPU strays into $FF padding.
    Rst38 = "rst-38",
    /// A write to STAT raises a false interrupt on a DMG.
    StatWrite = "stat-write",
    /// $E000-$FDFF is read or written.
    EchoRam = "echo-ram",
    /// $FEA0-$FEFF is read.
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
    /// What the boot ROM left in VRAM is shown.
    BootLogo = "boot-logo",
    /// Channel 3 plays before wave RAM is written.
    UnsetWave = "unset-wave",
    /// The window is shown with WX = 166, which a DMG draws wrongly.
    Window166 = "window-166",
    /// A Color's HBlank DMA is started during HBlank.
    HdmaStart = "hdma-start",
}

/// A check, and how much it matters this time. A check by itself makes a fault.
#[derive(Clone, Copy)]
struct Charge(Check, Severity);

impl From<Check> for Charge {
    fn from(check: Check) -> Self {
        Self(check, Severity::Fault)
    }
}

impl Check {
    fn as_advice(self) -> Charge {
        Charge(self, Severity::Advice)
    }

    fn advice_unless(self, goes_wrong: bool) -> Charge {
        if goes_wrong {
            self.into()
        } else {
            self.as_advice()
        }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
