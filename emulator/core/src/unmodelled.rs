//! The rare things that the core leaves to a slower one.

use std::fmt;

/// Something that the core cannot do exactly. It displays as what the ROM did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each one's text is its documentation")]
pub enum Unmodelled {
    Stop,
    OddSpeedSwitch,
    OpenBus,
    Infrared,
    Pcm,
    Sweep,
    WaveRam,
    OamCorruption,
    DmaConflict,
    DmaSource,
    DmaInterrupted,
    VramDmaWhileDrawing,
    VramReadAtHblank,
    TileSetGlitch,
    WindowFetchGlitch,
    LongLine,
    LcdTiming,
    UnreachableVram,
}

impl fmt::Display for Unmodelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stop => "`stop` that is no speed switch",
            Self::OddSpeedSwitch => "a speed switch with an interrupt pending",
            Self::OpenBus => {
                "a read that nothing answers, from the stack, from code in RAM or after a DMA"
            }
            Self::Infrared => "a read of the infrared port with its LED on",
            Self::Pcm => "a read of PCM12 or PCM34",
            Self::Sweep => "a read of NR52 that depends on the sweep's finest timing",
            Self::WaveRam => "a read of wave RAM that depends on where channel 3 was playing",
            Self::OamCorruption => "an access that corrupts OAM",
            Self::DmaConflict => "an access to a bus that OAM DMA is using",
            Self::DmaSource => "a DMA from memory that is no ROM or open RAM",
            Self::DmaInterrupted => "an interrupt, `halt`, a bank switch or a DMA during OAM DMA",
            Self::VramDmaWhileDrawing => "a DMA to VRAM while the PPU draws",
            Self::VramReadAtHblank => "a read of VRAM in the dot in which the PPU lets go of it",
            Self::TileSetGlitch => "a change of tile set in the middle of a fetch",
            Self::WindowFetchGlitch => "a window that starts in the middle of a fetch",
            Self::LongLine => "a line that takes too long to draw",
            Self::LcdTiming => "the LCD switched at a moment whose effect is in doubt",
            Self::UnreachableVram => {
                "a poke to the bank of VRAM that a monochrome game cannot reach"
            }
        })
    }
}

impl std::error::Error for Unmodelled {}
