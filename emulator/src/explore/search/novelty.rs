//! What counts as new.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use crate::explore::look;
use crate::hardware::{Memory, io};
use crate::screen::{COLUMNS, ROWS};
use crate::trace::{Mark, Reach};
use crate::{Machine, Rom};

/// A byte of RAM that has held more values than this is a counter or a buffer, not the state of
/// the game, and its new values say nothing.
const STATE_VALUES: u32 = 24;
const RAM: [Memory; 2] = [Memory::Wram, Memory::Hram];
/// Room for the largest of each.
const RAM_SIZE: usize = 0x8000 + 0x80;
/// Screens and places are remembered as one bit each, by a hash of this many bits.
const HASH_BITS: u32 = 25;
/// After this much merit every place is new again, as the story may have opened a door.
const MERIT_PER_CHAPTER: u64 = 40;

/// The ways in which a moment of the game can be new, the most telling first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// An instruction ran for the first time.
    Code,
    /// A byte of the ROM was read for the first time: a level, a text, a script's bytecode.
    Data,
    /// A byte of RAM that takes few values took another.
    State,
    /// An object stood on ground where none had.
    Place,
    /// The screen had new scenery or text.
    Screen,
    /// Nothing, but a trial ended there.
    Onward,
}

impl Kind {
    pub(super) const ALL: [Self; 6] = [
        Self::Code,
        Self::Data,
        Self::State,
        Self::Place,
        Self::Screen,
        Self::Onward,
    ];
}

/// One thing that has been seen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sight {
    Reached(Mark),
    State { index: u16, value: u8 },
    Place(u32),
    Screen(u32),
}

impl Sight {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Reached(mark) if mark.is_code() => Kind::Code,
            Self::Reached(_) => Kind::Data,
            Self::State { .. } => Kind::State,
            Self::Place(_) => Kind::Place,
            Self::Screen(_) => Kind::Screen,
        }
    }
}

/// All that a search has seen. Its size does not grow.
pub(super) struct Known {
    pub(super) reach: Reach,
    /// A bit for each value of each byte of RAM.
    values: Vec<[u64; 4]>,
    hashes: FixedBitSet,
}

impl Known {
    pub(super) fn new(rom: &Rom) -> Self {
        Self {
            reach: Reach::new(rom),
            values: vec![[0; 4]; RAM_SIZE],
            hashes: FixedBitSet::with_capacity(1 << HASH_BITS),
        }
    }

    /// For a mark, the machine that reached it has asked already.
    fn lacks(&self, sight: Sight) -> bool {
        match sight {
            Sight::Reached(_) => true,
            Sight::State { index, value } => {
                let values = self.values[usize::from(index)];
                values[usize::from(value / 64)] >> (value % 64) & 1 == 0
                    && values.map(u64::count_ones).iter().sum::<u32>() < STATE_VALUES
            }
            Sight::Place(hash) | Sight::Screen(hash) => !self.hashes.contains(hash as usize),
        }
    }

    /// Returns whether it is new.
    pub(super) fn insert(&mut self, sight: Sight) -> bool {
        let is_new = self.lacks(sight);
        match sight {
            Sight::Reached(mark) => return self.reach.insert(mark),
            Sight::State { index, value } => {
                self.values[usize::from(index)][usize::from(value / 64)] |= 1 << (value % 64);
            }
            Sight::Place(hash) | Sight::Screen(hash) => self.hashes.insert(hash as usize),
        }
        is_new
    }
}

/// Looks at one machine after each of its moves, for what neither it nor the search has seen.
pub(super) struct Lookout<'a> {
    known: &'a Known,
    seen: HashSet<Sight>,
    ram: Vec<u8>,
    last_ram: Vec<u8>,
    chapter: u64,
}

impl<'a> Lookout<'a> {
    pub(super) fn new(known: &'a Known, machine: &mut Machine, merit: u64) -> Self {
        machine.swap_reach(Some(known.reach.clone()));
        let mut last_ram = Vec::new();
        machine.copy_memories(&RAM, &mut last_ram);
        Self {
            known,
            seen: HashSet::new(),
            ram: Vec::new(),
            last_ram,
            chapter: merit / MERIT_PER_CHAPTER,
        }
    }

    pub(super) fn look(&mut self, machine: &mut Machine, patches: &[u64]) -> Vec<Sight> {
        let mut reach = machine.swap_reach(None);
        let marks = reach.iter_mut().flat_map(Reach::take_fresh);
        let mut sights: Vec<_> = marks.map(Sight::Reached).collect();
        machine.swap_reach(reach);

        machine.copy_memories(&RAM, &mut self.ram);
        let bytes = (0..).zip(self.ram.iter().zip(&self.last_ram));
        let changed = bytes.filter(|(_, (now, last))| now != last);
        let states = changed.map(|(index, (&value, _))| Sight::State { index, value });
        let scenery = patches.iter().map(|&patch| Sight::Screen(hash([patch])));
        let others = states
            .chain(places(machine, patches, self.chapter))
            .chain(scenery);
        sights.extend(others.filter(|&sight| self.known.lacks(sight) && self.seen.insert(sight)));
        std::mem::swap(&mut self.ram, &mut self.last_ram);
        sights
    }
}

/// Each object by its square of the map and the scenery around that. The squares are 16 pixels
/// wide, so that not every step is a new place.
fn places(machine: &Machine, patches: &[u64], chapter: u64) -> impl Iterator<Item = Sight> {
    let mut oam = Vec::new();
    machine.copy_memories(&[Memory::Oam], &mut oam);
    // From a coordinate in OAM to the square, and the cell of the screen at which that starts.
    let locate = |middle: Option<u8>, scroll: u16, cells: usize| {
        let cell = middle
            .map(|it| it / 8)
            .filter(|&it| usize::from(it) < cells)?;
        let on_map = (8 * cell + 4).wrapping_add(machine.peek(scroll)) / 8;
        Some((
            u64::from(on_map / 2),
            usize::from(cell.saturating_sub(on_map % 2)),
        ))
    };
    (0..oam.len() / 4).filter_map(move |object| {
        let (y, row) = locate(oam[4 * object].checked_sub(12), io::SCY, ROWS)?;
        let (x, column) = locate(oam[4 * object + 1].checked_sub(4), io::SCX, COLUMNS)?;
        let ground = [(0, 0), (-2, 0), (2, 0), (0, -2), (0, 2)].map(|(down, right)| {
            let row = row.saturating_add_signed(down).min(ROWS - 2);
            let column = column.saturating_add_signed(right).min(COLUMNS - 2);
            patches[row * (COLUMNS - 1) + column]
        });
        Some(Sight::Place(hash(
            ground.into_iter().chain([y, x, chapter]),
        )))
    })
}

fn hash(values: impl IntoIterator<Item = u64>) -> u32 {
    (look::hash(values) >> (u64::BITS - HASH_BITS)) as u32
}
