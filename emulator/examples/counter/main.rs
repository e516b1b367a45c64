//! Tests a small game from Rust: first by driving a machine, then by running its scripts.
//!
//!     cargo run -p brainfox-emulator --example counter

use std::error::Error;
use std::path::Path;

use brainfox_emulator::{Buttons, Config, Machine, Model, Options, Rom, Suite};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/counter");
    let rom = Rom::load(folder.join("counter.gb"))?;
    let label = |name| rom.symbols().address(name).ok_or("no such label");

    let mut machine = Machine::new(&rom, &Config::default());
    machine.press(Buttons::START);
    machine.press(Buttons::UP);
    assert!(machine.text().contains("COUNT  01"));

    // Stop at a routine and look at its argument.
    machine.set_breakpoints([label("AddToCount")?]);
    machine.set_buttons(Buttons::DOWN);
    let hit = machine.run_to_breakpoint(10).ok_or("Down did nothing")?;
    assert_eq!(hit.registers.a(), 0x99);

    machine.run_frames(2);
    assert_eq!(machine.peek(label("wCount")?), 0);
    assert_eq!(machine.findings(), []);
    println!("{}", machine.text());

    let mut options = Options::default();
    options.models = vec![Model::Dmg, Model::Cgb];
    options.strict = true;
    options.trace = true;
    let report = Suite::load(&[folder], &options)?.run();
    println!("{report}\n{}", report.traces[0].coverage());
    assert!(report.passed());
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
