//! Decides whether the screen shows text, a picture or objects, and says what it shows instead.

use std::cell::Cell;

use indexmap::IndexSet;

use super::player::Player;
use crate::Reading;
use crate::screen::Region;
use crate::script::syntax::{Condition, Test};
use crate::script::visible::{Objects, PictureFile, Place, Texts, Visible};
use crate::words::count;

/// How many times a run reads a whole screen, just to learn whether its fonts fit the game.
const MAX_TRIALS: usize = 20;
/// A reading with this many letters is no chance likeness.
const CONVINCING_LETTERS: usize = 3;

/// Whether a run's `no text` conditions could ever have failed.
#[derive(Debug, Default)]
pub(crate) struct Legibility {
    has_read: Cell<bool>,
    trials: usize,
    /// Where the first `no text` passed.
    first_denial: Option<String>,
    /// A warning for each whose text nothing can draw.
    undrawable: IndexSet<String>,
}

impl Legibility {
    pub(super) fn add(&mut self, other: Self) {
        *self.has_read.get_mut() |= other.has_read.get();
        self.first_denial = self.first_denial.take().or(other.first_denial);
        self.undrawable.extend(other.undrawable);
    }

    pub(crate) fn into_warnings(self) -> Vec<String> {
        match self.first_denial {
            Some(place) if !self.has_read.get() => vec![format!(
                "{place}: `no text` may prove nothing, as no text was ever read in this script; \
                 expect some text too, and name the game's `font` if that fails"
            )],
            _ => self.undrawable.into_iter().collect(),
        }
    }
}

