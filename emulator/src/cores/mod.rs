//! The emulator cores, behind the one interface that the checks, the trace and the machine use.

/// Implements [`Bus`] by passing every call on.
macro_rules! delegate_bus {
    ($type:ty, |$owner:ident| $bus:expr) => {
        impl Bus for $type {
            delegate_bus!(@methods |$owner| $bus,
                registers() -> Registers; step_start() -> u64; cpu() -> CpuState; banks() -> Banks;
                ppu() -> PpuState; locks() -> Locks; io(address: u16) -> u8; read(address: u16) -> u8;
                size(memory: Memory) -> usize; byte(memory: Memory, index: usize) -> u8;
                copy(memory: Memory, start: usize, bytes: &mut [u8]) -> ();
            );
        }
    };
    (@methods |$owner:ident| $bus:expr, $($name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $kind),*) -> $result {
            let $owner = self;
            $bus.$name($($argument),*)
        }
    )*};
}

mod choice;
mod either;
mod fast;
mod interface;
#[cfg(feature = "sameboy")]
mod sameboy;

pub(crate) use self::choice::Reason;
pub use self::choice::{CoreChoice, CoreError, HandOver};
pub(crate) use self::either::Either;
pub(crate) use self::interface::{
    BreakpointTable, Bus, Core, CpuState, Hooks, KnownPlaces, Locks, PpuState, Setup,
};
