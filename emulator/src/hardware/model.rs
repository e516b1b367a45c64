//! The kinds of console.

use std::fmt;
use std::str::FromStr;

/// A kind of console.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The original Game Boy.
    Dmg,
    /// The Game Boy Color.
    Cgb,
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dmg => "dmg",
            Self::Cgb => "cgb",
        })
    }
}

impl FromStr for Model {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_ascii_lowercase().as_str() {
            "dmg" => Ok(Self::Dmg),
            "cgb" => Ok(Self::Cgb),
            _ => Err("the models are `dmg` and `cgb`"),
        }
    }
}
