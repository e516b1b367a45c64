//! Text to look for: words, with spaces or the ends of lines between them.

use std::ops::Range;

use super::Font;
use super::glyph::{Ground, Look};
use super::sight::{Layer, Sight};
use super::word::{Sighting, TELLING_WEIGHT, Word};
use crate::Screen;
use crate::screen::Region;

/// With letters and digits, what shows that a line goes on. Other marks may be a box or a cursor.
const PUNCTUATION: &str = ".,!?:;";
/// Text with no more ink than this, such as `.`, is at the tip of every stroke.
const SPECK: usize = 4;
/// Following this many trails costs about as much as seeking a word on the whole screen.
const FEW_TRAILS: usize = 4;

/// Text that has been made ready for [`Machine::find_text`](crate::Machine::find_text).
///
/// Each word may be in any of the fonts, and each glyph in any colours. Where the text has a space
/// the screen may go on in its next line, and where it has `\n` the screen must.
#[derive(Debug)]
pub struct Phrase {
    parts: Vec<Part>,
    trailing: Gap,
    /// The part with the most ink. Few screens have it, so it is sought first.
    rarest: usize,
    /// How many of its pixels are ink.
    weight: usize,
    lacking: Option<char>,
}

/// A word, and what comes before it.
#[derive(Debug)]
struct Part {
    gap: Gap,
    /// In each font that has it.
    forms: Vec<(Font, Word)>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Gap {
    spaces: i32,
    breaks: i32,
}

/// The phrase as far as some word.
#[derive(Clone, Copy)]
struct Trail<'a> {
    start: (i32, i32),
    font: &'a Font,
    word: Sighting,
    /// Where that word ends.
    end: i32,
    form: &'a Word,
}

