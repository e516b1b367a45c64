//! What a core shows of itself, what it reports, and what its owner can do with it.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::hardware::time::Time;
use crate::hardware::{Address, Area, Banks, Memory, Model, Registers, Rtc, io};
use crate::{Rom, Screen};

/// What a core is built from.
#[derive(Clone)]
pub(crate) struct Setup {
    pub(crate) rom: Rom,
    pub(crate) model: Model,
    pub(crate) boot_rom: &'static [u8],
}

/// The CPU's state apart from its registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CpuState {
    /// The address of the instruction that is running, or ran last.
    pub(crate) instruction: u16,
    pub(crate) opcode: u8,
    pub(crate) ime: bool,
    pub(crate) interrupt_enable: u8,
    pub(crate) halted: bool,
    /// Whether it is halted for a speed switch, which ends by itself.
    pub(crate) switching_speed: bool,
    /// Whether the opcode just fetched will be fetched again.
    pub(crate) halt_bug: bool,
    /// False on a Color that runs a monochrome game.
    pub(crate) cgb_mode: bool,
    pub(crate) double_speed: bool,
    pub(crate) booted: bool,
}

/// Where the PPU is in its frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PpuState {
    /// Unlike LY, this is 153 for all of the last line.
    pub(crate) line: u8,
    pub(crate) window_reached: bool,
    /// As a line begins, the line of the window that was drawn last, or 255 before the first.
    pub(crate) window_line: u8,
    /// Whether this is the first frame since the LCD came on, which a console does not show.
    pub(crate) frame_is_hidden: bool,
    /// The OAM byte that DMA writes next: $FF as it starts and $A1 when it is idle.
    pub(crate) dma_progress: u8,
}

/// Where the PPU is in its line, and what it keeps from the CPU.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Locks {
    /// As STAT shows it.
    pub(crate) mode: u8,
    /// Whether an enabled source holds the STAT interrupt's line high.
    pub(crate) stat_line: bool,
    pub(crate) vram_read: bool,
    pub(crate) vram_write: bool,
    pub(crate) oam_read: bool,
    pub(crate) oam_write: bool,
    pub(crate) palettes: bool,
}

/// A view of a live core, for its owner and for hooks.
pub(crate) trait Bus {
    /// In [`Hooks::read`] and [`Hooks::write`] only PC can be relied on, and in [`Hooks::line`] and
    /// [`Hooks::frame`] nothing.
    fn registers(&self) -> Registers;
    /// In [`Hooks::execute`], how long this run had gone on when the step began, in CPU ticks.
    fn step_start(&self) -> u64;
    fn cpu(&self) -> CpuState;
    fn banks(&self) -> Banks;
    fn ppu(&self) -> PpuState;
    /// Not for [`Hooks::line`] or [`Hooks::frame`], since it may have to run the PPU.
    fn locks(&self) -> Locks;
    /// A hardware register as it was written. For one that changes by itself, see [`Bus::read`].
    fn io(&self, address: u16) -> u8;
    /// Reads from $FEA0 up as the CPU would, with no side effects. It may have to run the PPU.
    fn read(&self, address: u16) -> u8;
    fn size(&self, memory: Memory) -> usize;
    /// A byte of `memory`, or $FF past its end.
    fn byte(&self, memory: Memory, index: usize) -> u8;

    /// Fills `bytes` as [`Bus::byte`] would, from `start` on.
    fn copy(&self, memory: Memory, start: usize, bytes: &mut [u8]);

    /// `offset` in the bank that is mapped now.
    fn mapped(&self, offset: u16) -> Address {
        Address::mapped(offset, self.banks(), self.size(Memory::Rom))
    }

    /// Where a byte is stored. `None` for registers, which are more than stored bytes.
    fn locate(&self, address: Address) -> Option<(Memory, usize)> {
        let offset = address.offset();
        let address = match (address.bank(), Area::of(offset)) {
            (Some(_), _) => address,
            (None, Area::Echo) => self.mapped(offset - (io::ECHO - io::WRAM)),
            (None, _) => self.mapped(offset),
        };
        let (memory, index) = address.in_memory()?;
        // Banks past the end mirror the first ones, as they do on a console.
        Some((memory, index.checked_rem(self.size(memory))?))
    }
}

/// Whether each CPU address has a breakpoint in some bank.
pub(crate) type BreakpointTable = [bool; 0x1_0000];

