//! The memory map, and the careful way in which the CPU is wired to it.

use super::{Console, Memory, Observer, io};
use crate::Unmodelled;
use crate::clock::M_CYCLE;
use crate::cpu::{Bus, Special};
use crate::ppu::memory::{OAM_SIZE, VRAM_BANK_SIZE};
use crate::ram::Cell;

pub(super) const VRAM: u16 = 0x8000;
const SRAM: u16 = 0xA000;
const WRAM: u16 = 0xC000;
const ECHO: u16 = 0xE000;
const OAM: u16 = 0xFE00;
const IO: u16 = 0xFF00;
pub(super) const HRAM: u16 = 0xFF80;
const IE: u16 = 0xFFFF;
const LY: u16 = IO + io::LY as u16;
const STAT: u16 = IO + io::STAT as u16;

/// Takes every access the long way.
pub(super) struct Careful<'a> {
    pub(super) console: &'a mut Console,
    pub(super) observer: &'a dyn Observer,
}

impl Bus for Careful<'_> {
    const IS_HURRIED: bool = false;

    #[inline(never)]
    fn read(&mut self, address: u16, pc: u16) -> u8 {
        self.console.cpu.registers.pc = pc;
        let value = self.console.read(self.observer, address);
        self.idle();
        value
    }

    #[inline(always)]
    fn fetch(&mut self, address: u16, pc: u16) -> u8 {
        self.read(address, pc)
    }

    #[inline(never)]
    fn write(&mut self, address: u16, value: u8, pc: u16) {
        self.console.cpu.registers.pc = pc;
        self.console.write(self.observer, address, value);
        self.idle();
    }

    fn idle(&mut self) {
        self.console.clock.now += M_CYCLE;
    }

    #[inline(never)]
    fn idle_at(&mut self, address: u16) {
        self.console.put_on_bus(self.observer, address);
        self.idle();
    }

    fn set_ime(&mut self, on: bool) {
        self.console.cpu.ime = on;
    }

    fn put_off(&mut self) {
        unreachable!("a careful bus runs everything");
    }

    #[inline(always)]
    fn special(&mut self, special: Special, pc: &mut u16) {
        self.console.special(self.observer, special, pc);
    }
}

