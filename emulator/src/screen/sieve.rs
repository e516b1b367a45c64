//! Rules out nearly every place on the screen at once, so that only a few need a close look.
//!
//! A plane holds one bit about each pixel, such as whether it differs from its left neighbour. A
//! probe is a bit that a pattern would cause. Shifting a row of the plane tries one probe at all
//! 160 columns, and a few probes leave none standing. Rows are worked out only when probed, and the
//! first probes all fall on every fourth row, so most of the screen is never read.

use std::ops::Range;

use super::Screen;

/// The first probes fall on rows whose number is a multiple of this.
const STRIDE: usize = 4;
/// How many probes of one row are tried with no branch between them.
const LEADS: usize = 8;
/// Bits in a lane: a 64-bit load from any byte still has this many after a shift.
const LANE: usize = 56;
const LANES: usize = Screen::WIDTH.div_ceil(LANE);

/// A bit for each column, lowest first, and room to load lanes from any column.
pub(super) type Row = [u8; 56];
/// A byte of 0 or 1 for each column, and for the boundary after the last.
pub(super) type Flags = [u8; Screen::WIDTH + 8];

pub(super) const EMPTY_ROW: Row = [0; _];

/// One bit for each pixel, worked out a row at a time.
pub(super) struct Plane {
    rows: [Row; Screen::HEIGHT],
    is_known: [bool; Screen::HEIGHT],
}

impl Plane {
    pub(super) fn new() -> Self {
        Self {
            rows: [EMPTY_ROW; _],
            is_known: [false; _],
        }
    }

    /// Row `y`, from the flags that `fill` sets if this is the first time.
    #[inline]
    pub(super) fn row(&mut self, y: usize, fill: impl FnOnce(&mut Flags)) -> &Row {
        if !self.is_known[y] {
            self.work_out(y, fill);
        }
        &self.rows[y]
    }

    #[inline(never)]
    fn work_out(&mut self, y: usize, fill: impl FnOnce(&mut Flags)) {
        /// Moves the low bit of each of eight bytes into the top byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let mut flags = [0; _];
        fill(&mut flags);
        for (bits, eight) in self.rows[y].iter_mut().zip(flags.as_chunks().0) {
            *bits = (u64::from_le_bytes(*eight).wrapping_mul(GATHER) >> 56) as u8;
        }
        self.is_known[y] = true;
    }
}

/// Where a sieve gets its rows.
pub(super) trait Planes {
    fn row(&mut self, plane: PlaneId, y: usize) -> &Row;
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum PlaneId {
    #[default]
    Main,
    /// Asked only about the places that the main one's first probes have left.
    Second,
}

/// A bit that a pattern causes, at a distance from its top left corner.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Probe {
    pub(super) plane: PlaneId,
    pub(super) x: u8,
    pub(super) y: u8,
    pub(super) is_set: bool,
}

/// The order in which to try a pattern's probes.
#[derive(Debug, Clone)]
struct Order {
    /// The row of the pattern that the leads are in, unless the main plane says nothing of it.
    lead_row: Option<u8>,
    leads: [Probe; LEADS],
    rest: Vec<Probe>,
    /// How many of `rest` come before the first that needs a row of its own.
    cheap: usize,
}

impl Order {
    /// For a corner whose row leaves the remainder `phase` by [`STRIDE`].
    fn new(probes: &[Probe], height: usize, phase: usize) -> Self {
        let is_main = |probe: &Probe| probe.plane == PlaneId::Main;
        let is_cheap = |y: u8| (phase + usize::from(y)).is_multiple_of(STRIDE);
        let mut counts = vec![[0usize; 2]; height];
        for probe in probes.iter().filter(|it| is_main(it)) {
            counts[usize::from(probe.y)][usize::from(probe.is_set)] += 1;
        }
        let merit = |y: &u8| {
            let [clear, set] = counts[usize::from(*y)].map(|count| count.min(LEADS / 2));
            (set > 0, is_cheap(*y), set.min(clear), set + clear)
        };
        let lead_row = (0..height as u8).filter(|y| counts[usize::from(*y)] != [0; 2]);
        let lead_row = lead_row.max_by_key(merit);
        let is_lead = |probe: &Probe| Some(probe.y) == lead_row;
        let leads = in_turns(probes, LEADS, |it| is_main(it) && is_lead(it));

        let mut rest = in_turns(probes, 8, |it| {
            is_main(it) && is_cheap(it.y) && !is_lead(it)
        });
        let cheap = rest.len();
        // A dither has every edge that a thin letter has, and only the second plane rules it out.
        let later = in_turns(probes, 8, |it| {
            is_main(it) && !is_cheap(it.y) && !is_lead(it)
        });
        let second = in_turns(probes, 6, |it| !is_main(it));
        rest.extend(later.into_iter().chain(second));
        let mut repeated = leads.iter().cycle();
        Self {
            lead_row,
            leads: std::array::from_fn(|_| repeated.next().copied().unwrap_or_default()),
            rest,
            cheap,
        }
    }
}

