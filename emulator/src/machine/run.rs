//! Letting time pass.

use std::time::Duration;

use super::{Hit, Machine};
use crate::{Address, Buttons, io};

/// The core counts time in ticks of 8 MiHz.
const TICKS_PER_SECOND: u64 = 8 << 20;
const TICKS_PER_LINE: u64 = 912;
const TICKS_PER_FRAME: u64 = 154 * TICKS_PER_LINE;
/// At normal speed. The CPU's own clock counts each tick twice at double speed.
const TICKS_PER_M_CYCLE: u64 = 8;
/// How long a byte takes when the other end of the link cable has the clock.
const TICKS_PER_SERIAL_BYTE: u64 = 1024 * TICKS_PER_M_CYCLE;

#[derive(Debug, Default)]
pub(super) struct Clock {
    ticks: u64,
    cpu_ticks: u64,
    /// When the frame that is being drawn began.
    frame_start: u64,
    /// When the other end of the link cable next offers a byte.
    next_serial: u64,
    /// A change of buttons that is to come, and when.
    next_buttons: Option<(u64, Buttons)>,
}

impl Machine {
    /// The time from one frame to the next, about 1/59.73 s.
    pub const FRAME: Duration = ticks_to_duration(TICKS_PER_FRAME);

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
        let end = self.clock.cpu_ticks.saturating_add(length);
        while self.clock.cpu_ticks < end {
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

    /// Runs the core with none of the harness, as the benchmark's baseline. Not part of the API.
    #[doc(hidden)]
    pub fn run_bare_core(mut self, frames: u64) {
        self.core.unhook();
        (0..frames).for_each(|_| self.core.run_frame());
    }

    /// The CPU's M-cycles so far, halted ones included. Double speed fits twice as many in a frame.
    pub fn m_cycles(&self) -> u64 {
        self.clock.cpu_ticks / TICKS_PER_M_CYCLE
    }

    /// How many frames have ended.
    pub fn frames(&self) -> u64 {
        self.core.hooks().frames.get()
    }

    /// How many frames cover `duration`.
    pub(crate) fn frames_in(duration: Duration) -> u64 {
        duration.as_nanos().div_ceil(Self::FRAME.as_nanos()) as u64
    }

    /// The emulated time so far.
    pub fn elapsed(&self) -> Duration {
        ticks_to_duration(self.clock.ticks)
    }

    /// Runs until the frame ends, a breakpoint is hit or the CPU's clock gets to `cpu_end`. It may
    /// return sooner.
    fn run_until(&mut self, cpu_end: u64) -> Option<Hit> {
        let frames = self.frames();
        // A ROM that keeps restarting the LCD never finishes a frame, but waits must still end.
        let overdue = self.clock.frame_start + 2 * TICKS_PER_FRAME;
        let end = overdue.min(self.serve_serial()).min(self.serve_buttons());
        let watches_pad = self.watch().unread != Buttons::NONE;
        let Self { config, core, .. } = self;
        let traces = config.trace;
        core.report_reads(watches_pad || config.checks || traces);
        core.hooks().attention.set(false);

        let (mut ticks, mut cpu_ticks) = (self.clock.ticks, self.clock.cpu_ticks);
        let started = loop {
            let started = cpu_ticks;
            let step = u64::from(self.core.step());
            ticks += step;
            cpu_ticks += step << u8::from(self.core.double_speed());
            if traces {
                self.trace_step(cpu_ticks / TICKS_PER_M_CYCLE - started / TICKS_PER_M_CYCLE);
            }
            if self.core.hooks().attention.get() || ticks >= end || cpu_ticks >= cpu_end {
                break started;
            }
        };
        (self.clock.ticks, self.clock.cpu_ticks) = (ticks, cpu_ticks);

        if self.frames() == frames && ticks >= overdue {
            self.core.hooks().frames.set(frames + 1);
        }
        if self.frames() != frames {
            self.end_frame();
        }
        let (address, registers) = self.watch_mut().hit.take()?;
        Some(Hit {
            address,
            registers,
            m_cycles: started / TICKS_PER_M_CYCLE,
        })
    }

    fn end_frame(&mut self) {
        self.clock.frame_start = self.clock.ticks;
        let lit = self.core.hooks().display.borrow().lit;
        if let Some(checker) = &mut self.watch_mut().checker {
            checker.frame(&self.core, self.frames(), lit);
        }
    }

    fn trace_step(&self, m_cycles: u64) {
        let watch = &mut *self.watch_mut();
        let Some(trace) = &mut watch.trace else {
            return;
        };
        if std::mem::take(&mut watch.executed) {
            trace.add(Address::mapped(&self.core, watch.pc), m_cycles);
        } else if self.core.halted() {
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
        // A frame is cut short when the LCD comes on, so the last change may still be waiting.
        if let Some((_, overdue)) = self.clock.next_buttons {
            self.set_buttons(overdue);
        }
        self.clock.next_buttons = Some((self.clock.ticks + ticks, buttons));
    }

    /// Makes a change of buttons that is due. Returns when to come back.
    fn serve_buttons(&mut self) -> u64 {
        let now = self.clock.ticks;
        if let Some((_, buttons)) = self.clock.next_buttons.take_if(|(due, _)| *due <= now) {
            self.set_buttons(buttons);
        }
        self.clock.next_buttons.map_or(u64::MAX, |(due, _)| due)
    }

    /// Clocks a queued byte into a ROM that waits for one. Returns when to come back.
    fn serve_serial(&mut self) -> u64 {
        if self.watch().to_receive.is_empty() {
            return u64::MAX;
        }
        if self.clock.ticks >= self.clock.next_serial {
            self.clock.next_serial = self.clock.ticks + TICKS_PER_SERIAL_BYTE;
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

const fn ticks_to_duration(ticks: u64) -> Duration {
    let nanoseconds = ticks % TICKS_PER_SECOND * 1_000_000_000 / TICKS_PER_SECOND;
    Duration::new(ticks / TICKS_PER_SECOND, nanoseconds as u32)
}
