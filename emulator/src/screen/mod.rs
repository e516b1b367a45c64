//! What the LCD shows.

mod picture;
mod text;

pub use self::picture::Screen;
pub(crate) use self::text::{COLUMNS, ROWS, Tiles};
pub use self::text::{Charmap, Text};
