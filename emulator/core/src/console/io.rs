//! The registers at $FF00-$FF7F, by the low byte of their address.

use super::{Console, Observer};
use crate::ppu::memory::{BACKGROUND_PALETTES, OBJECT_PALETTES, lcdc};
use crate::ppu::stat;
use crate::{Unmodelled, interrupt};

const P1: u8 = 0x00;
const SB: u8 = 0x01;
const SC: u8 = 0x02;
pub(super) const DIV: u8 = 0x04;
const TIMA: u8 = 0x05;
const TMA: u8 = 0x06;
const TAC: u8 = 0x07;
pub(super) const IF: u8 = 0x0F;
const SOUND: u8 = 0x10;
const NR52: u8 = 0x26;
const WAVE_RAM: u8 = 0x30;
const LCDC: u8 = 0x40;
pub(super) const STAT: u8 = 0x41;
const SCY: u8 = 0x42;
const SCX: u8 = 0x43;
pub(super) const LY: u8 = 0x44;
const LYC: u8 = 0x45;
pub(super) const DMA: u8 = 0x46;
const BGP: u8 = 0x47;
const OBP1: u8 = 0x49;
const WY: u8 = 0x4A;
const WX: u8 = 0x4B;
const KEY0: u8 = 0x4C;
pub(super) const KEY1: u8 = 0x4D;
const VBK: u8 = 0x4F;
const BOOT: u8 = 0x50;
const HDMA1: u8 = 0x51;
const HDMA5: u8 = 0x55;
const RP: u8 = 0x56;
const BCPS: u8 = 0x68;
const BCPD: u8 = 0x69;
const OCPS: u8 = 0x6A;
const OCPD: u8 = 0x6B;
const OPRI: u8 = 0x6C;
const SVBK: u8 = 0x70;
/// Four that only hold what is written.
const SPARE: u8 = 0x72;
const SPARE_IN_CGB_MODE: u8 = 0x74;
const SPARE_BITS: u8 = 0x75;
const PCM12: u8 = 0x76;
const PCM34: u8 = 0x77;

const AUTO_INCREMENT: u8 = 0x80;
/// The infrared port's LED and its sensor.
const INFRARED_ON: u8 = 0xC1;

/// Whether the PPU and the counters may lag behind an access to this register.
#[inline]
pub(super) fn is_timeless(register: u8) -> bool {
    matches!(register, P1 | SOUND..LCDC)
}

impl Console {
    /// A register from $FF00 to $FF7F as it is kept, without the bits that a read would set.
    #[inline]
    pub fn register(&self, address: u16) -> u8 {
        let look = &self.ppu.look;
        match address as u8 & 0x7F {
            P1 => self.joypad.peek(self.clock.ticks()),
            SB => self.serial.data,
            SC => self.serial.control,
            TIMA => self.timer.read_count(self.divider, self.clock.now),
            TMA => self.timer.modulo,
            TAC => self.timer.control,
            IF => self.interrupt_flags,
            register @ SOUND..WAVE_RAM => self.apu.registers[usize::from(register - SOUND)],
            register @ WAVE_RAM..LCDC => self.apu.wave_ram[usize::from(register - WAVE_RAM)],
            LCDC => look.lcdc,
            STAT => self.ppu.read_stat(),
            SCY => look.scy,
            SCX => look.scx,
            LY => self.ppu.ly(),
            LYC => self.ppu.lyc(),
            register @ BGP..=OBP1 => look.shades[usize::from(register - BGP)],
            WY => self.ppu.wy(),
            WX => look.wx,
            register => self.written[usize::from(register)],
        }
    }

