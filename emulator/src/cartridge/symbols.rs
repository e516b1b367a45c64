//! Symbol files, as `rgblink -n` and other Game Boy linkers write them.

use std::collections::BTreeMap;
use std::path::Path;

use crate::hardware::Area;
use crate::{Address, Error, files};

/// How much of a bad line an error quotes.
const QUOTED_CHARACTERS: usize = 40;

/// The labels and exported constants of a ROM.
#[derive(Debug, Clone, Default)]
pub struct Symbols {
    labels: BTreeMap<String, Address>,
    constants: BTreeMap<String, u32>,
    /// The names at each address, in the order of the file.
    names: BTreeMap<Address, Vec<String>>,
}

impl Symbols {
    /// Reads a `.sym` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::parse(&files::read_text(path)?).map_err(|error| error.in_file(path))
    }

    /// Parses the text of a `.sym` file: `BANK:ADDRESS Label` or `VALUE CONSTANT`, in hex.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut symbols = Self::default();
        // WLA-DX divides its files into sections, most of which hold no symbols.
        let mut in_symbols = true;
        for (index, line) in text.lines().enumerate() {
            let line = line.split(';').next().unwrap_or_default().trim();
            if line.starts_with('[') && line.ends_with(']') {
                in_symbols = matches!(line, "[labels]" | "[definitions]");
            } else if in_symbols && !line.is_empty() {
                symbols.add(line).map_err(|problem| {
                    let quoted: String = line.chars().take(QUOTED_CHARACTERS).collect();
                    Error::Symbols {
                        line: index + 1,
                        reason: format!("{quoted:?} {problem}"),
                    }
                })?;
            }
        }
        Ok(symbols)
    }

    fn add(&mut self, line: &str) -> Result<(), &'static str> {
        let mut words = line.split_whitespace();
        let (Some(place), Some(name)) = (words.next(), words.next()) else {
            return Err("has no name");
        };
        let Some((bank, offset)) = place.split_once(':') else {
            let value = u32::from_str_radix(place, 16).map_err(|_| "has no address")?;
            self.constants.entry(name.into()).or_insert(value);
            return Ok(());
        };
        if bank.eq_ignore_ascii_case("boot") {
            return Ok(());
        }
        let address = Address::new(
            u16::from_str_radix(bank, 16).map_err(|_| "has a bad bank")?,
            u16::from_str_radix(offset, 16).map_err(|_| "has a bad address")?,
        );
        self.labels.entry(name.into()).or_insert(address);
        self.names.entry(address).or_default().push(name.into());
        Ok(())
    }

    /// Where a label is. A local label goes by its full name: `Main.loop`.
    pub fn address(&self, label: &str) -> Option<Address> {
        self.labels.get(label).copied()
    }

    /// The value of an exported numeric constant.
    pub fn constant(&self, name: &str) -> Option<u32> {
        self.constants.get(name).copied()
    }

    /// Names an address by the nearest label at or before it: `Main.loop+3`.
    pub fn describe(&self, address: Address) -> Option<String> {
        let (start, names) = self.at_or_before(address).next()?;
        let name = global(names).or(names.last().map(String::as_str))?;
        Some(match address.offset() - start.offset() {
            0 => name.to_owned(),
            distance => format!("{name}+{distance}"),
        })
    }

    /// The names of all labels and constants.
    pub(crate) fn all_names(&self) -> impl Iterator<Item = &str> {
        (self.labels.keys().chain(self.constants.keys())).map(String::as_str)
    }

    /// The nearest non-local label at or before an address.
    pub(crate) fn routine_at(&self, address: Address) -> Option<&str> {
        self.at_or_before(address)
            .find_map(|(_, names)| global(names))
    }

    /// Each address that has a non-local label, with the first such name.
    pub(crate) fn globals(&self) -> impl Iterator<Item = (Address, &str)> {
        (self.names.iter()).filter_map(|(address, names)| Some((*address, global(names)?)))
    }

    pub(crate) fn is_labelled(&self, address: Address) -> bool {
        self.names.contains_key(&address)
    }

    /// The labelled addresses from `address` back to the start of its bank.
    fn at_or_before(&self, address: Address) -> impl Iterator<Item = (Address, &[String])> {
        // Without banks, a routine or a buffer may begin in the fixed half and run on.
        let fixed_half = match (Area::of(address.offset()), address.bank()) {
            (Area::Romx, Some(1)) => Some(Area::Rom0),
            (Area::Wramx, Some(1)) => Some(Area::Wram0),
            _ => None,
        };
        let back_from = |end: Address, area: Area| {
            let earlier = self.names.range(..=end).rev();
            earlier.take_while(move |(start, _)| {
                start.bank() == end.bank() && Area::of(start.offset()) == area
            })
        };
        let in_fixed_half = fixed_half.map(|area| back_from(address.offset().into(), area));
        back_from(address, Area::of(address.offset()))
            .chain(in_fixed_half.into_iter().flatten())
            .map(|(start, names)| (*start, names.as_slice()))
    }
}

/// The first name that is not a local label's.
fn global(names: &[String]) -> Option<&str> {
    (names.iter().map(String::as_str)).find(|name| !name.contains('.'))
}
