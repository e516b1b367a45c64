//! The cartridge's runner, against a plain interpreter and against its speed limits.

mod agreement;
mod debugger;
mod exposure;
mod generator;
mod plain;
mod run;
mod speed;
