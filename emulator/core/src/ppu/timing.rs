//! The course of a frame, as a chain of events.

use super::memory::lcdc;
use super::objects::OBJECT_COUNT;
use super::pipeline::Pipeline;
use super::plain::{PlainLine, Seam};
use super::{HEIGHT, Ppu, Signal, stat};
use crate::clock::NEVER;
use crate::{Unmodelled, interrupt};

/// In ticks.
pub(super) const DOT: u64 = 2;
pub(super) const LINE: u64 = 456 * DOT;
pub(super) const VBLANK_LINE: u8 = HEIGHT as u8;
pub(super) const LAST_LINE: u8 = 153;
/// Of each eight.
const SIGNAL_LINE: u8 = 4;

// The dots of a line at which things happen.
pub(super) const SEARCH_DOT: u64 = 4;
pub(super) const VBLANK_DOT: u64 = 5;
const MODE_3_DOT: u64 = 84;
const DRAW_DOT: u64 = 89;
const FIRST_LINE_MODE_3_DOT: u64 = 78;
const FIRST_LINE_DRAW_DOT: u64 = 83;
const FIRST_LINE: u64 = LINE - 8 * DOT;
/// A line that is still being drawn at this dot runs into the next.
const LATEST_DRAW_DOT: u64 = 436;

/// A Color goes on showing the last frame if the next ends within this many ticks of its VBlank.
const PICTURE_LASTS: u64 = HEIGHT as u64 * LINE + 3640;
const LONGEST_INSTRUCTION: u64 = 48;

/// The next thing that the PPU does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    /// The LCD is off.
    None,
    Start,
    NextLine,
    ShowLine,
    Search,
    Mode3,
    Draw,
    /// The last dot of a plain line, or any dot of another.
    Drawing,
    Hblank,
    OfferDma,
    // In VBlank.
    ShowBlankLine,
    Compare,
    Vblank,
    // On the last line, where LY goes back to 0 early.
    CompareLast,
    LeaveLast,
    CompareZero,
}

impl Ppu {
    /// The last dot of this line that has run.
    #[inline]
    pub(super) fn dot(&self) -> u64 {
        self.now.saturating_sub(self.line_start + 1) / DOT
    }

    #[inline]
    fn then(&mut self, event: Event, dot: u64) {
        (self.event, self.event_at) = (event, self.line_start + dot * DOT);
    }

    #[inline]
    pub(super) fn next_line_start(&self) -> u64 {
        self.line_start + if self.is_first_line { FIRST_LINE } else { LINE }
    }

    #[inline]
    fn then_next_line(&mut self) {
        (self.event, self.event_at) = (Event::NextLine, self.next_line_start());
    }

    pub(super) fn draw_dot(&self) -> u64 {
        if self.is_first_line {
            FIRST_LINE_DRAW_DOT
        } else {
            DRAW_DOT
        }
    }

