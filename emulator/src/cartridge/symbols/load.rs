//! Finds symbol files, tells their kinds apart, and says what could not be used.

use std::path::Path;

use super::{Symbols, gb_studio, sdcc, sym};
use crate::{Error, files};

/// How much of a bad line is quoted.
const QUOTED_CHARACTERS: usize = 40;

/// The lines of one file that could not be used.
#[derive(Debug, Default)]
pub(super) struct Skipped {
    /// Its number, and what is wrong with it.
    first: Option<(usize, String)>,
    count: usize,
}

impl Skipped {
    /// Gives `read` each line that is not blank, and notes those that it refuses.
    pub(super) fn reading<'a>(
        text: &'a str,
        mut read: impl FnMut(&'a str) -> Result<(), &'static str>,
    ) -> Self {
        let mut skipped = Self::default();
        for (line, number) in text.lines().map(str::trim_ascii).zip(1..) {
            if !line.is_empty()
                && let Err(problem) = read(line)
            {
                let quoted: String = line.chars().take(QUOTED_CHARACTERS).collect();
                let first = || (number, format!("{quoted:?} {problem}"));
                skipped.first.get_or_insert_with(first);
                skipped.count += 1;
            }
        }
        skipped
    }

    fn warning(&self) -> Option<String> {
        let (line, reason) = self.first.as_ref()?;
        let others = match self.count - 1 {
            0 => String::new(),
            1 => ", and 1 more line is not understood".into(),
            more => format!(", and {more} more lines are not understood"),
        };
        Some(format!("line {line}: {reason}{others}; the rest is used"))
    }
}

impl Symbols {
    /// Reads a `.sym` or a `.noi` file, as [`Symbols::parse`] does, and GB Studio's variables if
    /// its build has left their names there.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (mut symbols, path) = (Self::default(), path.as_ref());
        symbols.add_file(path, &files::read_text(path)?)?;
        symbols.add_variables_near(path);
        Ok(symbols)
    }

    /// Parses the text of a `.sym` or a `.noi` file. Lines that make no sense are left out, with a
    /// [warning](Symbols::warnings). It is an error only if there is nothing else.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut symbols = Self::default();
        let warning = symbols.add_text(text)?;
        symbols.warnings.extend(warning);
        Ok(symbols)
    }

    /// The symbols in a file that a user has named. GB Studio's variables are added to these, and
    /// any other file replaces them.
    pub(crate) fn replaced_by(&self, path: &Path) -> Result<Self, Error> {
        let text = files::read_text(path)?;
        let is_variables = gb_studio::is_variables(&text);
        let mut symbols = match is_variables {
            true => self.clone(),
            false => Self::default(),
        };
        symbols.add_file(path, &text)?;
        if symbols.is_empty() {
            return Err(Error::Unusable("there are no symbols in it".into()).in_file(path));
        } else if !is_variables {
            symbols.add_variables_near(path);
        }
        Ok(symbols)
    }

    /// Whatever symbols lie beside a ROM. No fault in them is more than a warning.
    pub(crate) fn beside(rom: &Path) -> Self {
        let mut symbols = Self::default();
        let mut has_noi = false;
        for extensions in [["noi", "NOI"], ["sym", "SYM"]] {
            let paths = extensions.map(|extension| rom.with_extension(extension));
            if let Some(path) = paths.iter().find(|path| path.is_file()) {
                // What GBDK makes of a `.noi` has its names cut short, and lacks the high banks.
                symbols.try_file(path, |text| !(has_noi && sdcc::made_sym(text)));
                has_noi = !symbols.is_empty();
            }
        }
        symbols.add_variables_near(rom);
        symbols
    }

    fn add_variables_near(&mut self, file: &Path) {
        if let Some(path) = gb_studio::variables_near(file, self) {
            self.try_file(&path, gb_studio::is_variables);
        }
    }

    /// Adds a file that nobody asked for.
    fn try_file(&mut self, path: &Path, is_wanted: impl Fn(&str) -> bool) {
        let result = match files::read_text(path) {
            Ok(text) if is_wanted(&text) => self.add_file(path, &text),
            Ok(_) => Ok(()),
            Err(error) => Err(error.into()),
        };
        (self.warnings).extend(result.err().map(|error| error.to_string()));
    }

    fn add_file(&mut self, path: &Path, text: &str) -> Result<(), Error> {
        let warning = self.add_text(text).map_err(|error| error.in_file(path))?;
        let warning = warning.map(|warning| format!("{}: {warning}", path.display()));
        self.warnings.extend(warning);
        Ok(())
    }

    /// Returns the warning, if there is one.
    fn add_text(&mut self, text: &str) -> Result<Option<String>, Error> {
        let skipped = if sdcc::is_listing(text) {
            return Err(Error::Unusable(
                "this is the assembler's listing, which `lcc -Wa-l` leaves, and it has no final \
                 addresses; `lcc -Wl-j` writes a .noi file that has"
                    .into(),
            ));
        } else if let Some(remedy) = instead_of_map(text) {
            return Err(Error::Unusable(format!(
                "this is the linker's map, not a symbol file; {remedy}"
            )));
        } else if sdcc::is_noi(text) {
            sdcc::read_noi(text, self)
        } else if gb_studio::is_variables(text) {
            gb_studio::read(text, self)?
        } else {
            sym::read(text, self)
        };
        match skipped.first {
            Some((line, reason)) if self.is_empty() => Err(Error::Symbols { line, reason }),
            _ => Ok(skipped.warning()),
        }
    }
}

/// How to get symbols, if this is a linker's map. Some lines of SDCC's would pass for symbols.
fn instead_of_map(text: &str) -> Option<&'static str> {
    let starts_with = |start| text.trim_start().starts_with(start);
    if starts_with("ASxxxx Linker") {
        Some("`lcc -Wl-j` writes a .noi file")
    } else if starts_with("SUMMARY:") || starts_with("ROM0 bank #0") {
        Some("`rgblink -n` writes a .sym file")
    } else {
        None
    }
}
