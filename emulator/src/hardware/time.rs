//! Time, which both cores count in ticks of 8 MiHz.

use std::ops::{Add, Sub};
use std::time::Duration;

pub(crate) const TICKS_PER_SECOND: u64 = 8 << 20;
pub(crate) const TICKS_PER_LINE: u64 = 912;
pub(crate) const TICKS_PER_FRAME: u64 = 154 * TICKS_PER_LINE;
/// At normal speed.
pub(crate) const TICKS_PER_M_CYCLE: u64 = 8;

/// A length of time, by the wall's clock and by the CPU's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Time {
    pub(crate) ticks: u64,
    /// These count twice at double speed.
    pub(crate) cpu_ticks: u64,
}

impl Time {
    /// Whether either clock has got to the limit's.
    pub(crate) fn reaches(self, limit: Self) -> bool {
        self.ticks >= limit.ticks || self.cpu_ticks >= limit.cpu_ticks
    }

    pub(crate) fn m_cycles(self) -> u64 {
        self.cpu_ticks / TICKS_PER_M_CYCLE
    }
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            ticks: self.ticks.saturating_add(other.ticks),
            cpu_ticks: self.cpu_ticks.saturating_add(other.cpu_ticks),
        }
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            ticks: self.ticks.saturating_sub(other.ticks),
            cpu_ticks: self.cpu_ticks.saturating_sub(other.cpu_ticks),
        }
    }
}

pub(crate) const fn duration_of(ticks: u64) -> Duration {
    let nanoseconds = ticks % TICKS_PER_SECOND * 1_000_000_000 / TICKS_PER_SECOND;
    Duration::new(ticks / TICKS_PER_SECOND, nanoseconds as u32)
}
