//! Everything that watches the core while it runs.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, VecDeque};

use super::display::Display;
use super::{MAX_JOURNAL, Registers, SramWrite};
use crate::checks::Checker;
use crate::rom::Board;
use crate::sameboy::{Bus, Hooks, Memory};
use crate::screen::PIXEL_COUNT;
use crate::trace::Trace;
use crate::{Address, Buttons, io};

/// The core's hooks. Each part has a cell of its own because a hook that brings the PPU up to date
/// sets off the display's hooks.
pub(super) struct Probe {
    pub(super) display: RefCell<Display>,
    /// While this is borrowed, reads and writes are the harness's own and go unnoticed.
    pub(super) watch: RefCell<Watch>,
    pub(super) frames: Cell<u64>,
    /// Set when a frame ends or a breakpoint is hit, so that the run loop tests only one flag.
    pub(super) attention: Cell<bool>,
    /// What is left of the byte that is coming in over the link cable.
    incoming: Cell<u8>,
    board: Board,
}

#[derive(Default)]
pub(super) struct Watch {
    /// The instruction that is running, or ran last.
    pub(super) pc: u16,
    /// Whether one has begun since the run loop cleared this.
    pub(super) executed: bool,
    pub(super) breakpoints: Breakpoints,
    pub(super) hit: Option<(Address, Registers)>,
    pub(super) buttons: Buttons,
    /// The buttons that have changed, and that the ROM has not read since.
    pub(super) unread: Buttons,
    pub(super) sent: Vec<u8>,
    pub(super) to_receive: VecDeque<u8>,
    pub(super) journal: Option<Vec<SramWrite>>,
    pub(super) checker: Option<Checker>,
    pub(super) trace: Option<Trace>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    addresses: BTreeSet<Address>,
    /// Whether each CPU address has one in some bank. Empty if there are none.
    offsets: Vec<bool>,
}

impl Breakpoints {
    pub(super) fn new(addresses: BTreeSet<Address>) -> Self {
        let mut offsets = vec![false; if addresses.is_empty() { 0 } else { 0x1_0000 }];
        for address in &addresses {
            offsets[usize::from(address.offset())] = true;
        }
        Self { addresses, offsets }
    }

    #[inline]
    fn at(&self, bus: &Bus, pc: u16) -> Option<Address> {
        if self.offsets.get(usize::from(pc)) != Some(&true) {
            return None;
        }
        let here = [Address::mapped(bus, pc), pc.into()];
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
            incoming: Cell::new(0xFF),
        }
    }
}

impl Watch {
    fn pad_read(&mut self, p1: u8) {
        // Low bits are selected rows and pressed buttons. A bouncing contact may read wrong.
        for (row_bit, shift) in [(0x10, 0), (0x20, 4)] {
            if p1 & row_bit == 0 {
                let read_right = !(!p1 << shift ^ self.buttons.bits()) & 0x0F << shift;
                self.unread = self.unread - Buttons::from_bits(read_right);
            }
        }
    }

    pub(super) fn journal_write(&mut self, bus: &Bus, index: usize, value: u8) {
        if let Some(journal) = &mut self.journal
            && journal.len() <= MAX_JOURNAL
            && bus.byte(Memory::Sram, index) != value
        {
            let pc = Address::mapped(bus, self.pc);
            journal.push(SramWrite { index, value, pc });
        }
    }
}

impl Hooks for Probe {
    #[inline]
    fn execute(&self, bus: &Bus, pc: u16, opcode: u8) {
        let watch = &mut *self.watch.borrow_mut();
        watch.pc = pc;
        watch.executed = true;
        if let Some(address) = watch.breakpoints.at(bus, pc) {
            let mut registers = bus.registers();
            registers.pc = pc;
            watch.hit = Some((address, registers));
            self.attention.set(true);
        }
        if let Some(checker) = &mut watch.checker {
            checker.execute(bus, pc, opcode);
        }
    }

    #[inline]
    fn read(&self, bus: &Bus, address: u16, value: u8) {
        let Ok(mut watch) = self.watch.try_borrow_mut() else {
            return;
        };
        if address < io::VRAM {
            if let Some(trace) = &mut watch.trace {
                trace.read_rom(bus, address);
            }
        } else if address == io::P1 {
            watch.pad_read(value);
        } else if let Some(checker) = &mut watch.checker {
            checker.read(bus, address);
        }
    }

    #[inline]
    fn write(&self, bus: &Bus, address: u16, value: u8) {
        let Ok(mut watch) = self.watch.try_borrow_mut() else {
            return;
        };
        if let Some(checker) = &mut watch.checker {
            checker.write(bus, address, value);
        }
        if address == io::SC && value & io::SC_SENDING == io::SC_SENDING {
            watch.sent.push(bus.io(io::SB));
            self.incoming
                .set(watch.to_receive.pop_front().unwrap_or(0xFF));
        } else if watch.journal.is_some()
            && self.board.maps_sram(bus)
            && let Some((Memory::Sram, index)) = Address::from(address).locate(bus)
        {
            watch.journal_write(bus, index, value);
        }
    }

    fn line(&self, bus: &Bus, line: u8) {
        self.display.borrow_mut().line(bus, line);
    }

    fn frame(&self, bus: &Bus, pixels: Option<&[u32; PIXEL_COUNT]>) {
        if let Some(pixels) = pixels {
            self.display.borrow_mut().frame(bus, pixels);
        }
        self.frames.set(self.frames.get() + 1);
        self.attention.set(true);
    }

    fn serial_bit(&self) -> bool {
        let bits = self.incoming.get();
        self.incoming.set(bits << 1 | 1);
        bits & 0x80 != 0
    }
}
