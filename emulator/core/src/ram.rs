//! WRAM and HRAM. Each byte shares a cell with the mark that says whether it has been written, so
//! that one load serves both the CPU and the check for unset memory.

const BANK_SIZE: usize = 0x1000;
pub(crate) const WRAM_SIZE: usize = 8 * BANK_SIZE;
pub(crate) const HRAM_SIZE: usize = 0x7F;

/// A byte, and whether the CPU has yet to write it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell(u16);

impl Cell {
    const UNSET: u16 = 0x100;

    #[inline(always)]
    pub(crate) fn written(value: u8) -> Self {
        Self(value.into())
    }

    /// The byte, if it has been written.
    #[inline(always)]
    pub(crate) fn get(self) -> Option<u8> {
        u8::try_from(self.0).ok()
    }

    pub(crate) fn value(self) -> u8 {
        self.0 as u8
    }

    /// Changes the byte and not the mark.
    pub(crate) fn store(&mut self, value: u8) {
        self.0 = self.0 & Self::UNSET | u16::from(value);
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Ram {
    pub(crate) work: [Cell; WRAM_SIZE],
    /// The last cell stands for IE, and is never written.
    pub(crate) high: [Cell; HRAM_SIZE + 1],
    /// Where the banks at $C000 and $D000 begin.
    starts: [usize; 2],
}

impl Ram {
    pub(crate) fn new() -> Self {
        Self {
            work: [Cell(Cell::UNSET); _],
            high: [Cell(Cell::UNSET); _],
            starts: [0, BANK_SIZE],
        }
    }

    pub(crate) fn forget_writes(&mut self) {
        for cells in [&mut self.work[..], &mut self.high[..]] {
            cells.iter_mut().for_each(|cell| cell.0 |= Cell::UNSET);
        }
    }

    pub(crate) fn bank(&self) -> u8 {
        (self.starts[1] / BANK_SIZE) as u8
    }

    pub(crate) fn set_bank(&mut self, bank: u8) {
        self.starts[1] = usize::from(bank & 7).max(1) * BANK_SIZE;
    }

    /// For an address in WRAM or its echo.
    #[inline(always)]
    pub(crate) fn work_index(&self, address: u16) -> usize {
        let address = usize::from(address);
        (self.starts[address / BANK_SIZE % 2] + address % BANK_SIZE) % WRAM_SIZE
    }

    /// The cell at an address in WRAM or HRAM.
    #[inline(always)]
    pub(crate) fn cell(&mut self, address: u16) -> Option<&mut Cell> {
        match address {
            0xC000..0xE000 => Some(&mut self.work[self.work_index(address)]),
            0xFF80.. => Some(&mut self.high[usize::from(address & 0x7F)]),
            _ => None,
        }
    }
}
