//! The units wired together, and what their owner can do with them.

mod bus;
mod hurry;
mod io;
mod observer;
mod run;

use std::sync::Arc;

pub use self::observer::Observer;
use crate::apu::{Apu, Moment};
use crate::cartridge::{Banks, Board, Cartridge, ClockRegisters};
use crate::clock::{Clock, Time};
use crate::cpu::{Cpu, Registers};
use crate::joypad::Joypad;
use crate::ppu::memory::{OAM, OAM_SIZE, OBJECT_PALETTES, PALETTES_SIZE, VRAM_BANK_SIZE};
use crate::ppu::{Locks, Position, Ppu};
use crate::ram::{HRAM_SIZE, Ram, WRAM_SIZE};
use crate::serial::Serial;
use crate::timer::{Divider, Timer};
use crate::vram_dma::VramDma;
use crate::{Unmodelled, interrupt};

/// The divider has been counting for this many cycles when the CPU leaves reset.
const RESET_CYCLES: u64 = 8;

/// A kind of console.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Model {
    /// The DMG-B.
    Dmg,
    /// The CGB-E.
    Cgb,
}

/// A block of memory that can be reached whatever the bus and the mapper are doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the memories' names")]
pub enum Memory {
    Rom,
    Vram,
    Sram,
    Wram,
    Oam,
    Hram,
    ObjectPalettes,
    WaveRam,
}

/// A Game Boy with a cartridge in it. It is large, so keep it in a `Box`.
#[derive(Debug, Clone)]
pub struct Console {
    cpu: Cpu,
    clock: Clock,
    /// The cycle at which the CPU must stop hurrying, and the one by which a unit may want it.
    deadline: u64,
    wake_at: u64,
    /// An instruction has been put off for a careful step.
    is_put_off: bool,
    /// Whether the observer hears of everything in this step.
    reports_all: bool,
    step_start: u64,
    interrupt_enable: u8,
    interrupt_flags: u8,
    vram_bank: u8,
    /// What was last written to each register that no unit keeps.
    written: [u8; 0x80],
    /// Until it unmaps itself.
    boot_rom: Option<&'static [u8]>,
    breakpoints: Option<Arc<[bool; 0x1_0000]>>,
    unmodelled: Option<Unmodelled>,

    cartridge: Cartridge,
    divider: Divider,
    timer: Timer,
    serial: Serial,
    joypad: Joypad,
    vram_dma: VramDma,
    apu: Apu,
    ppu: Ppu,
    ram: Ram,
}

impl Console {
    /// A console at the first instruction of `boot_rom`. The ROM has at least 32 KiB.
    pub fn new(model: Model, boot_rom: &'static [u8], rom: Arc<[u8]>, board: Board) -> Self {
        Self::with_cartridge(model == Model::Cgb, boot_rom, Cartridge::new(rom, board))
    }

    fn with_cartridge(is_color: bool, boot_rom: &'static [u8], cartridge: Cartridge) -> Self {
        let mut console = Self {
            cpu: Cpu::default(),
            clock: Clock::default(),
            deadline: 0,
            wake_at: 0,
            is_put_off: false,
            reports_all: false,
            step_start: 0,
            interrupt_enable: 0,
            interrupt_flags: 0,
            vram_bank: 0,
            written: [0; _],
            boot_rom: Some(boot_rom),
            breakpoints: None,
            unmodelled: None,
            cartridge,
            divider: Divider::default(),
            timer: Timer::new(),
            serial: Serial::new(),
            joypad: Joypad::default(),
            vram_dma: VramDma::default(),
            apu: Apu::new(is_color),
            ppu: Ppu::new(is_color),
            ram: Ram::new(),
        };
        console.clock.now = RESET_CYCLES;
        console.cartridge.clock.counted = console.clock.ticks();
        if !is_color {
            console.written[usize::from(io::DMA)] = 0xFF;
            console.ppu.look.shades[1..].fill(0xFF);
        }
        console
    }

    /// Switches off and on. Battery-backed RAM, the clock, the keys and the breakpoints stay, and
    /// [`Console::time`] starts again.
    pub fn reset(&mut self, boot_rom: &'static [u8]) {
        let mut cartridge = self.cartridge.clone();
        cartridge.reset(self.clock.ticks());
        let (keys, breakpoints) = (self.joypad.keys, self.breakpoints.take());
        *self = Self::with_cartridge(self.ppu.style.is_color, boot_rom, cartridge);
        (self.joypad.keys, self.breakpoints) = (keys, breakpoints);
    }

