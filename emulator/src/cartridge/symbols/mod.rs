//! The names in a ROM. This file keeps and looks them up; the others read what each toolchain
//! writes.

mod gb_studio;
mod load;
mod sdcc;
mod sym;

use std::collections::BTreeMap;

use crate::Address;
use crate::hardware::{Area, io};

/// The labels and exported constants of a ROM.
///
/// A name from C may be given without the underscore that the compiler puts before it, and a
/// variable of GB Studio without its `VAR_`, in any case.
#[derive(Debug, Clone, Default)]
pub struct Symbols {
    labels: BTreeMap<String, Address>,
    constants: BTreeMap<String, u32>,
    /// What each address is called. One with no bank is so called in every bank.
    names: BTreeMap<Address, Name>,
    warnings: Vec<String>,
}

#[derive(Debug, Clone)]
struct Name {
    text: String,
    rank: Rank,
}

/// Of several labels at one address, the first of the highest rank names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// It starts no routine: `Main.loop`.
    Local,
    /// A library's own name for a routine, which may have a public one too.
    Internal,
    Global,
    /// An element of an array, whose first has the array's name too.
    Variable,
}

impl Symbols {
    /// Where a label is. A local label goes by its full name: `Main.loop`.
    pub fn address(&self, label: &str) -> Option<Address> {
        self.labels.get(self.spelling(label)?).copied()
    }

    /// The value of an exported numeric constant.
    pub fn constant(&self, name: &str) -> Option<u32> {
        self.constants.get(self.spelling(name)?).copied()
    }

    /// Names an address by the nearest label at or before it: `Main.loop+3`.
    pub fn describe(&self, address: Address) -> Option<String> {
        let (start, name) = self.at_or_before(address, Rank::Local)?;
        Some(match address.offset() - start.offset() {
            0 => name.to_owned(),
            distance => format!("{name}+{distance}"),
        })
    }

    /// What could not be used, in one line for each file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every label and constant, both as its file spells it and without what may be left out.
    pub(crate) fn all_names(&self) -> impl Iterator<Item = &str> {
        let names = self.labels.keys().chain(self.constants.keys());
        names.flat_map(|name| {
            let short = name.strip_prefix('_');
            let short = short.or_else(|| name.strip_prefix(gb_studio::PREFIX));
            short.into_iter().chain([name.as_str()])
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.labels.is_empty() && self.constants.is_empty()
    }

    /// The nearest non-local label at or before an address.
    pub(crate) fn routine_at(&self, address: Address) -> Option<&str> {
        Some(self.at_or_before(address, Rank::Internal)?.1)
    }

    /// Each address that has a non-local label, with its name.
    pub(crate) fn globals(&self) -> impl Iterator<Item = (Address, &str)> {
        let globals = (self.names.iter()).filter(|(_, name)| name.rank > Rank::Local);
        globals.map(|(address, name)| (*address, name.text.as_str()))
    }

    pub(crate) fn is_labelled(&self, address: Address) -> bool {
        self.names.contains_key(&address) || self.names.contains_key(&address.offset().into())
    }

    /// Of several labels with one name, the name means the first.
    fn add_label(&mut self, name: &str, address: Address, rank: Rank) {
        self.labels.entry(name.into()).or_insert(address);
        let outranks = |old: &Name| rank > old.rank || rank == Rank::Local && old.rank == rank;
        if self.names.get(&address).is_none_or(outranks) {
            let text = name.into();
            self.names.insert(address, Name { text, rank });
        }
    }

    fn add_constant(&mut self, name: &str, value: u32) {
        self.constants.entry(name.into()).or_insert(value);
    }

    /// The symbol that `name` means, as its file spells it.
    fn spelling(&self, name: &str) -> Option<&str> {
        let known = |name: &str| {
            let label = self.labels.get_key_value(name).map(|(name, _)| name);
            label.or_else(|| Some(self.constants.get_key_value(name)?.0))
        };
        // A number is no name, whatever ends in it.
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let otherwise = || known(&format!("_{name}")).or_else(|| known(&gb_studio::spelling(name)));
        let found = known(name).or_else(|| is_name.then(otherwise)?);
        found.map(String::as_str)
    }

    /// The nearest label of at least that rank, from `address` back to the start of its bank.
    fn at_or_before(&self, address: Address, rank: Rank) -> Option<(Address, &str)> {
        let back_from = |end: Address, area: Area| {
            let earlier = self.names.range(..=end).rev();
            earlier
                .take_while(|(start, _)| {
                    start.bank() == end.bank() && Area::of(start.offset()) == area
                })
                .find(|(_, name)| name.rank >= rank)
        };
        let (area, in_any_bank) = (Area::of(address.offset()), address.offset().into());
        let nearest = [back_from(in_any_bank, area), back_from(address, area)];
        let nearest = (nearest.into_iter().flatten()).max_by_key(|(start, _)| start.offset());
        // Without banks, a routine or a buffer may begin in the fixed half and run on.
        let (start, name) = nearest.or_else(|| match (area, address.bank()) {
            (Area::Romx, Some(1)) => back_from((io::ROMX - 1).into(), Area::Rom0),
            (Area::Wramx, Some(1)) => back_from((io::WRAMX - 1).into(), Area::Wram0),
            _ => None,
        })?;
        Some((*start, &name.text))
    }
}
