//! What the LCD shows: its pixels, and the text, pictures and objects in them.

mod bitmap;
mod font;
mod objects;
mod picture;
mod pixels;
mod region;
mod sieve;
mod text;

pub use self::font::{Font, Phrase, Reading, Sheet};
pub(crate) use self::font::{MAX_CELL, Sight};
pub use self::objects::Object;
pub(crate) use self::objects::{ObjectTable, Silhouette};
pub use self::picture::Picture;
pub use self::pixels::Screen;
pub(crate) use self::pixels::png_of;
pub(crate) use self::region::Region;
pub(crate) use self::text::{COLUMNS, ROWS, Tiles};
pub use self::text::{Charmap, Text};
