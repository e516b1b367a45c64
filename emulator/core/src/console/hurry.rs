//! The loop in which nearly all time is spent: ordinary instructions, up to a deadline.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::bus::{HRAM, VRAM};
use super::{Console, Observer};
use crate::cartridge::ROM_BANK_SIZE;
use crate::clock::M_CYCLE;
use crate::cpu::{Bus, Executor, Special};
use crate::ram::Cell;

/// Where a bank starts that no address is in.
const NOWHERE: usize = 1 << 16;
/// The two bits of a place in [`Observer::known_places`].
const CODE: usize = 0;
const DATA: usize = 1;

/// What holds for a whole run, in a form that the CPU can borrow while it changes the console.
pub(super) struct Course {
    rom: Arc<[u8]>,
    breakpoints: Option<Arc<[bool; 0x1_0000]>>,
    /// Whether the observer has [`Observer::known_places`].
    pub(super) has_known: bool,
}

/// Serves ROM and written RAM in line, and keeps the time for itself. If it `SIFTS`, it also looks
/// out for places that the observer does not know.
struct Hurried<'a, const SIFTS: bool> {
    now: u64,
    /// The bank of ROM that code last ran from, and its first address. After a mispredicted branch
    /// the host waits for the next opcode, which this puts only one load away.
    bank: &'a [u8; ROM_BANK_SIZE],
    bank_start: usize,
    rom: &'a [u8],
    known: Option<&'a [AtomicU64]>,
    console: &'a mut Console,
    observer: &'a dyn Observer,
}

impl<const SIFTS: bool> Hurried<'_, SIFTS> {
    /// A byte of code, unless reading it is more than that.
    #[inline(always)]
    fn code(&mut self, address: u16) -> Option<u8> {
        match self.bank.get(usize::from(address) ^ self.bank_start) {
            Some(&byte) => Some(byte),
            None => self.console.read_plain(address),
        }
    }

    /// The same for an opcode, which moves [`Self::bank`] along.
    #[inline(always)]
    fn opcode(&mut self, pc: u16) -> Option<u8> {
        if let Some(&opcode) = self.bank.get(usize::from(pc) ^ self.bank_start) {
            return Some(opcode);
        }
        if pc >= VRAM {
            return self.console.ram.cell(pc)?.get();
        }
        let start = pc - pc % ROM_BANK_SIZE as u16;
        let index = self.console.cartridge.rom_index(start);
        if let Some(bank) = self.rom.get(index..).and_then(<[u8]>::first_chunk) {
            (self.bank, self.bank_start) = (bank, start.into());
        }
        self.rom.get(index + usize::from(pc - start)).copied()
    }

    #[inline(always)]
    fn is_news(&self, address: u16, kind: usize) -> bool {
        let Some(known) = self.known.filter(|_| SIFTS) else {
            return false;
        };
        let place = match address.checked_sub(VRAM) {
            Some(in_ram) => self.console.cartridge.rom_size() + usize::from(in_ram),
            None => self.console.cartridge.rom_index(address),
        };
        let bit = 2 * place + kind;
        (known.get(bit / 64)).is_none_or(|word| word.load(Ordering::Relaxed) >> (bit % 64) & 1 == 0)
    }

    #[inline(always)]
    fn or_aside(&mut self, value: Option<u8>, address: u16, pc: u16) -> u8 {
        let now = self.now;
        self.now += M_CYCLE;
        match value {
            Some(value) => value,
            None => self.console.read_aside(self.observer, address, pc, now),
        }
    }
}

impl<const SIFTS: bool> Bus for Hurried<'_, SIFTS> {
    const IS_HURRIED: bool = true;

    #[inline(always)]
    fn read(&mut self, address: u16, pc: u16) -> u8 {
        let is_news = address < VRAM && self.is_news(address, DATA);
        let value = self.console.read_plain(address).filter(|_| !is_news);
        self.or_aside(value, address, pc)
    }

    #[inline(always)]
    fn fetch(&mut self, address: u16, pc: u16) -> u8 {
        let value = self.code(address);
        self.or_aside(value, address, pc)
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8, pc: u16) {
        let now = self.now;
        self.now += M_CYCLE;
        match self.console.ram.cell(address) {
            Some(cell) if cell.get().is_some() => *cell = Cell::written(value),
            _ => {
                (self.console).write_aside(self.observer, address, value, pc, now);
                // It may have gone to the mapper.
                self.bank_start = NOWHERE;
            }
        }
    }

    #[inline(always)]
    fn idle(&mut self) {
        self.now += M_CYCLE;
    }

    #[inline(always)]
    fn idle_at(&mut self, _: u16) {
        self.idle();
    }

    #[inline(always)]
    fn set_ime(&mut self, on: bool) {
        self.console.cpu.ime = on;
        if on && self.console.pending() != 0 {
            self.console.deadline = 0;
        }
    }

    #[inline(always)]
    fn put_off(&mut self) {
        self.now -= M_CYCLE;
        (self.console.is_put_off, self.console.deadline) = (true, 0);
    }

    fn special(&mut self, _: Special, _: &mut u16) {
        unreachable!("a hurried bus puts these off");
    }
}

