//! Unbounded memory in which only the cells that are not 0 take room.

use rustc_hash::FxHashMap;

use crate::session::Session;
use crate::{Address, RunErrorKind};

pub(crate) trait Cell: Default + PartialEq {
    /// What the value holds outside the table.
    fn heap_bytes(&self) -> usize {
        0
    }
}

impl Cell for u8 {}

#[derive(Default)]
pub(crate) struct Sparse<T> {
    cells: FxHashMap<Address, T>,
    bytes: usize,
}

impl<T: Cell> Sparse<T> {
    /// While a table grows, the old and the new one hold nearly four places for each cell.
    const ENTRY_BYTES: usize = 4 * size_of::<(Address, T)>();

    /// What counts towards the memory limit.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn get(&self, address: Address) -> Option<&T> {
        self.cells.get(&address)
    }

    /// Returns a cell's value and leaves it 0.
    pub(crate) fn take(&mut self, address: Address) -> T {
        let Some(value) = self.cells.remove(&address) else {
            return T::default();
        };
        self.bytes -= Self::ENTRY_BYTES + value.heap_bytes();
        value
    }

    /// Stores a value within the memory limit, of which `elsewhere` bytes are otherwise held.
    pub(crate) fn set(
        &mut self,
        address: Address,
        value: T,
        elsewhere: usize,
        session: &Session,
    ) -> Result<(), RunErrorKind> {
        self.take(address);
        if value == T::default() {
            return Ok(());
        }
        let bytes = self.bytes + Self::ENTRY_BYTES + value.heap_bytes();
        session.allow_memory(bytes + elsewhere)?;
        let room = self.cells.try_reserve(1);
        room.map_err(|_| RunErrorKind::OutOfMemory)?;
        self.cells.insert(address, value);
        self.bytes = bytes;
        Ok(())
    }
}
