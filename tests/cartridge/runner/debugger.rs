//! The debugger's own interpreter agrees with the compiled runner.

use brainfox_emulator::{Buttons, Machine, Model};
use brainfox_test_support::cases;

use super::generator::{Generator, Kind};
use super::plain::{CELLS, Plain};
use super::run::Run;
use crate::cartridge::label;

/// The debugger is about a hundred times slower than a run.
const MOST_STEPS: u64 = 4000;
const PATIENCE_FRAMES: u64 = 1200;

/// Stops the run and opens the debugger.
fn open_debugger(machine: &mut Machine) {
    let (a, down) = (Buttons::A, Buttons::DOWN);
    for buttons in [Buttons::START, Buttons::SELECT | a, down, down, down, a] {
        machine.press(buttons);
    }
}

/// With `REPEAT`, running from the first slot to a cursor on it is one pass. Returns the output.
fn run_to_cursor(machine: &mut Machine, mut input: &[u8]) -> Vec<u8> {
    let hooks = ["HookOutput", "HookInput", "RunToCursor.stop"].map(label);
    machine.set_buttons(Buttons::START);
    machine.run_frames(4);
    machine.set_buttons(Buttons::NONE);
    machine.set_breakpoints(hooks);
    let mut output = Vec::new();
    loop {
        let hit = machine.run_to_breakpoint(PATIENCE_FRAMES);
        let hit = hit.expect("the debugger reaches the cursor");
        if hit.address == hooks[0] {
            output.push(hit.registers.a());
        } else if hit.address == hooks[1] {
            let byte = input.split_off_first().copied();
            machine.poke(label("hHostInput"), byte.map_or(2, |_| 1));
            machine.poke(label("hHostByte"), byte.unwrap_or(0));
        } else {
            return output;
        }
    }
}

fn check(program: &str, input: &[u8], seed: u64) {
    let model = [Model::Dmg, Model::Cgb][seed as usize % 2];
    let mut run = Run::start(program, input, model, seed);
    let compiled = run.next_pass();

    let machine = &mut run.machine;
    open_debugger(machine);
    let output = run_to_cursor(machine, input);
    machine.run_frames(3);
    let tape = machine.peek_bytes(label("wDebugger.tape"), CELLS);
    let wrong_cell = tape.iter().zip(&compiled.tape).position(|(a, b)| a != b);
    let (text, pointer) = (machine.text(), format!("CELL {}·", compiled.pointer));
    assert_eq!((&output, wrong_cell), (&run.output, None), "{program}");
    assert!(
        text.contains(&pointer),
        "no {pointer} for {program}:\n{text}"
    );
    assert!(machine.findings().is_empty(), "{:?}", machine.findings());
}

#[test]
fn generated_programs() {
    let programs = (0..).filter_map(|seed| {
        let mut generator = Generator::new(seed, Kind::Small);
        let input = generator.input();
        let program = generator.program(&input);
        let steps = Plain::new(&input).after(&program, MOST_STEPS)?.steps;
        (steps > 200).then_some((program, input, seed))
    });
    for (program, input, seed) in programs.take(cases(10) as usize) {
        check(&program, &input, seed);
    }
}

#[test]
fn the_seam_far_brackets_and_the_end_of_input() {
    let far = " ".repeat(600);
    let program = format!("+++[-<+>{far}]<.[>]+<+<+>>[<]+.>>>>>>>>[{far}[.]+],.,.-.");
    check(&program, b"\xFF", 0);
}
