//! Letting time pass.
//!
//! The CPU *hurries* through ordinary instructions, looking at nothing but a deadline. Everything
//! else is a *careful* step: interrupts, DMA, rare opcodes, and whatever an observer must hear of.

use super::bus::Careful;
use super::hurry::Course;
use super::{Console, Observer, io};
use crate::clock::{M_CYCLE, NEVER, Time};
use crate::cpu::{Bus, Executor, Special};
use crate::ppu::Signal;
use crate::ppu::memory::VRAM_BANK_SIZE;
use crate::vram_dma::BLOCK_SIZE;
use crate::{Unmodelled, interrupt};

const FIRST_VECTOR: u16 = 0x0040;
/// How many cycles the CPU rests for after a speed switch.
const SWITCH_PAUSE: u64 = 0x2_0008;

impl Console {
    /// Runs whole steps until the observer wants attention, [`Console::time`] gets to `end` by either
    /// measure, or something is [unmodelled](Console::unmodelled). A step is an instruction, the entry
    /// to an interrupt or an M-cycle of `halt`.
    pub fn run(&mut self, observer: &dyn Observer, end: Time) {
        let course = self.course(observer);
        loop {
            self.stride(
                observer,
                Some(&course),
                self.clock.cycle_reaching(end),
                false,
            );
            let is_over = self.clock.now >= self.clock.cycle_reaching(end);
            if is_over || self.unmodelled.is_some() || observer.wants_attention() {
                return;
            }
        }
    }

    /// Runs one step; or before `end`, any number that leave the CPU halted or wait for OAM DMA.
    pub fn step(&mut self, observer: &dyn Observer, end: Time) {
        // A profiler steps all the time, and threads would fight over the ROM's reference count.
        let course = (!observer.watches_everything()).then(|| self.course(observer));
        self.stride(
            observer,
            course.as_ref(),
            self.clock.cycle_reaching(end),
            true,
        );
    }

    /// Runs the boot ROM to its end, with nobody watching.
    pub fn boot(&mut self) {
        let course = self.course(&());
        while !self.has_booted() && self.unmodelled.is_none() {
            self.stride(&(), Some(&course), NEVER, true);
        }
        self.settle(&());
        self.ram.forget_writes();
        (self.cpu.instruction, self.cpu.opcode) = (self.cpu.registers.pc, 0);
    }

    /// Brings every unit up to the CPU's time. It must follow a run, before the console is looked at
    /// or changed.
    pub fn settle(&mut self, observer: &dyn Observer) {
        self.catch_up(observer);
        self.apu.catch_up(self.moment());
    }

    /// Without a course, the step is a careful one.
    #[inline]
    fn stride(
        &mut self,
        observer: &dyn Observer,
        course: Option<&Course>,
        end: u64,
        is_single: bool,
    ) {
        if self.clock.now >= self.wake_at {
            self.wake(observer);
        }
        let course = course.filter(|_| !observer.watches_everything());
        let has_dma = self.ppu.dma.is_active();
        self.reports_all = has_dma || course.is_none_or(|it| it.has_known);
        if self.cpu.halted {
            self.rest(observer, end);
        } else if let Some(course) = course.filter(|_| !has_dma && self.may_hurry()) {
            let next = self.clock.now + 1;
            self.deadline = if is_single {
                next
            } else {
                self.wake_at.min(end).max(next)
            };
            self.hurry(observer, course);
            if std::mem::take(&mut self.is_put_off) {
                self.careful_step(observer);
            }
        } else {
            if course.is_some() && has_dma && self.may_hurry() && !self.vram_dma.follows_hblank {
                self.skip_countdown(end);
            }
            self.careful_step(observer);
        }
        if self.clock.now >= self.wake_at {
            self.wake(observer);
        }
    }

    #[inline]
    pub(super) fn pending(&self) -> u8 {
        self.interrupt_enable & self.interrupt_flags & interrupt::ALL
    }

