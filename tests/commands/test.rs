//! `test`: its flags, reports and exit statuses.

use brainfox_test_support::Sandbox;

const PASSES: &str = "expect text \"7200\"\n";
const FAILS: &str = "wait 10 frames\nexpect text \"NO SUCH TEXT\" within 2 frames\n";

#[test]
fn a_failure_shows_the_line_and_the_screen_and_reaches_junit() {
    let sandbox = Sandbox::with("tests/good.joy", PASSES);
    sandbox.write("tests/deeper/BAD.JOY", FAILS);
    let ran = sandbox.run("test --junit out/report.xml").exits(1);
    let ran = ran.shows("BAD.JOY:2").shows("NO SUCH TEXT").shows("7200");
    ran.shows("1 passed, 1 failed").says_nothing();
    assert!(sandbox.read_text("out/report.xml").contains("<failure"));
    assert!(sandbox.path("tests/deeper/BAD.actual.png").exists());
    sandbox.run("test --filter good").exits(0).shows("1 passed");
}

#[test]
fn each_script_runs_on_each_model_with_each_seed() {
    let ran = Sandbox::with("t.joy", PASSES).run("test --model dmg,CGB --seed 1 --seed 2 --bounce");
    ran.exits(0).shows("(cgb, seed 2)").shows("4 passed");
}

#[test]
fn nothing_runs_if_anything_is_wrong() {
    let sandbox = Sandbox::new();
    sandbox.run("test").refuses("no .joy scripts");
    sandbox.write("good.joy", PASSES);
    sandbox
        .run("test --rom good.joy")
        .refuses("not a usable Game Boy ROM");
    sandbox.write("typo.joy", "pres start");
    sandbox.run("test").refuses("typo.joy:1").says("press");
    sandbox.write("typo.joy", "program p.b twice\npress start");
    sandbox.run("test").refuses("`twice` is no setting");
}

#[test]
fn a_missing_reference_fails_until_it_is_updated() {
    let sandbox = Sandbox::with("t.joy", format!("{PASSES}expect screen title.png"));
    sandbox.run("test").exits(1).shows("--update");
    sandbox.run("test --update").exits(0);
    sandbox.run("test").exits(0);
}

#[test]
fn hardware_misuse_warns_and_fails_only_when_strict() {
    let sandbox = Sandbox::with("t.joy", PASSES);
    sandbox.run("rom -o game.gb").exits(0);
    let mut rom = sandbox.read("game.gb");
    let header_checksum = 0x14D;
    rom[header_checksum] ^= 1;
    sandbox.write("game.gb", rom);
    sandbox.run("test --rom game.gb").exits(0).shows("warning");
    sandbox.run("test --rom game.gb --strict").exits(1);
    sandbox
        .run("test --rom game.gb --min-coverage 1")
        .exits(2)
        .says(".sym");
}

#[test]
fn profile_and_coverage_name_routines_and_set_a_floor() {
    let sandbox = Sandbox::with("t.joy", PASSES);
    sandbox.run("test --profile").exits(0).shows("(total)");
    sandbox.run("test --min-coverage 1").exits(0).shows("Crash");
    sandbox
        .run("test --min-coverage 95")
        .exits(1)
        .says("below 95%");
}

#[test]
fn the_key_map_serves_a_copy_of_the_cartridge_too() {
    let script = "rom copy.gb\npress start\ntype \"+[.]\"\nexpect text \"+[.]\"";
    let sandbox = Sandbox::with("t.joy", script);
    sandbox.run("rom -o copy.gb").exits(0);
    sandbox.run("test").exits(0);
}
