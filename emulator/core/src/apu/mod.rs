//! What the CPU can see of the APU: its registers, and which channels are on. It makes no sound.

mod sweep;

use self::sweep::Sweep;
use crate::Unmodelled;
use crate::clock::{M_CYCLE, NEVER};
use crate::timer::Divider;

// Registers count from NR10, five to a channel.
const NR10: usize = 0x00;
const NR13: usize = 0x03;
const NR14: usize = 0x04;
const NR30: usize = 0x0A;
const NR44: usize = 0x13;
const NR52: usize = 0x16;
const WAVE_RAM: usize = 0x20;
const WAVE_RAM_SIZE: usize = 16;

const SWEEP_CHANNEL: usize = 0;
const WAVE_CHANNEL: usize = 2;
const NOISE_CHANNEL: usize = 3;

const POWER: u8 = 0x80;
const TRIGGER: u8 = 0x80;
const LENGTH_ENABLED: u8 = 0x40;

/// The bits of each channel's five registers that read as 1.
const WRITE_ONLY: [[u8; 5]; 4] = [
    [0x80, 0x3F, 0x00, 0xFF, 0xBF],
    [0xFF, 0x3F, 0x00, 0xFF, 0xBF],
    [0x7F, 0xFF, 0x9F, 0xFF, 0xBF],
    [0xFF, 0xFF, 0x00, 0x00, 0xBF],
];

/// How long a DMG's noise channel takes to start, when it is triggered between two of its cycles.
const NOISE_DELAY: u64 = 3 * M_CYCLE;

#[derive(Debug, Clone, Copy, Default)]
struct Channel {
    is_on: bool,
    length: u16,
    length_enabled: bool,
}

/// When the console's state is needed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moment {
    pub(crate) now: u64,
    pub(crate) divider: Divider,
    pub(crate) double_speed: bool,
}