    /// Runs the events before `end`, unless one gives a signal.
    pub(super) fn run_events(&mut self, end: u64) -> Option<Signal> {
        let is_color = self.style.is_color;
        while self.event_at < end {
            self.now = self.event_at + 1;
            match self.event {
                Event::None => self.event_at = NEVER,
                Event::Start => {
                    (self.window.line, self.window.is_reached) = (u8::MAX, false);
                    (self.stat.source, self.window.spills) = (0, false);
                    self.refresh_stat();
                    self.search.restart();
                    self.search.examined = OBJECT_COUNT;
                    self.then(Event::Mode3, FIRST_LINE_MODE_3_DOT);
                }
                Event::NextLine => {
                    if let Some(signal) = self.begin_line() {
                        return Some(signal);
                    }
                }
                Event::ShowLine => {
                    if self.skips_lines(end) {
                        continue;
                    }
                    self.ly = self.line;
                    self.stat.compared = (self.line == 0).then_some(0);
                    if self.line != 0 || !is_color {
                        self.mode = 0;
                    }
                    self.refresh_stat();
                    self.then(Event::Search, SEARCH_DOT);
                }
                Event::Search => {
                    (self.mode, self.stat.source) = (2, stat::SEARCH);
                    self.stat.compared = Some(self.line);
                    self.check_wy();
                    self.refresh_stat();
                    self.stat.source = 0;
                    self.refresh_stat();
                    self.search.restart();
                    self.is_search_odd = false;
                    self.then(Event::Mode3, MODE_3_DOT);
                }
                Event::Mode3 => {
                    self.search_until(OBJECT_COUNT);
                    self.mode = 3;
                    self.refresh_stat();
                    self.then(Event::Draw, self.draw_dot());
                }
                Event::Draw => self.begin_drawing(),
                Event::Drawing => self.go_on_drawing(end),
                Event::Hblank => {
                    self.mode = 0;
                    self.raise_hblank();
                    (self.event, self.event_at) = (Event::OfferDma, self.event_at + 2 * DOT);
                }
                Event::OfferDma => {
                    self.offers_dma = true;
                    self.then_next_line();
                }
                Event::ShowBlankLine => {
                    if self.skips_blank_lines(end) {
                        continue;
                    }
                    self.ly = self.line;
                    self.request_for_search_at_vblank();
                    match self.line {
                        LAST_LINE => self.then(Event::CompareLast, if is_color { 4 } else { 6 }),
                        _ => self.then(Event::Compare, SEARCH_DOT),
                    }
                }
                Event::Compare => {
                    self.compare(Some(self.line));
                    self.then(Event::Vblank, VBLANK_DOT);
                }
                Event::Vblank => {
                    let signal = (self.line == VBLANK_LINE).then(|| self.begin_vblank());
                    self.last_in_vblank = Some(self.event_at);
                    self.then_next_line();
                    if signal.is_some() {
                        return signal;
                    }
                }
                Event::CompareLast => {
                    self.ly = if is_color { LAST_LINE } else { 0 };
                    self.compare(Some(LAST_LINE));
                    self.then(Event::LeaveLast, 8);
                }
                Event::LeaveLast => {
                    self.ly = 0;
                    self.compare(is_color.then_some(LAST_LINE));
                    self.then(Event::CompareZero, 12);
                }
                Event::CompareZero => {
                    self.compare(Some(0));
                    self.then_next_line();
                }
            }
        }
        None
    }

    fn compare(&mut self, line: Option<u8>) {
        self.stat.compared = line;
        self.refresh_stat();
    }

    #[inline]
    fn begin_line(&mut self) -> Option<Signal> {
        (self.line_start, self.is_first_line) = (self.event_at, false);
        self.line += 1;
        match self.line {
            VBLANK_LINE..=LAST_LINE => {
                self.compare(None);
                self.then(Event::ShowBlankLine, 2);
                return None;
            }
            ..VBLANK_LINE => self.stat.source = stat::SEARCH,
            _ => (self.line, self.window.is_reached) = (0, false),
        }
        self.check_wy();
        self.then(Event::ShowLine, SEARCH_DOT - 1);
        (self.line % 8 == SIGNAL_LINE).then_some(Signal::Line(self.line))
    }