impl Player<'_> {
    pub(super) fn shows(&self, visible: &Visible) -> bool {
        match visible {
            Visible::Text(texts) => {
                let is_shown = self.in_tiles(texts) || self.in_fonts(texts);
                let has_read = &self.record.legibility.has_read;
                // Spaces are on nearly every screen, whatever the font.
                let is_telling = || texts.strings.iter().all(|it| !it.trim().is_empty());
                has_read.set(has_read.get() || is_shown && is_telling());
                is_shown
            }
            Visible::Picture(files, place) => (files.on(self.machine.model()).picture)
                .find_in(&self.machine.screen_ref(), &place.region)
                .is_some(),
            Visible::Object(objects) => self.count(objects) > 0,
            Visible::Count(objects, ordering, counts) => {
                let count = self.count(objects);
                counts.iter().any(|it| count.cmp(it) == *ordering)
            }
        }
    }

    fn in_tiles(&self, texts: &Texts) -> bool {
        let screen = self.machine.text_with(&self.knowledge.charmap);
        texts.strings.iter().any(|text| match texts.cell {
            Some((column, row)) => screen.has_at(column, row, text),
            None => screen.contains(text),
        })
    }

    fn in_fonts(&self, texts: &Texts) -> bool {
        if texts.fonts.is_empty() {
            return false;
        }
        // A glyph with a blank margin may start off the screen.
        let pixels = |cell: usize| match 8 * cell as i32 {
            0 => -8..8,
            start => start..start + 8,
        };
        let region = texts.cell.map_or(Region::ANYWHERE, |(column, row)| Region {
            x: pixels(column),
            y: pixels(row),
        });
        let mut phrases = texts.phrases().iter();
        (self.machine).with_sight(|sight| phrases.any(|it| it.find(sight, &region).is_some()))
    }

    fn count(&self, objects: &Objects) -> usize {
        let shown = self.machine.objects();
        shown.filter(|object| objects.include(object)).count()
    }

    pub(super) fn why_not_shown(&self, visible: &Visible, negated: bool) -> String {
        let is = if negated { "is" } else { "is not" };
        match visible {
            Visible::Text(texts) => {
                let strings: Vec<_> = texts.strings.iter().map(|it| format!("{it:?}")).collect();
                let place = texts.cell.map_or("on the screen".into(), |(column, row)| {
                    format!("at column {column}, row {row}")
                });
                let reason = format!("{} {is} {place}", strings.join(" or "));
                match texts.lacking() {
                    _ if negated => reason,
                    Some(lacking) => format!("{reason}; no font has {lacking:?}"),
                    None if texts.fonts.is_empty() && !self.record.legibility.has_read.get() => {
                        reason + "\ntile numbers are read as ASCII; for other text, name its `font`"
                    }
                    None => reason,
                }
            }
            Visible::Picture(files, place) => {
                self.why_no_picture(files.on(self.machine.model()), place, negated)
            }
            Visible::Object(objects) | Visible::Count(objects, ..) => {
                let count = match self.count(objects) {
                    0 => "no object".into(),
                    number => count(number, "object"),
                };
                let tile = objects.tile.map(|tile| format!(" with tile ${tile:02X}"));
                let (tile, place) = (tile.unwrap_or_default(), &objects.place.words);
                format!("found {count}{tile} {place}\n{}", self.list_objects())
            }
        }
    }

    fn why_no_picture(&self, file: &PictureFile, place: &Place, negated: bool) -> String {
        let (path, screen) = (file.path.display(), self.machine.screen_ref());
        let found = |region| file.picture.find_in(&screen, region);
        let absent = format!("{path} is not {}", place.words);
        match found(&place.region).or_else(|| found(&Region::ANYWHERE)) {
            Some((x, y)) if negated => return format!("{path} is at {x} {y}"),
            Some((x, y)) => return format!("{absent}; it is at {x} {y}"),
            None => {}
        }
        match file.picture.nearest(&screen, &place.region) {
            None => format!("{absent}, where it would not fit on the screen"),
            Some(near) if near.is_recoloured => format!(
                "{absent}; it is at {} {} in other colours, so cut it from a screenshot",
                near.x, near.y
            ),
            Some(near) => format!(
                "{absent}; at {} {}, {} of its {} pixels differ",
                near.x, near.y, near.differing, near.total
            ),
        }
    }

    /// Notes the `no text` clauses of a condition that has held.
    pub(super) fn doubt(&mut self, condition: &Condition) {
        for clause in condition.iter().flatten().filter(|clause| clause.negated) {
            let Test::Visible(Visible::Text(texts)) = &clause.test else {
                continue;
            };
            let has_tile = |character: &char| self.knowledge.charmap.has(*character);
            if let Some(lacking) = texts.lacking().filter(|it| !has_tile(it)) {
                let place = self.here();
                let warning = format!("{place}: `no text` proves nothing; no font has {lacking:?}");
                self.record.legibility.undrawable.insert(warning);
            }
            let Legibility {
                has_read, trials, ..
            } = &self.record.legibility;
            if has_read.get() || *trials == MAX_TRIALS {
                continue;
            }
            let is_convincing = |reading: &Reading| {
                let letters = reading.text.chars().filter(|it| it.is_alphanumeric());
                IndexSet::<_>::from_iter(letters).len() >= CONVINCING_LETTERS
            };
            let can_read = || {
                self.machine
                    .read_text(&texts.fonts)
                    .iter()
                    .any(is_convincing)
            };
            has_read.set(!texts.fonts.is_empty() && can_read());
            let place = self.here();
            self.record.legibility.trials += 1;
            self.record.legibility.first_denial.get_or_insert(place);
        }
    }

    /// What the script's fonts can read, if it has any.
    pub(super) fn list_readings(&self) -> Option<String> {
        let fonts = Some(&self.knowledge.fonts).filter(|fonts| !fonts.is_empty())?;
        let readings = self.machine.read_text(fonts);
        let lines: String = readings.iter().map(|it| format!("\n  {it}")).collect();
        let end = if lines.is_empty() { " nothing" } else { ":" };
        Some(format!("the fonts read{end}{lines}"))
    }

    pub(super) fn list_objects(&self) -> String {
        let lines: Vec<_> = self
            .machine
            .objects()
            .map(|it| format!("\n  {it}"))
            .collect();
        let count = count(lines.len(), "object");
        format!("the screen has {count}{}", lines.concat())
    }
}
