//! The cartridge's runner, against a plain interpreter and against its speed limits.

mod agreement;
mod cartridge;
mod debugger;
mod generator;
mod plain;
mod speed;
