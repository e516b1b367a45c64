//! Where the CPU's time went, and what never ran.

mod coverage;
mod profile;
mod reach;

use std::collections::BTreeMap;

pub use self::coverage::Coverage;
pub use self::profile::Profile;
pub(crate) use self::reach::{Mark, Reach};
use crate::cores::Bus;
use crate::{Address, Rom};

const PAGE_SIZE: u16 = 0x100;

/// What happened at one address.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Tally {
    m_cycles: u64,
    read_as_data: bool,
}

/// The M-cycles spent on each instruction of one ROM.
#[derive(Debug, Clone)]
pub struct Trace {
    rom: Rom,
    /// By the address of the page, so that memory follows the code that ran, not the ROM's size.
    page_numbers: BTreeMap<Address, usize>,
    pages: Vec<[Tally; PAGE_SIZE as usize]>,
    /// The page that was used last, which is nearly always the next one too.
    recent: Option<(Address, usize)>,
    halted: u64,
    dispatching: u64,
}

impl Trace {
    pub(crate) fn new(rom: &Rom) -> Self {
        Self {
            rom: rom.clone(),
            page_numbers: BTreeMap::new(),
            pages: Vec::new(),
            recent: None,
            halted: 0,
            dispatching: 0,
        }
    }

    /// The ROM that ran.
    pub fn rom(&self) -> &Rom {
        &self.rom
    }

    /// M-cycles by routine.
    pub fn profile(&self) -> Profile {
        Profile::new(self)
    }

    /// The routines that ran and those that did not.
    pub fn coverage(&self) -> Coverage {
        Coverage::new(self)
    }

    /// Adds another run of the same ROM.
    pub fn merge(&mut self, other: &Self) {
        for (address, theirs) in other.tallies() {
            let ours = self.tally_mut(address);
            ours.m_cycles += theirs.m_cycles;
            ours.read_as_data |= theirs.read_as_data;
        }
        self.halted += other.halted;
        self.dispatching += other.dispatching;
    }

    /// The first thing that another run of the same ROM has counted differently.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<String> {
        if (self.halted, self.dispatching) != (other.halted, other.dispatching) {
            return Some("the time outside instructions".into());
        }
        let mut addresses = self.tallies().chain(other.tallies()).map(|(at, _)| at);
        // Two cores meet the pages in the same order, nearly always.
        let is_same = self.page_numbers == other.page_numbers && self.pages == other.pages;
        let differs = |at: &Address| self.tally(*at) != other.tally(*at);
        Some((!is_same).then(|| addresses.find(differs))??.to_string())
    }

    pub(crate) fn add(&mut self, pc: Address, m_cycles: u64) {
        self.tally_mut(pc).m_cycles += m_cycles;
    }

    pub(crate) fn add_halted(&mut self, m_cycles: u64) {
        self.halted += m_cycles;
    }

    pub(crate) fn add_dispatch(&mut self, m_cycles: u64) {
        self.dispatching += m_cycles;
    }

    pub(crate) fn read_rom(&mut self, bus: &impl Bus, address: u16) {
        if !is_fetch(bus, address) {
            self.read_data(bus.mapped(address));
        }
    }

    pub(crate) fn read_data(&mut self, address: Address) {
        self.tally_mut(address).read_as_data = true;
    }

    fn tally_mut(&mut self, address: Address) -> &mut Tally {
        let (page, within) = split(address);
        let number = match self.recent {
            Some((recent, number)) if recent == page => number,
            _ => *self.page_numbers.entry(page).or_insert_with(|| {
                self.pages.push([Tally::default(); PAGE_SIZE as usize]);
                self.pages.len() - 1
            }),
        };
        self.recent = Some((page, number));
        &mut self.pages[number][within]
    }

    fn tally(&self, address: Address) -> Tally {
        let (page, within) = split(address);
        let number = self.page_numbers.get(&page);
        number.map_or_else(Tally::default, |&number| self.pages[number][within])
    }

    fn tallies(&self) -> impl Iterator<Item = (Address, Tally)> {
        self.page_numbers.iter().flat_map(|(page, &number)| {
            let addresses = (0..).map(|within| page.wrapping_add(within));
            addresses.zip(self.pages[number])
        })
    }
}

/// A fetch has just moved PC past the address; `halt` and `stop` read at PC.
#[inline]
fn is_fetch(bus: &impl Bus, address: u16) -> bool {
    // A fetch has just moved PC past the address. `halt` and `stop` read at PC, and SameBoy's `jp`
    // reads both its operands before it moves PC.
    bus.registers().pc.wrapping_add(1).wrapping_sub(address) <= 2
}

/// The address of the page, and the place in it.
fn split(address: Address) -> (Address, usize) {
    let within = address.offset() % PAGE_SIZE;
    (address.wrapping_add(within.wrapping_neg()), within.into())
}
