//! WRAM and HRAM. Each byte shares a cell with the mark that says whether it has been written, so
//! that one load serves both the CPU and the check for unset memory.

const BANK_SIZE: usize = 0x1000;
pub(crate) const WRAM_SIZE: usize = 8 * BANK_SIZE;
pub(crate) const HRAM_SIZE: usize = 0x7F;
const WRAM_START: usize = HRAM_SIZE + 1;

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
    /// HRAM, a cell that stands for IE and is never written, and WRAM.
    cells: [Cell; WRAM_START + WRAM_SIZE],
    /// For each 4 KiB of addresses, what to add to one to get its cell. For an address that is in
    /// neither WRAM nor HRAM the sum is out of range, so that one test serves for all.
    offsets: [usize; 16],
}

impl Ram {
    pub(crate) fn new() -> Self {
        let mut offsets = [usize::MAX / 2; 16];
        offsets[0xC] = WRAM_START.wrapping_sub(0xC000);
        offsets[0xD] = offsets[0xC];
        offsets[0xF] = 0_usize.wrapping_sub(0xFF80);
        Self {
            cells: [Cell(Cell::UNSET); _],
            offsets,
        }
    }

    pub(crate) fn forget_writes(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.0 |= Cell::UNSET);
    }

    pub(crate) fn bank(&self) -> u8 {
        (self.work_index(0xD000) / BANK_SIZE) as u8
    }

    pub(crate) fn set_bank(&mut self, bank: u8) {
        let start = WRAM_START + usize::from(bank & 7).max(1) * BANK_SIZE;
        self.offsets[0xD] = start.wrapping_sub(0xD000);
    }

    /// For an address in WRAM or its echo.
    #[inline]
    pub(crate) fn work_index(&self, address: u16) -> usize {
        self.index(address & 0xDFFF | 0xC000) - WRAM_START
    }

    #[inline]
    pub(crate) fn work(&self) -> &[Cell] {
        &self.cells[WRAM_START..]
    }

    #[inline]
    pub(crate) fn work_mut(&mut self) -> &mut [Cell] {
        &mut self.cells[WRAM_START..]
    }

    #[inline]
    pub(crate) fn high(&self) -> &[Cell] {
        &self.cells[..HRAM_SIZE]
    }

    #[inline]
    pub(crate) fn high_mut(&mut self) -> &mut [Cell] {
        &mut self.cells[..HRAM_SIZE]
    }

    #[inline(always)]
    fn index(&self, address: u16) -> usize {
        let address = usize::from(address);
        self.offsets[address / BANK_SIZE].wrapping_add(address)
    }

    /// The cell at an address in WRAM or HRAM.
    #[inline(always)]
    pub(crate) fn cell(&mut self, address: u16) -> Option<&mut Cell> {
        let index = self.index(address);
        self.cells.get_mut(index)
    }
}
