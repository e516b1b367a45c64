//! A line during which something changes, drawn a dot at a time as Pan Docs' "Pixel FIFO" describes.
//!
//! A fetcher reads a row of a tile in six dots and hands it to a queue, which gives one pixel to the
//! LCD at each dot. The window restarts the fetcher, and an object holds the queue still.

use super::film::Row;
use super::memory::{Look, Pixel, SHADE, VRAM_BANK_SIZE, background_pixels, lcdc, object_pixels};
use super::objects::Object;
use super::{Ppu, WIDTH};
use crate::Unmodelled;

/// The first eight pixels are thrown away, and before them as many as SCX's low bits say. While
/// those go, the position goes round and round this range.
const SCROLLING: std::ops::Range<i16> = -16..-8;
const FIRST_HIDDEN_PIXEL: i16 = -7;
const LAST_WX: u8 = 166;

/// The fetcher's steps are an address and a read for each of the tile's number and its two bytes.
const READ_LOW: u8 = 3;
const READ_HIGH: u8 = 5;
const ROW_READY: u8 = 6;

#[derive(Debug, Clone, Default)]
struct Fetcher {
    step: u8,
    address: usize,
    y: u8,
    tile: u8,
    attributes: u8,
    row: [u8; 2],
    /// A Color skips the next read if the window is about to start.
    expects_window: bool,
}

/// Eight pixels on their way out, the next in the lowest byte.
#[derive(Debug, Clone, Copy, Default)]
struct Queue(u64);

impl Queue {
    fn pop(&mut self) -> u8 {
        let first = self.0 as u8;
        self.0 >>= 8;
        first
    }
}

/// What the next dot is spent on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Task {
    Pixel,
    /// A DMG loses a dot when the window starts during the fine scroll.
    LateWindow,
    /// An object waits for the fetcher.
    Wait,
    /// An object's fetch, and how many of its dots have gone.
    Object(u8),
}

#[derive(Debug, Clone)]
pub(super) struct Pipeline {
    task: Task,
    /// The X of the next pixel.
    position: i16,
    has_scrolled: bool,
    fetcher: Fetcher,
    background: Queue,
    queued: u8,
    repeats_blank: bool,

    in_window: bool,
    window_column: u8,
    /// From the window's start to its first pixel.
    window_is_starting: bool,
    may_slip: bool,
    ignores_window_once: bool,
    raises_hblank: bool,

    next_object: usize,
    object_row: [u8; 2],
    objects: Queue,
    ranks: Queue,
    /// Until an object's last byte is read, a DMG drops it if objects are disabled.
    may_drop_object: bool,
    drops_object: bool,

    row: Row,
    /// Where on the LCD the next pixel goes. A DMG can lose step with `position`.
    column: usize,
}

impl Pipeline {
    /// A DMG's window that started too late for the last line covers all of this one.
    pub(super) fn new(in_window: bool) -> Self {
        Self {
            task: Task::Pixel,
            position: SCROLLING.start,
            has_scrolled: false,
            fetcher: Fetcher::default(),
            background: Queue(0),
            queued: 8,
            repeats_blank: false,
            in_window,
            window_column: 1,
            window_is_starting: false,
            may_slip: true,
            ignores_window_once: false,
            raises_hblank: false,
            next_object: 0,
            object_row: [0; 2],
            objects: Queue(0),
            ranks: Queue(0),
            may_drop_object: false,
            drops_object: false,
            row: [0; _],
            column: 0,
        }
    }

    /// No fewer dots than this are left.
    pub(super) fn least_dots_left(&self) -> u64 {
        (WIDTH as i16 - 2 - self.position.max(FIRST_HIDDEN_PIXEL)).max(0) as u64
    }

    pub(super) fn is_over(&self) -> bool {
        self.position == WIDTH as i16
    }

    pub(super) fn is_fetching_object(&self) -> bool {
        self.may_drop_object
    }

    /// Whether a DMG that disables objects does so a dot early.
    pub(super) fn disables_objects_early(&self) -> bool {
        self.position == 0 || self.may_drop_object
    }

