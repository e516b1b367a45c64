//! Program files as users really have them.

use std::fs::File;

use brainfox_test_support::Sandbox;

use super::ENGINES;

const READERS: [&str; 4] = ["run", "save pack -o out.sav", "compile -o out.gb", "play"];

fn every_command_refuses(sandbox: &Sandbox, file: &str, reason: &str) {
    for command in READERS {
        sandbox.run(&format!("{command} {file}")).refuses(reason);
    }
    assert!(!sandbox.path("out.sav").exists() && !sandbox.path("out.gb").exists());
}

#[test]
fn utf16_is_decoded_before_operators_are_picked() {
    let sandbox = Sandbox::with("p.b", b"\xFF\xFE\x2B\x00\x20\x00\x2B\x4E\x2E\x00");
    for engine in ENGINES {
        let ran = sandbox.run(&format!("run p.b --engine {engine}"));
        ran.exits(0).prints([1]);
    }
}

#[test]
fn extensions_and_dialect_names_may_have_any_case() {
    let sandbox = Sandbox::with("P.BFX", "\u{FEFF}+(65)\r\n.\r\n");
    sandbox.run("run P.BFX").exits(0).prints("A").says_nothing();
    let from_stdin = sandbox.feed("run - --dialect BrainFox", b"+(66),.");
    from_stdin.exits(0).prints("B");
}

#[test]
fn a_repeat_count_in_brainfuck_gets_a_note() {
    let ran = Sandbox::with("p.b", "\n +(10).").run("run p.b --engine host");
    ran.exits(0).prints([1]).says("p.b:2:2").says(".bfx");
}

#[test]
fn a_missing_file_is_named() {
    every_command_refuses(&Sandbox::new(), "gone.b", "cannot read gone.b");
}

#[test]
fn a_binary_file_is_refused() {
    let sandbox = Sandbox::with("p.b", b"\x7FELF\x02\x01\x01\0\0\0+.");
    every_command_refuses(&sandbox, "p.b", "p.b is a binary file");
}

#[test]
fn a_file_over_16_mb_is_refused() {
    let sandbox = Sandbox::new();
    let file = File::create(sandbox.path("p.b")).unwrap();
    file.set_len((16 << 20) + 1).unwrap();
    every_command_refuses(&sandbox, "p.b", "limit of 16 MB");
}

#[test]
fn an_absurd_repeat_count_is_refused() {
    let sandbox = Sandbox::with("p.bfx", ".+(99999999999999999999999)");
    every_command_refuses(&sandbox, "p.bfx", "p.bfx:1:");
}

#[test]
fn a_letter_in_brainfox_text_is_located() {
    every_command_refuses(&Sandbox::with("p.bfx", "+\r+x"), "p.bfx", "p.bfx:2:2");
}