impl Phrase {
    /// Text that no font can draw, or that is only spaces, is never found.
    pub fn new(text: &str, fonts: &[Font]) -> Self {
        let (mut parts, mut gap, mut lacking) = (Vec::new(), Gap::default(), None);
        for piece in text.split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            if !word.is_empty() {
                let spellings: Vec<_> = fonts.iter().map(|font| font.spell(word)).collect();
                if spellings.iter().all(Result::is_err) {
                    lacking = lacking.or_else(|| spellings.last()?.as_ref().err().copied());
                }
                let forms = (fonts.iter().zip(spellings))
                    .filter_map(|(font, glyphs)| Some((font.clone(), Word::new(glyphs.ok()?)?)));
                parts.push(Part {
                    gap: std::mem::take(&mut gap),
                    forms: forms.collect(),
                });
            }
            match &piece[word.len()..] {
                "" => {}
                "\n" => gap.breaks += 1,
                _ => gap.spaces += 1,
            }
        }
        let weight = |part: &Part| part.forms.iter().map(|(_, word)| word.weight()).min();
        // The first of the heaviest, since the search starts from the first word in any case.
        let heaviest = (0..parts.len()).rev().max_by_key(|it| weight(&parts[*it]));
        Self {
            rarest: heaviest.unwrap_or(0),
            weight: parts.iter().filter_map(weight).sum(),
            trailing: gap,
            parts,
            lacking,
        }
    }

    /// A character that keeps every font from drawing it.
    pub(crate) fn lacking(&self) -> Option<char> {
        self.lacking
    }

    /// The corner of its first glyph, if that is in `region`.
    pub(crate) fn find(&self, sight: &mut Sight, region: &Region) -> Option<(i32, i32)> {
        let first = self.parts.first()?;
        if self.rarest > 0 && self.is_nowhere(&self.parts[self.rarest], sight) {
            return None;
        }
        let mut trails = self.trails(first, sight, region);
        trails.retain(|trail| {
            let Sighting { x, y, .. } = trail.word;
            trail.is_blank(sight, x - trail.width_of(first.gap)..x, trail.word.first)
                && !splits_a_letter(sight, trail.font, x, y, trail.word.first)
                && (self.weight > SPECK || trail.is_a_speck(sight))
        });
        // On a page of like lines, the word that ends one trail is the likeliest to end them all.
        if trails.len() > FEW_TRAILS
            && let Err(part) = self.follow(trails[..1].to_vec(), sight)
            && self.is_nowhere(part, sight)
        {
            return None;
        }
        let trails = self.follow(trails, sight).ok()?;
        let ends_well = |trail: &&Trail| {
            let (end, look) = (trail.end, trail.word.last);
            trail.is_blank(sight, end..end + trail.width_of(self.trailing), look)
                && !splits_a_letter(sight, trail.font, end, trail.word.y, look)
        };
        let starts = trails.iter().filter(ends_well).map(|trail| trail.start);
        starts.min_by_key(|&(x, y)| (y, x))
    }

    /// Takes trails from the first word to the last, or else gives the word that none reaches.
    fn follow<'a>(
        &'a self,
        mut trails: Vec<Trail<'a>>,
        sight: &mut Sight,
    ) -> Result<Vec<Trail<'a>>, &'a Part> {
        for part in &self.parts[1..] {
            let mut next = Vec::new();
            for trail in &trails {
                let known = next.len();
                self.along_the_line(trail, part, sight, &mut next);
                if next.len() == known {
                    self.on_the_next_line(trail, part, sight, &mut next);
                }
            }
            if next.is_empty() {
                return Err(part);
            }
            // Fonts that share glyphs would otherwise double the trails at each word.
            next.sort_by_key(|trail| (trail.end, trail.word.y, trail.font.0.space));
            next.dedup_by_key(|trail| (trail.end, trail.word.y, trail.font.0.space));
            trails = next;
        }
        Ok(trails)
    }

    fn is_nowhere(&self, part: &Part, sight: &mut Sight) -> bool {
        let mut words = part.forms.iter().map(|(_, word)| word);
        words.all(|it| (it.find(sight, &Region::ANYWHERE, self.needs_flat(), 1)).is_empty())
    }

    fn needs_flat(&self) -> bool {
        self.weight < TELLING_WEIGHT
    }

    /// A trail from each place where a word is.
    fn trails<'a>(&self, part: &'a Part, sight: &mut Sight, region: &Region) -> Vec<Trail<'a>> {
        let mut trails = Vec::new();
        for (font, word) in &part.forms {
            let found = word.find(sight, region, self.needs_flat(), usize::MAX);
            trails.extend(found.into_iter().map(|it| Trail::new(font, word, it)));
        }
        trails
    }

    fn along_the_line<'a>(
        &self,
        trail: &Trail,
        part: &'a Part,
        sight: &Sight,
        next: &mut Vec<Trail<'a>>,
    ) {
        for (font, word) in part.forms.iter().filter(|_| part.gap.breaks == 0) {
            // Where the font changes, the space may be in either.
            let (before, after) = (trail.font.0.space, font.0.space);
            for space in [before]
                .into_iter()
                .chain((after != before).then_some(after))
            {
                let corner = (trail.end + part.gap.spaces * space, trail.word.y);
                let found = (Layer::ALL.into_iter())
                    .filter_map(|layer| word.at(sight, layer, corner, self.needs_flat()))
                    .find(|it| {
                        let is_blank = |look| trail.is_blank(sight, trail.end..corner.0, look);
                        is_blank(trail.word.last) || is_blank(it.first)
                    });
                next.extend(found.map(|it| Trail::new(font, word, it).after(trail)));
            }
        }
    }

    /// The last word must end its line and this one start the next, with at most a blank one between.
    fn on_the_next_line<'a>(
        &self,
        trail: &Trail,
        part: &'a Part,
        sight: &mut Sight,
        next: &mut Vec<Trail<'a>>,
    ) {
        let (top, height, lines) = (trail.word.y, trail.font.0.height, part.gap.breaks.max(1));
        let below = Region {
            x: Region::ANYWHERE.x.start..trail.end,
            y: top + lines * height..top + 2 * lines * height + 1,
        };
        let mut found = self.trails(part, sight, &below);
        found.retain(|it| {
            let between = Region {
                x: it.word.x..it.end,
                y: top + height..it.word.y,
            };
            let Look { ink, ground } = it.word.first;
            (ground != Ground::Flat || sight.screen.colours(&between).all(|it| it != ink))
                && !it.has_neighbour(sight, Side::Left)
        });
        if !found.is_empty() && !trail.has_neighbour(sight, Side::Right) {
            next.extend(found.into_iter().map(|it| it.after(trail)));
        }
    }
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl<'a> Trail<'a> {
    fn new(font: &'a Font, word: &'a Word, sighting: Sighting) -> Self {
        Self {
            start: (sighting.x, sighting.y),
            font,
            word: sighting,
            end: sighting.x + word.width,
            form: word,
        }
    }

    fn after(self, earlier: &Trail) -> Self {
        let start = earlier.start;
        Self { start, ..self }
    }

    /// At either end of the text, spaces beside the end of a line ask for nothing.
    fn width_of(&self, gap: Gap) -> i32 {
        i32::from(gap.breaks == 0) * gap.spaces * self.font.0.space
    }

    fn is_blank(&self, sight: &Sight, columns: Range<i32>, beside: Look) -> bool {
        self.font.is_blank(sight, columns, self.word.y, beside)
    }

    /// Whether the word is wholly on the screen, and no other ink touches its own.
    fn is_a_speck(&self, sight: &Sight) -> bool {
        let Sighting { x, y, first, .. } = self.word;
        let cell = Region {
            x: x..self.end,
            y: y..y + self.font.0.height,
        };
        let Region { x, y } = self.form.bounds.moved(x, y);
        let (x, y) = (x.start - 1..x.end + 1, y.start - 1..y.end + 1);
        let around = sight.screen.colours(&Region { x, y });
        Screen::clip(&cell) == cell
            && around.filter(|it| *it == first.ink).count() <= self.form.weight()
    }

    /// Whether there is more text on that side of the word, at once or after a space.
    fn has_neighbour(&self, sight: &Sight, side: Side) -> bool {
        let Sighting { x, y, layer, .. } = self.word;
        let (space, height) = (self.font.0.space, self.font.0.height);
        let reach = space + self.font.0.widest;
        let (columns, Look { ink, ground }) = match side {
            Side::Left => (x - reach..x, self.word.first),
            Side::Right => (self.end..self.end + reach, self.word.last),
        };
        let beside = Region {
            x: columns,
            y: y..y + height,
        };
        if sight.screen.is_flat(&beside) {
            return false;
        }
        self.font.letters_and(PUNCTUATION).any(|glyph| {
            let lefts = match side {
                Side::Left => [x - glyph.width, x - glyph.width - space],
                Side::Right => [self.end, self.end + space],
            };
            let mut looks = lefts.iter().filter_map(|x| glyph.look(sight, layer, *x, y));
            let is_telling = 3 * glyph.weight >= TELLING_WEIGHT;
            looks.any(|it| it == Look { ink, ground } || is_telling && it.ground == Ground::Flat)
        })
    }
}

