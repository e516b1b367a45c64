//! What the tests of every crate in the workspace share.
//!
//! It uses none of those crates, so that the tests of one need not build the others.

mod environment;
mod generated;
mod sandbox;

pub use environment::{checkout, folder_from, games, number_from, shared};
pub use generated::{cases, moves, seeded};
pub use sandbox::{Ran, Sandbox};
