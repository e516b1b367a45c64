//! The real-time clock of an MBC3 cartridge.

/// Seconds, minutes, hours, the low byte of the day, and the flags with the day's ninth bit.
pub(crate) type RtcRegisters = [u8; 5];

/// The bits that each register has.
const MASKS: RtcRegisters = [0x3F, 0x3F, 0x1F, 0xFF, 0xC1];
const HALTED: u8 = 0x40;
/// Set when the day counter overflows, until the game clears it.
const CARRY: u8 = 0x80;

/// The clock's state, apart from how far into a second it is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Rtc {
    pub(crate) running: RtcRegisters,
    /// What the CPU reads: a copy that the game makes by latching.
    pub(crate) latched: RtcRegisters,
}

impl Rtc {
    /// How many days it counts before it overflows.
    pub(crate) const DAYS: u64 = 512;
    pub(crate) const DAY: u64 = 24 * 60 * 60;

    /// A running clock, this long after the start of day 0.
    pub(crate) fn at(seconds: u64) -> Self {
        let days = seconds / Self::DAY;
        let carry = if days >= Self::DAYS { CARRY } else { 0 };
        let running = [
            (seconds % 60) as u8,
            (seconds / 60 % 60) as u8,
            (seconds / 3600 % 24) as u8,
            days as u8,
            (days >> 8 & 1) as u8 | carry,
        ];
        let latched = running;
        Self { running, latched }
    }

    /// Without the bits that the chip does not have.
    pub(crate) fn masked(self) -> Self {
        let mask = |all: RtcRegisters| std::array::from_fn(|index| all[index] & MASKS[index]);
        Self {
            running: mask(self.running),
            latched: mask(self.latched),
        }
    }

    /// The time since the start of day 0.
    pub(crate) fn seconds(self) -> u64 {
        let [seconds, minutes, hours, day, flags] = self.masked().running.map(u64::from);
        ((flags & 1) << 8 | day) * Self::DAY + hours * 3600 + minutes * 60 + seconds
    }

    /// Whether it is halted, and whether it has overflowed.
    pub(crate) fn flags(self) -> u8 {
        self.running[4] & (HALTED | CARRY)
    }

    /// The clock after it has been left alone for `seconds`.
    pub(crate) fn later(self, seconds: u64) -> Self {
        let flags = self.flags();
        if flags & HALTED != 0 || seconds == 0 {
            return self;
        }
        let mut running = Self::at(self.seconds().saturating_add(seconds)).running;
        running[4] |= flags & CARRY;
        Self { running, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_carries_into_the_day_and_then_overflows_for_good() {
        let eve = Rtc::at(256 * Rtc::DAY - 1);
        assert_eq!(eve.running, [59, 59, 23, 255, 0]);
        assert_eq!(eve.later(1).running, [0, 0, 0, 0, 1]);
        let overflown = eve.later(256 * Rtc::DAY + 2);
        assert_eq!(overflown.running, [1, 0, 0, 0, CARRY]);
        assert_eq!(overflown.later(60).running, [1, 1, 0, 0, CARRY]);
        assert_eq!(overflown.latched, eve.latched);
    }

    #[test]
    fn a_halted_clock_stands_still() {
        let mut clock = Rtc::at(100);
        clock.running[4] |= HALTED;
        assert_eq!(clock.later(5000), clock);
    }
}
