//! Which bytes have run and which have been read: far less than a [`Trace`] knows, and cheap to copy.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::Trace;
use crate::cores::{Bus, KnownPlaces};
use crate::hardware::{ROM_BANK_SIZE, io, opcodes};
use crate::{Address, Rom};

/// How many addresses are not ROM. Code there is told apart by its address alone.
const RAM_PLACES: usize = 0x8000;

/// One use of one place: a byte of the ROM file or, past its end, an address in RAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Mark(usize);

impl Mark {
    fn code(place: usize) -> Self {
        Self(2 * place)
    }

    fn data(place: usize) -> Self {
        Self(2 * place + 1)
    }

    fn place(self) -> usize {
        self.0 / 2
    }

    /// Whether an instruction began there. Otherwise the byte was read as data.
    pub(crate) fn is_code(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

/// A bit for each [`Mark`]. The core that is running looks at them, and only their owner sets them.
#[derive(Debug)]
struct Marks(KnownPlaces);

impl Clone for Marks {
    fn clone(&self) -> Self {
        Self(self.words().map(AtomicU64::new).collect())
    }
}

impl Marks {
    fn words(&self) -> impl Iterator<Item = u64> {
        self.0.iter().map(|word| word.load(Relaxed))
    }

    /// Sets bits, and says whether any was clear.
    #[inline]
    fn set(&mut self, index: usize, bits: u64) -> bool {
        let old = self.0[index].load(Relaxed);
        self.0[index].store(old | bits, Relaxed);
        bits & !old != 0
    }

    fn iter(&self) -> impl Iterator<Item = Mark> {
        let words = self.words().enumerate().filter(|(_, word)| *word != 0);
        words.flat_map(|(index, word)| {
            let bits = (0..64).filter(move |bit| word >> bit & 1 != 0);
            bits.map(move |bit| Mark(64 * index + bit))
        })
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Reach {
    marks: Marks,
    /// What a machine has added since [`Reach::take_fresh`], oldest first.
    fresh: Vec<Mark>,
    /// A power of two, since a mapper mirrors the banks.
    rom_places: usize,
}

impl Reach {
    pub(crate) fn new(rom: &Rom) -> Self {
        let rom_places = rom.bytes().len().next_power_of_two();
        let words = 2 * (rom_places + RAM_PLACES) / 64;
        Self {
            marks: Marks((0..words).map(|_| AtomicU64::new(0)).collect()),
            fresh: Vec::new(),
            rom_places,
        }
    }

    pub(crate) fn known_places(&self) -> KnownPlaces {
        self.marks.0.clone()
    }

    #[inline]
    pub(crate) fn execute(&mut self, bus: &impl Bus, pc: u16) {
        self.note(Mark::code(self.place(bus, pc)));
    }

    #[inline]
    pub(crate) fn read_rom(&mut self, bus: &impl Bus, address: u16) {
        if !super::is_fetch(bus, address) {
            self.read_data(bus, address);
        }
    }

    #[inline]
    pub(crate) fn read_data(&mut self, bus: &impl Bus, address: u16) {
        self.note(Mark::data(self.place(bus, address)));
    }

    #[inline]
    fn place(&self, bus: &impl Bus, address: u16) -> usize {
        let within = usize::from(address) % ROM_BANK_SIZE;
        match address {
            ..io::ROMX => within,
            io::ROMX..io::VRAM => {
                (usize::from(bus.banks().rom) * ROM_BANK_SIZE + within) & (self.rom_places - 1)
            }
            _ => self.rom_places + usize::from(address - io::VRAM),
        }
    }

    #[inline]
    fn note(&mut self, mark: Mark) {
        if self.insert(mark) {
            self.fresh.push(mark);
        }
    }

    pub(crate) fn take_fresh(&mut self) -> Vec<Mark> {
        std::mem::take(&mut self.fresh)
    }

    /// Adds what another machine reached, and says whether it is new here.
    #[inline]
    pub(crate) fn insert(&mut self, mark: Mark) -> bool {
        self.marks.set(mark.0 / 64, 1 << (mark.0 % 64))
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        for (index, word) in other.marks.words().enumerate() {
            self.marks.set(index, word);
        }
    }

    fn in_rom(&self) -> impl Iterator<Item = Mark> {
        self.marks
            .iter()
            .take_while(|mark| mark.place() < self.rom_places)
    }

    /// How many bytes of the ROM have run, operands included, and how many have been read as data.
    pub(crate) fn bytes(&self, rom: &Rom) -> (usize, usize) {
        let (mut code, mut data, mut counted_to) = (0, 0, 0);
        for mark in self.in_rom() {
            let start = mark.place();
            match rom.bytes().get(start) {
                Some(&opcode) if mark.is_code() => {
                    let end = start + usize::from(opcodes::flow(0, opcode, [0; 2]).length);
                    code += end.saturating_sub(start.max(counted_to));
                    counted_to = counted_to.max(end);
                }
                Some(_) => data += 1,
                None => {}
            }
        }
        (code, data)
    }

    /// A trace that is good for its coverage only: each instruction has taken one cycle.
    pub(crate) fn to_trace(&self, rom: &Rom) -> Trace {
        let mut trace = Trace::new(rom);
        for mark in self.in_rom() {
            let address = Address::in_rom(mark.place());
            if mark.is_code() {
                trace.add(address, 1);
            } else {
                trace.read_data(address);
            }
        }
        trace
    }
}
