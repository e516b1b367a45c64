//! Channel 1's sweep, which the CPU sees only when it overflows and silences the channel.
//!
//! A calculation takes a few cycles. What happens if a register is written in that time is not
//! modelled: the sweep is then *in doubt* until a trigger starts it afresh.

const NEGATE: u8 = 0x08;
const MAX_PERIOD: u16 = 0x7FF;
/// More cycles than any calculation takes.
const CALCULATION_CYCLES: u64 = 96;
/// More cycles than a trigger holds the unit still for.
const TRIGGER_CYCLES: u64 = 24;

#[derive(Debug, Clone, Default)]
pub(super) struct Sweep {
    control: u8,
    period: u16,
    shadow: u16,
    /// What the next step adds, and what the last calculation came to.
    addend: u16,
    calculated: u16,
    /// Counts up, and steps at 7.
    timer: u8,
    /// By when the calculation that is under way is surely over.
    busy_until: Option<u64>,
    held_until: u64,
    in_doubt: bool,
    low_period_in_doubt: bool,
}

impl Sweep {
    fn shift(&self) -> u8 {
        self.control & 7
    }

    fn pace(&self) -> u8 {
        self.control >> 4 & 7
    }

    fn overflows(&self) -> bool {
        self.control & NEGATE == 0 && self.period + self.addend > MAX_PERIOD
    }

    /// Whether a channel that has not been reported silent may be.
    pub(super) fn may_have_silenced(&self) -> bool {
        self.in_doubt || self.busy_until.is_some() && self.overflows()
    }

    /// Ends a calculation that is over. Returns whether it silences the channel.
    pub(super) fn catch_up(&mut self, now: u64) -> bool {
        if self.busy_until.take_if(|until| *until <= now).is_none() {
            return false;
        }
        let overflows = self.overflows();
        self.shadow = self.period;
        if self.control & NEGATE != 0 {
            self.addend ^= MAX_PERIOD;
        }
        self.calculated = self.addend;
        overflows && !self.in_doubt
    }

    fn disturb(&mut self) {
        self.in_doubt |= self.busy_until.is_some();
    }

    /// The 128 Hz clock.
    pub(super) fn tick(&mut self, now: u64) {
        self.timer = (self.timer + 1) & 7;
        self.step_if_due(now);
    }

    fn step_if_due(&mut self, now: u64) {
        if self.pace() == 0 || self.timer != 7 {
            return;
        }
        self.disturb();
        self.in_doubt |= now < self.held_until;
        if self.shift() != 0 {
            let carry = u16::from(self.control & NEGATE != 0);
            self.period = (self.shadow + self.addend + carry) & MAX_PERIOD;
            self.low_period_in_doubt = self.in_doubt;
        }
        self.calculate(now);
        self.timer = self.pace() ^ 7;
    }

    fn calculate(&mut self, now: u64) {
        self.addend = self.period >> self.shift();
        self.busy_until = Some(now + CALCULATION_CYCLES);
    }

    /// Returns whether it silences the channel, as turning from a subtraction to addition does.
    pub(super) fn write_control(&mut self, now: u64, value: u8, is_color: bool) -> bool {
        self.disturb();
        let carry = u16::from(!is_color || self.control & NEGATE != 0);
        let overflows = value & NEGATE == 0 && self.shadow + self.calculated + carry > MAX_PERIOD;
        let silences = overflows && !self.in_doubt;
        self.control = value;
        self.step_if_due(now);
        silences
    }

    pub(super) fn write_low_period(&mut self, value: u8) {
        self.disturb();
        self.period = self.period & 0x700 | u16::from(value);
        self.low_period_in_doubt = false;
    }

    pub(super) fn write_high_period(&mut self, value: u8) {
        self.disturb();
        self.period = self.period & 0xFF | u16::from(value & 7) << 8;
    }

    pub(super) fn trigger(&mut self, now: u64, is_color: bool) {
        (self.shadow, self.calculated, self.addend) = (0, 0, 0);
        if self.shift() != 0 {
            // A Color may finish its shortest calculation while the trigger still holds the unit.
            self.in_doubt = self.low_period_in_doubt || is_color && self.shift() == 1;
            self.calculate(now);
        }
        self.held_until = now + TRIGGER_CYCLES;
        self.timer = self.pace() ^ 7;
    }
}
