//! `test` with symbol files, fonts and pictures that are good, faulty or of no use.

use std::fs;

use brainfox_test_support::{Sandbox, checkout};

/// The example game as `game.gb`, with no symbols, and a script that prints its count.
fn game() -> Sandbox {
    let script = "rom game.gb\npress start\npress up 2\nprint memory count";
    let sandbox = Sandbox::with("t.joy", script);
    let rom = fs::read(checkout().join("emulator/examples/counter/counter.gb"));
    sandbox.write("game.gb", rom.unwrap());
    sandbox
}

#[test]
fn a_faulty_symbol_file_is_one_warning_however_many_tests_use_it() {
    let sandbox = game();
    sandbox.write("game.sym", "00:C000 count\nnonsense\nmore");
    sandbox.write("u.joy", "rom game.gb\nwait 1 frame");
    let ran = sandbox.run("test --strict --seed 1,2").exits(0);
    let ran = ran.shows("t.joy:4: $C000 (count) holds $02 (2)");
    assert_eq!(ran.stderr.lines().count(), 1, "{}", ran.stderr);
    ran.says("warning: ").says("game.sym: line 2");
}

#[test]
fn the_flag_names_another_symbol_file() {
    let sandbox = game();
    sandbox.write("game.sym", "nonsense");
    sandbox.write("obj/main.noi", "DEF _count 0xC000");
    let ran = sandbox.run("test --symbols obj/main.noi --junit r.xml");
    ran.exits(0).shows("(_count) holds $02").says_nothing();
    let junit = String::from_utf8(sandbox.read("r.xml")).unwrap();
    assert!(junit.contains("(_count) holds $02"), "{junit}");
}

#[test]
fn a_file_of_no_use_has_status_2() {
    let sandbox = game();
    sandbox.write("notes.png", "Buy milk");
    let run = |line| sandbox.run(line);
    run("test --symbols absent.noi").refuses("cannot read absent.noi");
    run("test --symbols notes.png").refuses("notes.png: line 1");
    for (step, cause) in [
        ("symbols notes.png", "has no address"),
        ("font notes.png", "not a usable font"),
        ("expect picture notes.png", "not a usable picture"),
    ] {
        sandbox.write("t.joy", format!("rom game.gb\n{step}\nwait 1s"));
        run("test").refuses(cause);
    }
}