/// The probes for one pattern.
#[derive(Debug, Clone)]
pub(super) struct Sieve {
    orders: [Order; STRIDE],
    /// The columns at which the pattern fits on the screen.
    fitting: Columns,
    height: usize,
}

impl Sieve {
    /// Picks some of `probes`, for a pattern that must lie wholly on the screen.
    pub(super) fn new(width: usize, height: usize, mut probes: Vec<Probe>) -> Self {
        let columns = (Screen::WIDTH + 1).saturating_sub(width);
        // Neighbours say much the same, so the order is scattered.
        let scatter = |it: &Probe| u32::from_le_bytes([it.x, it.y, 1, 0]).wrapping_mul(0x9E37_79B1);
        probes.sort_unstable_by_key(scatter);
        Self {
            orders: std::array::from_fn(|phase| Order::new(&probes, height, phase)),
            fitting: Columns(std::array::from_fn(|lane| {
                (1 << columns.saturating_sub(lane * LANE).min(LANE)) - 1
            })),
            height,
        }
    }

    /// Those of `rows` at which the pattern fits on the screen.
    pub(super) fn rows(&self, rows: Range<i32>) -> Range<usize> {
        let end = (Screen::HEIGHT + 1).saturating_sub(self.height);
        let clamp = |row: i32| (row.max(0) as usize).min(end);
        clamp(rows.start)..clamp(rows.end)
    }

    /// The columns of row `y` at which the pattern's corner may be.
    #[inline]
    pub(super) fn columns(&self, y: usize, planes: &mut impl Planes) -> Columns {
        let (mut columns, order) = (self.fitting, &self.orders[y % STRIDE]);
        if let Some(lead_row) = order.lead_row {
            let row = planes.row(PlaneId::Main, y + usize::from(lead_row));
            let (first, others) = order.leads.split_at(2);
            first.iter().for_each(|probe| columns.keep(row, probe));
            if columns.is_empty() {
                return columns;
            }
            others.iter().for_each(|probe| columns.keep(row, probe));
        }
        for (index, probe) in order.rest.iter().enumerate() {
            // A close look at one place costs less than working out more rows.
            if columns.is_empty() || index == order.cheap && columns.is_sparse() {
                break;
            }
            columns.keep(planes.row(probe.plane, y + usize::from(probe.y)), probe);
        }
        columns
    }
}

/// Up to `count` probes, set and clear ones in turn: one kind rules out flat areas, and the other
/// dithered ones.
fn in_turns(probes: &[Probe], count: usize, is_wanted: impl Fn(&Probe) -> bool) -> Vec<Probe> {
    let is_wanted = &is_wanted;
    let of_kind = |is_set| (probes.iter()).filter(move |it| it.is_set == is_set && is_wanted(it));
    let (mut set, mut clear) = (of_kind(true), of_kind(false));
    let pairs = (0..count).flat_map(|_| [set.next(), clear.next()]);
    pairs.flatten().copied().take(count).collect()
}

/// A set of columns, from left to right.
#[derive(Debug, Clone, Copy)]
pub(super) struct Columns([u64; LANES]);

impl Columns {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |all, lane| all | lane) == 0
    }

    /// Whether all its lanes together have only one bit.
    #[inline]
    fn is_sparse(&self) -> bool {
        (self.0.iter().fold(0, |all, lane| all | lane)).is_power_of_two()
    }

    /// Keeps those at which the probe finds its bit.
    #[inline]
    fn keep(&mut self, row: &Row, probe: &Probe) {
        let flip = u64::from(probe.is_set).wrapping_sub(1);
        for (lane, standing) in self.0.iter_mut().enumerate() {
            let bits = row[usize::from(probe.x / 8) + lane * LANE / 8..].first_chunk();
            *standing &= u64::from_le_bytes(*bits.unwrap_or(&[0; 8])) >> (probe.x % 8) ^ flip;
        }
    }
}

impl Iterator for Columns {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (lane, bits) = (self.0.iter_mut().enumerate()).find(|(_, bits)| **bits != 0)?;
        let column = lane * LANE + bits.trailing_zeros() as usize;
        *bits &= *bits - 1;
        Some(column)
    }
}
