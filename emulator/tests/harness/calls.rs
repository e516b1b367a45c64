//! `set`, `call` and `expect cycles`.

use brainfox_emulator::{Buttons, Call, Config, Machine, Rom, Suite};

use crate::assemble::{BATTERY, rom, rom_with};
use crate::{assert_fails, assert_has, assert_passes, counter, options, run};

/// Counts frames at $C000 while it checks its registers, and stops counting if one changes.
const GAME: &str =
    "ld sp, $D000; put $C000, 0; put IFL, 0; put IE, 1; ld bc, $1234; ld hl, $C000; ei
    .frame: halt; ld a, b; add c; cp $46; jr nz, Done; inc [hl]; jr .frame
    Sum: add b; ld c, a; ret
    Sleep: halt; nop; ret
    Forever: jr Forever
    Unstack: pop hl; pop de; jp hl";

#[test]
fn a_routine_takes_and_leaves_registers_and_the_game_goes_on() {
    let script = "wait 3 frames
        set a 250
        set register b 10
        expect register a == 250
        call Sum
        expect register c == 4 and register f & $10 == $10 and register hl == $C000
        expect cycles == 6 and cycles < 7 and cycles >= 6
        call Sum # It starts with what the last one left.
        expect register a == 14 and reached Sum
        expect memory $C000 == 20 within 1s";
    let outcome = run(&rom(GAME), script);
    assert!(outcome.passed() && outcome.findings.is_empty(), "{outcome}");
}

#[test]
fn a_result_is_judged_at_once() {
    let game = rom(GAME);
    let fails = |step: &str, reason| {
        assert_fails(&game, &format!("wait 3 frames\ncall Sum\n{step}"), reason)
    };
    fails(
        "expect register c == $34",
        "not true after the call: C holds",
    );
    fails("expect memory $C000 == 9", "not true after the call");
    fails(
        "wait 1s\nexpect cycles < 6",
        "after the call: the routine took 6 M-cycles",
    );
    assert_passes(
        &game,
        "wait 3 frames\ncall Sum\nexpect memory $C000 == 9 within 1s",
    );
}

#[test]
fn interrupts_are_off_unless_they_are_set() {
    let game = rom(GAME);
    assert_passes(
        &game,
        "run to Main.frame\nwait 2 frames\nset ime 1\ncall Sleep\nexpect cycles > 10",
    );
    let reason = "did not return in 3 frames; if it waits for an interrupt, `set ime 1`";
    assert_fails(&game, "wait 2 frames\ncall Forever within 3 frames", reason);
}

#[test]
fn arguments_may_be_on_the_stack() {
    let script = "poke $C800 $34 $12\nset sp $C800\ncall Unstack\nexpect register de == $1234 and register sp == $C802";
    assert_passes(&rom(GAME), script);
    assert_fails(
        &rom(GAME),
        "set sp $4000\ncall Sum",
        "SP is $4000, with no RAM below it",
    );
}

#[test]
fn what_no_call_takes_goes_to_the_game() {
    let script =
        "wait 3 frames\nset b 0\nwait 2 frames\nsnapshot then\nexpect memory $C000 == then for 1s";
    assert_passes(&rom(GAME), script);
}

#[test]
fn a_routine_runs_in_its_bank_on_every_mapper() {
    for (mapper, bank) in [("MBC1", 0x21), ("MBC2", 9), ("MBC3", 0x45), ("MBC5", 0x102)] {
        let code = format!(
            "put $2100, 2; ldh [hCurROMBank], a; jp Done
            SECTION \"Variables\", HRAM; hCurROMBank: db
            SECTION \"Far\", ROMX[$4000], BANK[{bank}]; Far: ldh a, [hCurROMBank]; ret
            SECTION \"Near\", ROMX[$4000], BANK[2]; db $22; SECTION \"Rest\", ROM0"
        );
        let script = format!(
            "wait 1 frame\ncall Far\nexpect register a == {}\nexpect memory $4000 == $22 and memory hCurROMBank == 2",
            bank % 256
        );
        assert_passes(&rom_with(&format!("-m {mapper}"), &code), &script);
    }
    assert_fails(
        &rom(GAME),
        "call 7:$4000",
        "the bank of $07:4000 cannot be mapped",
    );

    let script = "wait 1 frame\npoke 5:$D000 $3E 55 $C9\ncall 5:$D000\nexpect register a == 55 and memory rSVBK & 7 < 2";
    assert_passes(&rom_with(&format!("-C {BATTERY}"), "nop"), script);
}

/// Whatever instruction the game is at, it goes on to the same result.
#[test]
fn a_call_may_come_at_any_moment() {
    let count_after_call = |rom: &Rom, routine: &str, m_cycles: u64| {
        let mut machine = Machine::new(rom, &Config::default());
        machine.run_cycles(m_cycles);
        let call = Call::new(rom.symbols().address(routine).unwrap());
        machine.call(call).unwrap();
        machine.run_frames(4 - machine.frames());
        machine.run_cycles(100);
        assert_eq!(machine.findings(), []);
        machine.peek(0xC000)
    };
    let game = rom(&format!("put IFL, 0; {GAME}"));
    let counts: Vec<_> = (10..50)
        .chain([9000])
        .map(|at| count_after_call(&game, "Sum", at))
        .collect();
    assert!(
        counts[0] > 0 && counts.iter().all(|it| *it == counts[0]),
        "{counts:?}"
    );
}

#[test]
fn steps_that_cannot_work_are_refused() {
    for (script, message) in [
        ("set a 256", "expected 0 to 255"),
        ("set ix 1", "unknown register `ix`"),
        ("set pc $150", "name that after `call`"),
        ("set ime 2", "expected 0 to 1"),
        ("call ShowCuont", "did you mean `ShowCount`?"),
        ("expect cycles < 9\ncall ShowCount", "none comes before it"),
        ("expect message loaded", "expected text in double quotes"),
        ("clock 12:00:00", "this cartridge has no clock"),
        ("wav counter.gb", "the name of a .wav file"),
        (
            "sweep\npress a\nthen\nwav a.wav\nend",
            "move it out of `then`",
        ),
    ] {
        let suite = Suite::from_text("test.joy", script, &options(&counter()));
        assert_has(suite.err().expect(script), message);
    }
}

#[test]
fn the_library_calls_a_routine_of_the_example() {
    let mut machine = Machine::new(&counter(), &Config::default());
    machine.press(Buttons::START);
    let error = machine.clone().call(Call::new(0x100)).unwrap_err();
    assert_has(error, "did not return in 300 frames");
    let registers = machine.registers();
    let routine = machine.symbols().address("ShowCount").unwrap();
    assert!(machine.call(Call::new(routine)).unwrap().m_cycles > 10);
    assert_eq!(machine.registers(), registers);
    machine.press(Buttons::UP);
    assert!(machine.text().contains("COUNT  01"));
}
