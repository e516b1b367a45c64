//! GB Studio's variables. They are words in one array, and from its version 3 on a build lists
//! their indexes in lines such as `VAR_SCORE = 3`.

use std::path::{Path, PathBuf};

use super::load::Skipped;
use super::{Rank, Symbols};
use crate::Error;

const ARRAY: &str = "_script_memory";
pub(super) const PREFIX: &str = "VAR_";
/// The project's constants follow this one, and may have any name.
const COUNT: &str = "MAX_GLOBAL_VARS";

/// From the ROM's folder: where an export leaves the list, where ejecting the build does, and where
/// it is when that has been built with `make`.
const PLACES: [&str; 3] = [
    "globals.i",
    "../src/include/data/game_globals.i",
    "../../include/data/game_globals.i",
];

/// What GB Studio calls a variable that its user has called `name`.
pub(super) fn spelling(name: &str) -> String {
    format!("{PREFIX}{}", name.to_ascii_uppercase())
}

pub(super) fn variables_near(file: &Path, symbols: &Symbols) -> Option<PathBuf> {
    symbols.address(ARRAY)?;
    let mut paths = PLACES.iter().map(|place| file.with_file_name(place));
    paths.find(|path| path.is_file())
}

pub(super) fn is_variables(text: &str) -> bool {
    let mut names = text.lines().filter_map(|line| Some(assignment(line)?.0));
    names.any(|name| name.starts_with(PREFIX) || name == COUNT)
}

pub(super) fn read(text: &str, symbols: &mut Symbols) -> Result<Skipped, Error> {
    let array = symbols.address(ARRAY).ok_or_else(|| {
        Error::Unusable(format!(
            "GB Studio's variables lie in `{ARRAY}`, so they need the game's .noi file as well"
        ))
    })?;
    let mut in_variables = true;
    Ok(Skipped::reading(text, |line| {
        if line.starts_with(';') {
            return Ok(());
        }
        let (name, value) = assignment(line).ok_or("is not like `VAR_SCORE = 3`")?;
        in_variables &= name != COUNT;
        if in_variables && name.starts_with(PREFIX) {
            let distance = u16::try_from(2 * i64::from(value)).map_err(|_| "has a bad index")?;
            symbols.add_label(name, array.wrapping_add(distance), Rank::Variable);
        } else {
            // As a variable would hold it.
            symbols.add_constant(name, (value as u16).into());
        }
        Ok(())
    }))
}

fn assignment(line: &str) -> Option<(&str, i32)> {
    let (name, value) = line.split(';').next()?.split_once('=')?;
    let name = name.trim();
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_name.then_some((name, value.trim().parse().ok()?))
}
