//! The link port.

use crate::clock::NEVER;
use crate::timer::Divider;

const BUSY: u8 = 0x80;
const FAST: u8 = 0x02;
const OWN_CLOCK: u8 = 0x01;
const SENDING: u8 = BUSY | OWN_CLOCK;
/// The powers of two of the cycles between two changes of the clock.
const SLOW_SHIFT: u8 = 8;
const FAST_SHIFT: u8 = 3;

#[derive(Debug, Clone)]
pub(crate) struct Serial {
    pub(crate) data: u8,
    pub(crate) control: u8,
    bits: u8,
    shift: u8,
    /// The level of the port's clock when the divider was at `counted`. It runs even when idle.
    clock_is_high: bool,
    counted: u64,
    /// Set when a byte is complete, until the interrupt is taken over.
    pub(crate) requested: bool,
    /// When the clock next changes, if that matters.
    pub(crate) due: u64,
}

impl Serial {
    pub(crate) fn new() -> Self {
        Self {
            data: 0,
            control: !SENDING,
            bits: 0,
            shift: SLOW_SHIFT,
            clock_is_high: false,
            counted: 0,
            requested: false,
            due: NEVER,
        }
    }

    pub(crate) fn catch_up(&mut self, divider: Divider, now: u64, incoming: &dyn Fn() -> bool) {
        while self.due <= now {
            self.counted = divider.at(self.due);
            self.toggle_clock(incoming);
            self.schedule(divider);
        }
        let changes = (divider.at(now) >> self.shift) - (self.counted >> self.shift);
        self.clock_is_high ^= changes & 1 != 0;
        self.counted = divider.at(now);
    }

    pub(crate) fn schedule(&mut self, divider: Divider) {
        self.due = match self.control & SENDING {
            SENDING => divider.edge_after(self.counted, self.shift, 1),
            _ => NEVER,
        };
    }

    fn toggle_clock(&mut self, incoming: &dyn Fn() -> bool) {
        self.clock_is_high ^= true;
        if !self.clock_is_high && self.control & SENDING == SENDING {
            self.shift_in(incoming());
        }
    }

    fn shift_in(&mut self, bit: bool) {
        self.data = self.data << 1 | u8::from(bit);
        self.bits = (self.bits + 1) % 8;
        if self.bits == 0 {
            self.control &= !BUSY;
            self.requested = true;
        }
    }

    /// The other end of the cable clocks a bit in.
    pub(crate) fn receive(&mut self, bit: bool) {
        if self.control & SENDING == BUSY {
            self.shift_in(bit);
        }
    }

    /// It must have caught up. A transfer starts with the clock low.
    pub(crate) fn write_control(
        &mut self,
        divider: Divider,
        value: u8,
        cgb_mode: bool,
        incoming: &dyn Fn() -> bool,
    ) {
        self.bits = 0;
        if self.clock_is_high {
            self.toggle_clock(incoming);
        }
        let is_fast = cgb_mode && value & FAST != 0;
        self.shift = if is_fast { FAST_SHIFT } else { SLOW_SHIFT };
        self.control = value | !(SENDING | if cgb_mode { FAST } else { 0 });
        self.schedule(divider);
    }

    /// The divider is about to be cleared. [`Serial::schedule`] must follow.
    pub(crate) fn divider_falls(
        &mut self,
        divider: Divider,
        now: u64,
        incoming: &dyn Fn() -> bool,
    ) {
        self.catch_up(divider, now, incoming);
        if divider.is_high(now, self.shift) {
            self.toggle_clock(incoming);
        }
        self.counted = 0;
    }
}