/// Two bits for each place: whether an instruction has been reported there, and whether a read has.
/// The places are the bytes of the ROM chip, and then the addresses from $8000 up.
pub(crate) type KnownPlaces = Arc<[AtomicU64]>;

/// What a core reports while it runs. [`Bus::locks`] may re-enter a hook, hence `&self`.
///
/// So that checks cost nothing on ordinary work, a core may leave these unreported, unless
/// [`Hooks::watches_everything`] or OAM DMA is under way:
///
/// - reads of ROM, LY and STAT;
/// - reads and writes of WRAM and HRAM that the CPU has written before, since the boot ROM ended;
/// - instructions, except for `halt` and the one that its bug repeats, `stop`, `ei`, `ld d, d`,
///   `rst $38`, illegal opcodes, those that count a register that points into $FE00-$FEFF, and
///   those with a breakpoint.
///
/// During OAM DMA it may still leave out all but the last turn of a loop in HRAM that only counts down.
/// A hook must come to the same result whether or not it hears of those.
pub(crate) trait Hooks {
    /// The opcode has been fetched, and the instruction is about to run.
    fn execute(&self, bus: &impl Bus, pc: u16, opcode: u8);
    /// The CPU has read, and got `value`.
    fn read(&self, bus: &impl Bus, address: u16, value: u8);
    /// A DMA has read from ROM. Only for those who watch everything or know places.
    fn dma_read(&self, bus: &impl Bus, address: u16);
    /// The CPU is about to write. Some of the PPU's registers take a write in two stages, of which
    /// the last has the true value.
    fn write(&self, bus: &impl Bus, address: u16, value: u8);
    /// The PPU begins the middle line of a row of tiles on the screen: line 4, 12 and so on.
    fn line(&self, bus: &impl Bus, line: u8);
    /// VBlank begins. The frame is not new if the LCD goes on showing the last one.
    fn frame(&self, bus: &impl Bus, is_new: bool);
    /// The next bit that arrives over the link cable.
    fn serial_bit(&self) -> bool;

    /// Asked before a run, and after each event that is reported.
    fn watches_everything(&self) -> bool;
    /// Asked before a run: whether the first instruction at each place, and the first read of each byte
    /// of ROM, must be reported.
    fn known_places(&self) -> Option<KnownPlaces>;
    /// Whether [`Core::run`] must return when this step is over.
    fn wants_attention(&self) -> bool;
}

/// One emulated console. What its owner does to it sets off no hooks.
pub(crate) trait Core: Bus + Clone {
    /// Runs whole steps until the hooks want attention or `limit` has passed, and says how much
    /// time did. A step is an instruction, the entry to an interrupt or a cycle of `halt`.
    fn run(&mut self, hooks: &impl Hooks, limit: Time) -> Time;
    /// Runs one step, or within `limit` any number that leave the CPU halted or wait for OAM DMA.
    fn step(&mut self, hooks: &impl Hooks, limit: Time) -> Time;
    /// Brings every unit up to the CPU's time. It must follow a run, before anything else.
    fn settle(&mut self, hooks: &impl Hooks);

    /// Resets everything but battery-backed SRAM, the cartridge's clock and the buttons.
    fn reset(&mut self);
    /// Runs the boot ROM to its end.
    fn boot(&mut self);
    fn set_breakpoints(&mut self, table: Option<Arc<BreakpointTable>>);
    /// Bits 0 to 7 are Right, Left, Up, Down, A, B, Select and Start.
    fn set_keys(&mut self, mask: u8);
    /// Writes as the CPU would.
    fn write(&mut self, address: u16, value: u8);
    /// Overwrites `memory` from `start` on, as far as it goes. Never the ROM.
    fn store(&mut self, memory: Memory, start: usize, bytes: &[u8]);
    /// Clocks one bit in from the other end of the link cable.
    fn clock_serial(&mut self, bit: bool);
    /// This also drops an `ei` that has yet to take effect, and the bug of a `halt`.
    fn set_cpu(&mut self, registers: Registers, ime: bool, halted: bool);
    /// Only for an MBC3 with a clock. Bits that the chip lacks may hold anything.
    fn rtc(&self) -> Rtc;
    /// Only for an MBC3 with a clock. A new second begins.
    fn set_rtc(&mut self, rtc: Rtc);

    fn sram(&self) -> &[u8];
    /// The last new frame that the core has reported.
    fn draw(&self, screen: &mut Screen);
}