impl Console {
    /// A read of ROM, or of RAM that has been written: one that nothing else needs to know of.
    #[inline(always)]
    pub(super) fn read_plain(&mut self, address: u16) -> Option<u8> {
        if address < VRAM {
            self.cartridge.read_rom(address)
        } else {
            self.ram.cell(address)?.get()
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn read_aside(
        &mut self,
        observer: &dyn Observer,
        address: u16,
        pc: u16,
        now: u64,
    ) -> u8 {
        self.clock.now = now;
        // Games spend much of their time waiting on these two.
        if address == LY || address == STAT {
            self.catch_up_video(observer);
            return if address == LY {
                self.ppu.ly()
            } else {
                self.ppu.read_stat()
            };
        }
        self.cpu.registers.pc = pc;
        let value = self.read(observer, address);
        self.heed(observer);
        value
    }

    #[cold]
    #[inline(never)]
    pub(super) fn write_aside(
        &mut self,
        observer: &dyn Observer,
        address: u16,
        value: u8,
        pc: u16,
        now: u64,
    ) {
        (self.clock.now, self.cpu.registers.pc) = (now, pc);
        self.write(observer, address, value);
        self.heed(observer);
    }

    /// Stops hurrying if what the observer has just heard makes it want more.
    #[inline]
    fn heed(&mut self, observer: &dyn Observer) {
        if observer.wants_more() {
            self.deadline = 0;
        }
    }

    #[inline]
    pub(super) fn read(&mut self, observer: &dyn Observer, address: u16) -> u8 {
        if self.ppu.dma.is_active() {
            self.share_bus_with_dma(observer, address);
        }
        if let Some(byte) = self.read_boot_rom(address) {
            return byte;
        }
        let value = match self.read_plain(address) {
            Some(value) if !self.reports_all => return value,
            Some(value) => value,
            None => self.read_device(observer, address),
        };
        observer.read(self, address, value);
        value
    }

    #[inline]
    fn read_boot_rom(&self, address: u16) -> Option<u8> {
        let boot_rom = self.boot_rom?;
        let is_mapped =
            address < 0x100 || self.ppu.style.is_color && (0x200..0x900).contains(&address);
        is_mapped.then(|| boot_rom.get(usize::from(address)).copied().unwrap_or(0xFF))
    }

    fn read_device(&mut self, observer: &dyn Observer, address: u16) -> u8 {
        let result = match address {
            ..VRAM => Ok(0xFF),
            VRAM..SRAM => {
                self.catch_up_video(observer);
                self.ppu.read_vram(self.vram_index(address))
            }
            SRAM..WRAM => {
                (self.cartridge.read_ram(address)).map_or_else(|| self.open_bus(address), Ok)
            }
            WRAM..OAM => Ok(self.ram.work()[self.ram.work_index(address)].value()),
            OAM..IO => {
                self.catch_up_video(observer);
                self.ppu.read_oam(address as u8)
            }
            IO..HRAM => {
                if !io::is_timeless(address as u8) {
                    self.catch_up(observer);
                }
                self.read_register(address as u8)
            }
            HRAM.. => self.peek(address),
        };
        result.unwrap_or_else(|why| {
            self.give_up(why);
            0xFF
        })
    }

    /// Reads from $FE00 up as the CPU would, with no side effects.
    pub fn peek(&self, address: u16) -> Result<u8, Unmodelled> {
        match address {
            ..OAM => Ok(0xFF),
            OAM..IO => Ok(self.ppu.peek_oam(address as u8)),
            IO => Ok(self.joypad.peek(self.clock.ticks())),
            IE => Ok(self.interrupt_enable),
            HRAM.. => Ok(self.ram.high()[usize::from(address - HRAM)].value()),
            _ => self.read_register(address as u8),
        }
    }

    /// With nothing to drive it, the cartridge's bus still holds the last byte of the instruction.
    fn open_bus(&mut self, address: u16) -> Result<u8, Unmodelled> {
        let (last, opcode) = (self.cpu.registers.pc.wrapping_sub(1), self.cpu.opcode);
        let uses_stack =
            matches!(opcode & 0xCF, 0xC0 | 0xC1 | 0xC8 | 0xC9) && opcode & 0xE1 != 0xE0;
        let is_on_that_bus =
            last < VRAM || !self.ppu.style.is_color && (WRAM..ECHO).contains(&last);
        let is_sure = is_on_that_bus && !uses_stack && address != self.cpu.registers.pc;
        let has_dma =
            self.ppu.dma.is_active() || self.clock.now <= self.vram_dma.ended_at + M_CYCLE;
        let is_whole = last.wrapping_sub(self.cpu.instruction) < 3 && !has_dma;
        (self.read_plain(last).filter(|_| is_sure && is_whole)).ok_or(Unmodelled::OpenBus)
    }

    #[inline]
    fn vram_index(&self, address: u16) -> usize {
        usize::from(self.vram_bank & 1) * VRAM_BANK_SIZE + usize::from(address) % VRAM_BANK_SIZE
    }

    #[inline]
    pub(super) fn write(&mut self, observer: &dyn Observer, address: u16, value: u8) {
        if (IO..HRAM).contains(&address) {
            self.write_register_in_stages(observer, address as u8, value);
        } else {
            self.write_at_once(observer, address, value);
        }
    }

    /// Writes as the CPU would, and with nobody watching.
    pub fn poke(&mut self, address: u16, value: u8) {
        self.write_at_once(&(), address, value);
    }

    pub(super) fn write_at_once(&mut self, observer: &dyn Observer, address: u16, value: u8) {
        if self.ppu.dma.is_active() {
            self.share_bus_with_dma(observer, address);
        }
        match address {
            VRAM..SRAM => self.catch_up_video(observer),
            IO..HRAM if io::is_timeless(address as u8) => {}
            OAM..HRAM | IE => self.catch_up(observer),
            _ => {}
        }
        observer.write(self, address, value);
        match address {
            ..VRAM => self
                .cartridge
                .write_mapper(self.clock.ticks(), address, value),
            VRAM..SRAM => self.ppu.write_vram(self.vram_index(address), value),
            SRAM..WRAM => self.cartridge.write_ram(self.clock.ticks(), address, value),
            WRAM..OAM => {
                let index = self.ram.work_index(address);
                self.ram.work_mut()[index] = Cell::written(value);
            }
            OAM..IO => {
                self.ppu.write_oam(address as u8, value);
                self.take_video_news(false);
            }
            IO..HRAM => self.write_register(observer, address as u8, value),
            HRAM..IE => self.ram.high_mut()[usize::from(address - HRAM)] = Cell::written(value),
            IE => {
                self.interrupt_enable = value;
                self.reconsider();
            }
        }
    }

    /// The CPU counts a register, which puts it on the address bus.
    pub(super) fn put_on_bus(&mut self, observer: &dyn Observer, address: u16) {
        let is_in_oam = (OAM..IO).contains(&address);
        if is_in_oam || self.ppu.dma.is_active() {
            self.catch_up_video(observer);
        }
        if is_in_oam {
            self.ppu.corrupt_oam();
        }
    }

    /// Keeps DMA in step with the CPU, and gives up if they want the same bus.
    fn share_bus_with_dma(&mut self, observer: &dyn Observer, address: u16) {
        self.catch_up_video(observer);
        let source = u16::from(self.written[usize::from(io::DMA)]) << 8;
        // A Color's WRAM has a bus of its own, but shares lines of its address with any DMA.
        let is_free = match address {
            VRAM..SRAM | OAM.. => true,
            ..VRAM | SRAM..WRAM => self.ppu.style.is_color && source >= WRAM,
            WRAM..OAM => false,
        };
        if !is_free && self.ppu.dma.holds_bus() {
            self.give_up(Unmodelled::DmaConflict);
        }
    }

    pub(super) fn read_for_dma(&mut self, observer: &dyn Observer, address: u16) -> Option<u8> {
        match address {
            ..VRAM => {
                observer.dma_read(self, address);
                (self.read_boot_rom(address)).or_else(|| self.cartridge.read_rom(address))
            }
            SRAM..WRAM => self.cartridge.read_ram(address),
            WRAM..ECHO => Some(self.ram.work()[self.ram.work_index(address)].value()),
            _ => None,
        }
    }

    pub(super) fn start_oam_dma(&mut self, observer: &dyn Observer, page: u8) {
        if self.ppu.dma.is_active() {
            return self.give_up(Unmodelled::DmaInterrupted);
        }
        let mut source = [0; OAM_SIZE];
        let start = u16::from(page) << 8;
        if (WRAM..ECHO).contains(&start) {
            self.copy(Memory::Wram, self.ram.work_index(start), &mut source);
            return self.ppu.start_dma(source);
        }
        for (byte, address) in source.iter_mut().zip(start..) {
            match self.read_for_dma(observer, address) {
                Some(value) => *byte = value,
                None => return self.give_up(Unmodelled::DmaSource),
            }
        }
        self.ppu.start_dma(source);
    }
}
