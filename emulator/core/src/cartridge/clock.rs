//! An MBC3's clock.

const TICKS_PER_SECOND: u64 = 8 << 20;
const DAY_BIT_8: u8 = 0x01;
const HALTED: u8 = 0x40;
const DAYS_OVERFLOWED: u8 = 0x80;
/// The bits that each register has.
const MASKS: ClockRegisters = [0x3F, 0x3F, 0x1F, 0xFF, DAYS_OVERFLOWED | HALTED | DAY_BIT_8];

/// Seconds, minutes, hours, the low byte of the days, and the flags.
pub type ClockRegisters = [u8; 5];

#[derive(Debug, Clone, Default)]
pub(crate) struct Clock {
    pub(crate) running: ClockRegisters,
    pub(crate) latched: ClockRegisters,
    /// How far into a second it was at the tick `counted`.
    pub(crate) fraction: u64,
    pub(crate) counted: u64,
}

impl Clock {
    pub(crate) fn catch_up(&mut self, ticks: u64) {
        let passed = ticks - std::mem::replace(&mut self.counted, ticks);
        if self.running[4] & HALTED == 0 {
            self.fraction += passed;
            for _ in 0..self.fraction / TICKS_PER_SECOND {
                self.count_second();
            }
            self.fraction %= TICKS_PER_SECOND;
        }
    }

    /// A register that was set past its limit wraps without a carry.
    fn count_second(&mut self) {
        for (register, limit) in self.running.iter_mut().zip([60, 60, 24, 0]) {
            *register = register.wrapping_add(1);
            if *register != limit {
                return;
            }
            *register = 0;
        }
        let flags = &mut self.running[4];
        if *flags & DAY_BIT_8 != 0 {
            *flags |= DAYS_OVERFLOWED;
        }
        *flags ^= DAY_BIT_8;
    }

    pub(crate) fn read(&self, register: usize) -> Option<u8> {
        Some(self.latched.get(register)? & MASKS[register])
    }

    pub(crate) fn write(&mut self, ticks: u64, register: usize, value: u8) {
        self.catch_up(ticks);
        if let Some(running) = self.running.get_mut(register) {
            *running = value;
        }
        if register == 0 {
            self.fraction = 0;
        }
    }
}