    pub(super) fn lcdc_changes(&mut self, ppu: &Ppu, new: u8) {
        let cleared = ppu.look.lcdc & !new;
        if !ppu.style.is_color {
            self.drops_object |= cleared & lcdc::OBJECTS != 0 && self.may_drop_object;
            self.may_slip &= cleared & lcdc::WINDOW == 0 || !self.window_is_starting;
        }
    }

    pub(super) fn wx_has_changed(&mut self, ppu: &Ppu) {
        self.fetcher.expects_window = self.expects_window(ppu);
    }

    /// At normal speed a Color is busy comparing WY for a dot.
    pub(super) fn window_is_reached(&mut self, ppu: &Ppu) {
        let is_between_pixels = self.task == Task::Pixel && self.fetcher.address != 0;
        self.ignores_window_once = ppu.style.is_color && !ppu.double_speed && is_between_pixels;
    }

    /// The finished line. An LCD that has lost step repeats its last pixel.
    pub(super) fn finish(&mut self) -> &Row {
        let (drawn, rest) = self.row.split_at_mut(self.column);
        rest.fill(drawn.last().copied().unwrap_or_default());
        &self.row
    }

    /// Runs the dot at the tick `now`.
    #[inline]
    pub(super) fn dot(&mut self, ppu: &mut Ppu, now: u64) {
        match self.task {
            Task::Pixel => {
                if std::mem::take(&mut self.raises_hblank) {
                    ppu.raise_hblank();
                }
                if !self.starts_window(ppu, now) {
                    return self.begin_pixel(ppu, now);
                }
                ppu.window.line = ppu.window.line.wrapping_add(1);
                (self.window_column, self.queued) = (0, 0);
                if ppu.look.wx == 0 && ppu.look.fine_scroll() != 0 && !ppu.style.is_color {
                    self.task = Task::LateWindow;
                } else {
                    self.raises_hblank = ppu.look.wx == LAST_WX;
                    self.enter_window(ppu, now);
                }
            }
            Task::LateWindow => self.enter_window(ppu, now),
            _ if self.drops_object => self.end_pixel(ppu, now),
            Task::Wait => self.wait_for_fetcher(ppu, now),
            Task::Object(dots) => self.fetch_object(ppu, now, dots),
        }
    }

    /// The WX that names the next pixel.
    fn wx_here(&self) -> u8 {
        (self.position + 7) as u8
    }

    fn starts_window(&mut self, ppu: &mut Ppu, now: u64) -> bool {
        let (look, is_dmg) = (ppu.look, !ppu.style.is_color);
        if std::mem::take(&mut self.ignores_window_once) || self.in_window || !ppu.wants_window() {
            return false;
        }
        match look.wx {
            0 if self.position == SCROLLING.start => look.fine_scroll() != 0,
            0 => self.position <= FIRST_HIDDEN_PIXEL,
            // Too late to show, but the line counts.
            LAST_WX if is_dmg => {
                ppu.window.line = ppu
                    .window
                    .line
                    .wrapping_add((self.wx_here() == LAST_WX).into());
                false
            }
            wx if wx > LAST_WX => false,
            wx if wx == self.wx_here() => true,
            // A DMG also notices a pixel late, and its LCD then falls a pixel behind.
            wx if is_dmg && wx + 1 == self.wx_here() && ppu.wx_written_at != now => {
                self.column = self.column.saturating_sub(1);
                true
            }
            _ => false,
        }
    }

    fn enter_window(&mut self, ppu: &mut Ppu, now: u64) {
        (self.in_window, self.window_is_starting) = (true, true);
        self.fetcher.step = 0;
        self.begin_pixel(ppu, now);
    }

    fn expects_window(&self, ppu: &Ppu) -> bool {
        ppu.style.is_color
            && ppu.wants_window()
            && match ppu.look.wx {
                0 => self.position < FIRST_HIDDEN_PIXEL + i16::from(self.has_scrolled),
                wx => wx == self.wx_here().wrapping_add(self.window_is_starting.into()),
            }
    }

