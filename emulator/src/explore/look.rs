//! What a screen looks like, in a form that is quick to compare.

use crate::hardware::{Memory, Noise, io};
use crate::{Machine, Screen};

/// How many bits a screen's patches are spread over.
const BITS: usize = 4096;
/// Any two screens count as sharing this many patches, so that a lone number is not a screen.
const TRIFLE: u32 = 8;

/// The background and the window as a set of *patches*, each two tiles by two. Neither scrolling
/// nor a fade changes a patch, and objects are left out.
#[derive(Debug, Clone)]
pub(super) struct Look {
    patches: [u64; BITS / 64],
}

impl Look {
    pub(super) fn of(patches: &[u64]) -> Self {
        let mut bits = [0; _];
        for patch in patches {
            let bit = (patch % BITS as u64) as usize;
            bits[bit / 64] |= 1 << (bit % 64);
        }
        Self { patches: bits }
    }

    /// How many different patches it has.
    fn detail(&self) -> u32 {
        self.patches.iter().map(|bits| bits.count_ones()).sum()
    }

    /// How much of the plainer of the two is in the other, in percent.
    pub(super) fn likeness(&self, other: &Self) -> u32 {
        let pairs = self.patches.iter().zip(&other.patches);
        let shared: u32 = pairs.map(|(one, other)| (one & other).count_ones()).sum();
        100 * (shared + TRIFLE) / (self.detail().min(other.detail()) + TRIFLE)
    }
}

/// A hash of the pixels of each patch on the screen, row by row.
pub(super) fn patches(machine: &Machine) -> Vec<u64> {
    let has_low_tiles = machine.peek(io::LCDC) & io::LCDC_LOW_TILES != 0;
    let mut known = [None; 256];
    let mut pixels_of = |number: u8| {
        *known[usize::from(number)].get_or_insert_with(|| {
            let is_high = !has_low_tiles && number < 0x80;
            let pixels = machine.tile(usize::from(number) + usize::from(is_high) * 0x100);
            hash(pixels.as_chunks().0.iter().copied().map(u64::from_le_bytes))
        })
    };
    let cells = (machine.tiles()).map(|row| row.map(|cell| cell.map_or(0, &mut pixels_of)));
    let rows = cells.array_windows().flat_map(|[above, below]| {
        let pairs = above.array_windows().zip(below.array_windows());
        pairs.map(|([a, b], [c, d])| hash([*a, *b, *c, *d]))
    });
    rows.collect()
}

/// A hash of the scenery, and of roughly where the first object is, which is often the player.
pub(super) fn scene(machine: &Machine) -> u64 {
    let mut oam = Vec::new();
    machine.copy_memories(&[Memory::Oam], &mut oam);
    let place = [oam[0], oam[1]].map(|it| u64::from(it / 16));
    hash(patches(machine).into_iter().chain(place))
}

/// The sum of the steps in brightness from pixel to pixel, which a fade lowers.
pub(super) fn contrast(screen: &Screen) -> u32 {
    let steps = screen.pixels().array_windows();
    let green = |pixel: &u32| pixel >> 8 & 0xFF;
    steps.map(|[a, b]| green(a).abs_diff(green(b))).sum()
}

/// The same on every computer, as the standard library's is not.
pub(super) fn hash(values: impl IntoIterator<Item = u64>) -> u64 {
    let mix =
        |sum: u64, value: u64| (sum.rotate_left(23) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    Noise::new(values.into_iter().fold(1, mix)).next()
}
