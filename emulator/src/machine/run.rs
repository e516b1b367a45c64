//! Letting time pass.

use std::time::Duration;

use super::input::Input;
use super::{Hit, Machine};
use crate::Buttons;
use crate::cores::{Bus, Core};
use crate::hardware::io;
use crate::hardware::time::{
    TICKS_PER_FRAME, TICKS_PER_LINE, TICKS_PER_M_CYCLE, Time, duration_of,
};

/// How long a byte takes when the other end of the link cable has the clock.
const TICKS_PER_SERIAL_BYTE: u64 = 1024 * TICKS_PER_M_CYCLE;
/// A frame that is longer than this when the LCD comes on is ended there.
const SHORTEST_FRAME: u64 = 10 * TICKS_PER_LINE;

#[derive(Debug, Clone, Default)]
pub(super) struct Clock {
    pub(super) now: Time,
    /// When the frame that is being drawn began.
    pub(super) frame_start: u64,
    /// When the other end of the link cable next offers a byte.
    next_serial: u64,
    /// A change of buttons that is to come, and when.
    pub(super) next_buttons: Option<(u64, Buttons)>,
}

/// How far a run may go, and how things stood before it.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) end: Time,
    /// When the frame ends if the PPU does not end it.
    frame_end: u64,
    frames: u64,
    was_on: bool,
}

impl Machine {
    /// The time from one frame to the next, about 1/59.73 s.
    pub const FRAME: Duration = duration_of(TICKS_PER_FRAME);

    /// Runs to the end of this frame, which is when VBlank begins. Frames go on with the LCD off.
    pub fn run_frame(&mut self) {
        self.run_frames(1);
    }

    /// Runs until `count` frames have ended. Breakpoints do not stop it.
    pub fn run_frames(&mut self, count: u64) {
        let end = self.frames().saturating_add(count);
        while self.frames() < end {
            self.run_until(u64::MAX);
        }
    }

    /// Runs whole instructions until at least `m_cycles` have passed. Breakpoints do not stop it.
    pub fn run_cycles(&mut self, m_cycles: u64) {
        let length = m_cycles.saturating_mul(TICKS_PER_M_CYCLE);
        let end = self.clock.now.cpu_ticks.saturating_add(length);
        while self.clock.now.cpu_ticks < end {
            self.run_until(end);
        }
    }

    /// Runs until an instruction with a breakpoint has executed, or `max_frames` have ended.
    pub fn run_to_breakpoint(&mut self, max_frames: u64) -> Option<Hit> {
        let end = self.frames().saturating_add(max_frames);
        while self.frames() < end {
            if let Some(hit) = self.run_until(u64::MAX) {
                return Some(hit);
            }
        }
        None
    }

    /// Runs with no checks. Not part of the API.
    #[doc(hidden)]
    pub fn run_bare_core(mut self, frames: u64) {
        self.probe.watch.get_mut().checker = None;
        self.run_frames(frames);
    }

    /// The CPU's M-cycles so far, halted ones included. Double speed fits twice as many in a frame.
    pub fn m_cycles(&self) -> u64 {
        self.clock.now.m_cycles()
    }

    /// How many frames have ended.
    pub fn frames(&self) -> u64 {
        self.probe.frames.get()
    }

    /// How many frames cover `duration`.
    pub(crate) fn frames_in(duration: Duration) -> u64 {
        duration.as_nanos().div_ceil(Self::FRAME.as_nanos()) as u64
    }

    /// The emulated time so far.
    pub fn elapsed(&self) -> Duration {
        duration_of(self.clock.now.ticks)
    }

    /// Runs one instruction, the entry to an interrupt or a cycle of `halt`.
    pub(super) fn step(&mut self) -> Option<Hit> {
        self.run_until(self.clock.now.cpu_ticks + 1)
    }

    /// Runs until the frame ends, a breakpoint is hit or the CPU's clock gets to `cpu_end`. It may
    /// return sooner.
    pub(super) fn run_until(&mut self, cpu_end: u64) -> Option<Hit> {
        let mark = self.mark();
        self.heed_limit(mark);
        if self.standing.error.is_some() {
            self.pass_empty_frame();
            return None;
        }
        if let Some(mut referee) = self.standing.referee.take() {
            self.run_in_lockstep(&mut referee, cpu_end);
            self.standing.referee = Some(referee);
        } else {
            let plan = self.begin_run(cpu_end);
            self.run_core(plan.end);
            if self.core.limit().is_none() {
                self.end_run(plan);
            }
        }
        if self.core.limit().is_some() && self.heed_limit(mark) {
            return self.run_until(cpu_end);
        }
        self.watch_mut().hit.take()
    }

    /// Whoever waits on a machine that has stopped must still come to an end.
    fn pass_empty_frame(&mut self) {
        let (ticks, cpu_ticks) = (TICKS_PER_FRAME, TICKS_PER_FRAME);
        self.clock.now = self.clock.now + Time { ticks, cpu_ticks };
        self.probe.frames.set(self.frames() + 1);
    }

