//! The cells of any dialect, as a caller reads them after a run.

use num_bigint::BigInt;

/// Where a cell is. Coordinates that a dialect lacks are 0, so on a tape only `x` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address {
    /// Grows to the right.
    pub x: i64,
    /// Grows downwards, but upwards in BrainCube.
    pub y: i64,
    /// BrainCube's layer.
    pub z: i64,
}

/// What an interpreter shows of its state.
pub(crate) trait Memory {
    fn pointer(&self) -> Address;

    fn cell(&self, address: Address) -> BigInt;

    fn tape(&self) -> &[u8] {
        &[]
    }

    fn pointer_wrapped(&self) -> bool {
        false
    }
}
