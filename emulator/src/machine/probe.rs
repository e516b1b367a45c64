//! Everything that watches the core while it runs.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::display::Display;
use super::messages::Messages;
use super::{Hit, MAX_JOURNAL, SramWrite};
use crate::checks::Checker;
use crate::cores::{BreakpointTable, Bus, Hooks, KnownPlaces};
use crate::hardware::time::TICKS_PER_M_CYCLE;
use crate::hardware::{Board, Memory, io};
use crate::trace::{Reach, Trace};
use crate::{Address, Buttons};

/// The core's hooks. Each part has a cell of its own because a hook that brings the PPU up to date
/// sets off the display's hooks.
#[derive(Clone)]
pub(super) struct Probe {
    pub(super) display: RefCell<Display>,
    pub(super) watch: RefCell<Watch>,
    pub(super) frames: Cell<u64>,
    /// Set when a frame ends, the LCD is switched, a breakpoint is hit or a message is sent, to end
    /// the core's run.
    pub(super) attention: Cell<bool>,
    /// When the core's run began, in CPU ticks.
    pub(super) run_start: u64,
    /// What is left of the byte that is coming in over the link cable.
    incoming: Cell<u8>,
    board: Board,
}

#[derive(Clone, Default)]
pub(super) struct Watch {
    /// Whether an instruction has begun since the run loop cleared this.
    pub(super) executed: bool,
    pub(super) breakpoints: Breakpoints,
    pub(super) hit: Option<Hit>,
    pub(super) buttons: Buttons,
    /// The buttons that have changed, and that the ROM has not read since.
    pub(super) unread: Buttons,
    /// How many times the ROM has read a row of buttons.
    pub(super) pad_reads: u64,
    /// That count when the last frame ended, and whether that frame added nothing to it.
    pub(super) earlier_pad_reads: u64,
    pub(super) lagged: bool,
    pub(super) messages: Messages,
    pub(super) sent: Vec<u8>,
    pub(super) to_receive: VecDeque<u8>,
    pub(super) journal: Option<Vec<SramWrite>>,
    pub(super) checker: Option<Checker>,
    pub(super) trace: Option<Trace>,
    /// Lent by an explorer. It changes nothing in the run, so it is no `Input`.
    pub(super) reach: Option<Reach>,
}

#[derive(Clone, Default)]
pub(super) struct Breakpoints {
    addresses: Arc<BTreeSet<Address>>,
    pub(super) table: Option<Arc<BreakpointTable>>,
}

impl Breakpoints {
    pub(super) fn new(addresses: BTreeSet<Address>) -> Self {
        let table = (!addresses.is_empty()).then(|| {
            let mut table = [false; _];
            for address in &addresses {
                table[usize::from(address.offset())] = true;
            }
            Arc::new(table)
        });
        let addresses = Arc::new(addresses);
        Self { addresses, table }
    }

    #[inline]
    fn at(&self, bus: &impl Bus, pc: u16) -> Option<Address> {
        if !self.table.as_ref()?[usize::from(pc)] {
            return None;
        }
        let here = [bus.mapped(pc), pc.into()];
        here.into_iter().find(|at| self.addresses.contains(at))
    }
}

impl Probe {
    pub(super) fn new(board: Board) -> Self {
        Self {
            board,
            display: RefCell::new(Display::new()),
            watch: RefCell::default(),
            frames: Cell::new(0),
            attention: Cell::new(false),
            run_start: 0,
            incoming: Cell::new(0xFF),
        }
    }
}

impl Watch {
    fn pad_read(&mut self, p1: u8) {
        // Low bits are selected rows and pressed buttons. A bouncing contact may read wrong.
        for (row_bit, shift) in [(0x10, 0), (0x20, 4)] {
            if p1 & row_bit == 0 {
                self.pad_reads += 1;
                let read_right = !(!p1 << shift ^ self.buttons.bits()) & 0x0F << shift;
                self.unread = self.unread - Buttons::from_bits(read_right);
            }
        }
    }

