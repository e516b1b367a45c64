//! Each command does what the manual says and refuses bad input, in a fresh folder.

mod build;
mod compile;
mod explore;
mod files;
mod public_programs;
mod run;
mod save;
mod settings;
mod symbols;
mod test;
mod usage;
#[cfg(unix)]
mod warnings;

const ENGINES: [&str; 3] = ["cartridge", "compiled", "host"];
