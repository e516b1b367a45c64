//! What is to be seen in the last whole frame, besides its tiles.

use super::Machine;
use crate::cores::Bus;
use crate::hardware::Memory;
use crate::screen::{Region, Sight, Silhouette};
use crate::{Font, Object, Phrase, Reading};

impl Machine {
    /// The objects that were wholly or partly on the screen in the last whole frame, by slot. One
    /// counts even if its tile is blank, or it is behind the background or the eleventh on its line.
    pub fn objects(&self) -> impl Iterator<Item = Object> + use<> {
        self.probe.display.borrow().objects.objects()
    }

    /// The top left corner of a phrase's first glyph, if the last whole frame shows the phrase.
    pub fn find_text(&self, phrase: &Phrase) -> Option<(i32, i32)> {
        self.with_sight(|sight| phrase.find(sight, &Region::ANYWHERE))
    }

    /// All that these fonts can read in the last whole frame, from the top down. It takes far longer
    /// than [`Machine::find_text`], and leaves out lone strokes and dots.
    pub fn read_text(&self, fonts: &[Font]) -> Vec<Reading> {
        self.with_sight(|sight| Reading::all(sight, fonts))
    }

    /// Lets several searches share their work.
    pub(crate) fn with_sight<T>(&self, search: impl FnOnce(&mut Sight) -> T) -> T {
        let is_color = self.core.cpu().cgb_mode;
        let vram = |index| self.core.byte(Memory::Vram, index);
        let mut silhouette = Silhouette::EMPTY;
        for object in self.objects() {
            silhouette.add(&object, is_color, vram);
        }
        search(&mut Sight::new(&self.screen_ref(), &silhouette))
    }
}
