//! Moving `hl`, and keeping it inside the window.

use std::ops::Range;

use super::Generator;
use super::ring::{PAGE, Span};
use crate::codegen::{Condition, Listing, emit};

/// The distances that `bc` can hold.
const LEFT_STEPS: Range<i32> = -PAGE..0;

/// An instruction that has forms with `[hli]` and `[hld]`.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Load,
    Store,
}

impl Access {
    pub(super) fn write(self, operand: &str, listing: &mut Listing) {
        match self {
            Self::Load => emit!(listing, "ld a, {operand}"),
            Self::Store => emit!(listing, "ld {operand}, a"),
        }
    }
}

impl Generator<'_> {
    /// Puts `hl` on a cell. May clobber `af`, and `e` or `c`.
    pub(super) fn seek(&mut self, offset: i32) {
        self.make_room(Span::only(offset));
        self.seek_keeping_a(offset);
    }

    /// Like [`seek`](Self::seek), but slow if room has not been made.
    pub(super) fn seek_keeping_a(&mut self, offset: i32) {
        if let Some(distance) = self.distance_to(offset) {
            self.step(distance);
        } else {
            let forward = (offset - self.known.hl).rem_euclid(self.ring.cells);
            emit!(self.out(), "ld de, {forward}", "call Travel");
            self.known.addresses = self.ring.zone();
            self.known.steps.right = None;
        }
        self.known.hl = offset;
    }

    /// What to add to `hl` to get to a cell, if that is sure to stay inside the window.
    pub(super) fn distance_to(&self, offset: i32) -> Option<i32> {
        let forward = (offset - self.known.hl).rem_euclid(self.ring.cells);
        let is_inside =
            |&way: &i32| (self.ring.window()).contains(self.known.addresses.shifted(way));
        [forward, forward - self.ring.cells]
            .into_iter()
            .find(is_inside)
    }

    /// Whether `hl` can get to all these cells with no check.
    pub(super) fn has_room(&self, offsets: Span) -> bool {
        let addresses = self.known.addresses;
        (addresses.exact().is_some() && self.ring.is_whole())
            || (self.ring.window()).contains(addresses.plus(self.distances(offsets)))
    }

    fn distances(&self, offsets: Span) -> Span {
        offsets.shifted(self.ring.wrap(-self.known.hl))
    }

    /// Checks `hl` against the zone, if that is needed to reach these cells and is enough.
    pub(super) fn make_room(&mut self, offsets: Span) {
        let (window, distances) = (self.ring.window(), self.distances(offsets));
        if self.has_room(offsets) || !window.contains(self.ring.zone().plus(distances)) {
            return;
        }
        let allowed = Span {
            low: window.low - distances.low,
            high: window.high - distances.high,
        };
        let outside = !self.compare_with_zone(allowed);
        emit!(self.out(), "call {outside}, Recentre");
    }

    /// Compares `hl` with those ends of the zone at which it may be outside `allowed`, which
    /// holds the zone. Returns the condition under which all is well; else call `Recentre`.
    pub(super) fn compare_with_zone(&mut self, allowed: Span) -> Condition {
        let (zone, addresses) = (self.ring.zone(), self.known.addresses);
        let (first, end) = (zone.low / PAGE, zone.high / PAGE + 1);
        self.known.forget_af();
        self.known.addresses = zone;
        if addresses.high <= allowed.high {
            self.known.addresses.high = zone.high.max(addresses.high);
            emit!(self.out(), "ld a, h", "cp ${first:02X}");
            return Condition::NoCarry;
        }
        if addresses.low >= allowed.low {
            self.known.addresses.low = zone.low.min(addresses.low);
            emit!(self.out(), "ld a, h", "cp ${end:02X}");
        } else {
            let pages = end - first;
            emit!(self.out(), "ld a, h", "sub ${first:02X}", "cp {pages}");
        }
        Condition::Carry
    }

    fn step(&mut self, mut distance: i32) {
        let free_step = |unit: &i32| self.step_cost(distance - unit) < self.step_cost(distance);
        if let Some(access) = self.access
            && let Some(unit) = [distance.signum(), -distance.signum()]
                .into_iter()
                .find(free_step)
        {
            self.access = None;
            access.write(if unit > 0 { "[hli]" } else { "[hld]" }, self.listing);
            self.known.addresses = self.known.addresses.shifted(unit);
            distance -= unit;
        }
        match self.known.addresses.exact() {
            _ if distance == 0 => {}
            Some(from) => self.step_to_address(from, from + distance),
            None => self.step_by(distance),
        }
        self.known.addresses = self.known.addresses.shifted(distance);
    }

    /// In M-cycles, near enough.
    fn step_cost(&self, distance: i32) -> u32 {
        match (distance.abs(), self.known.addresses.exact()) {
            (0, _) => 0,
            (1, Some(_)) => 1,
            (1, None) | (_, Some(_)) => 2,
            _ if self.is_step_ready(distance) => 2,
            _ => 4,
        }
    }

    fn is_step_ready(&self, distance: i32) -> bool {
        let steps = self.known.steps;
        steps.right.map(i32::from) == Some(distance)
            || steps.left.map(|low| i32::from(low) - PAGE) == Some(distance)
    }

    fn step_to_address(&mut self, from: i32, to: i32) {
        if from / PAGE != to / PAGE {
            return emit!(self.out(), "ld hl, ${to:04X}");
        }
        let low = to % PAGE;
        match to - from {
            1 => emit!(self.out(), "inc l"),
            -1 => emit!(self.out(), "dec l"),
            _ => return emit!(self.out(), "ld l, ${low:02X}"),
        }
        self.known.flag_cell = None;
    }

    /// Uses `e` for a step to the right or a long one, and `c` for one to the left.
    fn step_by(&mut self, distance: i32) {
        match distance {
            1 => emit!(self.out(), "inc hl"),
            -1 => emit!(self.out(), "dec hl"),
            2..PAGE => {
                self.load_right_step(distance as u8);
                emit!(self.out(), "add hl, de");
            }
            _ if LEFT_STEPS.contains(&distance) => {
                self.load_left_step(distance as u8);
                emit!(self.out(), "add hl, bc");
            }
            _ => {
                emit!(self.out(), "ld de, {distance}", "add hl, de", "ld d, 0");
                self.known.steps.right = Some(distance as u8);
            }
        }
    }

    pub(super) fn load_right_step(&mut self, step: u8) {
        if self.known.steps.right.replace(step) != Some(step) {
            emit!(self.out(), "ld e, {step}");
        }
    }

    pub(super) fn load_left_step(&mut self, step: u8) {
        if self.known.steps.left.replace(step) != Some(step) {
            let step = step as i8;
            emit!(self.out(), "ld c, {step}");
        }
    }

    /// The one of `e` and `c` that [`seek_keeping_a`](Self::seek_keeping_a) may change.
    pub(super) fn register_for_seek(&self, offset: i32) -> Option<char> {
        match self.distance_to(offset) {
            Some(_) if self.known.addresses.exact().is_some() => None,
            Some(-1..=1) => None,
            Some(distance) if LEFT_STEPS.contains(&distance) => Some('c'),
            _ => Some('e'),
        }
    }
}