    pub(super) fn journal_write(&mut self, bus: &impl Bus, index: usize, value: u8) {
        if let Some(journal) = &mut self.journal
            && journal.len() <= MAX_JOURNAL
            && bus.byte(Memory::Sram, index) != value
        {
            let pc = bus.mapped(bus.cpu().instruction);
            journal.push(SramWrite { index, value, pc });
        }
    }
}

impl Hooks for Probe {
    #[inline]
    fn execute(&self, bus: &impl Bus, pc: u16, opcode: u8) {
        let watch = &mut *self.watch.borrow_mut();
        watch.executed = true;
        if let Some(address) = watch.breakpoints.at(bus, pc) {
            let mut registers = bus.registers();
            registers.pc = pc;
            let m_cycles = (self.run_start + bus.step_start()) / TICKS_PER_M_CYCLE;
            watch.hit = Some(Hit {
                address,
                registers,
                m_cycles,
            });
            self.attention.set(true);
        }
        if opcode == 0x52 && watch.messages.notice(bus, pc) {
            self.attention.set(true);
        }
        if let Some(checker) = &mut watch.checker {
            checker.execute(bus, pc, opcode);
        }
        if let Some(reach) = &mut watch.reach {
            reach.execute(bus, pc);
        }
    }

    #[inline]
    fn read(&self, bus: &impl Bus, address: u16, value: u8) {
        let watch = &mut *self.watch.borrow_mut();
        if address < io::VRAM {
            if let Some(trace) = &mut watch.trace {
                trace.read_rom(bus, address);
            }
            if let Some(reach) = &mut watch.reach {
                reach.read_rom(bus, address);
            }
        } else if address == io::P1 {
            watch.pad_read(value);
        } else if let Some(checker) = &mut watch.checker {
            checker.read(bus, address);
        }
    }

    fn dma_read(&self, bus: &impl Bus, address: u16) {
        let watch = &mut *self.watch.borrow_mut();
        if let Some(trace) = &mut watch.trace {
            trace.read_data(bus.mapped(address));
        }
        if let Some(reach) = &mut watch.reach {
            reach.read_data(bus, address);
        }
    }

    #[inline]
    fn write(&self, bus: &impl Bus, address: u16, value: u8) {
        let watch = &mut *self.watch.borrow_mut();
        if let Some(checker) = &mut watch.checker {
            checker.write(bus, address, value);
        }
        if address == io::SC && value & io::SC_SENDING == io::SC_SENDING {
            watch.sent.push(bus.io(io::SB));
            self.incoming
                .set(watch.to_receive.pop_front().unwrap_or(0xFF));
        } else if address == io::LCDC && (value ^ bus.io(io::LCDC)) & io::LCDC_ON != 0 {
            self.attention.set(true);
        } else if watch.journal.is_some()
            && self.board.maps_sram(bus.banks())
            && let Some((Memory::Sram, index)) = bus.locate(address.into())
        {
            watch.journal_write(bus, index, value);
        }
    }

    fn line(&self, bus: &impl Bus, line: u8) {
        self.display.borrow_mut().line(bus, line);
    }

    fn frame(&self, bus: &impl Bus, is_new: bool) {
        if is_new {
            self.display.borrow_mut().frame(bus);
        }
        self.frames.set(self.frames.get() + 1);
        self.attention.set(true);
    }

    fn serial_bit(&self) -> bool {
        let bits = self.incoming.get();
        self.incoming.set(bits << 1 | 1);
        bits & 0x80 != 0
    }

    #[inline]
    fn watches_everything(&self) -> bool {
        let watch = self.watch.borrow();
        watch.trace.is_some() || (watch.checker.as_ref()).is_some_and(Checker::watches_everything)
    }

    #[inline]
    fn known_places(&self) -> Option<KnownPlaces> {
        self.watch.borrow().reach.as_ref().map(Reach::known_places)
    }

    #[inline]
    fn wants_attention(&self) -> bool {
        self.attention.get()
    }
}