    /// What has stopped it for good, if anything has. Its state then means nothing.
    pub fn unmodelled(&self) -> Option<Unmodelled> {
        self.unmodelled
    }

    /// The time since some moment before its reset.
    pub fn time(&self) -> Time {
        self.clock.time()
    }

    /// For [`Observer::execute`]: the CPU ticks of [`Console::time`] as this step began.
    pub fn step_start(&self) -> u64 {
        self.step_start
    }

    /// The CPU.
    pub fn cpu(&self) -> &Cpu {
        &self.cpu
    }

    /// This also drops an `ei` that has yet to take effect, and the bug of a `halt`.
    pub fn set_cpu(&mut self, registers: Registers, ime: bool, halted: bool) {
        let cpu = &mut self.cpu;
        (cpu.registers, cpu.ime, cpu.halted) = (registers, ime, halted);
        (cpu.enables_interrupts, cpu.halt_bug, cpu.has_just_halted) = (false, false, false);
        if cpu.switch_ends_at.is_some() && !halted {
            self.give_up(Unmodelled::OddSpeedSwitch);
        } else if halted && self.ppu.dma.is_active() {
            self.give_up(Unmodelled::DmaInterrupted);
        }
    }

    /// Whether the boot ROM has ended.
    pub fn has_booted(&self) -> bool {
        self.boot_rom.is_none()
    }

    /// False on a DMG, and on a Color that runs a monochrome game.
    pub fn cgb_mode(&self) -> bool {
        self.ppu.style.cgb_mode
    }

    /// Whether a Color has switched to double speed.
    pub fn double_speed(&self) -> bool {
        self.clock.double_speed
    }

    /// IE.
    pub fn interrupt_enable(&self) -> u8 {
        self.interrupt_enable
    }

    /// What the mapper has selected.
    pub fn banks(&self) -> Banks {
        self.cartridge.banks
    }

    /// The bank at $8000.
    pub fn vram_bank(&self) -> u8 {
        self.vram_bank
    }

    /// The bank at $D000.
    pub fn wram_bank(&self) -> u8 {
        self.ram.bank()
    }

    /// Where the PPU is in its frame.
    pub fn position(&self) -> Position {
        self.ppu.position()
    }

    /// What the PPU keeps from the CPU.
    pub fn locks(&self) -> Locks {
        self.ppu.locks()
    }

    /// The PPU's mode, as STAT shows it.
    pub fn mode(&self) -> u8 {
        self.ppu.mode()
    }

    /// Whether an enabled source holds the STAT interrupt's line high.
    pub fn stat_line_is_high(&self) -> bool {
        self.ppu.stat_line_is_high()
    }

    /// The last new frame: [`WIDTH`](crate::WIDTH) by [`HEIGHT`](crate::HEIGHT) pixels of `0xRRGGBB`.
    pub fn draw(&self, pixels: &mut [u32]) {
        self.ppu.draw(pixels);
    }

    /// The addresses whose instructions an observer always hears of.
    pub fn set_breakpoints(&mut self, table: Option<Arc<[bool; 0x1_0000]>>) {
        self.breakpoints = table;
    }

    /// Bits 0 to 7 are Right, Left, Up, Down, A, B, Select and Start.
    pub fn set_keys(&mut self, keys: u8) {
        if self.joypad.set_keys(self.clock.ticks(), keys) {
            self.interrupt_flags |= interrupt::JOYPAD;
        }
    }

    /// The other end of the link cable clocks a bit in.
    pub fn receive_bit(&mut self, bit: bool) {
        self.serial.receive(bit);
        self.take_serial_request();
    }

    /// An MBC3's clock: as it runs, and as it was latched.
    pub fn cartridge_clock(&self) -> [ClockRegisters; 2] {
        let mut clock = self.cartridge.clock.clone();
        clock.catch_up(self.clock.ticks());
        [clock.running, clock.latched]
    }

    /// Sets it, at the start of a second.
    pub fn set_cartridge_clock(&mut self, [running, latched]: [ClockRegisters; 2]) {
        let clock = &mut self.cartridge.clock;
        (clock.running, clock.latched) = (running, latched);
        (clock.fraction, clock.counted) = (0, self.clock.ticks());
    }

    /// The cartridge's RAM.
    pub fn sram(&self) -> &[u8] {
        &self.cartridge.ram
    }

