//! Compiled cartridges as a player meets them: through the screen and the pad, with no host.

use brainfox_emulator::{Buttons, Machine, Model};
use brainfox_test_support::Sandbox;

use crate::standalone::power_on;

/// Prints `A`, or a later letter if the tape was not cleared.
const PRINT_A: &str = "++++++++[>++++++++<-]>+.";

/// Plays a program on both models, and then requires clean hardware checks.
fn play(text: &str, flags: &str, steps: impl Fn(&mut Machine)) {
    let sandbox = Sandbox::with("program.b", text);
    sandbox
        .run(&format!("compile program.b -o out.gb {flags}"))
        .exits(0);
    for model in [Model::Dmg, Model::Cgb] {
        let mut machine = power_on(sandbox.read("out.gb"), model);
        steps(&mut machine);
        assert!(machine.findings().is_empty(), "{:?}", machine.findings());
    }
}

/// Waits until these are the rows that are not blank.
#[track_caller]
fn expect_rows(machine: &mut Machine, expected: &[&str]) {
    let shows = |machine: &Machine| {
        let rows = machine.text().rows().collect::<Vec<_>>();
        let rows = rows.iter().map(|row| row.trim_end());
        let has_text = |row: &&str| row.chars().any(|c| c.is_ascii_alphanumeric());
        rows.filter(has_text).eq(expected.iter().copied())
    };
    wait_until(machine, shows);
}

#[track_caller]
fn expect_keyboard(machine: &mut Machine) {
    wait_until(machine, |machine| machine.text().contains("abcdefghijklm"));
}

#[track_caller]
fn wait_until(machine: &mut Machine, is_ready: impl Fn(&Machine) -> bool) {
    let deadline = machine.frames() + 120;
    while !is_ready(machine) {
        assert!(machine.frames() < deadline, "\n{}", machine.text());
        machine.run_frame();
    }
}

const FINISHED: &str = "FINISHED·START:AGAIN";

#[test]
fn it_runs_once_and_then_afresh_on_start() {
    for flags in ["", "--cells 30000", "--dialect growing"] {
        play(&format!("{PRINT_A}>,."), flags, |machine| {
            expect_keyboard(machine);
            machine.press(Buttons::A);
            expect_rows(machine, &["Aa", FINISHED]);
            machine.run_frames(30);
            expect_rows(machine, &["Aa", FINISHED]);
            machine.press(Buttons::START);
            expect_keyboard(machine);
            machine.press(Buttons::RIGHT);
            machine.press(Buttons::A);
            expect_rows(machine, &["Ab", FINISHED]);
        });
    }
}

#[test]
fn start_breaks_into_a_program_that_never_ends() {
    let text = format!("{PRINT_A}>,.[[>]+]");
    play(&text, "--cells 9000", |machine| {
        for _ in 0..2 {
            expect_keyboard(machine);
            machine.press(Buttons::B);
            expect_rows(machine, &["A"]);
            machine.run_frames(20);
            machine.press(Buttons::START);
        }
        expect_keyboard(machine);
        machine.press(Buttons::START);
        expect_keyboard(machine);
        assert!(machine.text().has_at(0, 0, "A "));
    });
}

#[test]
fn a_run_error_is_shown_under_the_output() {
    play(&format!("{PRINT_A}\n ,"), "--dialect growing", |machine| {
        for _ in 0..2 {
            expect_keyboard(machine);
            machine.press(Buttons::SELECT);
            let message = ["2:2: `,` reached the", "end of the input"];
            expect_rows(
                machine,
                &["A", "ERROR····START:AGAIN", message[0], message[1]],
            );
            machine.press(Buttons::START);
        }
    });
}

#[test]
fn the_end_of_input_is_built_in() {
    for (eof, shown) in [("keep", "AB"), ("0", "A"), ("255", "A0")] {
        let last = if eof == "255" {
            "+".repeat(49)
        } else {
            "+".into()
        };
        play(
            &format!("{PRINT_A},{last}."),
            &format!("--eof {eof}"),
            |machine| {
                expect_keyboard(machine);
                machine.press(Buttons::SELECT);
                expect_rows(machine, &[shown, FINISHED]);
            },
        );
    }
}

#[test]
fn the_pad_can_be_the_input() {
    play("+[,[.[-]>]<[<]>+]", "--input pad", |machine| {
        machine.set_buttons(Buttons::A | Buttons::B);
        wait_until(machine, |machine| machine.text().has_at(0, 0, "000"));
    });
}
