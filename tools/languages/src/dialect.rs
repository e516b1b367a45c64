//! The names of the languages. `program.rs` ties each to its module.

use std::{fmt, path::Path, str::FromStr};

/// One of the languages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Eight operators on a tape that wraps; all other text is comment.
    #[default]
    Brainfuck,
    /// Brainfuck with spaces kept as slots and repeat counts, as in `+(10)`.
    Brainfox,
    /// brainbox 2D: code and memory on a plane.
    Brainbox2d,
    /// BrainCube: named pointers into 3D memory whose cells are z + 1 bits wide.
    Braincube,
    /// brainfuck++: a grid of 64-bit cells, counted loops, a register and functions.
    Bfpp,
    /// Brainfuck on a tape that starts one cell long and grows.
    Growing,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[
        Self::Brainfuck,
        Self::Brainfox,
        Self::Brainbox2d,
        Self::Braincube,
        Self::Bfpp,
        Self::Growing,
    ];

    /// The name that [`FromStr`] takes and [`Display`](fmt::Display) gives.
    pub fn name(self) -> &'static str {
        match self {
            Self::Brainfuck => "brainfuck",
            Self::Brainfox => "brainfox",
            Self::Brainbox2d => "brainbox2d",
            Self::Braincube => "braincube",
            Self::Bfpp => "bfpp",
            Self::Growing => "growing",
        }
    }

    /// The file extensions that mean this dialect, without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Brainfuck => &["b", "bf"],
            Self::Brainfox => &["bfx"],
            Self::Brainbox2d => &["bb"],
            Self::Braincube => &["bcube"],
            Self::Bfpp => &["bfpp"],
            Self::Growing => &[],
        }
    }

    /// The dialect that a file's extension means, in either case; Brainfuck if it is unknown.
    pub fn from_path(path: impl AsRef<Path>) -> Self {
        let extension = path.as_ref().extension().unwrap_or_default();
        let claims = |dialect: &Self| {
            let mut known = dialect.extensions().iter();
            known.any(|known| extension.eq_ignore_ascii_case(known))
        };
        Self::ALL.iter().copied().find(claims).unwrap_or_default()
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no dialect's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown dialect `{0}`; choose from {names}", names = all_names())]
pub struct UnknownDialect(String);

fn all_names() -> String {
    let names: Vec<_> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
    names.join(", ")
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let named = |dialect: &Self| dialect.name().eq_ignore_ascii_case(name);
        let found = Self::ALL.iter().copied().find(named);
        found.ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}
