//! A line during which nothing changes. Its length comes from a formula, and its pixels are drawn
//! all at once, later, if anybody wants them.

use super::WIDTH;
use super::memory::{
    Look, Pixel, SHADE, Style, VRAM_BANK_SIZE, VideoMemory, background_pixels, lcdc, object_pixels,
};
use super::objects::{OBJECT_COUNT, OFF_THE_RIGHT, Object, Search};

/// From the first fetch to the last pixel, with no scrolling, window or objects.
pub(super) const SHORTEST_DRAW: u16 = 167;
/// The dots that the window's first tile, or an object's, takes to fetch.
const FETCH_DOTS: u16 = 6;
/// The first WX at which the window is off the screen.
const WX_OFF_THE_RIGHT: u8 = 167;
/// These wrap round to the pixels that the fine scroll drops, where a Color expects the window.
const WX_IN_SCROLL: std::ops::Range<u8> = 247..255;

/// What happens at the column that WX names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Seam {
    #[default]
    None,
    Window,
    /// A DMG whose window was reached and then disabled slips in a blank pixel, if a tile ends there.
    Slip,
}

impl Seam {
    /// `None` if the window starts so near an edge that the line is not plain.
    #[inline]
    pub(super) fn of(look: Look, style: Style, window_reached: bool) -> Option<Self> {
        if !window_reached {
            Some(Self::None)
        } else if look.wx >= WX_OFF_THE_RIGHT {
            let is_odd =
                style.is_color && look.has(lcdc::WINDOW) && WX_IN_SCROLL.contains(&look.wx);
            (!is_odd).then_some(Self::None)
        } else if look.has(lcdc::WINDOW) {
            let is_odd = look.wx == WX_OFF_THE_RIGHT - 1 || look.wx == 0 && look.fine_scroll() != 0;
            (!is_odd).then_some(Self::Window)
        } else if !style.is_color && (look.wx + look.fine_scroll()) % 8 == 7 {
            Some(Self::Slip)
        } else {
            Some(Self::None)
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct PlainLine {
    pub(super) look: Look,
    pub(super) seam: Seam,
    /// Which line of the window it shows, if it shows one.
    pub(super) window_line: u8,
}

impl PlainLine {
    /// The objects that the PPU stops for. A Color does so even if it will not show them.
    pub(super) fn fetched(self, style: Style, objects: &[Object]) -> &[Object] {
        if self.look.has(lcdc::OBJECTS) || style.is_color {
            &objects[..objects.iter().take_while(|it| it.x < OFF_THE_RIGHT).count()]
        } else {
            &[]
        }
    }

    /// In dots, from the first fetch to the last pixel.
    pub(super) fn length(self, style: Style, objects: &[Object]) -> u16 {
        let (fine, seam_x) = (
            u16::from(self.look.fine_scroll()),
            u16::from(self.look.wx) + 1,
        );
        let mut dots = SHORTEST_DRAW
            + fine
            + if self.seam == Seam::Window {
                FETCH_DOTS
            } else {
                0
            };
        let mut last_tile = None;
        for object in self.fetched(style, objects) {
            // Which tile the object's left edge is over, and how far into it.
            let x = u16::from(object.x);
            let (is_past_seam, pixels) = match self.seam {
                _ if x == 0 => (false, 0),
                Seam::Window if x >= seam_x => (true, x - seam_x),
                Seam::Slip if x >= seam_x => (true, x - seam_x + 7),
                _ => (false, x + fine),
            };
            // The first object over a tile waits for the fetch of the next one to end.
            let tile = Some((is_past_seam, pixels / 8));
            if std::mem::replace(&mut last_tile, tile) != tile {
                dots += (FETCH_DOTS - 1).saturating_sub(pixels % 8);
            }
            dots += FETCH_DOTS;
        }
        dots
    }

    /// The line's pixels, from [`Canvas::LEFT`] on.
    pub(super) fn paint(self, style: Style, memory: &VideoMemory, line: u8, canvas: &mut Canvas) {
        let look = self.look;
        let seam = Canvas::LEFT + usize::from(look.wx) - 7;
        if look.has(lcdc::BACKGROUND) || style.cgb_mode {
            let start = Canvas::LEFT - usize::from(look.fine_scroll());
            let end = if self.seam == Seam::Window {
                seam
            } else {
                Canvas::RIGHT
            };
            let place = (look.scx / 8, line.wrapping_add(look.scy));
            canvas.tiles(start..end, look, memory, lcdc::BACKGROUND_MAP, place);
            match self.seam {
                Seam::None => {}
                Seam::Window => {
                    let place = (0, self.window_line);
                    canvas.tiles(seam..Canvas::RIGHT, look, memory, lcdc::WINDOW_MAP, place);
                }
                Seam::Slip => {
                    canvas.0.copy_within(seam..Canvas::RIGHT, seam + 1);
                    canvas.0[seam] = 0;
                }
            }
        } else {
            canvas.0.fill(0);
        }
        if look.has(lcdc::OBJECTS) {
            canvas.objects(look, style, memory, line);
        }
    }
}

/// A line with room on both sides for the tiles that hang over its ends.
pub(super) struct Canvas([Pixel; Self::RIGHT + 8]);

impl Canvas {
    /// This is also the X of an object at the left edge.
    const LEFT: usize = 8;
    const RIGHT: usize = Self::LEFT + WIDTH;

    pub(super) fn new() -> Self {
        Self([0; _])
    }

    pub(super) fn pixels(&self) -> &[Pixel] {
        &self.0[Self::LEFT..Self::RIGHT]
    }

    #[inline]
    fn tiles(
        &mut self,
        span: std::ops::Range<usize>,
        look: Look,
        memory: &VideoMemory,
        map_bit: u8,
        (first_column, y): (u8, u8),
    ) {
        let count = span.len().div_ceil(8);
        let tiles = self.0[span.start..].as_chunks_mut::<8>().0.iter_mut();
        for (pixels, column) in tiles.take(count).zip(first_column..) {
            let cell = look.cell(map_bit, column, y);
            let attributes = memory[VRAM_BANK_SIZE + cell];
            let row = look.tile_row(memory[cell], attributes, y);
            *pixels = background_pixels([memory[row], memory[row + 1]], attributes);
        }
    }

    fn objects(&mut self, look: Look, style: Style, memory: &VideoMemory, line: u8) {
        let mut search = Search::default();
        search.go_on(Some(memory), line, look.object_height(), OBJECT_COUNT);
        if search.found().is_empty() {
            return;
        }
        let mut ranked = [Object::default(); 10];
        let ranked = &mut ranked[..search.found().len()];
        ranked.copy_from_slice(search.found());
        if style.ranks_by_index {
            ranked.sort_unstable_by_key(|object| object.index);
        }
        let mut is_taken = [false; Self::RIGHT + 8];
        for object in ranked.iter().filter(|object| object.x < OFF_THE_RIGHT) {
            let [tile, attributes] = [0, 1].map(|field| memory[object.tile_index() + field]);
            let row = look.object_row(style, tile, attributes, object.distance_to(line));
            let pixels = object_pixels(style, [memory[row], memory[row + 1]], attributes);
            for (pixel, x) in pixels.into_iter().zip(usize::from(object.x)..) {
                if pixel & SHADE != 0 && !std::mem::replace(&mut is_taken[x], true) {
                    self.0[x] = look.mix(style, self.0[x], pixel);
                }
            }
        }
    }
}
