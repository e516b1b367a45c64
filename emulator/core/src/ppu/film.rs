//! Keeps what is needed to draw the last frame, and draws it only on request.
//!
//! For a plain line that is its registers. The memories are not copied: a journal of the bytes that
//! writes have replaced takes them back to how each line saw them.

use std::sync::Arc;

use super::memory::{BACKGROUND_PALETTES, Style, VideoMemory};
use super::plain::{Canvas, PlainLine};
use super::{HEIGHT, WIDTH};

const WHITE: u32 = 0xFF_FFFF;

pub(super) type Row = [u32; WIDTH];

#[derive(Debug, Clone, Copy, Default)]
struct Line {
    plain: PlainLine,
    /// If it was not plain, its place in [`Frame::drawn`].
    drawn: Option<u8>,
    /// How many writes had been noted, wrapping.
    writes: u32,
}

#[derive(Debug, Clone)]
struct Frame {
    lines: [Line; HEIGHT],
    drawn: Vec<Row>,
}

#[derive(Debug, Clone, Default)]
struct Journal {
    /// Indices, and what they held before a write.
    replaced: Vec<(u16, u8)>,
    /// How many earlier ones have been dropped, wrapping.
    dropped: u32,
}

/// What the LCD shows.
#[derive(Debug, Clone)]
enum Shown {
    White,
    /// The frame that is not being exposed.
    LastFrame,
    /// A frame from before the LCD was switched off, with all that it needs.
    Kept(Arc<(Frame, Journal, VideoMemory)>),
}

#[derive(Debug, Clone)]
pub(super) struct Film {
    frames: [Frame; 2],
    exposing: usize,
    journal: Journal,
    shown: Shown,
}

impl Film {
    pub(super) fn new() -> Self {
        let frame = || Frame {
            lines: [Line::default(); _],
            drawn: Vec::new(),
        };
        Self {
            frames: [frame(), frame()],
            exposing: 0,
            journal: Journal::default(),
            shown: Shown::White,
        }
    }

    /// Only while the LCD is on.
    #[inline]
    pub(super) fn note_write(&mut self, index: usize, old: u8) {
        self.journal.replaced.push((index as u16, old));
    }

    #[inline]
    pub(super) fn expose_plain(&mut self, line: u8, plain: PlainLine) {
        self.expose(line, plain, None);
    }

    pub(super) fn expose_drawn(&mut self, line: u8, row: &Row) {
        let drawn = &mut self.frames[self.exposing].drawn;
        drawn.push(*row);
        let place = (drawn.len() - 1) as u8;
        self.expose(line, PlainLine::default(), Some(place));
    }

    #[inline]
    fn expose(&mut self, line: u8, plain: PlainLine, drawn: Option<u8>) {
        let Journal { replaced, dropped } = &self.journal;
        self.frames[self.exposing % 2].lines[usize::from(line)] = Line {
            plain,
            drawn,
            writes: dropped.wrapping_add(replaced.len() as u32),
        };
    }

    /// The frame is complete, and takes the place of the last one that was shown.
    pub(super) fn show(&mut self) {
        self.shown = Shown::LastFrame;
        self.wind_on();
    }

    /// The frame is complete, but the LCD shows white or else what it showed before.
    pub(super) fn hide(&mut self, is_white: bool) {
        if is_white {
            self.shown = Shown::White;
        }
        self.wind_on();
    }

    fn wind_on(&mut self) {
        let Journal { replaced, dropped } = &mut self.journal;
        let needed_from = self.frames[self.exposing].lines[0].writes;
        replaced.drain(..needed_from.wrapping_sub(*dropped) as usize);
        *dropped = needed_from;
        self.exposing ^= 1;
        self.frames[self.exposing].drawn.clear();
    }

    /// The LCD goes off, and with it the journal.
    pub(super) fn stop(&mut self, memory: &VideoMemory) {
        let journal = std::mem::take(&mut self.journal);
        if matches!(self.shown, Shown::LastFrame) {
            let frame = self.frames[self.exposing ^ 1].clone();
            self.shown = Shown::Kept(Arc::new((frame, journal, *memory)));
        }
        self.frames[self.exposing].drawn.clear();
    }

    pub(super) fn develop(&self, style: Style, memory: &VideoMemory, pixels: &mut [u32]) {
        match &self.shown {
            Shown::White => pixels.fill(WHITE),
            Shown::LastFrame => {
                self.frames[self.exposing ^ 1].develop(style, &self.journal, *memory, pixels);
            }
            Shown::Kept(kept) => kept.0.develop(style, &kept.1, kept.2, pixels),
        }
    }
}

impl Frame {
    /// It goes from the bottom up, since the journal only leads back in time.
    fn develop(
        &self,
        style: Style,
        journal: &Journal,
        mut memory: VideoMemory,
        pixels: &mut [u32],
    ) {
        let mut replaced = journal.replaced.as_slice();
        let mut canvas = Canvas::new();
        let (mut colors, mut colors_are_for) = ([0; 64], None);
        let rows = pixels.as_chunks_mut::<WIDTH>().0;
        for (number, (line, row)) in self.lines.iter().zip(rows).enumerate().rev() {
            let later;
            (replaced, later) =
                replaced.split_at(line.writes.wrapping_sub(journal.dropped) as usize);
            for &(index, old) in later.iter().rev() {
                memory[usize::from(index)] = old;
                colors_are_for =
                    colors_are_for.filter(|_| usize::from(index) < BACKGROUND_PALETTES);
            }
            if let Some(place) = line.drawn {
                *row = self.drawn[usize::from(place)];
                continue;
            }
            let look = line.plain.look;
            if colors_are_for.replace(look.shades) != Some(look.shades) {
                colors = std::array::from_fn(|pixel| look.color(style, &memory, pixel as u8));
            }
            line.plain.paint(style, &memory, number as u8, &mut canvas);
            for (color, pixel) in row.iter_mut().zip(canvas.pixels()) {
                *color = colors[usize::from(pixel % 64)];
            }
        }
    }
}
