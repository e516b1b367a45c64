//! Choosing a core, and what comes of the choice.

use std::fmt;
use std::str::FromStr;

use brainfox_core::Unmodelled;

use crate::Address;

/// Which core runs a machine. The results are the same on each; only the time differs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoreChoice {
    /// The fast core, which hands over to SameBoy when it meets something that it does not model.
    #[default]
    Auto,
    /// The fast core alone. Where it would hand over, the machine stops with a [`CoreError`].
    Fast,
    /// SameBoy alone.
    SameBoy,
    /// Like `Auto`, but with SameBoy in lockstep. At their first difference the machine stops.
    Both,
}

impl CoreChoice {
    const NAMED: [(&str, Self); 4] = [
        ("auto", Self::Auto),
        ("fast", Self::Fast),
        ("sameboy", Self::SameBoy),
        ("both", Self::Both),
    ];
}

impl FromStr for CoreChoice {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let mut named = Self::NAMED.into_iter();
        let found = named.find(|(name, _)| name.eq_ignore_ascii_case(word));
        (found.map(|(_, choice)| choice))
            .ok_or("the cores are `auto`, `fast`, `sameboy` and `both`")
    }
}

/// Why a machine needs SameBoy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    Unmodelled(Unmodelled),
    Mapper,
    Sound,
    Asked,
}

/// The moment at which the fast core could go no further. It displays as the reason and the place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct HandOver {
    pub(crate) reason: Reason,
    /// The instruction that was running.
    pub pc: Address,
    /// How many frames had ended.
    pub frame: u64,
}

impl fmt::Display for HandOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason {
            Reason::Unmodelled(what) => write!(f, "{what} (PC {}, frame {})", self.pc, self.frame),
            Reason::Mapper => f.write_str("this cartridge's mapper"),
            Reason::Sound => f.write_str("sound"),
            Reason::Asked => f.write_str("the core that was asked for"),
        }
    }
}

/// Why a machine has stopped for good. Its frames go on, but nothing happens in them.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CoreError {
    /// It would have handed over, but only the fast core was chosen.
    #[error("{0} needs SameBoy, and only the fast core was chosen")]
    FastOnly(HandOver),
    /// It would have handed over, but the `sameboy` feature is off.
    #[error("{0} needs SameBoy, which this build lacks; build with the `sameboy` feature")]
    NoSameBoy(HandOver),
    /// In lockstep, the fast core did not do what SameBoy did. That is a fault in the harness.
    #[error("the cores differ at PC {pc}, frame {frame}: {difference}")]
    #[non_exhaustive]
    Differ {
        /// The instruction that ran last.
        pc: Address,
        /// How many frames had ended.
        frame: u64,
        /// What differs, and what each core has.
        difference: String,
    },
}