    /// The X of an object that would begin at the next pixel.
    fn object_x(&self) -> u8 {
        (self.position + 8).max(0) as u8
    }

    fn waiting_object(&self, ppu: &Ppu) -> Option<Object> {
        let object = ppu.search.found().get(self.next_object).copied();
        object.filter(|_| ppu.look.has(lcdc::OBJECTS) || ppu.style.is_color)
    }

    #[inline]
    fn begin_pixel(&mut self, ppu: &mut Ppu, now: u64) {
        // A window that meets its WX again, just as a tile begins, gives a blank pixel.
        if self.in_window && ppu.look.wx == self.wx_here() {
            let tile_begins = self.fetcher.step == 0 && self.queued == 8;
            let notices = !ppu.style.is_color || ppu.look.wx == 0;
            self.repeats_blank |= tile_begins && notices && !self.window_is_starting;
        }
        let objects = ppu.search.found();
        while (objects.get(self.next_object)).is_some_and(|it| it.x < self.object_x()) {
            self.next_object += 1;
        }
        self.may_drop_object = true;
        self.serve_objects(ppu, now);
    }

    #[inline]
    fn serve_objects(&mut self, ppu: &mut Ppu, now: u64) {
        match self.waiting_object(ppu) {
            Some(object) if object.x == self.object_x() => self.wait_for_fetcher(ppu, now),
            _ => self.end_pixel(ppu, now),
        }
    }

    fn wait_for_fetcher(&mut self, ppu: &mut Ppu, now: u64) {
        let is_free = self.fetcher.step >= READ_HIGH && self.queued > 0;
        self.task = if is_free { Task::Object(0) } else { Task::Wait };
        self.fetch(ppu, now);
    }

    fn fetch_object(&mut self, ppu: &mut Ppu, now: u64, dots: u8) {
        let object = ppu.search.found()[self.next_object];
        self.task = Task::Object(dots + 1);
        match dots {
            0 => {
                self.fetch(ppu, now);
                ppu.search.latch = ppu.fetch_object(object, now);
            }
            2 | 4 => {
                let ([tile, attributes], distance) =
                    (ppu.search.latch, object.distance_to(ppu.line));
                let row = ppu.look.object_row(ppu.style, tile, attributes, distance);
                let byte = usize::from(dots == 4);
                self.object_row[byte] = ppu.memory[row + byte];
                self.may_drop_object &= dots != 4;
            }
            5 => {
                self.lay_object(ppu, object);
                self.next_object += 1;
                self.serve_objects(ppu, now);
            }
            _ => {}
        }
    }

    fn lay_object(&mut self, ppu: &Ppu, object: Object) {
        let rank = if ppu.style.ranks_by_index {
            object.index
        } else {
            0
        };
        let [mut pixels, mut ranks] = [self.objects, self.ranks].map(|it| it.0.to_le_bytes());
        let new = object_pixels(ppu.style, self.object_row, ppu.search.latch[1]);
        for (x, pixel) in new.into_iter().enumerate() {
            if pixel & SHADE != 0 && (pixels[x] & SHADE == 0 || rank < ranks[x]) {
                (pixels[x], ranks[x]) = (pixel, rank);
            }
        }
        [self.objects, self.ranks] = [pixels, ranks].map(|it| Queue(u64::from_le_bytes(it)));
    }

    #[inline]
    fn end_pixel(&mut self, ppu: &mut Ppu, now: u64) {
        (self.task, self.may_drop_object, self.drops_object) = (Task::Pixel, false, false);
        if self.queued > 0 && self.waiting_object(ppu).is_none_or(|object| object.x != 0) {
            self.shift_out(ppu);
        }
        self.fetch(ppu, now);
    }

