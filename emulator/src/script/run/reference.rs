//! Reference screens: finding, comparing and updating them.

use std::path::PathBuf;

use super::failure::Stop;
use super::player::Player;
use crate::script::syntax::{Condition, Test, color_variant};
use crate::{Error, Model, Screen};

/// A reference screen, as it was when its step began.
pub(super) struct Reference {
    /// As the script names it.
    pub(super) name: PathBuf,
    /// The file that was read.
    path: PathBuf,
    pub(super) screen: Option<Screen>,
}

impl Reference {
    /// Writes a new screen, and says where. It never destroys the other model's.
    fn replace(&self, screen: &Screen, model: Model) -> Result<PathBuf, Error> {
        let color = color_variant(&self.name);
        let path = match (&self.screen, model) {
            (Some(old), Model::Cgb) if old.is_monochrome() => color,
            (Some(old), Model::Dmg) if !old.is_monochrome() && !color.exists() => {
                old.save(color)?;
                self.path.clone()
            }
            _ => self.path.clone(),
        };
        screen.save(&path).map(|()| path)
    }

    pub(super) fn compare(&self, actual: &Screen) -> String {
        let path = self.path.display();
        let Some(screen) = &self.screen else {
            return format!("{path} does not exist; --update writes it");
        };
        let Some(first) = screen.differences(actual).next() else {
            return format!("the screen matches {path}");
        };
        let count = screen.differences(actual).count();
        let (x, y) = (first % Screen::WIDTH, first / Screen::WIDTH);
        let mut reason = format!("{count} pixels differ from {path}, the first at x {x}, y {y}");
        if screen.is_monochrome() && !actual.is_monochrome() {
            reason += "; that is a DMG's screen, and --update on a Color writes one beside it";
        }
        reason
    }
}

impl Player<'_> {
    /// Loads the screens that a condition names.
    pub(super) fn references(&self, condition: &Condition) -> Result<Vec<Reference>, Stop> {
        let mut references = Vec::new();
        for clause in condition.iter().flatten() {
            if let Test::Screen(name) = &clause.test {
                let color = color_variant(name);
                let is_color = self.machine.model() == Model::Cgb && color.exists();
                let path = if is_color { color } else { name.clone() };
                let screen = path.exists().then(|| Screen::load(&path)).transpose();
                references.push(Reference {
                    name: name.clone(),
                    path,
                    screen: self.or_fail(screen)?,
                });
            }
        }
        Ok(references)
    }

    /// The reference that this run may rewrite to make `condition` hold.
    pub(super) fn updatable<'a>(
        &self,
        condition: &Condition,
        references: &'a [Reference],
    ) -> Option<&'a Reference> {
        let ([clauses], [reference]) = (condition.as_slice(), references) else {
            return None;
        };
        let is_plain = matches!(clauses.as_slice(), [clause] if !clause.negated);
        // Two steps that disagree about one file would take turns at it for ever.
        let is_settled = self.settled_references.contains(&reference.path);
        (self.run.update && !self.knowledge.is_copy && is_plain && !is_settled).then_some(reference)
    }

    pub(super) fn update(&self, reference: &Reference, screen: &Screen) -> Stop {
        match self.or_fail(reference.replace(screen, self.machine.model())) {
            Ok(path) => Stop::Updated(path),
            Err(stop) => stop,
        }
    }
}
