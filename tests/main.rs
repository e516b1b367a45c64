//! Tests of the real binary and the cartridges that it makes.
//!
//! They are one program, so that they link once and share every core to the end. Choose some by
//! their folder, as in `cargo test --test product cartridge::runner`.

mod cartridge;
mod commands;
mod docs;
mod layout;
mod standalone;
