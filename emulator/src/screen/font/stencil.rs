//! A glyph of one ink as masks, which try many pixels at once. Most glyphs are so.

use super::glyph::{Ground, PAPER};
use crate::Screen;

/// How many pixels are tried at once.
pub(super) const RUN: usize = 8;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Stencil {
    /// Distances are in [`Screen::pixels`], from the corner.
    first_paper: usize,
    runs: Vec<Run>,
}

#[derive(Debug, PartialEq, Eq)]
struct Run {
    distance: usize,
    is_ink: [u32; RUN],
    is_paper: [u32; RUN],
}

impl Stencil {
    pub(super) fn new(roles: &[u8], width: usize) -> Self {
        let distance = |index: usize| index / width * Screen::WIDTH + index % width;
        let run = |start: usize| {
            let roles = &roles[start..][..width - start % width];
            let mask = |is_paper: bool| {
                let is_set = |x: usize| roles.get(x).is_some_and(|it| (*it == PAPER) == is_paper);
                std::array::from_fn(|x| if is_set(x) { u32::MAX } else { 0 })
            };
            Run {
                distance: distance(start),
                is_ink: mask(false),
                is_paper: mask(true),
            }
        };
        let starts = (0..roles.len()).filter(|index| (index % width).is_multiple_of(RUN));
        let first_paper = roles.iter().position(|role| *role == PAPER);
        Self {
            first_paper: distance(first_paper.unwrap_or(0)),
            runs: starts.map(run).collect(),
        }
    }

    /// `pixels` start at its corner, and go on for a whole run past the start of its last.
    #[inline]
    pub(super) fn ground(&self, pixels: &[u32], ink: u32) -> Option<Ground> {
        let (paper, mut uneven) = (pixels[self.first_paper], [0; RUN]);
        for run in &self.runs {
            let (colours, mut wrong) = (pixels[run.distance..].first_chunk::<RUN>()?, 0);
            for x in 0..RUN {
                let has_ink = if colours[x] == ink { u32::MAX } else { 0 };
                wrong |= has_ink & run.is_paper[x] | !has_ink & run.is_ink[x];
                uneven[x] |= (colours[x] ^ paper) & run.is_paper[x];
            }
            (wrong == 0).then_some(())?;
        }
        Some(match uneven == [0; RUN] {
            true => Ground::Flat,
            false => Ground::Mixed,
        })
    }
}
