//! The committed cartridge, through its pad, its screen and its SRAM.

mod console;
mod editor;
pub(crate) mod flash_carts;
mod runner;

use std::sync::LazyLock;

use brainfox_emulator::{Address, Buttons, Config, Machine, Model, Rom};
use brainfox_test_support::checkout;

pub(crate) static ROM: LazyLock<Rom> =
    LazyLock::new(|| Rom::load(checkout().join("assets/brainfox.gb")).expect("the cartridge"));

/// M-cycles in a frame on a DMG.
const FRAME: u64 = 17_556;
const SECOND: u64 = 1 << 20;

fn label(name: &str) -> Address {
    let address = ROM.symbols().address(name);
    address.unwrap_or_else(|| panic!("no label {name}"))
}

fn constant(name: &str) -> usize {
    let value = ROM.symbols().constant(name);
    value.unwrap_or_else(|| panic!("no constant {name}")) as usize
}

/// Boots with `program` in the save, and presses Start until it runs, with `TEXT` set beside
/// `settings`. Also returns the M-cycle at which the run began.
fn start_run(program: &str, settings: usize, model: Model, seed: u64) -> (Machine, u64) {
    let mut config = Config::default();
    config.model = Some(model);
    config.seed = seed;
    let mut machine = Machine::new(&ROM, &config);
    let mut save = vec![0; 0x2000];
    save[..9].copy_from_slice(b"BRAINFOX\x01");
    save[9] = (settings | constant("SETTING_TEXT")) as u8;
    save[0x200..][..program.len()].copy_from_slice(program.as_bytes());
    machine.load_save(&save).expect("a save of the right size");

    machine.set_breakpoints([label("HookRunStart")]);
    let taps = [Buttons::START, Buttons::NONE].into_iter().cycle();
    let hit = taps.take(100).find_map(|buttons| {
        machine.set_buttons(buttons);
        machine.run_to_breakpoint(4)
    });
    machine.set_buttons(Buttons::NONE);
    (machine, hit.expect("Start runs the program").m_cycles)
}
