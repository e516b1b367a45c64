//! Everything that can be done to a machine, other than letting time pass.
//!
//! A machine's state follows from its configuration, these inputs and the times at which they came.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Machine;
use super::call::Context;
use super::probe::Breakpoints;
use crate::cores::{Bus, Core};
use crate::hardware::{Memory, Noise, Rtc};
use crate::{Address, Buttons};

#[derive(Clone)]
pub(super) enum Input {
    Buttons(Buttons),
    /// After this many ticks.
    ButtonsAfter(u64, Buttons),
    /// The buttons that a press still waits for the ROM to read.
    Unread(Buttons),
    Poke(Address, u8),
    Cpu(Context),
    Sram(Arc<[u8]>),
    Rtc(Rtc),
    Serial(Arc<[u8]>),
    /// With the noise for the new RAM.
    PowerCycle(Noise),
    /// Runs the checks that apply when the power goes.
    PowerOff,
    Breakpoints(Breakpoints),
    /// Starts or ends the journal of SRAM.
    Journal(bool),
    Stack(RangeInclusive<u16>),
}

impl Machine {
    pub(super) fn give(&mut self, input: Input) {
        self.apply(&input);
        if let Some(referee) = &mut self.standing.referee {
            referee.apply(&input);
        }
        if let Some(history) = &mut self.standing.history {
            history.push(self.clock.now.cpu_ticks, input);
        }
        self.heed_limit(self.mark());
    }

    pub(super) fn apply(&mut self, input: &Input) {
        let watch = self.probe.watch.get_mut();
        match input {
            Input::Buttons(buttons) => self.change_buttons(*buttons),
            Input::ButtonsAfter(ticks, buttons) => {
                let due = self.clock.now.ticks + ticks;
                // A frame is cut short when the LCD comes on, so the last change may still be waiting.
                if let Some((_, overdue)) = self.clock.next_buttons.replace((due, *buttons)) {
                    self.change_buttons(overdue);
                }
            }
            Input::Unread(buttons) => watch.unread = *buttons,
            Input::Poke(address, value) => self.store_byte(*address, *value),
            Input::Sram(image) => self.core.store(Memory::Sram, 0, image),
            Input::Cpu(cpu) => self.core.set_cpu(cpu.registers, cpu.ime, cpu.halted),
            Input::Rtc(rtc) => self.core.set_rtc(*rtc),
            Input::Serial(bytes) => watch.to_receive.extend(bytes.iter()),
            Input::PowerCycle(noise) => {
                self.apply(&Input::PowerOff);
                self.noise = noise.clone();
                self.boot();
            }
            Input::PowerOff => watch.checker.iter_mut().for_each(|it| it.power_off()),
            Input::Breakpoints(breakpoints) => {
                self.core.set_breakpoints(breakpoints.table.clone());
                watch.breakpoints = breakpoints.clone();
            }
            Input::Journal(on) => watch.journal = on.then(Vec::new),
            Input::Stack(stack) => {
                if let Some(checker) = &mut watch.checker {
                    checker.stack = Some(stack.clone());
                }
            }
        }
    }

    pub(super) fn change_buttons(&mut self, buttons: Buttons) {
        let watch = self.probe.watch.get_mut();
        watch.unread |= (buttons - watch.buttons) | (watch.buttons - buttons);
        watch.buttons = buttons;
        self.contacts.hold(buttons, self.clock.now.ticks);
        self.core.set_keys(buttons.bits());
    }

    fn store_byte(&mut self, address: Address, value: u8) {
        if let Some(register) = self.rtc_register_at(address) {
            return self.poke_rtc(register, value);
        }
        match self.core.locate(address) {
            Some((Memory::Rom, _)) | None => self.core.write(address.offset(), value),
            Some((memory, index)) => {
                let watch = self.probe.watch.get_mut();
                if memory == Memory::Sram {
                    watch.journal_write(&self.core, index, value);
                }
                if let Some(checker) = &mut watch.checker {
                    checker.mark_written(memory, index, value);
                }
                self.core.store(memory, index, &[value]);
            }
        }
    }
}
