//! Checks on the PPU and its memory.

use super::checker::Access;
use super::{Check, Checker};
use crate::cores::Bus;
use crate::hardware::Area;
use crate::hardware::Memory;
use crate::hardware::io;
use crate::{Address, Model, Screen};

const OBJECT_COUNT: usize = 40;
const ALL_OBJECTS: u64 = (1 << OBJECT_COUNT) - 1;
/// How long a Color game may show the boot ROM's white before it loads a palette.
const FRAMES_WITHOUT_PALETTE: u32 = 30;

const LINES: usize = 154;
const LINE_DOTS: usize = 456;
const SEARCH_DOTS: usize = 80;
const LONGEST_HBLANK_DOTS: usize = 204;
/// How long a Color's DMA takes over 16 bytes, at either speed.
const DMA_BLOCK_DOTS: usize = 32;

/// What the ROM has set up, of the things that the PPU reads by itself.
#[derive(Clone, Default)]
pub(super) struct VideoSetup {
    /// A bit for each object whose Y is known.
    placed_objects: u64,
    /// OBP0 and OBP1, or in Color mode the eight object palettes: a bit for each that is written.
    object_palettes: u8,
    background_palette: bool,
    lit_frames: u32,
    /// The last write to LCDC.
    switched_by: Option<Address>,
}

impl VideoSetup {
    /// A Color's boot ROM clears OAM.
    pub(super) fn new(model: Model) -> Self {
        Self {
            placed_objects: if model == Model::Cgb { ALL_OBJECTS } else { 0 },
            ..Self::default()
        }
    }

    pub(super) fn oam_write(&mut self, index: usize) {
        if index.is_multiple_of(4) {
            self.placed_objects |= 1 << (index / 4);
        }
    }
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
        if locked {
            self.report(bus, check, || {
                let (access, line) = (access.of(address), bus.ppu().line);
                format!("{access} while the PPU has it (mode {mode}, LY {line})")
            });
        }
    }

    pub(super) fn video_register_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        let lcd_is_on = bus.io(io::LCDC) & io::LCDC_ON != 0;
        let culprit = self.culprit(bus);
        let video = &mut self.session.video;
        match address {
            io::LCDC => {
                video.switched_by = Some(culprit);
                if lcd_is_on && value & io::LCDC_ON == 0 {
                    self.check_lcd_off(bus);
                }
            }
            io::STAT
                if lcd_is_on && self.model == Model::Dmg && bus.cpu().interrupt_enable & 2 != 0 =>
            {
                if bus.cpu().ime {
                    self.report_stat_write(culprit);
                } else {
                    self.session.stat_write = Some(culprit);
                }
            }
            io::DMA => self.start_oam_dma(bus, value),
            io::HDMA5 if lcd_is_on && bus.cpu().cgb_mode => self.check_vram_dma(bus, value),
            io::OBP0 | io::OBP1 if !bus.cpu().cgb_mode => {
                video.object_palettes |= 1 << (address - io::OBP0);
            }
            io::BCPD if bus.cpu().cgb_mode => {
                video.background_palette = true;
                self.video_access(bus, Access::Write, address);
            }
            io::OCPD if bus.cpu().cgb_mode => {
                video.object_palettes |= 1 << (bus.io(io::OCPS) >> 3 & 7);
                self.video_access(bus, Access::Write, address);
            }
            _ => {}
        }
    }

    fn start_oam_dma(&mut self, bus: &impl Bus, page: u8) {
        self.session.dma = true;
        self.session.video.placed_objects = (0..OBJECT_COUNT as u16)
            .filter(|object| {
                let source = (u16::from(page) << 8) + 4 * object;
                self.written(bus, source).is_none_or(|written| *written)
            })
            .fold(0, |placed, object| placed | 1 << object);

        let shows_objects = io::LCDC_ON | io::LCDC_OBJECTS;
        if bus.io(io::LCDC) & shows_objects == shows_objects && bus.locks().mode != 1 {
            let line = bus.ppu().line;
            if usize::from(line) < Screen::HEIGHT - 1 {
                self.report(bus, Check::DmaConflict, || {
                    format!("OAM DMA starts at LY {line}, which hides objects; start it in VBlank")
                });
            }
        }
    }

    /// A general-purpose transfer does not wait for the PPU. The time left is rounded up.
    fn check_vram_dma(&mut self, bus: &impl Bus, control: u8) {
        let stops_hblank_dma = bus.read(io::HDMA5) & io::HDMA5_HBLANK == 0;
        if control & io::HDMA5_HBLANK != 0 || stops_hblank_dma {
            return;
        }
        let (mode, line) = (bus.locks().mode, usize::from(bus.ppu().line));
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
    pub(super) fn check_video_setup(&mut self, bus: &impl Bus) {
        let video = &mut self.session.video;
        let culprit = video.switched_by.unwrap_or(Address::from(0x0100));
        video.lit_frames = video.lit_frames.saturating_add(1);
        if bus.cpu().cgb_mode
            && !video.background_palette
            && video.lit_frames == FRAMES_WITHOUT_PALETTE
        {
            self.report_at(Check::UnsetPalette, culprit, |_| {
                "the header asks for Color mode, but no background palette is loaded".into()
            });
        }

        if bus.io(io::LCDC) & io::LCDC_OBJECTS == 0 {
            return;
        }
        let video = &self.session.video;
        if video.placed_objects != ALL_OBJECTS {
            let object = video.placed_objects.trailing_ones();
            self.report_at(Check::UnsetOam, culprit, |_| {
                format!("objects are shown, but object {object} has not been written")
            });
        } else if let Some((object, palette)) = (0..OBJECT_COUNT)
            .filter_map(|object| Some((object, visible_palette(bus, object)?)))
            .find(|(_, palette)| video.object_palettes & 1 << palette == 0)
        {
            self.report_at(Check::UnsetPalette, culprit, |_| {
                format!("object {object} is shown with palette {palette}, which is not written")
            });
        }
    }
}

/// The palette of an object, if it is on the screen.
fn visible_palette(bus: &impl Bus, object: usize) -> Option<u8> {
    let [y, x, _, flags] = [0, 1, 2, 3].map(|field| bus.byte(Memory::Oam, object * 4 + field));
    let is_visible = (9..160).contains(&y) && (1..168).contains(&x);
    is_visible.then_some(if bus.cpu().cgb_mode {
        flags & 7
    } else {
        flags >> 4 & 1
    })
}
