//! The divider and the timer. Neither counts: both work out their value from the time.

use crate::clock::{M_CYCLE, NEVER};

const ENABLED: u8 = 0x04;

/// The counter behind DIV, which also clocks the timer, the serial port and the APU.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Divider {
    /// The cycle at which it is, or will be, zero.
    pub(crate) zero: u64,
}

impl Divider {
    /// It steps by four, and unlike the hardware's it never wraps.
    pub(crate) fn at(self, now: u64) -> u64 {
        (now & !(M_CYCLE - 1)).saturating_sub(self.zero)
    }

    /// The cycle of the `count`th multiple of `1 << shift` after the value `from`.
    pub(crate) fn edge_after(self, from: u64, shift: u8, count: u64) -> u64 {
        self.zero + (((from >> shift) + count) << shift)
    }

    /// Whether clearing it now makes a falling edge for a unit whose period is `1 << shift`.
    pub(crate) fn is_high(self, now: u64, shift: u8) -> bool {
        self.at(now) >> (shift - 1) & 1 != 0
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Timer {
    /// TIMA, as it was when the divider was at `counted`.
    count: u8,
    counted: u64,
    pub(crate) modulo: u8,
    pub(crate) control: u8,
    /// When it last overflowed. TIMA reads 0 for that M-cycle, and is reloaded in the next.
    overflowed_at: Option<u64>,
    request_at: u64,
    /// When it next has something to do.
    pub(crate) due: u64,
}

impl Timer {
    pub(crate) fn new() -> Self {
        Self {
            count: 0,
            counted: 0,
            modulo: 0,
            control: 0,
            overflowed_at: None,
            request_at: NEVER,
            due: NEVER,
        }
    }

    fn shift(control: u8) -> u8 {
        [10, 4, 6, 8][usize::from(control & 3)]
    }

    fn input_is_high(control: u8, divider: Divider, now: u64) -> bool {
        control & ENABLED != 0 && divider.is_high(now, Self::shift(control))
    }

    fn next_overflow(&self, divider: Divider) -> u64 {
        if self.control & ENABLED == 0 {
            return NEVER;
        }
        let steps = 0x100 - u64::from(self.count);
        divider.edge_after(self.counted, Self::shift(self.control), steps)
    }

    /// Returns whether it has asked for an interrupt.
    pub(crate) fn catch_up(&mut self, divider: Divider, now: u64) -> bool {
        let mut requested = false;
        while self.due <= now {
            if self.request_at == self.due {
                requested = true;
                self.request_at = NEVER;
            } else {
                self.counted = divider.at(self.due);
                self.overflow(self.due);
            }
            self.schedule(divider);
        }
        requested
    }

    pub(crate) fn schedule(&mut self, divider: Divider) {
        self.due = self.request_at.min(self.next_overflow(divider));
    }

    fn overflow(&mut self, now: u64) {
        self.count = self.modulo;
        self.overflowed_at = Some(now);
        self.request_at = now + M_CYCLE;
    }

    pub(crate) fn is_reloading(&self) -> bool {
        self.request_at != NEVER
    }

    fn count_at(&self, divider: Divider, now: u64) -> u8 {
        if self.control & ENABLED == 0 {
            return self.count;
        }
        let shift = Self::shift(self.control);
        self.count + ((divider.at(now) >> shift) - (self.counted >> shift)) as u8
    }

    fn has_just_reloaded(&self, now: u64) -> bool {
        self.overflowed_at.is_some_and(|at| now == at + M_CYCLE)
    }

    pub(crate) fn read_count(&self, divider: Divider, now: u64) -> u8 {
        if self.is_reloading() {
            return 0;
        }
        self.count_at(divider, now)
    }

    /// Makes a change, with `count` up to date.
    fn change(&mut self, divider: Divider, now: u64, change: impl FnOnce(&mut Self)) {
        self.count = self.count_at(divider, now);
        self.counted = divider.at(now);
        change(self);
        self.schedule(divider);
    }

    fn step(&mut self, now: u64) {
        match self.count.checked_add(1) {
            Some(count) => self.count = count,
            None => self.overflow(now),
        }
    }

    pub(crate) fn write_count(&mut self, divider: Divider, now: u64, value: u8) {
        if !self.has_just_reloaded(now) {
            self.change(divider, now, |timer| timer.count = value);
        }
    }

    pub(crate) fn write_modulo(&mut self, divider: Divider, now: u64, value: u8) {
        self.modulo = value;
        if self.is_reloading() || self.has_just_reloaded(now) {
            self.change(divider, now, |timer| timer.count = value);
        }
    }

    /// The timer counts any fall of its input, also one that the choice of input makes.
    pub(crate) fn write_control(&mut self, divider: Divider, now: u64, value: u8) {
        self.change(divider, now, |timer| {
            let [old, new] = [timer.control, value].map(|it| Self::input_is_high(it, divider, now));
            if old && !new {
                timer.step(now);
            }
            timer.control = value;
        });
    }

    /// The divider is about to be cleared. [`Timer::schedule`] must follow.
    pub(crate) fn divider_falls(&mut self, divider: Divider, now: u64) {
        self.count = self.count_at(divider, now);
        self.counted = 0;
        if Self::input_is_high(self.control, divider, now) {
            self.step(now);
        }
    }
}
