//! The findings of one machine.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Check, Finding, Severity};
use crate::Address;

/// A crashed program breaks rules everywhere, and only the first findings say anything.
const MAX_FINDINGS_PER_CHECK: u16 = 100;
const MAX_PLACES_PER_CHECK: u16 = 5000;

/// Clones share it until one of them finds something new.
#[derive(Clone, Default)]
pub(super) struct Log(Arc<Entries>);

#[derive(Clone, Default)]
struct Entries {
    findings: Vec<Finding>,
    places: HashSet<(Check, Severity, Address)>,
    /// Advice has a share of its own, so that it cannot crowd out a fault.
    tallies: [[Tally; Check::ALL.len()]; 2],
}

#[derive(Clone, Copy, Default)]
struct Tally {
    findings: u16,
    places: u16,
}

impl Log {
    pub(super) fn findings(&self) -> &[Finding] {
        &self.0.findings
    }

    /// Whether such a finding would say something new.
    pub(super) fn wants(&self, check: Check, severity: Severity, pc: Address) -> bool {
        let tally = self.0.tallies[severity as usize][check as usize];
        let has = |severity| self.0.places.contains(&(check, severity, pc));
        tally.findings < MAX_FINDINGS_PER_CHECK
            && tally.places < MAX_PLACES_PER_CHECK
            && !has(severity)
            && !has(Severity::Fault)
    }

    pub(super) fn add(&mut self, finding: Finding) {
        let entries = Arc::make_mut(&mut self.0);
        let (check, severity) = (finding.check, finding.severity);
        entries.places.insert((check, severity, finding.pc));
        let tally = &mut entries.tallies[severity as usize][check as usize];
        tally.places += 1;
        match (entries.findings.iter_mut()).find(|old| old.is_repeated_by(&finding)) {
            Some(first) => first.count_in(&finding),
            None => {
                tally.findings += 1;
                entries.findings.push(finding);
            }
        }
    }
}
