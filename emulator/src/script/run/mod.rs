//! From steps to a run on a machine.

mod expect;
mod gif;
mod player;
mod print;
mod reference;
mod story;
mod sweep;
mod visible;

pub use self::player::Failure;
pub(crate) use self::player::{Run, Stop, Watcher};
pub(crate) use self::story::{Scene, Story};
