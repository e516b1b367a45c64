//! The flags that choose the emulated console and its cartridge.

use std::path::PathBuf;

use anyhow::Result;
use brainfox_emulator::{Config, CoreChoice, Model, Rom};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cartridge;

#[derive(clap::Args)]
pub(crate) struct HardwareArgs {
    /// The console to emulate [default: dmg, unless the ROM needs a Color]
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: Option<Model>,
    /// Choose the noise that RAM holds at power-on
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub(super) fn model_parser() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(["dmg", "cgb"]).try_map(|name| name.parse::<Model>())
}

impl HardwareArgs {
    pub(crate) fn config(&self) -> Config {
        let mut config = Config::default();
        config.model = self.model;
        config.seed = self.seed;
        config
    }
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct CoreArg {
    /// The emulator core; the results are the same on each
    #[arg(long, default_value = "auto", ignore_case = true, value_parser = core_parser())]
    pub(crate) core: CoreChoice,
}

fn core_parser() -> impl TypedValueParser<Value = CoreChoice> {
    let cores = [
        (
            "auto",
            "The fast core, and SameBoy for what that does not model",
        ),
        ("fast", "Only the fast core; fail where it would hand over"),
        ("sameboy", "Only SameBoy"),
        (
            "both",
            "The two in lockstep; fail at their first difference",
        ),
    ];
    let values = cores.map(|(name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<CoreChoice>())
}

#[derive(clap::Args)]
pub(crate) struct EngineArgs {
    #[command(flatten)]
    core: CoreArg,
    #[command(flatten)]
    hardware: HardwareArgs,
    /// Run the hardware checks, and fail if one trips
    #[arg(long)]
    strict: bool,
    /// Another build of the BrainFox cartridge for the cartridge engine, with its .sym beside it
    #[arg(long, value_name = "FILE")]
    rom: Option<PathBuf>,
}

impl EngineArgs {
    pub(crate) fn config(&self) -> Config {
        let mut config = self.hardware.config();
        config.checks = self.strict;
        config.core = self.core.core;
        config
    }

    pub(crate) fn cartridge(&self) -> Result<Option<Rom>> {
        self.rom.as_ref().map(cartridge::load).transpose()
    }
}