    /// Does whole lines in one step, up to the next signal, if nothing in them could be noticed and
    /// nobody looks before one more has ended. That one leaves the search as it would have been.
    #[inline]
    fn skips_lines(&mut self, end: u64) -> bool {
        let (stat, first) = (&self.stat, self.line);
        let is_quiet = stat.enabled & (stat::HBLANK | stat::SEARCH) == 0
            && !(stat.is_high || stat.matches || stat.lyc == first);
        let is_inner = (1..VBLANK_LINE - 1).contains(&first);
        if end <= self.line_start + 2 * LINE || !is_quiet || !is_inner {
            return false;
        }
        let is_reached = self.window.is_reached || self.wy_matches(first);
        let Some(mut plain) = self.plain_line(is_reached) else {
            return false;
        };
        let lines_before = |line: u8| line.wrapping_sub(first + 1);
        let unseen = (end - self.line_start - 1) / LINE - 2;
        let more = (lines_before(SIGNAL_LINE) % 8)
            .min(lines_before(VBLANK_LINE - 1))
            .min(lines_before(stat.lyc))
            .min(lines_before(self.window.wy))
            .min(unseen.min(8) as u8);
        self.window.is_reached = is_reached;
        for line in first..=first + more {
            self.line = line;
            self.expose(plain);
            plain.window_line = self.window.line.wrapping_add(1);
        }
        self.line_start += u64::from(more) * LINE;
        (self.ly, self.stat.compared) = (self.line, Some(self.line));
        self.stat.source = stat::HBLANK;
        self.then_next_line();
        true
    }

    /// The same for the inner lines of VBlank.
    #[inline]
    fn skips_blank_lines(&mut self, end: u64) -> bool {
        let (stat, first) = (&self.stat, self.line);
        let is_inner = (VBLANK_LINE + 1..LAST_LINE).contains(&first);
        if end <= self.line_start + LINE || !is_inner || stat.matches || stat.lyc == first {
            return false;
        }
        let unseen = (end - self.line_start - 1) / LINE - 1;
        let more = (LAST_LINE - 1 - first)
            .min(stat.lyc.wrapping_sub(first + 1))
            .min(unseen.min(8) as u8);
        self.line += more;
        self.line_start += u64::from(more) * LINE;
        self.ly = self.line;
        self.compare(Some(self.line));
        self.last_in_vblank = Some(self.line_start + VBLANK_DOT * DOT);
        self.then_next_line();
        true
    }

    #[inline]
    fn plain_line(&self, window_reached: bool) -> Option<PlainLine> {
        let seam = Seam::of(self.look, self.style, window_reached)?;
        (!self.window.spills && !self.dma.is_active()).then_some(PlainLine {
            look: self.look,
            seam,
            window_line: self.window.line.wrapping_add(1),
        })
    }

    #[inline]
    fn expose(&mut self, plain: PlainLine) {
        if plain.seam == Seam::Window {
            self.window.line = plain.window_line;
        }
        self.film.expose_plain(self.line, plain);
    }

    #[inline]
    fn wy_matches(&self, line: u8) -> bool {
        self.look.has(lcdc::WINDOW) && self.window.wy == line
    }

    #[inline]
    fn reaches_window(&self) -> bool {
        let line = match self.style.is_color && !self.double_speed {
            true => self.line,
            false => self.stat.compared.unwrap_or(u8::MAX),
        };
        self.wy_matches(line)
    }

    #[inline]
    fn check_wy(&mut self) {
        self.window.is_reached |= self.reaches_window();
    }

    pub(super) fn check_wy_after_write(&mut self) {
        self.wy_check_at = NEVER;
        if self.is_on() && !self.window.is_reached && self.reaches_window() {
            self.disturb_line();
            self.window.is_reached = true;
            self.with_pipeline(|pipeline, ppu| pipeline.window_is_reached(ppu));
        }
    }

    fn search_until(&mut self, end: u8) {
        let memory = (!self.dma.is_active()).then_some(&self.memory);
        self.is_search_odd |= memory.is_none();
        self.search
            .go_on(memory, self.line, self.look.object_height(), end);
    }

    /// Must come before a change to OAM, to the size of objects or to DMA's hold on OAM.
    pub(crate) fn disturb_objects(&mut self) {
        if self.event == Event::Mode3 && !self.is_first_line {
            // Each object takes two dots. A Color looks at it in the first, and a DMG after both.
            let dots = self.dot() - SEARCH_DOT;
            self.search_until((dots / 2) as u8 + u8::from(self.style.is_color));
        }
        self.is_search_odd |= matches!(self.event, Event::Mode3 | Event::Draw);
        self.disturb_line();
    }

