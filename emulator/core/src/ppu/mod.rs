//! The PPU. It goes from one change that the CPU could notice to the next, and over whole lines at
//! once where there are none.

mod access;
mod film;
pub(crate) mod memory;
mod oam_dma;
mod objects;
mod pipeline;
mod plain;
mod registers;
pub(crate) mod stat;
#[cfg(test)]
mod tests;
mod timing;
mod wake;

use std::ops::Range;

pub use self::access::Locks;
use self::film::Film;
use self::memory::{Look, Style, VideoMemory, lcdc};
use self::oam_dma::OamDma;
use self::objects::Search;
use self::pipeline::Pipeline;
use self::stat::Stat;
use self::timing::Event;
use crate::clock::NEVER;
use crate::{Unmodelled, interrupt};

/// Of the screen, in pixels.
pub const WIDTH: usize = 160;
/// Of the screen, in pixels.
pub const HEIGHT: usize = 144;

/// What the PPU stops for, so that its owner can tell an observer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Signal {
    /// The middle line of a row of tiles begins.
    Line(u8),
    /// VBlank begins. The frame is not new if the LCD goes on showing the last.
    Frame { is_new: bool },
}

/// Where the PPU is in its frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position {
    /// Unlike LY, this is 153 for all of the last line.
    pub line: u8,
    /// Whether WY has matched a line of this frame.
    pub window_reached: bool,
    /// As a line begins, the line of the window that was drawn last, or 255 before the first.
    pub window_line: u8,
    /// Whether this is the first frame since the LCD came on, which a console does not show.
    pub frame_is_hidden: bool,
    /// The OAM byte that DMA writes next: $FF as it starts and $A1 when it is idle.
    pub dma_progress: u8,
}

#[derive(Debug, Clone, Default)]
struct Window {
    wy: u8,
    is_reached: bool,
    line: u8,
    /// With WX = 166 a DMG starts the window after the last pixel, and so on the next line.
    spills: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Ppu {
    pub(crate) style: Style,
    pub(crate) double_speed: bool,
    pub(crate) look: Look,
    pub(crate) memory: VideoMemory,
    pub(crate) dma: OamDma,
    stat: Stat,
    window: Window,
    search: Search,
    film: Film,

    /// Times are in ticks. What happens at a tick shows from the next one on.
    now: u64,
    event: Event,
    event_at: u64,
    /// The first of `event_at` and the tick before `wy_check_at`.
    pub(crate) due: u64,
    /// A write to WY or LCDC has WY compared again, at the PPU's next cycle.
    wy_check_at: u64,
    switched_on_at: u64,
    /// When it last began a line of VBlank other than the last.
    last_in_vblank: Option<u64>,

    line: u8,
    line_start: u64,
    /// The line with which the LCD comes on is short, and has no search.
    is_first_line: bool,
    frame_is_hidden: bool,
    ly: u8,
    mode: u8,
    /// When this line's last pixel went out.
    drawn_at: u64,
    /// Whether this line's objects are not simply those that OAM has on it.
    is_search_odd: bool,
    /// Only during mode 3, and only on a line that is not plain.
    pipeline: Option<Box<Pipeline>>,
    wx_written_at: u64,
    /// The ticks in which a Color's fetcher would mix the two tile sets.
    tile_set_changes: Range<u64>,

    /// News for the owner to take: interrupts, the moment for an HBlank's DMA, and failure.
    pub(crate) requests: u8,
    pub(crate) offers_dma: bool,
    pub(crate) unmodelled: Option<Unmodelled>,
}

impl Ppu {
    pub(crate) fn new(is_color: bool) -> Self {
        Self {
            style: Style {
                is_color,
                cgb_mode: is_color,
                ranks_by_index: is_color,
            },
            double_speed: false,
            look: Look::default(),
            memory: [0; _],
            dma: OamDma::new(),
            stat: Stat::new(),
            window: Window::default(),
            search: Search::default(),
            film: Film::new(),
            now: 0,
            event: Event::None,
            event_at: NEVER,
            due: NEVER,
            wy_check_at: NEVER,
            switched_on_at: 0,
            last_in_vblank: None,
            line: 0,
            line_start: 0,
            is_first_line: false,
            frame_is_hidden: true,
            ly: 0,
            mode: 0,
            drawn_at: 0,
            is_search_odd: false,
            pipeline: None,
            wx_written_at: NEVER,
            tile_set_changes: 0..0,
            requests: 0,
            offers_dma: false,
            unmodelled: None,
        }
    }

    /// Moves on to `ticks` if nothing happens before, and says whether it did.
    #[inline]
    pub(crate) fn idles_until(&mut self, ticks: u64) -> bool {
        let is_idle = ticks <= self.due;
        if is_idle {
            self.now = ticks;
        }
        is_idle
    }

    /// Runs to `ticks`, or to the next signal.
    pub(crate) fn run(&mut self, ticks: u64) -> Option<Signal> {
        let signal = loop {
            let end = ticks.min(self.wy_check_at);
            if let Some(signal) = self.run_events(end) {
                break Some(signal);
            }
            self.now = end;
            if self.wy_check_at > ticks {
                break None;
            }
            self.check_wy_after_write();
        };
        self.reschedule();
        signal
    }

    fn reschedule(&mut self) {
        self.due = self.event_at.min(self.wy_check_at - 1);
    }

    pub(crate) fn position(&self) -> Position {
        Position {
            line: self.line,
            window_reached: self.window.is_reached,
            window_line: self.window.line,
            frame_is_hidden: self.frame_is_hidden,
            dma_progress: self.dma.progress,
        }
    }

    /// The last frame that was shown, as `0xRRGGBB`, row by row.
    pub(crate) fn draw(&self, pixels: &mut [u32]) {
        self.film.develop(self.style, &self.memory, pixels);
    }

    fn is_on(&self) -> bool {
        self.look.has(lcdc::ON)
    }

    #[inline]
    fn wants_window(&self) -> bool {
        self.window.is_reached && self.look.has(lcdc::WINDOW)
    }

    #[inline]
    fn refresh_stat(&mut self) {
        if self.is_on() && self.stat.refresh(self.style.is_color) {
            self.requests |= interrupt::STAT;
        }
    }

    fn raise_hblank(&mut self) {
        self.stat.source = stat::HBLANK;
        self.refresh_stat();
    }

    /// Writes to a memory that the PPU is not using, or has been told about.
    #[inline]
    pub(crate) fn store(&mut self, index: usize, value: u8) {
        let old = std::mem::replace(&mut self.memory[index], value);
        if old != value && self.is_on() {
            self.film.note_write(index, old);
        }
    }
}
