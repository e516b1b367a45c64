//! The samples on their way from the window's thread to the device's.

use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Machine;

const MILLISECOND: usize = Machine::SAMPLE_RATE as usize / 1000;
/// How many samples should be waiting after a frame has been queued, at first: three frames' worth.
const TARGET: usize = 50 * MILLISECOND;
/// A busy PC needs more in hand. The target rises by this step each time that the queue runs dry.
const RESERVE_STEP: usize = 20 * MILLISECOND;
const MAX_RESERVE: usize = 3 * RESERVE_STEP;
/// With more than this the sound would be noticeably late, so it skips ahead.
const LIMIT: usize = 250 * MILLISECOND;
/// How much longer a frame is made when twice the target is waiting, and at most.
const MAX_STRETCH: f64 = 0.03;
/// The share of the last sample that is left in the next when there are no more. A drop would click.
const FADE: f32 = 0.98;

#[derive(Default)]
pub(super) struct Queue(Mutex<State>);

#[derive(Default)]
struct State {
    samples: VecDeque<[i16; 2]>,
    /// False from when the device finds the queue empty until it finds the target reached.
    is_flowing: bool,
    /// How much the target has risen.
    reserve: usize,
    /// The sample that the device has got to, and how far it is from there to the next.
    last: [f32; 2],
    phase: f32,
    has_failed: bool,
    fault: Option<String>,
}

impl Queue {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns by what factor to stretch the frame, to keep to the device's pace.
    pub(super) fn push(&self, samples: impl Iterator<Item = [i16; 2]>) -> f64 {
        let mut state = self.state();
        if state.has_failed {
            return 1.0;
        }
        state.samples.extend(samples);
        let (waiting, target) = (state.samples.len(), TARGET + state.reserve);
        if waiting > LIMIT {
            state.samples.drain(..waiting - target);
            // A device that has stalled must not slow the game down.
            state.is_flowing = false;
        }
        match state.is_flowing {
            true => 1.0 + MAX_STRETCH * (waiting as f64 / target as f64 - 1.0).min(1.0),
            false => 1.0,
        }
    }

    /// Gives the device `count` samples at its own rate, from -1 to 1. It never waits.
    pub(super) fn pull(&self, count: usize, rate: u32, mut give: impl FnMut([f32; 2])) {
        let state = &mut *self.state();
        let step = Machine::SAMPLE_RATE as f32 / rate as f32;
        state.is_flowing |= state.samples.len() >= TARGET + state.reserve;
        for _ in 0..count {
            let next = state.next();
            let between =
                |side: usize| state.last[side] + (next[side] - state.last[side]) * state.phase;
            give([0, 1].map(|side| between(side) / 32768.0));
            state.phase += step;
            while state.phase >= 1.0 {
                state.phase -= 1.0;
                state.last = state.next();
                if state.is_flowing && state.samples.pop_front().is_none() {
                    state.is_flowing = false;
                    state.reserve = MAX_RESERVE.min(state.reserve + RESERVE_STEP);
                }
            }
        }
    }

    /// Falls silent until enough has been pushed again.
    pub(super) fn clear(&self) {
        let mut state = self.state();
        state.samples.clear();
        state.is_flowing = false;
    }

    /// Gives up on the device.
    pub(super) fn fail(&self, reason: &dyn Display) {
        let mut state = self.state();
        if !std::mem::replace(&mut state.has_failed, true) {
            state.fault = Some(reason.to_string());
        }
    }

    pub(super) fn take_fault(&self) -> Option<String> {
        self.state().fault.take()
    }
}

impl State {
    fn next(&self) -> [f32; 2] {
        match self.samples.front().filter(|_| self.is_flowing) {
            Some(sample) => sample.map(f32::from),
            None => self.last.map(|level| (level * FADE).trunc()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRAME: usize = 804;

    /// A device whose clock is off by 1% gets every sample, and never one that is late.
    #[test]
    fn the_window_falls_in_with_the_pace_of_the_device() {
        for (rate, speed) in [(48_000, 0.99), (48_000, 1.01), (44_100, 1.0), (96_000, 1.0)] {
            let (queue, mut owed) = (Queue::default(), 0.0);
            let chunk = rate as usize / 100;
            for frame in 0..3000 {
                let stretch = queue.push([[8192, -8192]; FRAME].into_iter());
                assert!(queue.state().samples.len() < 2 * TARGET);
                owed += FRAME as f64 * stretch * speed * f64::from(rate) / 48_000.0;
                while owed >= chunk as f64 {
                    owed -= chunk as f64;
                    queue.pull(chunk, rate, |it| assert!(frame < 5 || it == [0.25, -0.25]));
                }
            }
        }
    }

    #[test]
    fn running_dry_builds_a_reserve_but_a_pause_does_not() {
        let queue = Queue::default();
        let reserve_after = |is_paused: bool| {
            queue.push(vec![[1, 1]; TARGET + MAX_RESERVE].into_iter());
            queue.pull(1, Machine::SAMPLE_RATE, |_| {});
            if is_paused {
                queue.clear();
            }
            queue.pull(LIMIT, Machine::SAMPLE_RATE, |_| {});
            queue.state().reserve / MILLISECOND
        };
        let pauses = [true, false, false, false, false];
        assert_eq!(pauses.map(reserve_after), [0, 20, 40, 60, 60]);
    }

    #[test]
    fn a_device_that_stalls_or_fails_costs_no_time_and_no_memory() {
        let queue = Queue::default();
        let push = || queue.push([[1, 1]; FRAME].into_iter());
        assert!((0..100).all(|_| push() == 1.0 && queue.state().samples.len() <= LIMIT));
        queue.fail(&"gone");
        queue.fail(&"gone again");
        assert_eq!(
            [queue.take_fault(), queue.take_fault()],
            [Some("gone".into()), None]
        );
    }
}
