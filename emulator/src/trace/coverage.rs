//! Which routines ran.
//!
//! A symbol file does not say which labels are code. A non-local label is taken for a routine if:
//!
//! 1. it ran;
//! 2. a routine can jump to it, call it or run on into it; or
//! 3. it was never read as data, and every path from it is well-formed code that ends or runs on
//!    into a routine. This finds routines that are only reached through a table, and dead ones.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::Trace;
use crate::hardware::opcodes;
use crate::{Address, Symbols};

/// More `nop`s in a row than this are taken for zeros in a table.
const MAX_NOPS: usize = 8;

/// The routines of a ROM, by whether their first instruction ran. It displays as a summary and a
/// list of those that did not.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Coverage {
    /// In order of address. Names at the same address count once.
    pub run: Vec<String>,
    /// Likewise.
    pub never_run: Vec<String>,
}

impl Coverage {
    pub(super) fn new(trace: &Trace) -> Self {
        let in_a_bank = |at: Address| Address::new(at.bank().unwrap_or(0), at.offset());
        let globals = trace.rom.symbols().globals();
        let labels: BTreeMap<_, _> = globals.map(|(at, name)| (in_a_bank(at), name)).collect();
        let ran = |label: &Address| trace.tally(*label).m_cycles > 0;
        let walks: BTreeMap<Address, Walk> = (labels.keys())
            .map(|&label| (label, Walk::from(label, trace, &labels)))
            .collect();

        let mut routines = BTreeSet::new();
        let add = |routines: &mut BTreeSet<Address>, label: Address| {
            let mut pending = vec![label];
            while let Some(label) = pending.pop() {
                if routines.insert(label) {
                    pending.extend(&walks[&label].reaches);
                }
            }
        };
        let may_be_code =
            |label, walk: &Walk| walk.is_well_formed && !trace.tally(label).read_as_data;
        for (&label, walk) in &walks {
            if ran(&label) || may_be_code(label, walk) && walk.ends {
                add(&mut routines, label);
            }
        }
        // Backwards, because one entry point may run on into another, and that into a routine.
        for (&label, walk) in walks.iter().rev() {
            let leads_in = walk.runs_into.is_some_and(|next| routines.contains(&next));
            if may_be_code(label, walk) && leads_in {
                add(&mut routines, label);
            }
        }

        let (run, never_run): (Vec<_>, Vec<_>) = routines.into_iter().partition(ran);
        let names = |routines: Vec<Address>| routines.iter().map(|at| labels[at].into()).collect();
        Self {
            run: names(run),
            never_run: names(never_run),
        }
    }

    /// The share of routines that ran, from 0 to 100.
    pub fn percent(&self) -> f64 {
        100.0 * self.run.len() as f64 / (self.run.len() + self.never_run.len()).max(1) as f64
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (run, total) = (self.run.len(), self.run.len() + self.never_run.len());
        if total == 0 {
            return f.write_str(
                "no routines are known: coverage needs a .sym or .noi file beside the ROM",
            );
        }
        write!(f, "{run} of {total} routines ran ({:.1}%)", self.percent())?;
        (self.never_run.iter()).try_for_each(|name| write!(f, "\n  never run: {name}"))
    }
}

/// What following every path from a label finds, as far as the next label.
struct Walk {
    /// The labels in ROM that control passes to.
    reaches: Vec<Address>,
    /// The next label, if the code runs on into it and is not just text or pointers.
    runs_into: Option<Address>,
    is_well_formed: bool,
    /// Whether some path ends in a return or a jump, as data that runs into the next label does not.
    ends: bool,
}

impl Walk {
    fn from(label: Address, trace: &Trace, labels: &BTreeMap<Address, &str>) -> Self {
        let rom = trace.rom.bytes();
        let mut walk = Self {
            reaches: Vec::new(),
            runs_into: None,
            is_well_formed: true,
            ends: false,
        };
        let Some(start) = label.rom_index() else {
            return walk;
        };
        let mut later = labels.range(label..).skip(1);
        let end = later.find_map(|(next, _)| next.rom_index());
        let body = start..end.unwrap_or(rom.len()).min(rom.len());

        let mut seen = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(index) = pending.pop() {
            if !body.contains(&index) || !seen.insert(index) {
                continue;
            }
            let byte = |distance: usize| rom.get(index + distance).copied().unwrap_or(0xFF);
            let (here, opcode) = (Address::in_rom(index), byte(0));
            if opcodes::is_illegal(opcode) || (0..=MAX_NOPS).all(|distance| byte(distance) == 0) {
                walk.is_well_formed = false;
                continue;
            }
            let flow = opcodes::flow(here.offset(), opcode, [byte(1), byte(2)]);
            walk.ends |= !flow.continues && opcode != opcodes::RST_38;

            // From the fixed bank, only a ROM with one other bank tells where a jump lands.
            let target = (flow.target.filter(|_| opcode != opcodes::RST_38))
                .map(|offset| Address::new(here.bank().unwrap_or(1), offset))
                .filter(|to| to.bank().is_none() || here.bank().is_some() || rom.len() <= 0x8000);
            if let Some(target) = target
                && let Some(target_index) = target.rom_index()
            {
                if body.contains(&target_index) {
                    pending.push(target_index);
                } else if labels.contains_key(&target) {
                    walk.reaches.push(target);
                } else {
                    walk.is_well_formed &= trace.rom.symbols().is_labelled(target);
                }
            }

            let next = index + usize::from(flow.length);
            if !flow.continues {
                continue;
            } else if next < body.end {
                pending.push(next);
            } else if next > body.end {
                walk.is_well_formed = false;
            } else if end.is_some() {
                let next = Address::in_rom(next);
                let is_data = is_text_or_pointers(&rom[body.clone()], trace.rom.symbols());
                walk.runs_into = (!is_data).then_some(next);
                // What follows a call may be its arguments, or another section.
                walk.reaches
                    .extend((!opcodes::is_call(opcode)).then_some(next));
            }
        }
        walk.reaches.retain(|target| labels.contains_key(target));
        walk
    }
}

/// These two kinds of data often decode as harmless instructions.
fn is_text_or_pointers(bytes: &[u8], symbols: &Symbols) -> bool {
    let is_text = |byte: &u8| matches!(byte, 0 | b'\n' | b' '..=b'~');
    let is_pointer = |pair: &[u8]| match *pair {
        [low, high] => symbols.is_labelled(Address::new(1, u16::from_le_bytes([low, high]))),
        _ => false,
    };
    bytes.iter().all(is_text) || bytes.chunks(2).all(is_pointer)
}