    /// Must come before any change that shows. A plain line that is being drawn goes on dot by dot.
    pub(crate) fn disturb_line(&mut self) {
        if self.event == Event::Drawing && self.pipeline.is_none() {
            self.pipeline = Some(Box::new(Pipeline::new(false)));
            self.then(Event::Drawing, self.draw_dot());
            self.go_on_drawing(self.now);
            self.reschedule();
        }
    }

    pub(super) fn with_pipeline(&mut self, work: impl FnOnce(&mut Pipeline, &mut Self)) {
        if let Some(mut pipeline) = self.pipeline.take() {
            work(&mut pipeline, self);
            self.pipeline = Some(pipeline);
        }
    }

    fn begin_drawing(&mut self) {
        self.event = Event::Drawing;
        match self.plain_line(self.window.is_reached) {
            Some(plain) if !self.is_search_odd => {
                self.event_at += u64::from(plain.length(self.style, self.search.found())) * DOT;
            }
            _ => self.pipeline = Some(Box::new(Pipeline::new(self.window.spills))),
        }
    }

    fn go_on_drawing(&mut self, end: u64) {
        if let Some(mut pipeline) = self.pipeline.take() {
            loop {
                if self.event_at >= end {
                    self.pipeline = Some(pipeline);
                    return;
                }
                pipeline.dot(self, self.event_at);
                if pipeline.is_over() {
                    break;
                }
                if self.event_at >= self.line_start + LATEST_DRAW_DOT * DOT {
                    self.unmodelled = Some(Unmodelled::LongLine);
                    break;
                }
                self.event_at += DOT;
            }
            self.film.expose_drawn(self.line, pipeline.finish());
        } else if let Some(plain) = self.plain_line(self.window.is_reached) {
            if let Some(last) = plain.fetched(self.style, self.search.found()).last() {
                self.search.latch = [0, 1].map(|field| self.memory[last.tile_index() + field]);
            }
            self.expose(plain);
        }
        self.end_drawing();
    }

    fn end_drawing(&mut self) {
        if self.line == VBLANK_LINE - 1 {
            self.window.line = u8::MAX;
        }
        self.window.spills = !self.style.is_color && self.wants_window() && self.look.wx == 166;
        self.window.line = self.window.line.wrapping_add(self.window.spills.into());
        if !self.double_speed {
            (self.mode, self.stat.source) = (0, stat::HBLANK);
        }
        self.drawn_at = self.event_at;
        (self.event, self.event_at) = (Event::Hblank, self.event_at + DOT);
    }

    /// Line 144 begins as if it were going to be searched.
    fn request_for_search_at_vblank(&mut self) {
        if self.line == VBLANK_LINE && !self.stat.is_high && self.stat.enabled & stat::SEARCH != 0 {
            self.requests |= interrupt::STAT;
        }
    }

    fn begin_vblank(&mut self) -> Signal {
        self.requests |= interrupt::VBLANK;
        self.request_for_search_at_vblank();
        (self.mode, self.stat.source) = (1, stat::VBLANK);
        self.refresh_stat();
        if !self.frame_is_hidden {
            self.film.show();
            return Signal::Frame { is_new: true };
        }
        let since = self.last_in_vblank.filter(|_| self.style.is_color);
        let age = since.map_or(NEVER, |since| self.event_at - since);
        if (PICTURE_LASTS - LONGEST_INSTRUCTION..PICTURE_LASTS).contains(&age) {
            self.unmodelled = Some(Unmodelled::LcdTiming);
        }
        let is_new = age >= PICTURE_LASTS;
        self.film.hide(is_new);
        Signal::Frame { is_new }
    }

    /// Must follow a [`Signal::Frame`], once the observer has heard of it.
    pub(crate) fn end_frame(&mut self) {
        self.frame_is_hidden = false;
    }
}
