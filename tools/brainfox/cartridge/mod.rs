//! Our cartridges as the host sees them: the image, its hooks, its saves, and assembling it.

pub(crate) mod assemble;
pub(crate) mod hooks;
mod image;
mod output;
pub(crate) mod save;
pub(crate) mod scripts;
#[cfg(feature = "sameboy")]
mod typist;

pub(crate) use self::image::{load, program_slots, rom, slot_at};
pub(crate) use self::output::{companion, write_built, write_image};
#[cfg(feature = "sameboy")]
pub(crate) use self::typist::Typist;