    #[inline]
    fn may_hurry(&self) -> bool {
        let cpu = &self.cpu;
        let is_busy = cpu.enables_interrupts | cpu.halt_bug | self.vram_dma.is_due;
        !(is_busy || cpu.ime && self.pending() != 0) && self.has_booted()
    }

    #[inline(never)]
    fn careful_step(&mut self, observer: &dyn Observer) {
        self.step_start = self.clock.time().cpu_ticks;
        self.cpu.has_just_halted = false;
        let takes_interrupt = self.cpu.ime && self.pending() != 0;
        self.cpu.ime |= std::mem::take(&mut self.cpu.enables_interrupts);
        if takes_interrupt {
            self.enter_interrupt(observer);
        } else {
            self.careful_instruction(observer);
        }
    }

    fn careful_instruction(&mut self, observer: &dyn Observer) {
        let pc = self.cpu.registers.pc;
        self.cpu.registers.pc = pc.wrapping_add(1);
        let opcode = self.read(observer, pc);
        if self.vram_dma.is_due {
            self.move_to_vram(observer);
        }
        (self.cpu.instruction, self.cpu.opcode) = (pc, opcode);
        if self.has_booted() {
            self.catch_up(observer);
            observer.execute(self, pc, opcode);
        }
        self.clock.now += M_CYCLE;
        if std::mem::take(&mut self.cpu.halt_bug) {
            self.cpu.registers.pc = pc;
        }
        let mut cpu = Executor {
            registers: self.cpu.registers,
            bus: Careful {
                console: self,
                observer,
            },
        };
        cpu.execute(opcode);
        self.cpu.registers = cpu.registers;
        if self.ppu.dma.is_active() {
            self.catch_up_video(observer);
        }
    }

    /// One step of `halt`, or all those in which nothing can happen.
    fn rest(&mut self, observer: &dyn Observer, end: u64) {
        // A DMG looks for an interrupt in the middle of an M-cycle, and a Color at its start.
        let is_first = std::mem::take(&mut self.cpu.has_just_halted);
        let look = if self.ppu.style.is_color || is_first {
            0
        } else {
            2
        };
        let pause_end = self.cpu.switch_ends_at.unwrap_or(NEVER);
        let quiet_until = (self.wake_at.saturating_sub(2))
            .min(end)
            .min(pause_end - M_CYCLE);
        if self.pending() == 0 && self.clock.now < quiet_until {
            self.clock.now = quiet_until.min(NEVER / 2).next_multiple_of(M_CYCLE);
            return;
        }

        self.step_start = self.clock.time().cpu_ticks;
        self.clock.now += look;
        if self.clock.now >= self.wake_at {
            self.wake(observer);
        }
        let is_pending = self.pending() != 0;
        self.clock.now += M_CYCLE - look;
        let pause_is_over = self.clock.now >= pause_end;
        if !is_pending && !pause_is_over {
            return;
        }
        if self.vram_dma.follows_hblank {
            self.catch_up_video(observer);
            let resumes = is_pending && self.vram_dma.resumes_on_wake && self.ppu.mode() == 0;
            self.vram_dma.is_due |= resumes;
            if pause_is_over {
                self.give_up(Unmodelled::OddSpeedSwitch);
            }
        }
        (self.cpu.halted, self.cpu.switch_ends_at) = (false, None);
        if is_pending && self.cpu.ime {
            self.enter_interrupt(observer);
        } else if pause_is_over {
            self.careful_instruction(observer);
        }
    }

