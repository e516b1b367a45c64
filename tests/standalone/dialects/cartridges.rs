//! Compiled dialects as a player meets them: through the screen and the joypad, with no host.

use brainfox_emulator::{Buttons, Check, Machine, Model};
use brainfox_languages::Dialect::{self, Bfpp, Brainbox2d, Braincube};
use brainfox_test_support::Sandbox;

use crate::standalone::power_on;

const RAM_SIZE: usize = 0x149;
const HEADER_CHECKSUM: usize = 0x14D;
const GLOBAL_CHECKSUM: usize = 0x14E;

fn compile(dialect: Dialect, text: &str) -> Vec<u8> {
    let sandbox = Sandbox::new();
    let line = format!("compile - --dialect {dialect} -o program.gb");
    sandbox.feed(&line, text.as_bytes()).exits(0);
    sandbox.read("program.gb")
}

/// The screen's words, without the frame that is drawn round its text.
fn words_on(machine: &Machine) -> String {
    let text = machine.text().to_string().replace(['|', '+', '-'], " ");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Waits for words on the screen, wherever its rows break.
#[track_caller]
fn expect(machine: &mut Machine, words: &str) {
    let mut shown = String::new();
    for _ in 0..60 {
        machine.run_frames(5);
        shown = words_on(machine);
        if shown.contains(words) {
            return assert_eq!(machine.findings(), []);
        }
    }
    panic!("{shown:?} lacks {words:?}");
}

#[test]
fn start_runs_afresh_after_an_error_on_the_screen() {
    // Each prints `1` only if a cell that its last run sent to cartridge RAM is 0 again.
    let (far, digit) = ("d".repeat(256), "+".repeat(49));
    for (dialect, text, message) in [
        (
            Brainbox2d,
            format!("{digit}.{far}+{}", "[".repeat(1001)),
            "loop positions are saved",
        ),
        (
            Bfpp,
            format!("${digit}.$>>>>>>>>>>>>>>>>^{{0}}0"),
            "more than 1000 deep",
        ),
        (
            Braincube,
            "~p~p(XXX+:)(64)(p(>))p(+v)".into(),
            "cannot go below 0",
        ),
    ] {
        let mut machine = power_on(compile(dialect, &text), Model::Cgb);
        for _ in 0..2 {
            expect(&mut machine, message);
            assert!(words_on(&machine).starts_with("1 "), "{dialect}");
            machine.press(Buttons::START);
        }
    }
}

#[test]
fn the_keyboard_works_at_the_deepest_call() {
    let text = "{-[0],.[]}+++++++++++++++++++++++++++++++*****++++++++0";
    let mut machine = power_on(compile(Bfpp, text), Model::Dmg);
    machine.run_frames(60);
    let keyboard = machine.text().to_string();
    machine.press(Buttons::A);
    machine.run_frames(10);
    assert_ne!(machine.text().to_string(), keyboard);
    assert_eq!(machine.findings(), []);
}

#[test]
fn a_cartridge_with_too_little_ram_stops_sooner_and_is_not_wrong() {
    let mut rom = compile(Braincube, "~p~p(X)(400)(p(+>))(400)(p(<-)(p){!})p(-:)");
    expect(&mut power_on(rom.clone(), Model::Dmg), "FINISHED");
    // One bank, which then answers to every number.
    let less = rom[RAM_SIZE] - 2;
    rom[RAM_SIZE] = 2;
    let checksum = rom[HEADER_CHECKSUM];
    rom[HEADER_CHECKSUM] = checksum.wrapping_add(less);
    rom[GLOBAL_CHECKSUM..][..2].fill(0);
    let sum = rom
        .iter()
        .fold(0_u16, |sum, &byte| sum.wrapping_add(byte.into()));
    rom[GLOBAL_CHECKSUM..][..2].copy_from_slice(&sum.to_be_bytes());
    let mut machine = power_on(rom, Model::Dmg);
    machine.run_frames(120);
    assert!(words_on(&machine).contains("too many cells are not 0"));
    // Only the probe for banks, one write and one read, touches a missing one.
    let checks = machine.findings().into_iter().map(|finding| finding.check);
    assert!(checks.eq([Check::SramLocked; 2]));
}
