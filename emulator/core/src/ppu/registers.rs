//! The PPU's registers. It must have caught up before any of these.

use super::memory::lcdc;
use super::timing::{DOT, Event, LAST_LINE, SEARCH_DOT};
use super::{Ppu, stat};
use crate::Unmodelled;
use crate::clock::NEVER;

impl Ppu {
    #[inline]
    pub(crate) fn ly(&self) -> u8 {
        self.ly
    }

    /// DMA hides the search.
    #[inline]
    pub(crate) fn mode(&self) -> u8 {
        if self.mode == 2 && self.dma.is_active() {
            0
        } else {
            self.mode
        }
    }

    #[inline]
    pub(crate) fn read_stat(&self) -> u8 {
        0x80 | self.stat.enabled | u8::from(self.stat.shows_match) << 2 | self.mode()
    }

    pub(crate) fn stat_line_is_high(&self) -> bool {
        self.stat.is_high
    }

    pub(crate) fn lyc(&self) -> u8 {
        self.stat.lyc
    }

    pub(crate) fn wy(&self) -> u8 {
        self.window.wy
    }

    /// The one dot in which STAT says mode 0 although the next line has begun.
    pub(crate) fn is_between_lines(&self) -> bool {
        self.event == Event::Search
    }

    pub(crate) fn write_stat(&mut self, value: u8) {
        self.stat.enabled = value & 0x78;
        // At double speed a write can still catch the pulse with which the search began.
        let is_just_searching =
            self.event == Event::Mode3 && self.now == self.line_start + (SEARCH_DOT + 2) * DOT;
        let source = self.stat.source;
        if self.double_speed && is_just_searching && !self.is_first_line {
            self.stat.source = stat::SEARCH;
        }
        self.refresh_stat();
        self.stat.source = source;
    }

    /// A Color's write takes effect late or early when it meets a change of line.
    pub(crate) fn write_lyc(&mut self, value: u8) {
        let is_color = self.style.is_color;
        let is_last = is_color && self.line == LAST_LINE;
        if is_last && self.event == Event::NextLine && self.dot() < 24 {
            self.refresh_as_last_line();
        }
        self.stat.lyc = value;
        match self.event {
            Event::ShowLine | Event::ShowBlankLine if is_color && !is_last && self.dot() < 2 => {}
            Event::LeaveLast | Event::CompareZero if is_color => {}
            Event::CompareLast if is_color => self.refresh_as_last_line(),
            _ => self.refresh_stat(),
        }
    }

    fn refresh_as_last_line(&mut self) {
        let compared = self.stat.compared.replace(LAST_LINE);
        self.refresh_stat();
        self.stat.compared = compared;
    }

    pub(crate) fn write_wy(&mut self, value: u8) {
        self.window.wy = value;
        self.schedule_wy_check();
    }

    /// WY is compared once in four dots, counted from when the LCD came on.
    fn schedule_wy_check(&mut self) {
        let lead = match (self.double_speed, self.style.is_color) {
            (true, _) => 6,
            (false, true) => 0,
            (false, false) => 2,
        };
        self.wy_check_at = self.now + 8 - (self.now - self.switched_on_at + lead) % 8;
        self.reschedule();
    }

    pub(crate) fn write_wx(&mut self, value: u8) {
        if value != self.look.wx {
            self.disturb_line();
            self.look.wx = value;
        }
        self.wx_written_at = self.now;
        self.with_pipeline(|pipeline, ppu| pipeline.wx_has_changed(ppu));
    }

    /// SCY, SCX or a palette.
    #[inline]
    pub(crate) fn write_look(&mut self, change: impl FnOnce(&mut super::Look)) {
        let mut look = self.look;
        change(&mut look);
        if look != self.look {
            self.disturb_line();
            self.look = look;
        }
    }

    /// What a DMG's LCDC holds in the dot before a write takes full effect.
    pub(crate) fn early_lcdc(&mut self, value: u8) -> u8 {
        let mut early = self.look.lcdc | value & lcdc::BACKGROUND;
        if early & !value & lcdc::OBJECTS != 0 {
            self.disturb_line();
            if (self.pipeline.as_ref()).is_some_and(|it| it.disables_objects_early()) {
                early &= !lcdc::OBJECTS;
            }
        }
        early
    }

    /// For the next `ticks`, a Color's fetcher cannot tell which tile set to read.
    pub(crate) fn blur_tile_set(&mut self, ticks: u64) {
        self.tile_set_changes = self.now..self.now + ticks;
    }

    pub(crate) fn write_lcdc(&mut self, value: u8) {
        let changed = value ^ self.look.lcdc;
        if changed & lcdc::TALL_OBJECTS != 0 {
            self.disturb_objects();
        } else if changed != 0 {
            self.disturb_line();
        }
        match (changed & lcdc::ON != 0, value & lcdc::ON != 0) {
            (true, true) => self.switch_on(),
            (true, false) => self.switch_off(),
            _ => self.with_pipeline(|pipeline, ppu| pipeline.lcdc_changes(ppu, value)),
        }
        self.look.lcdc = value;
        self.schedule_wy_check();
    }

    fn switch_on(&mut self) {
        self.switched_on_at = self.now;
        self.line_start = self.now + if self.style.is_color { 0 } else { DOT };
        (self.event, self.event_at) = (Event::Start, self.line_start);
        (self.is_first_line, self.frame_is_hidden, self.is_search_odd) = (true, true, false);
    }

    fn switch_off(&mut self) {
        self.disturb_objects();
        let is_fetching_object = self
            .pipeline
            .take()
            .is_some_and(|it| it.is_fetching_object());
        if is_fetching_object && !self.style.is_color {
            self.unmodelled = Some(Unmodelled::LcdTiming);
        }
        self.offers_dma |= self.mode() != 0;
        (self.event, self.event_at) = (Event::None, NEVER);
        (self.line, self.ly, self.mode) = (0, 0, 0);
        (self.stat.compared, self.window.is_reached) = (Some(0), false);
        self.film.stop(&self.memory);
    }
}
