//! Seeded noise. It is ours, not a crate's, because a seed must mean the same in every release.

use std::fmt;

/// What memory holds before anything is written to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// Bytes that depend only on the seed.
    #[default]
    Noise,
    /// $00.
    Zeros,
    /// $FF.
    Ones,
}

/// As a script writes it.
impl fmt::Display for Fill {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Noise => "noise",
            Self::Zeros => "zeros",
            Self::Ones => "ones",
        })
    }
}

/// The SplitMix64 generator.
#[derive(Debug, Clone)]
pub(crate) struct Noise(u64);

impl Noise {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub(crate) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    pub(crate) fn fill(&mut self, bytes: &mut [u8], fill: Fill) {
        match fill {
            Fill::Zeros => bytes.fill(0x00),
            Fill::Ones => bytes.fill(0xFF),
            Fill::Noise => {
                for chunk in bytes.chunks_mut(8) {
                    chunk.copy_from_slice(&self.next().to_le_bytes()[..chunk.len()]);
                }
            }
        }
    }
}