impl Moment {
    /// The power of two of the cycles between two ticks of the 512 Hz clock.
    fn shift(self) -> u8 {
        13 + u8::from(self.double_speed)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Apu {
    is_color: bool,
    pub(crate) registers: [u8; WAVE_RAM],
    pub(crate) wave_ram: [u8; WAVE_RAM_SIZE],
    /// A bit for each byte that may have changed while the channel played.
    pub(crate) wave_in_doubt: u16,
    powered_at: Option<u64>,
    channels: [Channel; 4],
    sweep: Sweep,
    /// Counts the 512 Hz clock, of which it has seen all up to the divider's value `counted`.
    sequencer: u8,
    counted: u64,
    /// Power that comes in the second half of a period loses a tick, and the next one's count.
    ticks_to_lose: u8,
    noise_starts_at: u64,
}

impl Apu {
    pub(crate) fn new(is_color: bool) -> Self {
        Self {
            is_color,
            registers: [0; _],
            wave_ram: [0; _],
            wave_in_doubt: 0,
            powered_at: None,
            channels: Default::default(),
            sweep: Sweep::default(),
            sequencer: 0,
            counted: 0,
            ticks_to_lose: 0,
            noise_starts_at: NEVER,
        }
    }

    pub(crate) fn catch_up(&mut self, moment: Moment) {
        let Moment { now, divider, .. } = moment;
        loop {
            let tick_at = divider.edge_after(self.counted, moment.shift(), 1);
            if self.noise_starts_at <= now && self.noise_starts_at < tick_at {
                self.noise_starts_at = NEVER;
                self.write_control(NOISE_CHANNEL, self.registers[NR44] | TRIGGER, true);
            } else if tick_at <= now {
                self.counted = divider.at(tick_at);
                self.tick(tick_at);
            } else {
                return self.finish_sweep(now);
            }
        }
    }

    /// The divider is about to be cleared.
    pub(crate) fn divider_falls(&mut self, moment: Moment) {
        self.catch_up(moment);
        if moment.divider.is_high(moment.now, moment.shift()) {
            self.tick(moment.now);
        }
        self.counted = 0;
    }

    fn finish_sweep(&mut self, now: u64) {
        self.channels[SWEEP_CHANNEL].is_on &= !self.sweep.catch_up(now);
    }

    fn tick(&mut self, now: u64) {
        if self.powered_at.is_none() {
            return;
        }
        let losing = self.ticks_to_lose;
        self.ticks_to_lose = losing.saturating_sub(1);
        match losing {
            0 => self.sequencer = self.sequencer.wrapping_add(1),
            1 => {}
            _ => return,
        }
        if self.sequencer & 1 == 1 {
            for channel in &mut self.channels {
                if channel.length_enabled && channel.length > 0 {
                    channel.length -= 1;
                    channel.is_on &= channel.length > 0;
                }
            }
        }
        if self.sequencer & 3 == 3 {
            self.finish_sweep(now);
            self.sweep.tick(now);
        }
    }

    /// `register` counts from NR10. It must have caught up.
    pub(crate) fn read(&self, register: usize) -> Result<u8, Unmodelled> {
        match register {
            ..=NR44 => Ok(self.registers[register] | WRITE_ONLY[register / 5][register % 5]),
            NR52 if self.channels[SWEEP_CHANNEL].is_on && self.sweep.may_have_silenced() => {
                Err(Unmodelled::Sweep)
            }
            NR52 => {
                let channels = self.channels.iter().rev();
                let on = channels.fold(0, |bits, channel| bits << 1 | u8::from(channel.is_on));
                Ok(u8::from(self.powered_at.is_some()) << 7 | 0x70 | on)
            }
            WAVE_RAM.. => {
                let index = register - WAVE_RAM;
                if self.channels[WAVE_CHANNEL].is_on || self.wave_in_doubt >> index & 1 != 0 {
                    return Err(Unmodelled::WaveRam);
                }
                Ok(self.wave_ram[index])
            }
            _ if register < NR52 => Ok(self.registers[register]),
            _ => Ok(0xFF),
        }
    }

    pub(crate) fn write(&mut self, moment: Moment, register: usize, mut value: u8) {
        self.catch_up(moment);
        let (channel, role) = (register / 5, register % 5);
        let is_length = register <= NR44 && role == 1;
        match register {
            WAVE_RAM.. => return self.write_wave(register - WAVE_RAM, value),
            NR52 => self.write_power(moment, value),
            // A DMG's lengths have no power switch.
            _ if self.powered_at.is_none() && (self.is_color || !is_length) => return,
            _ if is_length => {
                let full = full_length(channel);
                self.channels[channel].length = full - u16::from(value) % full;
                if self.powered_at.is_none() && channel < WAVE_CHANNEL {
                    value &= 0x3F;
                }
            }
            ..=NR44 => self.write_channel(moment.now, register, value),
            _ => {}
        }
        self.registers[register] = value;
    }

    fn write_channel(&mut self, now: u64, register: usize, value: u8) {
        let (channel, role) = (register / 5, register % 5);
        self.registers[register] = value;
        self.channels[channel].is_on &= self.has_dac(channel);
        match register {
            NR10 => {
                let silences = self.sweep.write_control(now, value, self.is_color);
                self.channels[channel].is_on &= !silences;
            }
            NR13 => self.sweep.write_low_period(value),
            _ if role != 4 => {}
            NR44 if value & TRIGGER != 0 && self.is_between_noise_cycles(now) => {
                self.noise_starts_at = now + NOISE_DELAY;
                self.write_control(channel, value, false);
            }
            _ => {
                let triggers = value & TRIGGER != 0;
                if register == NR14 {
                    self.sweep.write_high_period(value);
                    if triggers {
                        self.sweep.trigger(now, self.is_color);
                    }
                }
                self.write_control(channel, value, triggers);
            }
        }
    }

    fn is_between_noise_cycles(&self, now: u64) -> bool {
        let is_odd = |powered_at| (now - powered_at) / M_CYCLE % 2 == 1;
        !self.is_color && self.powered_at.is_some_and(is_odd)
    }

    fn has_dac(&self, channel: usize) -> bool {
        match channel {
            WAVE_CHANNEL => self.registers[NR30] & 0x80 != 0,
            _ => self.registers[5 * channel + 2] & 0xF8 != 0,
        }
    }

    /// A write to a channel's last register, whose trigger may have been put off.
    fn write_control(&mut self, index: usize, value: u8, starts: bool) {
        let (has_dac, full) = (self.has_dac(index), full_length(index));
        let channel = &mut self.channels[index];
        if starts {
            // On a DMG, a trigger just as a sample is read overwrites the start of wave RAM.
            if index == WAVE_CHANNEL && channel.is_on && !self.is_color {
                self.wave_in_doubt |= 0x000F;
            }
            channel.is_on |= has_dac;
            if channel.length == 0 {
                (channel.length, channel.length_enabled) = (full, false);
            }
        }
        // Enabling the length in the first half of its period clocks it once more.
        let enables = value & LENGTH_ENABLED != 0;
        if enables && !channel.length_enabled && self.sequencer & 1 == 1 && channel.length > 0 {
            channel.length -= 1;
            match channel.length {
                0 if value & TRIGGER != 0 => channel.length = full - 1,
                0 => channel.is_on = false,
                _ => {}
            }
        }
        channel.length_enabled = enables;
    }

    fn write_wave(&mut self, index: usize, value: u8) {
        if self.channels[WAVE_CHANNEL].is_on {
            self.wave_in_doubt = u16::MAX;
        } else {
            self.wave_ram[index] = value;
            self.wave_in_doubt &= !(1 << index);
        }
    }

    fn write_power(&mut self, moment: Moment, value: u8) {
        let is_on = value & POWER != 0;
        if !is_on && self.powered_at.is_some() {
            *self = Self {
                wave_ram: self.wave_ram,
                wave_in_doubt: self.wave_in_doubt,
                counted: self.counted,
                ..Self::new(self.is_color)
            };
        } else if is_on && self.powered_at.is_none() {
            self.powered_at = Some(moment.now);
            if moment.divider.is_high(moment.now, moment.shift()) {
                (self.sequencer, self.ticks_to_lose) = (1, 2);
            }
        }
        if is_on && !self.is_color {
            // Only eight bits of a length come through.
            self.channels[WAVE_CHANNEL].length &= 0xFF;
        }
    }
}

fn full_length(channel: usize) -> u16 {
    if channel == WAVE_CHANNEL { 256 } else { 64 }
}