impl Console {
    pub(super) fn course(&self, observer: &dyn Observer) -> Course {
        Course {
            rom: self.cartridge.rom.clone(),
            breakpoints: self.breakpoints.clone(),
            has_known: observer.known_places().is_some(),
        }
    }

    /// Runs up to the deadline, or to an instruction that it puts off.
    #[inline]
    pub(super) fn hurry(&mut self, observer: &dyn Observer, course: &Course) {
        match (course.breakpoints.is_some(), course.has_known) {
            (false, false) => self.hurry_with::<false, false>(observer, course),
            (true, false) => self.hurry_with::<true, false>(observer, course),
            (_, true) => self.hurry_with::<true, true>(observer, course),
        }
    }

    #[inline(never)]
    fn hurry_with<const BREAKS: bool, const SIFTS: bool>(
        &mut self,
        observer: &dyn Observer,
        course: &Course,
    ) {
        let breakpoints = course.breakpoints.as_deref().unwrap_or(&[false; _]);
        self.cpu.has_just_halted = false;
        let mut cpu = Executor {
            registers: self.cpu.registers,
            bus: Hurried::<SIFTS> {
                now: self.clock.now,
                bank: &[0; _],
                bank_start: NOWHERE,
                rom: &course.rom,
                known: if SIFTS { observer.known_places() } else { None },
                console: self,
                observer,
            },
        };
        while cpu.bus.now < cpu.bus.console.deadline {
            let pc = cpu.registers.pc;
            let stops = BREAKS && breakpoints[usize::from(pc)] || cpu.bus.is_news(pc, CODE);
            let (Some(opcode), false) = (cpu.bus.opcode(pc), stops) else {
                cpu.bus.console.is_put_off = true;
                break;
            };
            let state = &mut cpu.bus.console.cpu;
            (state.instruction, state.opcode) = (pc, opcode);
            cpu.registers.pc = pc.wrapping_add(1);
            cpu.bus.now += M_CYCLE;
            cpu.execute(opcode);
        }
        (self.cpu.registers, self.clock.now) = (cpu.registers, cpu.bus.now);
    }

    fn breaks_at(&self, pc: u16) -> bool {
        (self.breakpoints.as_ref()).is_some_and(|table| table[usize::from(pc)])
    }

    /// Games wait out OAM DMA in HRAM, with `dec r` and a `jr nz` back to it. If the CPU has just come
    /// round such a loop, this takes it on to the last turn that begins before the DMA's end, `end` or
    /// the next wake-up. That turn sets the flags.
    pub(super) fn skip_countdown(&mut self, end: u64) {
        const JR_NZ: u8 = 0x20;
        const TURN: u64 = 4 * M_CYCLE;
        let pc = self.cpu.registers.pc;
        let is_round = self.cpu.opcode == JR_NZ && self.cpu.instruction == pc.wrapping_add(1);
        let is_in_hram = (HRAM..u16::MAX - 2).contains(&pc);
        if !is_round || !is_in_hram || self.breaks_at(pc) || self.breaks_at(pc + 1) {
            return;
        }
        let [Some(decrement), Some(JR_NZ), Some(0xFD)] =
            [0, 1, 2].map(|it| self.read_plain(pc + it))
        else {
            return;
        };
        let end = (end.min(self.wake_at)).min(self.clock.cycle_at(self.ppu.dma.ends_at()));
        // A whole turn must follow, before anybody looks.
        let most = (end.saturating_sub(self.clock.now) / TURN).saturating_sub(1);
        let mut turns = 0;
        let mut count_down = |count: u8| {
            turns = most.min(count.wrapping_sub(1).into());
            count.wrapping_sub(turns as u8)
        };
        let mut in_pair = |pair: &mut u16, half: usize| {
            let mut bytes = pair.to_be_bytes();
            bytes[half] = count_down(bytes[half]);
            *pair = u16::from_be_bytes(bytes);
        };
        let registers = &mut self.cpu.registers;
        match decrement {
            0x05 | 0x0D => in_pair(&mut registers.bc, usize::from(decrement >> 3 & 1)),
            0x15 | 0x1D => in_pair(&mut registers.de, usize::from(decrement >> 3 & 1)),
            0x3D => registers.a = count_down(registers.a),
            _ => {}
        }
        self.clock.now += turns * TURN;
    }
}