    pub(super) fn read_register(&self, register: u8) -> Result<u8, Unmodelled> {
        let (is_color, cgb_mode) = (self.ppu.style.is_color, self.cgb_mode());
        let kept = self.register(register.into());
        Ok(match register {
            P1 => self.joypad.read(self.clock.ticks()),
            SB | SC | TIMA | TMA | LCDC..=WX => kept,
            DIV => (self.divider.at(self.clock.now) >> 8) as u8,
            TAC => kept | 0xF8,
            IF => kept | !interrupt::ALL,
            NR52 | WAVE_RAM..LCDC => {
                let mut apu = self.apu.clone();
                apu.catch_up(self.moment());
                apu.read((register - SOUND).into())?
            }
            SOUND..WAVE_RAM => self.apu.read((register - SOUND).into())?,
            BOOT => 0xFE | u8::from(self.has_booted()),
            _ if !is_color => 0xFF,

            VBK => 0xFE | self.vram_bank,
            BCPS | OCPS => kept | 0x40,
            BCPD | OCPD => self
                .palette_index(register)
                .map_or(0xFF, |it| self.ppu.memory[it]),
            OPRI => kept | 0xFE,
            SPARE..SPARE_IN_CGB_MODE => kept,
            SPARE_BITS => kept | 0x8F,
            PCM12 | PCM34 => return Err(Unmodelled::Pcm),
            _ if !cgb_mode => 0xFF,

            KEY1 => u8::from(self.clock.double_speed) << 7 | 0x7E | kept & 1,
            HDMA5 => self.vram_dma.read_control(),
            RP if kept & INFRARED_ON == INFRARED_ON => return Err(Unmodelled::Infrared),
            RP => kept & INFRARED_ON | 0x2E,
            SVBK | SPARE_IN_CGB_MODE => kept,
            _ => 0xFF,
        })
    }

    fn has_color_registers(&self) -> bool {
        self.cgb_mode() || self.ppu.style.is_color && !self.has_booted()
    }

    /// The byte that BCPD or OCPD stands for, unless it is out of reach.
    fn palette_index(&self, register: u8) -> Option<usize> {
        let palettes = if register == BCPD {
            BACKGROUND_PALETTES
        } else {
            OBJECT_PALETTES
        };
        let index = usize::from(self.written[usize::from(register - 1)] & 0x3F);
        (self.has_color_registers() && !self.ppu.locks().palettes).then_some(palettes + index)
    }

    /// The PPU runs between the CPU's cycles, and sees a write to some of its registers a little
    /// early or late, or some bits of it before the others.
    pub(super) fn write_register_in_stages(
        &mut self,
        observer: &dyn Observer,
        register: u8,
        value: u8,
    ) {
        if is_timeless(register) {
            return self.write_at_once(observer, 0xFF00 | u16::from(register), value);
        }
        let now = self.clock.now;
        let write = |console: &mut Self, delay: i64, value: u8| {
            console.clock.now = now.wrapping_add_signed(delay);
            console.write_at_once(observer, 0xFF00 | u16::from(register), value);
        };
        let old = self.register(register.into());
        let keeping = |bits: u8| old & bits | value & !bits;
        let is_dmg = !self.ppu.style.is_color;
        match (register, self.clock.double_speed) {
            (IF, _) => write(self, 1, value),
            (LCDC, _) if is_dmg => {
                self.clock.now = now - 2;
                self.catch_up_video(observer);
                let early = self.ppu.early_lcdc(value);
                write(self, -2, early);
                write(self, -1, value);
            }
            // For a cycle a DMG has every source enabled.
            (STAT, _) if is_dmg => {
                self.catch_up_video(observer);
                let hblank_lasts = old & (stat::HBLANK | stat::SEARCH) == stat::HBLANK;
                let blocks_search = hblank_lasts && self.ppu.is_between_lines();
                write(self, 0, if blocks_search { !stat::SEARCH } else { 0xFF });
                write(self, 1, value);
            }
            (BGP..=OBP1, _) if is_dmg => {
                write(self, -2, old | value);
                write(self, -1, value);
            }
            (SCY, _) if is_dmg => write(self, -1, value),
            (SCX, double_speed) if is_dmg || double_speed => write(self, -2, value),
            _ if is_dmg => write(self, 0, value),

            (LCDC, false) => {
                write(self, 0, value);
                if old & !value & lcdc::UNSIGNED_TILES != 0 {
                    self.ppu.blur_tile_set(2);
                }
            }
            (LCDC, true) => {
                write(self, -2, keeping(lcdc::ON | lcdc::BACKGROUND));
                if (old ^ value) & lcdc::UNSIGNED_TILES != 0 {
                    self.ppu.blur_tile_set(2);
                }
                write(self, 0, value);
            }
            (STAT, double_speed) => {
                write(
                    self,
                    0,
                    keeping(if double_speed {
                        stat::HBLANK
                    } else {
                        stat::MATCH
                    }),
                );
                write(self, 1, value);
            }
            (LYC | WX, false) => write(self, 1, value),
            (BGP..=OBP1, false) => write(self, -2, value),
            _ => write(self, 0, value),
        }
        self.clock.now = now;
    }

