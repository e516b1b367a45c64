//! The joypad.

use std::fmt;
use std::ops::{BitOr, BitOrAssign, Sub};

/// A set of buttons. Join sets with `|`, and take one from another with `-`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Buttons(u8);

impl Buttons {
    /// No button.
    pub const NONE: Self = Self(0);
    /// Right on the D-pad.
    pub const RIGHT: Self = Self(0x01);
    /// Left on the D-pad.
    pub const LEFT: Self = Self(0x02);
    /// Up on the D-pad.
    pub const UP: Self = Self(0x04);
    /// Down on the D-pad.
    pub const DOWN: Self = Self(0x08);
    /// The A button.
    pub const A: Self = Self(0x10);
    /// The B button.
    pub const B: Self = Self(0x20);
    /// Select.
    pub const SELECT: Self = Self(0x40);
    /// Start.
    pub const START: Self = Self(0x80);

    /// In the order in which a chord is written: the usual modifiers come first.
    pub(crate) const NAMED: [(&str, Self); 8] = [
        ("select", Self::SELECT),
        ("start", Self::START),
        ("a", Self::A),
        ("b", Self::B),
        ("up", Self::UP),
        ("down", Self::DOWN),
        ("left", Self::LEFT),
        ("right", Self::RIGHT),
    ];

    /// From bits 0 to 7: Right, Left, Up, Down, A, B, Select, Start.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits)
    }

    /// The inverse of [`Buttons::from_bits`].
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether every button of `other` is in this set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Buttons {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Buttons {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Sub for Buttons {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// As a script writes it: `a+left`.
impl fmt::Display for Buttons {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held = Self::NAMED.iter().filter(|(_, one)| self.contains(*one));
        f.write_str(&held.map(|(name, _)| *name).collect::<Vec<_>>().join("+"))
    }
}
