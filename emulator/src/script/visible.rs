//! The conditions on what the screen shows: text, pictures and objects.

use std::cmp::Ordering;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::screen::Region;
use crate::{Font, Model, Object, Phrase, Picture};

/// The fonts that a script has named so far.
pub(super) type Fonts = Arc<[Font]>;

/// Where there is a list, any of its values will do.
#[derive(Debug)]
pub(super) enum Visible {
    Text(Texts),
    Picture(PictureFiles, Place),
    Object(Objects),
    Count(Objects, Ordering, Vec<usize>),
}

#[derive(Debug)]
pub(super) struct Texts {
    pub(super) strings: Vec<String>,
    /// The column and the row where it must start.
    pub(super) cell: Option<(usize, usize)>,
    pub(super) fonts: Fonts,
    /// Made when first needed, so that a script is read quickly however long it is.
    pub(super) phrases: OnceLock<Vec<Phrase>>,
}

impl Texts {
    pub(super) fn phrases(&self) -> &[Phrase] {
        let phrase = |text: &String| Phrase::new(text, &self.fonts);
        (self.phrases).get_or_init(|| self.strings.iter().map(phrase).collect())
    }

    /// A character that keeps the fonts from drawing one of the strings.
    pub(super) fn lacking(&self) -> Option<char> {
        self.phrases().iter().find_map(Phrase::lacking)
    }
}

#[derive(Debug)]
pub(super) struct PictureFiles {
    pub(super) on_any: Arc<PictureFile>,
    pub(super) on_color: Option<Arc<PictureFile>>,
}

impl PictureFiles {
    pub(super) fn on(&self, model: Model) -> &PictureFile {
        let own = self.on_color.as_ref().filter(|_| model == Model::Cgb);
        own.unwrap_or(&self.on_any)
    }
}

#[derive(Debug)]
pub(super) struct PictureFile {
    pub(super) path: PathBuf,
    pub(super) picture: Picture,
}

/// Where a top left corner must be.
#[derive(Debug)]
pub(super) struct Place {
    pub(super) region: Region,
    /// As a failure says it.
    pub(super) words: String,
}

/// Which objects are meant.
#[derive(Debug)]
pub(super) struct Objects {
    pub(super) tile: Option<u8>,
    pub(super) place: Place,
}

impl Objects {
    pub(super) fn include(&self, object: &Object) -> bool {
        self.tile.is_none_or(|tile| object.has_tile(tile))
            && self.place.region.contains(object.x, object.y)
    }
}
