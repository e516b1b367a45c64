//! What the checks report, and how repeats of one cause become one finding.

use std::fmt;

use super::Check;
use crate::Address;

/// The most bytes from one pass of an unrolled loop to the next.
const LONGEST_PASS: u16 = 64;
/// The most other readers of an unset byte that a line names.
const NAMED_READERS: usize = 3;

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// It works, at some risk.
    Advice,
    /// A console does something other than what was meant.
    Fault,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Advice => "advice",
            Self::Fault => "fault",
        })
    }
}

/// One cause of trouble in a ROM, as it was first seen. It displays as one line, to which `{:#}`
/// adds the severity.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub check: Check,
    /// Whether it is a fault or advice. Some checks give both.
    pub severity: Severity,
    /// The instruction at fault, or the field of the header.
    pub pc: Address,
    /// The nearest label at or before `pc`, with the distance from it.
    pub symbol: Option<String>,
    /// How many frames had ended.
    pub frame: u64,
    /// What happened.
    pub detail: String,
    /// The other instructions that did the same, in the order of their addresses.
    pub(super) repeats: Vec<Address>,
    /// The byte that was read before it was written, if that is the cause.
    pub(super) unset: Option<Address>,
    /// Where else that byte was read, in other routines.
    pub(super) readers: Vec<String>,
}

impl Finding {
    /// How many instructions it stands for. Those of one routine that break the rule in the same
    /// way and lie close together, as in an unrolled loop, are one finding. In a test's results, so
    /// are all that read one unset byte.
    pub fn count(&self) -> usize {
        1 + self.repeats.len()
    }

    /// Each of those instructions, `pc` first.
    pub(crate) fn places(&self) -> impl Iterator<Item = Address> {
        std::iter::once(self.pc).chain(self.repeats.iter().copied())
    }

    /// Whether the two have one cause, even if they come from different runs.
    pub(crate) fn has_same_cause(&self, other: &Self) -> bool {
        self.unset.is_some() && self.unset == other.unset || self.is_repeated_by(other)
    }

    /// Whether the same code did the same thing.
    pub(super) fn is_repeated_by(&self, other: &Self) -> bool {
        if (self.check, self.severity) != (other.check, other.severity) {
            return false;
        }
        let is_alike = || self.routine() == other.routine() && self.words().eq(other.words());
        self.pc == other.pc || other.places().any(|place| self.is_near(place)) && is_alike()
    }

    /// Adds this to a list, as a repeat if its cause is there. Whatever is allowed must be gone by
    /// then, or to allow one reader of a byte would hide the others.
    pub(crate) fn add_to(self, findings: &mut Vec<Self>) {
        let Some(first) = findings.iter_mut().find(|old| old.has_same_cause(&self)) else {
            return findings.push(self);
        };
        let reader = (!first.is_repeated_by(&self)).then(|| self.symbol.clone());
        let reader = reader.map(|symbol| symbol.unwrap_or_else(|| self.pc.to_string()));
        for reader in reader.iter().chain(&self.readers) {
            if !first.readers.contains(reader) {
                first.readers.push(reader.clone());
            }
        }
        first.count_in(&self);
    }

    pub(super) fn count_in(&mut self, repeat: &Self) {
        for place in repeat.places().filter(|place| *place != self.pc) {
            if let Err(index) = self.repeats.binary_search(&place) {
                self.repeats.insert(index, place);
            }
        }
    }

    /// The detail, and who else did the same.
    pub(crate) fn account(&self) -> String {
        let named = self.readers[..self.readers.len().min(NAMED_READERS)].join(", ");
        match self.readers.len() {
            0 => self.detail.clone(),
            1..=NAMED_READERS => format!("{}; also read at {named}", self.detail),
            _ => format!("{}; also read at {named} and elsewhere", self.detail),
        }
    }

    fn is_near(&self, place: Address) -> bool {
        let next = self.repeats.partition_point(|repeat| *repeat < place);
        let neighbours = self.repeats.iter().skip(next.saturating_sub(1)).take(2);
        neighbours.chain([&self.pc]).any(|ours| {
            // Code may run on from the fixed bank into the one that follows it.
            let banks = ours.bank().zip(place.bank());
            banks.is_none_or(|(one, other)| one == other)
                && ours.offset().abs_diff(place.offset()) <= LONGEST_PASS
        })
    }

    fn routine(&self) -> Option<&str> {
        self.symbol.as_ref()?.split(['.', '+']).next()
    }

    /// The detail without its numbers, which change from one pass to the next.
    fn words(&self) -> impl Iterator<Item = &str> {
        let words = self.detail.split([' ', ',', '+', '(', ')']);
        words.filter(|word| word.starts_with(|c: char| c != '$' && !c.is_ascii_digit()))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at PC {}", self.check, self.pc)?;
        if let Some(symbol) = &self.symbol {
            write!(f, " ({symbol})")?;
        }
        write!(f, ", frame {}: {}", self.frame, self.account())?;
        match (f.alternate(), self.count()) {
            (false, 1) => Ok(()),
            (false, count) => write!(f, " [{count} places]"),
            (true, 1) => write!(f, " [{}]", self.severity),
            (true, count) => write!(f, " [{}, {count} places]", self.severity),
        }
    }
}
