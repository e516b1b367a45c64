//! Where the tape is in memory. `rom-src/standalone/ring/travel.asm` is the other half.
//!
//! The tape is a ring, and a program cannot tell how it is turned. So generated code works on a
//! *window* of it in WRAM as if that had no ends, and only now and then checks that `hl` is still
//! in the window's middle pages, the *zone*. If not, the runtime turns the ring.

use crate::CompileError;
use crate::codegen::Listing;

/// A cell's number fits a register pair.
const MAX_CELLS: usize = 1 << 16;
const WINDOW_START: i32 = 0xC100;
const MAX_WINDOW: i32 = 0x1F00;
const RAM_BANK_SIZE: u32 = 0x2000;
pub(super) const PAGE: i32 = 0x100;
/// The least that lies between the zone and each end of the window.
pub(super) const MARGIN: i32 = PAGE;
/// With fewer cells a zone is too small to be of use, and every move is checked.
const LEAST_WITH_ZONE: i32 = 2 * MARGIN + 2 * PAGE;
/// Where in the zone a pass starts. Few programs go left of their first cell, and not far.
const HOME: i32 = 32;

/// An inclusive range of addresses or offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) low: i32,
    pub(super) high: i32,
}

impl Span {
    pub(super) fn only(value: i32) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    pub(super) fn exact(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low)
    }

    pub(super) fn contains(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    /// Every sum of a value from each.
    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            low: self.low.saturating_add(other.low),
            high: self.high.saturating_add(other.high),
        }
    }

    pub(super) fn shifted(self, distance: i32) -> Self {
        self.plus(Self::only(distance))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub(super) cells: i32,
}

impl Ring {
    pub(super) fn new(cells: usize) -> Result<Self, CompileError> {
        if !(1..=MAX_CELLS).contains(&cells) {
            let limit = MAX_CELLS;
            return Err(CompileError::TapeLength { cells, limit });
        }
        let cells = cells as i32;
        Ok(Self { cells })
    }

    /// The shortest way to the same cell. Offsets in this form are equal only if their cells are.
    pub(super) fn wrap(self, offset: i32) -> i32 {
        let left = (self.cells - 1) / 2;
        (offset + left).rem_euclid(self.cells) - left
    }

    pub(super) fn window(self) -> Span {
        let high = WINDOW_START + self.cells.min(MAX_WINDOW) - 1;
        Span::only(WINDOW_START).hull(Span::only(high))
    }

    /// Whether the window shows every cell; if not, the rest are in cartridge RAM.
    pub(super) fn is_whole(self) -> bool {
        self.cells <= MAX_WINDOW
    }

    /// Where `hl` is after a check or a call of `Travel`.
    pub(super) fn zone(self) -> Span {
        let window = self.window();
        if self.cells < LEAST_WITH_ZONE {
            return window;
        }
        Span {
            low: window.low + MARGIN,
            high: (window.high + 1 - MARGIN) / PAGE * PAGE - 1,
        }
    }

    pub(super) fn home(self) -> i32 {
        self.zone().low + HOME.min(self.cells - 1)
    }

    /// Links the runtime and tells it the above.
    pub(super) fn declare(self, listing: &mut Listing) {
        let (window, zone) = (self.window(), self.zone());
        listing.link("ring/travel.asm");
        if self.is_whole() {
            listing.link("ring/rotate.asm");
        } else {
            let banks = (self.cells as u32).div_ceil(RAM_BANK_SIZE) as u8;
            listing.link("ring/paging.asm");
            listing.export("RING_BANKS", banks);
            listing.use_ram(banks);
        }
        listing.export("RING_CELLS", self.cells);
        listing.export("RING_WINDOW", window.high + 1 - window.low);
        listing.export("RING_HOME", self.home() - window.low);
        listing.export("RING_ZONE_PAGE", (zone.low - window.low) / PAGE);
        listing.export("RING_ZONE_PAGES", (zone.high - zone.low) / PAGE + 1);
        listing.declare(format_args!("assert wWindow == ${:04X}", window.low));
    }
}