impl Font {
    /// Whether these columns of a line hold nothing, to judge by a glyph beside them.
    pub(super) fn is_blank(&self, sight: &Sight, x: Range<i32>, top: i32, beside: Look) -> bool {
        let y = top..top + self.0.height;
        let region = Screen::clip(&Region { x, y });
        let is_covered = |(x, y)| sight.objects.covers(x as usize, y as usize);
        match beside.ground {
            Ground::Flat => sight.screen.is_flat(&region),
            Ground::Mixed => sight.screen.colours(&region).all(|it| it != beside.ink),
            Ground::Behind => !region.pixels().any(is_covered),
        }
    }
}

/// Whether a letter lies across the left edge of column `x`. In a narrow font, `l` is a part of `d`.
fn splits_a_letter(sight: &Sight, font: &Font, x: i32, top: i32, beside: Look) -> bool {
    let has_ink = |x: i32| {
        let (x, y) = (x..x + 1, top..top + font.0.height);
        (sight.screen.colours(&Region { x, y })).any(|colour| colour == beside.ink)
    };
    let layer = match beside.ground {
        Ground::Behind => Layer::Objects,
        _ => Layer::Whole,
    };
    has_ink(x - 1)
        && has_ink(x)
        && font.letters_and("").any(|glyph| {
            let mut lefts = x + 1 - glyph.bounds.x.end..x - glyph.bounds.x.start;
            lefts.any(|left| glyph.look(sight, layer, left, top) == Some(beside))
        })
}
