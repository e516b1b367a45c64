//! `explore`: its files, exit statuses and Ctrl+C.

use std::fs;

use brainfox_test_support::{Sandbox, checkout};

const ILLEGAL_OPCODE: u8 = 0xD3;

/// The example game, as `game.gb` with its symbols.
fn game() -> Sandbox {
    let example = |name| fs::read(checkout().join("emulator/examples/counter").join(name)).unwrap();
    let sandbox = Sandbox::with("game.gb", example("counter.gb"));
    sandbox.write("game.sym", example("counter.sym"));
    sandbox
}

/// The same, but A crashes it once it has started.
fn faulty_game() -> Sandbox {
    let sandbox = game();
    let symbols = sandbox.read_text("game.sym");
    let line = symbols.lines().find(|it| it.ends_with(" SendCount"));
    let mut rom = sandbox.read("game.gb");
    rom[usize::from_str_radix(&line.unwrap()[3..7], 16).unwrap()] = ILLEGAL_OPCODE;
    sandbox.write("game.gb", rom);
    sandbox
}

#[test]
fn a_sound_game_has_status_0_and_a_picture_of_its_two_screens() {
    let sandbox = game();
    let ran = sandbox.run("explore game.gb --budget 20s").exits(0);
    let ran = ran.shows("(100.0%)").shows("2 different screens");
    ran.shows("0 faults in 2").says_nothing();
    assert!(sandbox.path("game-explored/screens.png").exists());
}

#[test]
fn a_fault_has_status_1_and_a_script_that_fails_until_it_is_mended() {
    let sandbox = faulty_game();
    let ran = sandbox.run("explore game.gb --budget 20s -o found --html page.html");
    let ran = ran.exits(1).shows("CRASH  illegal-opcode");
    ran.shows("found/illegal-opcode-SendCount.joy (dmg, confirmed on SameBoy)");
    assert!(sandbox.read_text("page.html").contains("1 fault found"));
    sandbox.run("test found --strict").exits(1);
    let allowed = "explore game.gb --budget 5s --allow illegal-opcode";
    sandbox.run(allowed).exits(0);
    sandbox.write("game.gb", game().read("game.gb"));
    sandbox.run("test found --strict").exits(0);
}

#[test]
fn bad_input_is_refused() {
    let sandbox = game();
    sandbox.write("typo.joy", "pres start");
    for (line, reason) in [
        ("explore gone.gb", "gone.gb"),
        ("explore typo.joy", "not a usable Game Boy ROM"),
        ("explore game.gb --budget 0", "emulated time"),
        ("explore game.gb --budget 3weeks", "emulated time"),
        ("explore game.gb --from typo.joy", "typo.joy:1"),
        ("explore game.gb --html typo.joy", "is not a page"),
        ("explore game.gb -o typo.joy", "cannot write typo.joy"),
    ] {
        sandbox.run(line).refuses(reason);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_what_has_been_found() {
    use std::process::{Command, Stdio};
    use std::time::Duration;

    // The fault is there from the start, however soon the signal comes.
    let sandbox = game();
    let mut command = sandbox.command("explore game.gb --budget 8000h -j 1");
    let mut rom = sandbox.read("game.gb");
    let header_checksum = 0x14D;
    rom[header_checksum] ^= 1;
    sandbox.write("game.gb", rom);
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let mut child = child.unwrap();
    while !sandbox.path("game-explored").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    let mut kill = Command::new("sh");
    kill.args(["-c", &format!("kill -INT {}", child.id())]);
    assert!(kill.status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted"));
    sandbox
        .run("test game-explored --strict")
        .exits(1)
        .shows("bad-header");
}
