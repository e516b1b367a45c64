//! Looking ahead to the next moment at which the PPU may need the CPU's attention. An answer that
//! is too early only costs a second look.

use super::plain::SHORTEST_DRAW;
use super::timing::{DOT, Event, LAST_LINE, LINE, VBLANK_DOT, VBLANK_LINE};
use super::{Ppu, stat};
use crate::clock::NEVER;

const LINES: u8 = LAST_LINE + 1;
/// By this dot every line has made its comparison with LYC.
const COMPARED_DOT: u64 = 12;

impl Ppu {
    /// No frame ends before this tick, and if asked, no STAT interrupt or HBlank's DMA comes.
    pub(crate) fn next_wake(&self, for_stat: bool, for_dma: bool) -> u64 {
        match self.event {
            Event::None => return NEVER,
            Event::Start => return self.event_at,
            _ => {}
        }
        let mut wake = match self.event {
            Event::ShowBlankLine | Event::Compare | Event::Vblank if self.line == VBLANK_LINE => {
                self.event_at
            }
            _ => self.start_of(VBLANK_LINE) + VBLANK_DOT * DOT,
        };
        let enabled = if for_stat { self.stat.enabled } else { 0 };
        if for_dma || enabled & stat::HBLANK != 0 {
            wake = wake.min(self.next_hblank(for_dma));
        }
        let is_early_in_line = self.event_at <= self.line_start + COMPARED_DOT * DOT;
        if enabled & stat::SEARCH != 0 {
            let next_line = self.next_line_start() + 2 * DOT;
            wake = wake.min(if is_early_in_line {
                self.event_at
            } else {
                next_line
            });
        }
        if enabled & stat::MATCH != 0 && self.stat.lyc < LINES {
            let line = if self.stat.lyc == 0 {
                LAST_LINE
            } else {
                self.stat.lyc
            };
            wake = wake.min(
                match is_early_in_line && [line, self.stat.lyc].contains(&self.line) {
                    true => self.event_at,
                    false => self.start_of(line) + 4 * DOT,
                },
            );
        }
        wake
    }

    /// When a line next begins.
    fn start_of(&self, line: u8) -> u64 {
        let between = (u64::from(line) + u64::from(LAST_LINE - self.line)) % u64::from(LINES);
        self.next_line_start() + between * LINE
    }

    fn next_hblank(&self, for_dma: bool) -> u64 {
        let earliest = (self.draw_dot() + u64::from(SHORTEST_DRAW)) * DOT;
        match (self.event, &self.pipeline) {
            (Event::ShowLine | Event::Search | Event::Mode3 | Event::Draw, _) => {
                self.line_start + earliest
            }
            (Event::Drawing, Some(pipeline)) => self.event_at + pipeline.least_dots_left() * DOT,
            (Event::Drawing, None) => self.event_at + DOT,
            (Event::Hblank, _) => self.event_at,
            (Event::OfferDma, _) if for_dma => self.event_at,
            _ if self.line < VBLANK_LINE - 1 => self.next_line_start() + earliest,
            _ => self.start_of(0) + earliest,
        }
    }
}
