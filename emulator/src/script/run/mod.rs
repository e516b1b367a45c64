//! From steps to a run on a machine.

mod call;
mod expect;
mod failure;
mod gif;
mod messages;
mod player;
mod print;
mod reference;
mod serial;
mod stillness;
mod story;
mod sweep;
mod visible;
mod wav;

pub use self::failure::Failure;
pub(crate) use self::failure::Stop;
pub(crate) use self::player::{Record, Run, Watcher};
pub(crate) use self::story::{Scene, Story};
