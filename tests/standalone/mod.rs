//! The cartridges that `brainfox compile` makes agree with the host's interpreters.

mod dialects;
mod provoked;
mod tape;

use brainfox_emulator::{Config, Machine, Model, Rom};

fn power_on(rom: impl Into<Vec<u8>>, model: Model) -> Machine {
    let mut config = Config::default();
    config.model = Some(model);
    Machine::new(&Rom::new(rom.into()).unwrap(), &config)
}
