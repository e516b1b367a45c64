//! Which findings a user has chosen not to hear of.

use std::fmt;
use std::ops::RangeInclusive;

use super::{Check, Finding, Severity};
use crate::{Address, Symbols};

/// A kind of finding to ignore. It displays as the name that scripts `allow` it by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Allow {
    /// Everything that is not a fault.
    Advice,
    /// Everything that one check finds.
    Check(Check),
}

impl Allow {
    /// Each that has a name.
    pub fn all() -> impl Iterator<Item = Self> {
        std::iter::once(Self::Advice).chain(Check::ALL.iter().copied().map(Self::Check))
    }

    /// `advice`, or the name of the check.
    pub fn name(self) -> &'static str {
        match self {
            Self::Advice => "advice",
            Self::Check(check) => check.name(),
        }
    }

    /// Whether the finding is of this kind.
    pub fn covers(self, finding: &Finding) -> bool {
        match self {
            Self::Advice => finding.severity == Severity::Advice,
            Self::Check(check) => finding.check == check,
        }
    }
}

impl fmt::Display for Allow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The code that an allowance holds for.
#[derive(Debug, Clone)]
pub(crate) enum Scope {
    Everywhere,
    /// The routine that begins at this address, up to the next label that is not local.
    Routine(Address),
    /// With no bank, in every bank.
    Bytes(Option<u16>, RangeInclusive<u16>),
}

impl Scope {
    fn holds(&self, place: Address, symbols: &Symbols) -> bool {
        match self {
            Self::Everywhere => true,
            Self::Routine(start) => {
                let routine = symbols.routine_at(place);
                routine.and_then(|name| symbols.address(name)) == Some(*start)
            }
            Self::Bytes(bank, offsets) => {
                offsets.contains(&place.offset()) && (bank.is_none() || *bank == place.bank())
            }
        }
    }
}

/// A kind of finding to ignore, and where.
#[derive(Debug, Clone)]
pub(crate) struct Allowance {
    pub(crate) kind: Allow,
    pub(crate) scope: Scope,
}

impl Allowance {
    /// A finding's repeats go with it, so the address that its line shows is enough.
    pub(crate) fn covers(&self, finding: &Finding, symbols: &Symbols) -> bool {
        self.kind.covers(finding) && (finding.places()).any(|at| self.scope.holds(at, symbols))
    }
}