    fn enter_interrupt(&mut self, observer: &dyn Observer) {
        let (pc, sp) = (self.cpu.registers.pc, self.cpu.registers.sp);
        if self.vram_dma.follows_hblank {
            self.catch_up_video(observer);
            self.vram_dma.is_due |= self.vram_dma.resumes_on_wake && self.ppu.mode() == 0;
        }
        if self.ppu.dma.is_active() {
            self.give_up(Unmodelled::DmaInterrupted);
        }
        let mut bus = Careful {
            console: self,
            observer,
        };
        // It has fetched the next opcode before it knows better.
        bus.read(pc, pc.wrapping_add(1));
        for address in [pc.wrapping_add(1), sp] {
            bus.console.put_on_bus(observer, address);
        }
        bus.console.clock.now += 2 * M_CYCLE;
        let [high, low] = pc.to_be_bytes();
        bus.write(sp.wrapping_sub(1), high, pc);
        // The vector is chosen only now, so a push into IE can change it.
        let enabled = self.interrupt_enable;
        self.wake_if_due(observer);
        let requested = self.interrupt_flags;
        let sp = sp.wrapping_sub(2);
        if sp == 0xFF00 + u16::from(io::IF) {
            self.write_at_once(observer, sp, low);
        } else {
            self.write(observer, sp, low);
        }
        let pending = enabled & requested & interrupt::ALL;

        self.clock.now += 2;
        self.wake_if_due(observer);
        self.clock.now += M_CYCLE - 2;
        self.cpu.registers.pc = 0;
        if pending != 0 {
            self.interrupt_flags &= !(1 << pending.trailing_zeros());
            self.cpu.registers.pc = FIRST_VECTOR + 8 * pending.trailing_zeros() as u16;
        }
        (self.cpu.registers.sp, self.cpu.ime) = (sp, false);
    }

    pub(super) fn special(&mut self, observer: &dyn Observer, special: Special, pc: &mut u16) {
        self.cpu.registers.pc = *pc;
        match special {
            Special::EnableInterrupts => self.cpu.enables_interrupts = !self.cpu.ime,
            Special::Illegal => (self.interrupt_enable, self.cpu.halted) = (0, true),
            Special::Stop => self.stop(observer, pc),
            Special::Halt => {
                self.read(observer, *pc);
                self.catch_up(observer);
                self.cpu.has_just_halted = true;
                if self.pending() == 0 {
                    self.halt();
                } else if self.cpu.ime {
                    *pc = pc.wrapping_sub(1);
                } else {
                    self.cpu.halt_bug = true;
                }
            }
        }
        if self.cpu.halted && self.ppu.dma.is_active() {
            self.give_up(Unmodelled::DmaInterrupted);
        }
    }

    fn halt(&mut self) {
        self.cpu.halted = true;
        self.vram_dma.resumes_on_wake = self.ppu.mode() != 0;
    }

    fn stop(&mut self, observer: &dyn Observer, pc: &mut u16) {
        self.catch_up(observer);
        let is_armed = self.written[usize::from(io::KEY1)] & 1 != 0;
        if !is_armed || self.joypad.lines(self.clock.ticks()) != 0x0F {
            return self.give_up(Unmodelled::Stop);
        }
        let is_pending = self.pending() != 0;
        self.write_at_once(observer, 0xFF00 + u16::from(io::DIV), 0);
        if is_pending || self.timer.is_reloading() || self.vram_dma.follows_hblank {
            return self.give_up(Unmodelled::OddSpeedSwitch);
        }
        let address = std::mem::replace(pc, pc.wrapping_add(1));
        self.cpu.registers.pc = *pc;
        self.read(observer, address);

        // The divider is held in reset while the clock is stopped.
        self.divider.zero += M_CYCLE << u8::from(!self.cpu.ime);
        self.timer.schedule(self.divider);
        self.serial.schedule(self.divider);
        self.clock.now += M_CYCLE;
        self.catch_up(observer);
        self.clock.switch_speed();
        self.ppu.double_speed = self.clock.double_speed;
        self.written[usize::from(io::KEY1)] = 0;
        self.cpu.switch_ends_at = Some(self.clock.now + SWITCH_PAUSE);
        self.cpu.has_just_halted = true;
        self.halt();
        self.reconsider();
    }

