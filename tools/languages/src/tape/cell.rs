//! The widths that a cell can have.

/// An unsigned number that wraps. Arithmetic is done in `u32`, whose low bits are right for all.
pub(crate) trait Cell: Copy + Default + Into<u32> + Send + Sync {
    /// The low bits of `value`.
    fn wrap(value: u32) -> Self;

    /// The cells themselves if they are bytes, and else nothing.
    fn as_bytes(_: &[Self]) -> &[u8] {
        &[]
    }

    #[inline]
    fn plus(self, amount: u32) -> Self {
        Self::wrap(self.into().wrapping_add(amount))
    }
}

impl Cell for u8 {
    #[inline]
    fn wrap(value: u32) -> Self {
        value as Self
    }

    fn as_bytes(cells: &[Self]) -> &[u8] {
        cells
    }
}

impl Cell for u16 {
    #[inline]
    fn wrap(value: u32) -> Self {
        value as Self
    }
}

impl Cell for u32 {
    #[inline]
    fn wrap(value: u32) -> Self {
        value
    }
}
