//! Checks on the PPU and its memory.

use super::checker::Access;
use super::{Check, Checker, idioms};
use crate::cores::Bus;
use crate::hardware::{Area, io};
use crate::{Address, Model, Screen};

/// The WX that should show one column of the window, and on a DMG shows it all over the next line.
const LAST_WINDOW_X: u8 = 166;
/// How long a Color game may show the boot ROM's white before it loads a palette.
const FRAMES_WITHOUT_PALETTE: u32 = 30;

/// What is blamed for a register that the ROM has never written.
const ENTRY: u16 = 0x0100;

const LINES: usize = 154;
const LINE_DOTS: usize = 456;
const SEARCH_DOTS: usize = 80;
const LONGEST_HBLANK_DOTS: usize = 204;
/// How long a Color's DMA takes over 16 bytes, at either speed.
const DMA_BLOCK_DOTS: usize = 32;

/// What the ROM has set up, of the things that the PPU reads by itself.
#[derive(Clone, Default)]
pub(super) struct VideoSetup {
    background_palette: bool,
    lit_frames: u32,
    /// The last write to LCDC.
    switched_by: Option<Address>,
    /// The last write to WX.
    moved_by: Option<Address>,
}

impl Checker {
    /// An access to VRAM, OAM or a Color's palettes.
    pub(super) fn video_access(&mut self, bus: &impl Bus, access: Access, address: u16) {
        if bus.io(io::LCDC) & io::LCDC_ON == 0 {
            return;
        }
        let locks = bus.locks();
        let mode = locks.mode;
        let (check, locked) = match (Area::of(address), access) {
            (Area::Vram, Access::Read) => (Check::VramLocked, locks.vram_read),
            (Area::Vram, Access::Write) => (Check::VramLocked, locks.vram_write),
            (Area::Oam, Access::Read) => (Check::OamLocked, locks.oam_read),
            (Area::Oam, Access::Write) => (Check::OamLocked, locks.oam_write),
            _ => (Check::PaletteLocked, bus.cpu().cgb_mode && locks.palettes),
        };
        if locked && !idioms::verifies_a_write(bus) {
            let excuse = idioms::excuse(bus, access, address);
            self.report(bus, check.advice_unless(excuse.is_none()), || {
                let (access, line) = (access.of(address), bus.ppu().line);
                let cause = excuse.map(|it| format!(", {it}")).unwrap_or_default();
                format!("{access} while the PPU has it (mode {mode}, LY {line}){cause}")
            });
        }
    }

    pub(super) fn video_register_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        let lcd_is_on = bus.io(io::LCDC) & io::LCDC_ON != 0;
        let culprit = self.culprit(bus);
        if let io::LCDC | io::SCY | io::SCX | io::BGP | io::WY | io::WX = address {
            self.session.leftovers.register_write(bus, address, value);
        }
        let session = &mut self.session;
        match address {
            io::LCDC => {
                session.video.switched_by = Some(culprit);
                if lcd_is_on && value & io::LCDC_ON == 0 {
                    self.check_lcd_off(bus);
                }
            }
            io::WX => {
                // The part of the frame that is above this write has had the old value.
                if lcd_is_on
                    && self.has_window_at_166(bus)
                    && bus.locks().mode != 1
                    && bus.ppu().window_reached
                {
                    self.report_window_166();
                }
                self.session.video.moved_by = Some(culprit);
            }
            io::DMA => self.start_oam_dma(bus, value),
            io::HDMA5 if lcd_is_on && bus.cpu().cgb_mode => self.check_vram_dma(bus, value),
            io::OBP0 | io::OBP1 if !bus.cpu().cgb_mode => {
                session.objects.palettes |= 1 << (address - io::OBP0);
            }
            io::BCPD if bus.cpu().cgb_mode => {
                session.video.background_palette = true;
                session.leftovers.color_write(bus.io(io::BCPS), value);
                self.video_access(bus, Access::Write, address);
            }
            io::OCPD if bus.cpu().cgb_mode => {
                session.objects.palettes |= 1 << (bus.io(io::OCPS) >> 3 & 7);
                self.video_access(bus, Access::Write, address);
            }
            _ => {}
        }
    }

    fn has_window_at_166(&self, bus: &impl Bus) -> bool {
        let shows_window = io::LCDC_WINDOW | io::LCDC_BACKGROUND;
        bus.io(io::WX) == LAST_WINDOW_X
            && self.model == Model::Dmg
            && bus.io(io::LCDC) & shows_window == shows_window
            && usize::from(bus.io(io::WY)) < Screen::HEIGHT - 1
    }

    fn report_window_166(&mut self) {
        let culprit = self.session.video.moved_by.unwrap_or(ENTRY.into());
        self.report_at(Check::Window166.as_advice(), culprit, |_| {
            "with WX = 166 a DMG shows the window right across the screen; hide it with 167".into()
        });
    }

    /// A general-purpose transfer does not wait for the PPU. The time left is rounded up.
    fn check_vram_dma(&mut self, bus: &impl Bus, control: u8) {
        let (mode, line) = (bus.locks().mode, usize::from(bus.ppu().line));
        if control & io::HDMA5_HBLANK != 0 {
            if mode == 0 {
                self.report(bus, Check::HdmaStart.as_advice(), || {
                    format!(
                        "an HBlank DMA starts inside HBlank (LY {line}); start it in another mode"
                    )
                });
            }
            return;
        }
        let stops_hblank_dma = bus.read(io::HDMA5) & io::HDMA5_HBLANK == 0;
        if stops_hblank_dma {
            return;
        }
        let dots_left = match mode {
            3 => 0,
            2 => SEARCH_DOTS,
            _ if line < Screen::HEIGHT - 1 => LONGEST_HBLANK_DOTS + SEARCH_DOTS,
            _ => (LINES - line) * LINE_DOTS + SEARCH_DOTS,
        };
        let blocks = usize::from(control) + 1;
        if blocks * DMA_BLOCK_DOTS > dots_left {
            self.report(bus, Check::VramLocked, || {
                let bytes = blocks * 16;
                format!("a DMA of {bytes} bytes from LY {line} (mode {mode}) runs into mode 3")
            });
        }
    }

    fn check_lcd_off(&mut self, bus: &impl Bus) {
        let mode = bus.locks().mode;
        let line = bus.ppu().line;
        if usize::from(line) < Screen::HEIGHT {
            self.report(bus, Check::LcdOff, || {
                format!("the LCD is switched off in mode {mode} at LY {line}; wait for LY >= 144")
            });
        }
    }

    /// Checks a frame that the LCD has shown.
    pub(super) fn check_shown_frame(&mut self, bus: &impl Bus) {
        let video = &mut self.session.video;
        let culprit = video.switched_by.unwrap_or(ENTRY.into());
        video.lit_frames = video.lit_frames.saturating_add(1);
        if bus.cpu().cgb_mode
            && !video.background_palette
            && video.lit_frames == FRAMES_WITHOUT_PALETTE
        {
            self.report_at(Check::UnsetPalette, culprit, |_| {
                "the header asks for Color mode, but no background palette is loaded".into()
            });
        }

        if bus.io(io::LCDC) & io::LCDC_OBJECTS != 0 {
            self.check_objects(bus, culprit);
        }
        if self.has_window_at_166(bus) {
            self.report_window_166();
        }
        self.check_leftovers(bus, culprit);
    }
}
