//! Reads whatever text is on the screen, for a person to see.
//!
//! Every glyph is sought everywhere. Those that follow one another make a run, and where runs
//! overlap the one with the most ink is right: the others are parts of letters, or chance.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use super::Font;
use super::glyph::{Glyph, Ground, Look};
use super::sight::Sight;
use super::word::{TELLING_WEIGHT, Word};
use crate::screen::Region;

/// More spaces than this part two readings.
const MAX_SPACES: i32 = 3;
/// A lone letter needs this many blank columns on each side.
const MARGIN: i32 = 4;

/// A run of text on one line of the screen. It displays as a condition that would find it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The left edge of its first glyph, in pixels.
    pub x: i32,
    /// The top edge, likewise.
    pub y: i32,
    /// Of characters that look the same, such as `O` and `0`, it may have the wrong one.
    pub text: String,
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text.replace('\\', "\\\\").replace('"', "\\\"");
        let (column, row) = (self.x.max(0) / 8, self.y.max(0) / 8);
        write!(f, "\"{text}\" at {column} {row}")
    }
}

impl Reading {
    /// From the top down.
    pub(crate) fn all(sight: &mut Sight, fonts: &[Font]) -> Vec<Self> {
        let mut runs = Vec::new();
        for font in fonts {
            for (y, marks) in marks_by_row(sight, font) {
                runs.extend(runs_in(sight, font, y, &marks));
            }
        }
        runs.sort_by_key(|run| Reverse(run.weight));
        let mut chosen: Vec<Run> = Vec::new();
        for run in runs {
            if !chosen.iter().any(|it| it.ink.overlaps(&run.ink)) {
                chosen.push(run);
            }
        }
        chosen.sort_by_key(|run| (run.reading.y, run.reading.x));
        chosen.into_iter().map(|run| run.reading).collect()
    }
}

/// A glyph on the screen.
struct Mark<'a> {
    x: i32,
    name: &'a str,
    glyph: &'a Glyph,
    look: Look,
}

struct Run {
    reading: Reading,
    ink: Region,
    weight: usize,
}

/// Each row's marks from left to right.
fn marks_by_row<'a>(sight: &mut Sight, font: &'a Font) -> BTreeMap<i32, Vec<Mark<'a>>> {
    let letters = &font.0.letters;
    let alphabet = font.0.alphabet.get_or_init(|| {
        let words = letters.iter().map(|(_, it)| Word::new(vec![it.clone()]));
        (words.map(|word| word.expect("a glyph is narrower than the screen"))).collect()
    });
    let mut rows: BTreeMap<i32, Vec<Mark>> = BTreeMap::new();
    for ((name, glyph), word) in letters.iter().zip(alphabet) {
        for found in word.find(sight, &Region::ANYWHERE, false, usize::MAX) {
            rows.entry(found.y).or_default().push(Mark {
                x: found.x,
                name,
                glyph,
                look: found.first,
            });
        }
    }
    for marks in rows.values_mut() {
        marks.sort_by_key(|mark| mark.x);
    }
    rows
}

/// The heaviest run from each mark on, if it looks like text.
fn runs_in(sight: &Sight, font: &Font, y: i32, marks: &[Mark]) -> Vec<Run> {
    // For each mark, the weight of that run and the mark that comes next in it.
    let mut best = vec![(0, None); marks.len()];
    for (index, mark) in marks.iter().enumerate().rev() {
        let end = mark.x + mark.glyph.width;
        let ahead = (marks.iter().enumerate().skip(index + 1))
            .take_while(|(_, next)| next.x <= end + MAX_SPACES * font.0.space);
        let following = ahead.filter(|(_, next)| {
            let is_in_step = next.x >= end && (next.x - end) % font.0.space == 0;
            // A speck beside a word is more likely a part of the picture, unless it looks the same.
            let is_alike = next.look == mark.look || mark.is_telling() && next.is_telling();
            is_in_step && is_alike && font.is_blank(sight, end..next.x, y, mark.look)
        });
        let next = following.map(|(index, _)| index);
        let next = next.min_by_key(|index| Reverse(best[*index].0));
        best[index] = (mark.glyph.weight + next.map_or(0, |it| best[it].0), next);
    }
    let run_from = |start: usize| {
        let indexes = std::iter::successors(Some(start), |index| best[*index].1);
        let run: Vec<&Mark> = indexes.map(|index| &marks[index]).collect();
        let corners = run
            .iter()
            .flat_map(|it| it.glyph.bounds.moved(it.x, y).corners());
        let stands_alone = || {
            let Mark { x, glyph, look, .. } = run[0];
            let [left, right] = [x + glyph.bounds.x.start, x + glyph.bounds.x.end];
            let margins = [left - MARGIN..left, right..right + MARGIN];
            (margins.into_iter()).all(|margin| font.is_blank(sight, margin, y, *look))
        };
        let is_read = is_text(&run) && (run.len() > 1 || stands_alone());
        let ink = Region::around(corners).filter(|_| is_read)?;
        let (x, text) = (run[0].x, spell(font, &run));
        Some(Run {
            reading: Reading { x, y, text },
            ink,
            weight: best[start].0,
        })
    };
    (0..marks.len()).filter_map(run_from).collect()
}

impl Mark<'_> {
    /// Whether it is a letter or a digit with more to it than a stroke.
    fn is_telling(&self) -> bool {
        let Region { x, y } = &self.glyph.bounds;
        self.name.starts_with(char::is_alphanumeric) && x.len().min(y.len()) > 2
    }
}

/// Pictures are full of dots and strokes, and have the odd ring or corner.
fn is_text(run: &[&Mark]) -> bool {
    let telling = || run.iter().filter(|mark| mark.is_telling());
    let weight: usize = telling().map(|mark| mark.glyph.weight).sum();
    let is_clear = |mark: &&&Mark| mark.look.ground != Ground::Mixed;
    let is_varied = telling().any(|mark| mark.glyph != run[0].glyph);
    match telling().filter(is_clear).count() {
        0 => is_varied && weight >= TELLING_WEIGHT,
        1 => 3 * weight >= TELLING_WEIGHT,
        _ => true,
    }
}

/// Of glyphs that look the same, each reads as the one that suits its word.
fn spell(font: &Font, run: &[&Mark]) -> String {
    let is_digit = |mark: &&Mark| mark.name.starts_with(char::is_numeric);
    let (mut text, mut end) = (String::new(), run[0].x);
    for (index, mark) in run.iter().enumerate() {
        text += &" ".repeat(((mark.x - end) / font.0.space) as usize);
        end = mark.x + mark.glyph.width;
        let word: Vec<char> = text.chars().rev().take_while(|c| *c != ' ').collect();
        let kind: fn(char) -> bool = match word[..] {
            [last, ..] if last.is_numeric() => char::is_numeric,
            [] if run.get(index + 1).is_some_and(is_digit) => char::is_numeric,
            [] => char::is_uppercase,
            [last, _, ..] if last.is_uppercase() => char::is_uppercase,
            _ => char::is_lowercase,
        };
        let twins = font.0.letters.iter().filter(|(_, it)| **it == *mark.glyph);
        let twin = twins.min_by_key(|(name, _)| {
            let is_letter = name.starts_with(char::is_alphabetic);
            (!name.is_ascii(), !name.starts_with(kind), !is_letter)
        });
        text += twin.map_or(mark.name, |(name, _)| name);
    }
    text
}
