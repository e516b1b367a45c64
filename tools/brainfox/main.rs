//! The `brainfox` command.

fn main() {}
