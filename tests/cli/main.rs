//! Tests that run the real binary, each in a fresh folder.

mod build;
mod docs;
mod files;
mod run;
mod sandbox;
mod save;
mod scripts;
mod shared;
mod usage;