    /// Every unit but the APU must have caught up, unless the register [is timeless](is_timeless).
    pub(super) fn write_register(&mut self, observer: &dyn Observer, register: u8, value: u8) {
        let (divider, now) = (self.divider, self.clock.now);
        match register {
            SOUND..LCDC => {
                return self
                    .apu
                    .write(self.moment(), (register - SOUND).into(), value);
            }
            P1 => {
                if self
                    .joypad
                    .write(self.clock.ticks(), value, !self.ppu.style.is_color)
                {
                    self.interrupt_flags |= interrupt::JOYPAD;
                    self.deadline = 0;
                }
                return;
            }
            SB => self.serial.data = value,
            SC => {
                self.catch_up_counters(observer);
                let cgb_mode = self.cgb_mode();
                (self.serial).write_control(divider, value, cgb_mode, &|| observer.serial_bit());
            }
            DIV => self.clear_divider(observer),
            TIMA => self.timer.write_count(divider, now, value),
            TMA => self.timer.write_modulo(divider, now, value),
            TAC => self.timer.write_control(divider, now, value),
            IF => self.interrupt_flags = value,
            LCDC => self.ppu.write_lcdc(value),
            STAT => self.ppu.write_stat(value),
            SCY => self.ppu.write_look(|look| look.scy = value),
            SCX => self.ppu.write_look(|look| look.scx = value),
            LYC => self.ppu.write_lyc(value),
            DMA => {
                self.written[usize::from(DMA)] = value;
                self.start_oam_dma(observer, value);
            }
            BGP..=OBP1 => {
                (self.ppu).write_look(|look| look.shades[usize::from(register - BGP)] = value)
            }
            WY => self.ppu.write_wy(value),
            WX => self.ppu.write_wx(value),
            BOOT => self.boot_rom = self.boot_rom.filter(|_| value & 1 == 0),
            _ if self.ppu.style.is_color => self.write_color_register(register, value),
            _ => {}
        }
        self.take_video_news(false);
        self.reconsider();
    }

    fn write_color_register(&mut self, register: u8, mut value: u8) {
        let (is_booting, cgb_mode) = (!self.has_booted(), self.cgb_mode());
        match register {
            KEY0 if is_booting => self.ppu.style.cgb_mode = value & 0x0C == 0,
            OPRI if is_booting || self.written[usize::from(KEY0)] & 0x08 != 0 => {
                self.ppu.style.ranks_by_index = value & 1 == 0;
            }
            SVBK if self.has_color_registers() => {
                if self.ppu.dma.is_active() {
                    self.give_up(Unmodelled::DmaInterrupted);
                }
                self.ram.set_bank(value);
                value |= 0xF8;
            }
            BCPD | OCPD if self.has_color_registers() => {
                if let Some(index) = self.palette_index(register) {
                    self.ppu.store(index, value);
                }
                let selector = &mut self.written[usize::from(register - 1)];
                if *selector & AUTO_INCREMENT != 0 {
                    *selector = selector.wrapping_add(1) | AUTO_INCREMENT;
                }
                return;
            }
            VBK if cgb_mode => return self.vram_bank = value & 1,
            HDMA1..HDMA5 if cgb_mode => {
                return self.vram_dma.write_address(register - HDMA1, value);
            }
            HDMA5 if cgb_mode => {
                let in_hblank = self.ppu.mode() == 0 && !self.ppu.is_between_lines();
                return self.vram_dma.write_control(value, in_hblank);
            }
            KEY1 | OPRI if cgb_mode => {}
            RP | BCPS | OCPS | SPARE..=SPARE_BITS => {}
            _ => return,
        }
        self.written[usize::from(register)] = value;
    }

    /// Every unit whose bit of the divider was high sees it fall.
    fn clear_divider(&mut self, observer: &dyn Observer) {
        let (divider, now) = (self.divider, self.clock.now);
        self.timer.divider_falls(divider, now);
        (self.serial).divider_falls(divider, now, &|| observer.serial_bit());
        self.take_serial_request();
        self.apu.divider_falls(self.moment());
        self.divider.zero = now;
        self.timer.schedule(self.divider);
        self.serial.schedule(self.divider);
    }
}
