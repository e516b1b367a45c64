//! The contacts of the buttons, which may chatter for a moment when they close or open.

use super::Config;
use crate::Buttons;
use crate::hardware::Noise;
use crate::hardware::time::TICKS_PER_SECOND;

/// About half a millisecond. Start and Select, which are softer, take twice as long.
const BOUNCE_TICKS: u64 = TICKS_PER_SECOND / 2048;
const SOFT_BUTTONS: Buttons = Buttons::from_bits(Buttons::START.bits() | Buttons::SELECT.bits());
/// How long a chattering contact stays open or closed.
const CHATTER_TICKS: u64 = 128;

#[derive(Debug, Clone)]
pub(super) struct Contacts {
    /// `None` if they are clean.
    noise: Option<Noise>,
    held: Buttons,
    /// When each button comes to rest.
    rest_at: [u64; 8],
    next_chatter: u64,
}

impl Contacts {
    pub(super) fn new(config: &Config) -> Self {
        Self {
            noise: config.bounce.then(|| Noise::new(!config.seed)),
            held: Buttons::NONE,
            rest_at: [0; 8],
            next_chatter: u64::MAX,
        }
    }

    /// The player holds these buttons from `now` on.
    pub(super) fn hold(&mut self, buttons: Buttons, now: u64) {
        let changed = self.held.bits() ^ buttons.bits();
        self.held = buttons;
        if self.noise.is_some() && changed != 0 {
            for bit in (0..8).filter(|bit| changed >> bit & 1 != 0) {
                self.rest_at[bit] = now + (BOUNCE_TICKS << (SOFT_BUTTONS.bits() >> bit & 1));
            }
            self.next_chatter = now + CHATTER_TICKS;
        }
    }

    pub(super) fn next_chatter(&self) -> u64 {
        self.next_chatter
    }

    /// The contacts that are closed, if it is time for them to move. A contact reads wrong less and
    /// less often as it comes to rest.
    pub(super) fn chatter(&mut self, now: u64) -> Option<Buttons> {
        let noise = self.noise.as_mut().filter(|_| now >= self.next_chatter)?;
        let mut closed = self.held.bits();
        self.next_chatter = u64::MAX;
        for (bit, rest_at) in self.rest_at.into_iter().enumerate() {
            if now < rest_at {
                closed ^= u8::from(noise.next() % (3 * BOUNCE_TICKS) < rest_at - now) << bit;
                self.next_chatter = now + CHATTER_TICKS;
            }
        }
        Some(Buttons::from_bits(closed))
    }
}
