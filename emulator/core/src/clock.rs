//! Two measures of time. A *cycle* is a quarter of an M-cycle, and so shrinks at double speed. A
//! *tick* is always 1/8,388,608 s, which is half a dot.

/// A time that never comes.
pub(crate) const NEVER: u64 = u64::MAX;
/// In cycles.
pub(crate) const M_CYCLE: u64 = 4;

/// A moment or a length of time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Time {
    /// In ticks of 8 MiHz.
    pub ticks: u64,
    /// The same, but counted twice at double speed: eight to an M-cycle.
    pub cpu_ticks: u64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Clock {
    /// The cycle of the CPU's next access.
    pub(crate) now: u64,
    pub(crate) double_speed: bool,
    /// The cycle from which the present speed counts, and the time at it.
    epoch: u64,
    at_epoch: Time,
}

impl Clock {
    #[inline]
    pub(crate) fn ticks(&self) -> u64 {
        self.at_epoch.ticks + (self.now.saturating_sub(self.epoch) << u8::from(!self.double_speed))
    }

    pub(crate) fn time(&self) -> Time {
        Time {
            ticks: self.ticks(),
            cpu_ticks: self.at_epoch.cpu_ticks + 2 * self.now.saturating_sub(self.epoch),
        }
    }

    /// The first cycle by which `ticks` have passed.
    pub(crate) fn cycle_at(&self, ticks: u64) -> u64 {
        let distance = ticks.saturating_sub(self.at_epoch.ticks);
        let cycles = if self.double_speed {
            distance
        } else {
            distance.div_ceil(2)
        };
        self.epoch.saturating_add(cycles)
    }

    /// The first cycle by which either measure has got to `time`.
    pub(crate) fn cycle_reaching(&self, time: Time) -> u64 {
        let cpu_ticks = time.cpu_ticks.saturating_sub(self.at_epoch.cpu_ticks);
        (self.cycle_at(time.ticks)).min(self.epoch + cpu_ticks.div_ceil(2))
    }

    /// Changes speed at the end of `stop`. For a few cycles no ticks pass.
    pub(crate) fn switch_speed(&mut self) {
        self.at_epoch = self.time();
        self.epoch = self.now + if self.double_speed { 5 } else { 4 };
        if self.double_speed {
            // The two M-cycles of `stop` count at the speed that it ends with.
            self.at_epoch.cpu_ticks -= 8;
        }
        self.double_speed ^= true;
    }
}
