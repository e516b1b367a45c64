//! Running both cores side by side, to find the first thing in which they differ.

use std::fmt::Debug;

use super::Machine;
use crate::CoreError;
use crate::cores::{Bus, Core, CpuState};
use crate::hardware::time::Time;
use crate::hardware::{Banks, Memory, SCREEN_WIDTH, io};

/// What differs, and what each core has.
type Verdict = Result<(), String>;

fn compare<T: PartialEq + Debug>(what: &str, fast: T, sameboy: T) -> Verdict {
    if fast == sameboy {
        return Ok(());
    }
    Err(format!(
        "{what}: {fast:02X?} on the fast core, and {sameboy:02X?} on SameBoy (in hex)"
    ))
}

impl Machine {
    /// As `run_until` does, with the referee beside it. It returns early if the fast core stops.
    pub(super) fn run_in_lockstep(&mut self, referee: &mut Self, cpu_end: u64) {
        let (frames, plan) = (self.frames(), self.begin_run(cpu_end));
        referee.begin_run(cpu_end);
        // In one go the fast core takes shortcuts for which single steps leave no room.
        let is_one_step = cpu_end <= self.clock.now.cpu_ticks + 1;
        let mut in_one_go = (!is_one_step && !self.config.trace).then(|| self.clone());
        let mut verdict = self.step_beside(referee, plan.end);
        self.core.settle(&self.probe);
        if self.core.limit().is_some() {
            return;
        }
        self.end_run(plan);
        referee.end_run(plan);
        if let Some(copy) = &mut in_one_go {
            copy.run_core(plan.end);
            copy.end_run(plan);
        }
        for fast in [&*self].into_iter().chain(&in_one_go) {
            verdict = verdict.and_then(|()| fast.compare_cpu(referee));
            verdict = verdict.and_then(|()| fast.compare_state(referee));
            if self.frames() != frames {
                verdict = verdict.and_then(|()| fast.compare_frame(referee));
            }
        }
        referee.watch_mut().hit = None;
        if let Err(difference) = verdict {
            self.standing.error = Some(CoreError::Differ {
                pc: self.core.mapped(self.last_pc()),
                frame: self.frames(),
                difference,
            });
        }
    }

    /// The fast core goes as it would alone: it catches up only when it must, and over `halt` in one step.
    fn step_beside(&mut self, referee: &mut Self, end: Time) -> Verdict {
        loop {
            self.traced_step(end);
            if self.core.limit().is_some() {
                return Ok(());
            }
            referee.traced_step(end);
            while !referee.clock.now.reaches(self.clock.now) && !referee.probe.attention.get() {
                referee.traced_step(end);
            }
            self.compare_cpu(referee)?;
            if self.probe.attention.get() || self.clock.now.reaches(end) {
                return Ok(());
            }
        }
    }

    fn compare_cpu(&self, referee: &Self) -> Verdict {
        // The speed changes some cycles into the pause, where no program can see it.
        let cpu = |machine: &Self| {
            let cpu = machine.core.cpu();
            let double_speed = cpu.double_speed && !cpu.switching_speed;
            CpuState {
                double_speed,
                ..cpu
            }
        };
        compare("the registers", self.registers(), referee.registers())?;
        compare("the time", self.clock.now, referee.clock.now)?;
        compare("the CPU", cpu(self), cpu(referee))?;
        compare("the frames", self.frames(), referee.frames())
    }

    /// All that is quick to compare.
    fn compare_state(&self, referee: &Self) -> Verdict {
        let (fast, sameboy) = (&self.core, &referee.core);
        let banks = |machine: &Self| {
            let banks = machine.core.banks();
            let clock_selected = machine.rom().board().selects_clock(banks);
            Banks {
                clock_selected,
                ..banks
            }
        };
        compare("the banks", banks(self), banks(referee))?;
        compare("the PPU's locks", fast.locks(), sameboy.locks())?;
        compare("the PPU's line", fast.ppu().line, sameboy.ppu().line)?;
        compare(
            "OAM DMA",
            fast.ppu().dma_progress,
            sameboy.ppu().dma_progress,
        )?;
        compare("the cartridge's clock", self.rtc(), referee.rtc())?;
        for address in io::P1..io::HRAM {
            let is_known = fast
                .fast()
                .is_some_and(|it| it.doubt_about(address).is_none());
            let is_switching = address == io::KEY1 && fast.cpu().switching_speed;
            let (ours, theirs) = (fast.read(address), sameboy.read(address));
            if is_known && !is_switching && ours != theirs {
                compare(&format!("${address:04X}"), ours, theirs)?;
            }
        }
        let (ours, theirs) = (self.watch(), referee.watch());
        compare("the breakpoint", ours.hit, theirs.hit)?;
        compare("the bytes sent", &ours.sent, &theirs.sent)?;
        compare("the messages", &ours.messages, &theirs.messages)?;
        compare("the buttons not yet read", ours.unread, theirs.unread)?;
        compare("the reads of the joypad", ours.pad_reads, theirs.pad_reads)
    }

    fn compare_frame(&self, referee: &Self) -> Verdict {
        use Memory::{Hram, Oam, ObjectPalettes, Sram, Vram, Wram};
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for memory in [Wram, Hram, Sram, Vram, Oam, ObjectPalettes] {
            self.copy_memories(&[memory], &mut ours);
            referee.copy_memories(&[memory], &mut theirs);
            if ours != theirs {
                let index = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
                let what = format!("byte ${index:X} of {memory:?}");
                compare(&what, ours.get(index), theirs.get(index))?;
            }
        }
        let (ours, theirs) = (self.screen_ref(), referee.screen_ref());
        if let Some(index) = ours.differences(&theirs).next() {
            let what = format!(
                "the pixel at x {}, y {}",
                index % SCREEN_WIDTH,
                index / SCREEN_WIDTH
            );
            compare(&what, ours.pixels()[index], theirs.pixels()[index])?;
        }
        compare("the text", self.tiles(), referee.tiles())?;
        compare(
            "the objects",
            Vec::from_iter(self.objects()),
            Vec::from_iter(referee.objects()),
        )?;
        compare("the findings", self.findings(), referee.findings())?;
        let (ours, theirs) = (self.watch(), referee.watch());
        compare("the changes to SRAM", &ours.journal, &theirs.journal)?;
        match ours.trace.as_ref().zip(theirs.trace.as_ref()) {
            Some((ours, theirs)) => compare("the trace", ours.first_difference(theirs), None),
            None => Ok(()),
        }
    }
}