    /// In bytes.
    #[inline]
    pub fn size(&self, memory: Memory) -> usize {
        let is_color = self.ppu.style.is_color;
        match memory {
            Memory::Rom => self.cartridge.rom_size(),
            Memory::Vram => VRAM_BANK_SIZE << u8::from(is_color),
            Memory::Sram => self.cartridge.ram.len(),
            Memory::Wram => WRAM_SIZE / if is_color { 1 } else { 4 },
            Memory::Oam => OAM_SIZE,
            Memory::Hram => HRAM_SIZE,
            Memory::ObjectPalettes => PALETTES_SIZE,
            Memory::WaveRam => self.apu.wave_ram.len(),
        }
    }

    /// A byte of a memory, if it has one there. For wave RAM, [`Console::peek`] is more careful.
    #[inline]
    pub fn byte(&self, memory: Memory, index: usize) -> Option<u8> {
        (index < self.size(memory)).then(|| match memory {
            Memory::Rom => self.cartridge.rom.get(index).copied().unwrap_or(0xFF),
            Memory::Vram => self.ppu.memory[index],
            Memory::Sram => self.cartridge.ram[index],
            Memory::Wram => self.ram.work()[index].value(),
            Memory::Oam => self.ppu.memory[OAM + index],
            Memory::Hram => self.ram.high()[index].value(),
            Memory::ObjectPalettes => self.ppu.memory[OBJECT_PALETTES + index],
            Memory::WaveRam => self.apu.wave_ram[index],
        })
    }

    /// Fills `bytes` as [`Console::byte`] would from `start` on, with $FF past the end.
    #[inline]
    pub fn copy(&self, memory: Memory, start: usize, bytes: &mut [u8]) {
        let range = start..start + bytes.len();
        match memory {
            Memory::Vram if range.end <= self.size(memory) => {
                bytes.copy_from_slice(&self.ppu.memory[range]);
            }
            Memory::Oam if range.end <= OAM_SIZE => {
                bytes.copy_from_slice(&self.ppu.memory[OAM..][range]);
            }
            Memory::Wram if range.end <= self.size(memory) => {
                let cells = &self.ram.work()[range];
                (bytes.iter_mut().zip(cells)).for_each(|(byte, cell)| *byte = cell.value());
            }
            _ => {
                for (byte, index) in bytes.iter_mut().zip(range) {
                    *byte = self.byte(memory, index).unwrap_or(0xFF);
                }
            }
        }
    }

    /// Overwrites a memory other than ROM from `start` on, as far as it goes.
    pub fn store(&mut self, memory: Memory, start: usize, bytes: &[u8]) {
        if matches!(memory, Memory::Vram | Memory::Oam | Memory::ObjectPalettes) {
            self.ppu.disturb_objects();
            self.reconsider();
        }
        for (index, &byte) in (start..self.size(memory)).zip(bytes) {
            match memory {
                Memory::Rom => {}
                Memory::Vram => self.ppu.store(index, byte),
                Memory::Sram => self.cartridge.ram[index] = byte,
                Memory::Wram => self.ram.work_mut()[index].store(byte),
                Memory::Oam => self.ppu.store(OAM + index, byte),
                Memory::Hram => self.ram.high_mut()[index].store(byte),
                Memory::ObjectPalettes => self.ppu.store(OBJECT_PALETTES + index, byte),
                Memory::WaveRam => {
                    self.apu.wave_ram[index] = byte;
                    self.apu.wave_in_doubt &= !(1 << index);
                }
            }
        }
        if self.ppu.dma.is_active() && matches!(memory, Memory::Wram | Memory::Sram) {
            self.give_up(Unmodelled::DmaInterrupted);
        } else if memory == Memory::Vram && start >= VRAM_BANK_SIZE && !self.cgb_mode() {
            self.give_up(Unmodelled::UnreachableVram);
        }
    }

    #[cold]
    fn give_up(&mut self, why: Unmodelled) {
        self.unmodelled.get_or_insert(why);
        self.deadline = 0;
    }

    fn moment(&self) -> Moment {
        Moment {
            now: self.clock.now,
            divider: self.divider,
            double_speed: self.clock.double_speed,
        }
    }

    fn take_serial_request(&mut self) {
        if std::mem::take(&mut self.serial.requested) {
            self.interrupt_flags |= interrupt::SERIAL;
        }
    }
}
