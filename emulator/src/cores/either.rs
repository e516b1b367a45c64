//! Whichever core a machine is on. Hooks get the core itself, so nothing here is in a hot path.

use std::sync::Arc;

use super::fast::Fast;
#[cfg(feature = "sameboy")]
use super::sameboy::SameBoy;
use super::{BreakpointTable, Bus, Core, CpuState, Hooks, Locks, PpuState, Reason, Setup};
use crate::Screen;
use crate::hardware::time::Time;
use crate::hardware::{Banks, Memory, Registers, Rtc};

#[derive(Clone)]
pub(crate) enum Either {
    Fast(Fast),
    #[cfg(feature = "sameboy")]
    SameBoy(SameBoy),
}

macro_rules! either {
    ($self:expr, |$core:ident| $call:expr) => {
        match $self {
            Either::Fast($core) => $call,
            #[cfg(feature = "sameboy")]
            Either::SameBoy($core) => $call,
        }
    };
}

/// Writes methods that pass the call on to the core.
macro_rules! pass_on {
    ($(fn $name:ident(&self $(, $argument:ident: $kind:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $kind),*) $(-> $result)? {
            either!(self, |core| core.$name($($argument),*))
        }
    )*};
    ($(fn $name:ident(&mut self $(, $argument:ident: $kind:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&mut self, $($argument: $kind),*) $(-> $result)? {
            either!(self, |core| core.$name($($argument),*))
        }
    )*};
}

impl Bus for Either {
    pass_on! {
        fn registers(&self) -> Registers;
        fn step_start(&self) -> u64;
        fn cpu(&self) -> CpuState;
        fn banks(&self) -> Banks;
        fn ppu(&self) -> PpuState;
        fn locks(&self) -> Locks;
        fn io(&self, address: u16) -> u8;
        fn read(&self, address: u16) -> u8;
        fn size(&self, memory: Memory) -> usize;
        fn byte(&self, memory: Memory, index: usize) -> u8;
        fn copy(&self, memory: Memory, start: usize, bytes: &mut [u8]);
    }
}

impl Core for Either {
    pass_on! {
        fn run(&mut self, hooks: &impl Hooks, limit: Time) -> Time;
        fn step(&mut self, hooks: &impl Hooks, limit: Time) -> Time;
        fn settle(&mut self, hooks: &impl Hooks);
        fn reset(&mut self);
        fn boot(&mut self);
        fn set_breakpoints(&mut self, table: Option<Arc<BreakpointTable>>);
        fn set_keys(&mut self, mask: u8);
        fn write(&mut self, address: u16, value: u8);
        fn store(&mut self, memory: Memory, start: usize, bytes: &[u8]);
        fn clock_serial(&mut self, bit: bool);
        fn set_cpu(&mut self, registers: Registers, ime: bool, halted: bool);
        fn set_rtc(&mut self, rtc: Rtc);
    }
    pass_on! {
        fn rtc(&self) -> Rtc;
        fn sram(&self) -> &[u8];
        fn draw(&self, screen: &mut Screen);
    }
}

impl Either {
    /// SameBoy if that is wanted and built in, and otherwise the fast core.
    pub(crate) fn new(setup: &Setup, wants_sameboy: bool) -> Self {
        match wants_sameboy {
            #[cfg(feature = "sameboy")]
            true => Self::SameBoy(SameBoy::new(setup)),
            _ => Self::Fast(Fast::new(setup)),
        }
    }

    pub(crate) fn fast(&self) -> Option<&Fast> {
        match self {
            Self::Fast(core) => Some(core),
            #[cfg(feature = "sameboy")]
            Self::SameBoy(_) => None,
        }
    }

    /// Why the fast core has stopped for good, if it has.
    #[inline]
    pub(crate) fn limit(&self) -> Option<Reason> {
        self.fast()?.limit()
    }

    /// Has the mixer's level sampled from now on. The fast core has none.
    pub(crate) fn start_sound(&mut self, sample_rate: u32) {
        match (self, sample_rate) {
            (Self::Fast(_), _) => {}
            #[cfg(feature = "sameboy")]
            (Self::SameBoy(core), _) => core.start_sound(sample_rate),
        }
    }

    /// The left and right levels that have been sampled since the last call.
    pub(crate) fn take_levels(&mut self) -> Vec<[i16; 2]> {
        match self {
            Self::Fast(_) => Vec::new(),
            #[cfg(feature = "sameboy")]
            Self::SameBoy(core) => core.take_levels(),
        }
    }
}