    pub(super) fn begin_run(&mut self, cpu_end: u64) -> Plan {
        let (frames, was_on) = (self.frames(), self.lcd_is_on());
        // A ROM that keeps restarting the LCD never finishes a frame, but waits must still end.
        let frame_end = self.clock.frame_start + (1 + u64::from(was_on)) * TICKS_PER_FRAME;
        let end = Time {
            ticks: frame_end.min(self.serve_serial()).min(self.serve_buttons()),
            cpu_ticks: cpu_end,
        };
        self.probe.attention.set(false);
        Plan {
            end,
            frame_end,
            frames,
            was_on,
        }
    }

    pub(super) fn end_run(&mut self, plan: Plan) {
        let Plan {
            frame_end,
            frames,
            was_on,
            ..
        } = plan;
        if self.frames() == frames {
            let (ticks, is_on) = (self.clock.now.ticks, self.lcd_is_on());
            let came_on = is_on && !was_on && ticks - self.clock.frame_start > SHORTEST_FRAME;
            if came_on || ticks >= frame_end {
                self.probe.frames.set(frames + 1);
                if came_on || !is_on {
                    self.probe.display.get_mut().blank_frame();
                }
            }
        }
        if self.frames() != frames {
            self.end_frame();
        }
        self.read_message();
    }

    pub(super) fn run_core(&mut self, end: Time) {
        if self.config.trace {
            while {
                self.traced_step(end);
                let is_over = self.probe.attention.get() || self.clock.now.reaches(end);
                !is_over && self.core.limit().is_none()
            } {}
        } else {
            self.probe.run_start = self.clock.now.cpu_ticks;
            self.clock.now = self.clock.now + self.core.run(&self.probe, end - self.clock.now);
        }
        self.core.settle(&self.probe);
    }

    fn lcd_is_on(&self) -> bool {
        self.core.io(io::LCDC) & io::LCDC_ON != 0
    }

    fn end_frame(&mut self) {
        self.clock.frame_start = self.clock.now.ticks;
        self.end_frame_of_sound();
        let watch = self.probe.watch.get_mut();
        watch.lagged =
            std::mem::replace(&mut watch.earlier_pad_reads, watch.pad_reads) == watch.pad_reads;
        let lit = self.probe.display.borrow().lit;
        if let Some(checker) = &mut self.watch_mut().checker {
            checker.frame(&self.core, self.frames(), lit);
        }
    }

    pub(super) fn traced_step(&mut self, end: Time) {
        let started = self.clock.now;
        self.probe.run_start = started.cpu_ticks;
        self.clock.now = started + self.core.step(&self.probe, end - started);
        let m_cycles = self.clock.now.m_cycles() - started.m_cycles();
        let watch = self.probe.watch.get_mut();
        let Some(trace) = &mut watch.trace else {
            return;
        };
        let cpu = self.core.cpu();
        if std::mem::take(&mut watch.executed) {
            trace.add(self.core.mapped(cpu.instruction), m_cycles);
        } else if cpu.halted {
            trace.add_halted(m_cycles);
        } else {
            trace.add_dispatch(m_cycles);
        }
    }

    /// A seeded delay, for [`Machine::set_buttons_after`], that ends well within a frame.
    pub(super) fn moment_in_frame(&mut self) -> u64 {
        self.noise.next() % (TICKS_PER_FRAME - TICKS_PER_LINE)
    }

    pub(super) fn set_buttons_after(&mut self, ticks: u64, buttons: Buttons) {
        self.give(Input::ButtonsAfter(ticks, buttons));
    }

    /// Makes a change of buttons that is due. Returns when to come back.
    fn serve_buttons(&mut self) -> u64 {
        let now = self.clock.now.ticks;
        if let Some((_, buttons)) = self.clock.next_buttons.take_if(|(due, _)| *due <= now) {
            self.change_buttons(buttons);
        }
        if let Some(closed) = self.contacts.chatter(now) {
            self.core.set_keys(closed.bits());
        }
        let next = self.clock.next_buttons.map_or(u64::MAX, |(due, _)| due);
        next.min(self.contacts.next_chatter())
    }

    /// Clocks a queued byte into a ROM that waits for one. Returns when to come back.
    fn serve_serial(&mut self) -> u64 {
        if self.watch().to_receive.is_empty() {
            return u64::MAX;
        }
        if self.clock.now.ticks >= self.clock.next_serial {
            self.clock.next_serial = self.clock.now.ticks + TICKS_PER_SERIAL_BYTE;
            if self.core.io(io::SC) & io::SC_SENDING == io::SC_BUSY {
                let mut watch = self.watch_mut();
                watch.sent.push(self.core.io(io::SB));
                let byte = watch.to_receive.pop_front().unwrap_or(0xFF);
                drop(watch);
                for bit in (0..8).rev() {
                    self.core.clock_serial(byte >> bit & 1 != 0);
                }
            }
        }
        self.clock.next_serial
    }
}
