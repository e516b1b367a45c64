//! M-cycles by routine.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use super::{Trace, split};

/// Routines that took less than this share of the time are shown as one line.
const SMALLEST_SHARE: f64 = 0.0005;

/// The M-cycles spent in each routine itself, not in what it calls. It displays as a table.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Profile {
    /// Names and M-cycles, the costliest first. Local labels count towards their routine, and code
    /// before any label towards its 256-byte page. `(halted)` and `(interrupt entry)` are the time
    /// in which no instruction ran.
    pub routines: Vec<(String, u64)>,
}

impl Profile {
    pub(super) fn new(trace: &Trace) -> Self {
        let mut totals = BTreeMap::from([
            ("(halted)".to_owned(), trace.halted),
            ("(interrupt entry)".to_owned(), trace.dispatching),
        ]);
        for (address, tally) in trace.tallies().filter(|(_, tally)| tally.m_cycles > 0) {
            let routine = trace.rom.symbols().routine_at(address);
            let name = routine.map_or_else(|| split(address).0.to_string(), str::to_owned);
            *totals.entry(name).or_default() += tally.m_cycles;
        }
        let mut routines: Vec<_> = totals.into_iter().filter(|(_, total)| *total > 0).collect();
        routines.sort_by_key(|(_, m_cycles)| Reverse(*m_cycles));
        Self { routines }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total: u64 = self.routines.iter().map(|(_, m_cycles)| m_cycles).sum();
        let share = |m_cycles: u64| m_cycles as f64 / total.max(1) as f64;
        write!(f, "{:>14}  {:>6}  routine", "M-cycles", "share")?;
        let mut row = |name: &str, m_cycles: u64| {
            let percent = 100.0 * share(m_cycles);
            write!(f, "\n{m_cycles:>14}  {percent:>5.1}%  {name}")
        };
        let is_shown = |(_, m_cycles): &(_, u64)| share(*m_cycles) >= SMALLEST_SHARE;
        let (shown, rest) = (self.routines).split_at(self.routines.partition_point(is_shown));
        for (name, m_cycles) in shown {
            row(name, *m_cycles)?;
        }
        if !rest.is_empty() {
            let m_cycles = rest.iter().map(|(_, m_cycles)| m_cycles).sum();
            row(&format!("({} more)", rest.len()), m_cycles)?;
        }
        row("(total)", total)
    }
}
