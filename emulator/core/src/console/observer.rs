//! How a console tells its owner what it does.

use std::sync::atomic::AtomicU64;

use super::Console;

/// Hears what a console does. Unless it [watches everything](Observer::watches_everything) or OAM
/// DMA is under way, it does not hear of:
///
/// - reads of ROM, LY and STAT;
/// - reads and writes of WRAM and HRAM that the CPU has written since the boot ROM ended;
/// - instructions, except for `halt` and the one that its bug repeats, `stop`, `ei`, `ld d, d`,
///   `rst $38`, illegal opcodes, those that count a register that points into $FE00-$FEFF, and
///   those with a breakpoint.
///
/// During OAM DMA it may still miss all but the last turn of a loop in HRAM that only counts down.
pub trait Observer {
    /// The opcode has been fetched, and the instruction is about to run.
    fn execute(&self, _console: &Console, _pc: u16, _opcode: u8) {}
    /// The CPU has read.
    fn read(&self, _console: &Console, _address: u16, _value: u8) {}
    /// A DMA has read from ROM.
    fn dma_read(&self, _console: &Console, _address: u16) {}
    /// The CPU is about to write. Some of the PPU's registers take a write in two stages.
    fn write(&self, _console: &Console, _address: u16, _value: u8) {}
    /// The PPU begins line 4, 12 and so on: the middle of a row of tiles.
    fn line(&self, _console: &Console, _line: u8) {}
    /// VBlank begins. The frame is not new if the LCD goes on showing the last one.
    fn frame(&self, _console: &Console, _is_new: bool) {}
    /// The next bit that arrives over the link cable.
    fn serial_bit(&self) -> bool {
        true
    }
    /// Whether it wants every instruction and access.
    fn watches_everything(&self) -> bool {
        false
    }
    /// For one that wants to hear of each instruction, and of each byte of ROM that is read as data,
    /// but only the first time: two bits for each place, set if it knows of an instruction there and
    /// of a read. The places are the bytes of the ROM chip, and then the addresses from $8000 up.
    fn known_places(&self) -> Option<&[AtomicU64]> {
        None
    }
    /// Whether [`Console::run`] must return when this step is over.
    fn wants_attention(&self) -> bool {
        false
    }
    /// Whether what it has just heard makes it want attention or everything.
    fn wants_more(&self) -> bool {
        self.wants_attention() || self.watches_everything()
    }
}

/// Nobody.
impl Observer for () {}