    /// A Color's DMA to VRAM, for which the CPU waits.
    fn move_to_vram(&mut self, observer: &dyn Observer) {
        let cycles_per_byte = if self.clock.double_speed { 4 } else { 2 };
        if self.ppu.dma.is_active() {
            return self.give_up(Unmodelled::DmaInterrupted);
        }
        self.catch_up_video(observer);
        let mut was_drawing = self.ppu.is_drawing();
        self.clock.now += cycles_per_byte;
        while self.vram_dma.is_due {
            let source = self.vram_dma.source;
            let Some(byte) = self.read_for_dma(observer, source) else {
                return self.give_up(Unmodelled::DmaSource);
            };
            self.clock.now += cycles_per_byte;
            self.catch_up_video(observer);
            was_drawing |= self.ppu.is_drawing();
            if was_drawing {
                return self.give_up(Unmodelled::VramDmaWhileDrawing);
            }
            let dma = &mut self.vram_dma;
            let index = usize::from(dma.destination) % VRAM_BANK_SIZE;
            self.ppu
                .store(usize::from(self.vram_bank) * VRAM_BANK_SIZE + index, byte);
            (dma.source, dma.destination) =
                (source.wrapping_add(1), dma.destination.wrapping_add(1));
            if dma.destination.is_multiple_of(BLOCK_SIZE) {
                dma.end_block();
            }
        }
        self.clock.now += M_CYCLE - cycles_per_byte;
        self.vram_dma.ended_at = self.clock.now;
        self.reconsider();
    }

    /// Has the wake-up time worked out again before the next instruction.
    #[inline]
    pub(super) fn reconsider(&mut self) {
        (self.deadline, self.wake_at) = (0, 0);
    }

    #[inline]
    fn wake_if_due(&mut self, observer: &dyn Observer) {
        if self.clock.now >= self.wake_at {
            self.wake(observer);
        }
    }

    /// Catches up, and works out the first cycle at which the CPU could see the end of a frame, an
    /// enabled interrupt or a DMA.
    fn wake(&mut self, observer: &dyn Observer) {
        self.catch_up(observer);
        let is_enabled = |source: u8| self.interrupt_enable & source != 0;
        let video = (self.ppu).next_wake(is_enabled(interrupt::STAT), self.vram_dma.follows_hblank);
        let if_enabled = |source, due| if is_enabled(source) { due } else { NEVER };
        self.wake_at = (self.clock.cycle_at(video.saturating_add(1)))
            .min(if_enabled(interrupt::TIMER, self.timer.due))
            .min(if_enabled(interrupt::SERIAL, self.serial.due));
    }

    #[inline]
    pub(super) fn catch_up(&mut self, observer: &dyn Observer) {
        self.catch_up_video(observer);
        if self.clock.now >= self.timer.due.min(self.serial.due) {
            self.catch_up_counters(observer);
        }
    }

    pub(super) fn catch_up_counters(&mut self, observer: &dyn Observer) {
        if self.timer.catch_up(self.divider, self.clock.now) {
            self.interrupt_flags |= interrupt::TIMER;
        }
        (self.serial).catch_up(self.divider, self.clock.now, &|| observer.serial_bit());
        self.take_serial_request();
    }

    #[inline]
    pub(super) fn catch_up_video(&mut self, observer: &dyn Observer) {
        let ticks = self.clock.ticks();
        if !self.ppu.idles_until(ticks) {
            self.run_video(observer, ticks);
        }
        if self.ppu.dma.is_active() {
            self.ppu.advance_dma(ticks);
        }
    }

    #[inline(never)]
    fn run_video(&mut self, observer: &dyn Observer, ticks: u64) {
        while let Some(signal) = self.ppu.run(ticks) {
            match signal {
                Signal::Line(line) => observer.line(self, line),
                Signal::Frame { is_new } => {
                    observer.frame(self, is_new);
                    self.ppu.end_frame();
                }
            }
        }
        self.take_video_news(self.cpu.halted);
    }

    #[inline]
    pub(super) fn take_video_news(&mut self, is_halted: bool) {
        self.interrupt_flags |= std::mem::take(&mut self.ppu.requests);
        if std::mem::take(&mut self.ppu.offers_dma) && self.vram_dma.follows_hblank && !is_halted {
            self.vram_dma.is_due = true;
        }
        if let Some(why) = self.ppu.unmodelled {
            self.give_up(why);
        }
    }
}
