//! The fast core against SameBoy: in lockstep, and across a hand-over.
#![cfg(feature = "sameboy")]

mod corners;
mod games;
mod generated;
mod hand_over;
mod program;

use brainfox_emulator::{Config, CoreChoice, Machine, Model, Rom};

fn machine(rom: &Rom, core: CoreChoice, model: Model, seed: u64) -> Machine {
    let mut config = Config::default();
    (config.core, config.model, config.seed) = (core, Some(model), seed);
    config.bounce = seed & 1 != 0;
    config.trace = seed & 6 == 6;
    Machine::new(rom, &config)
}

/// Whether it is still on the fast core, and nothing has differed.
fn is_in_step(machine: &Machine) -> bool {
    machine.hand_over().is_none() && machine.core_error().is_none()
}