    #[inline]
    fn shift_out(&mut self, ppu: &Ppu) {
        let look = ppu.look;
        let mut background: Pixel = 0;
        if !std::mem::take(&mut self.repeats_blank) {
            background = self.background.pop();
            self.queued -= 1;
        }
        let object = self.objects.pop();
        self.ranks.pop();
        if SCROLLING.contains(&self.position) {
            return self.scroll(look);
        }
        self.window_is_starting = false;
        if self.position >= 0 {
            let object = if look.has(lcdc::OBJECTS) { object } else { 0 };
            let pixel = look.mix(ppu.style, background, object);
            self.row[self.column] = look.color(ppu.style, &ppu.memory, pixel);
            self.column += 1;
        }
        self.position += 1;
    }

    fn scroll(&mut self, look: Look) {
        let (gone, fine) = ((self.position & 7) as u8, look.fine_scroll());
        if gone == fine || self.window_is_starting && (gone, fine) == (6, 7) {
            self.position = FIRST_HIDDEN_PIXEL;
        } else if gone == 7 {
            self.position = SCROLLING.start;
            return;
        } else {
            self.has_scrolled = true;
            self.position += 1;
        }
        self.window_is_starting = false;
    }

    #[inline]
    fn fetch(&mut self, ppu: &mut Ppu, now: u64) {
        let step = self.fetcher.step;
        if step < ROW_READY {
            if step.is_multiple_of(2) {
                self.choose_address(ppu);
            } else {
                self.read(ppu, now);
            }
            self.fetcher.step += 1;
        }
        if step >= READ_HIGH && self.queued == 0 {
            self.refill(ppu);
        }
    }

    fn choose_address(&mut self, ppu: &Ppu) {
        let (look, is_color) = (ppu.look, ppu.style.is_color);
        let step = self.fetcher.step;
        self.fetcher.expects_window = self.expects_window(ppu);
        self.in_window &= step != 0 || look.has(lcdc::WINDOW);
        // A Color keeps to one line for a whole tile.
        if step == 0 || !is_color {
            let scrolled = ppu.line.wrapping_add(look.scy);
            self.fetcher.y = if self.in_window {
                ppu.window.line
            } else {
                scrolled
            };
        }
        let Fetcher {
            y,
            tile,
            attributes,
            ..
        } = self.fetcher;
        self.fetcher.address = if step != 0 {
            look.tile_row(tile, attributes, y) + usize::from(step > READ_LOW)
        } else if self.in_window {
            look.cell(lcdc::WINDOW_MAP, self.window_column, y)
        } else {
            let ahead = match SCROLLING.contains(&self.position) {
                true => 0,
                false => self.position + 8 - i16::from(is_color && !self.may_drop_object),
            };
            look.cell(
                lcdc::BACKGROUND_MAP,
                look.scx.wrapping_add(ahead as u8) / 8,
                y,
            )
        };
    }

    fn read(&mut self, ppu: &mut Ppu, now: u64) {
        let fetcher = &mut self.fetcher;
        if fetcher.expects_window {
            ppu.unmodelled = Some(Unmodelled::WindowFetchGlitch);
        }
        let byte = ppu.memory[fetcher.address];
        if fetcher.step < READ_LOW {
            (fetcher.tile, fetcher.attributes) =
                (byte, ppu.memory[VRAM_BANK_SIZE + fetcher.address]);
            return;
        }
        if ppu.tile_set_changes.contains(&now) {
            ppu.unmodelled = Some(Unmodelled::TileSetGlitch);
        }
        fetcher.row[usize::from(fetcher.step == READ_HIGH)] = byte;
        if fetcher.step == READ_HIGH && self.in_window {
            self.window_column += 1;
        }
    }

    fn refill(&mut self, ppu: &Ppu) {
        let is_disabled = ppu.window.is_reached && !ppu.look.has(lcdc::WINDOW);
        let wx_here = (self.position + 7).max(0) as u8;
        if is_disabled && !ppu.style.is_color && self.may_slip && ppu.look.wx == wx_here {
            (self.background, self.queued) = (Queue(0), 1);
        } else {
            let pixels = background_pixels(self.fetcher.row, self.fetcher.attributes);
            (self.background, self.queued) = (Queue(u64::from_le_bytes(pixels)), 8);
            self.fetcher.step = 0;
        }
    }
}
