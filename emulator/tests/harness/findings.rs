//! How findings are graded, counted and allowed.

use brainfox_emulator::{Allow, Check, Finding, Rom, Severity, Suite, Symbols};

use crate::assemble::rom;
use crate::{assert_has, folder, options, run, run_in};

/// A fault in each of two routines, and advice in the second.
const TWO_ROUTINES: &str =
    "First:; nop; .write; ld [$A000], a; Second:; ld [$A000], a; put $E000, 1";

fn found(rom: &Rom, lines: &str) -> Vec<Finding> {
    run(rom, &format!("{lines}\nwait 2 frames")).findings
}

fn counts(rom: &Rom) -> Vec<usize> {
    found(rom, "").iter().map(Finding::count).collect()
}

#[test]
fn a_line_says_whether_it_is_a_fault_or_advice() {
    let outcome = run(&rom(TWO_ROUTINES), "wait 1 frame");
    assert_has(&outcome, "write $0A to $0000 first [fault]\n");
    assert_has(&outcome, "on some flash carts [advice]");
    let severities = outcome.findings.iter().map(|it| it.severity);
    assert!(severities.eq([Severity::Fault, Severity::Fault, Severity::Advice]));
}

#[test]
fn strict_fails_on_advice_unless_it_is_allowed() {
    let (files, mut options) = (folder(&[]), options(&rom("put $E000, 1")));
    options.strict = true;
    assert!(!run_in(&files, &options, "wait 1 frame").passed());
    assert!(run_in(&files, &options, "allow advice\nwait 1 frame").passed());
    for (allow, passes) in [
        (Allow::Advice, true),
        (Allow::Check(Check::EchoRam), true),
        (Allow::Check(Check::LcdOff), false),
    ] {
        options.allow = vec![allow];
        assert_eq!(run_in(&files, &options, "wait 1 frame").passed(), passes);
    }
}

#[test]
fn an_allowance_holds_only_at_its_place() {
    let rom = rom(TWO_ROUTINES);
    for (line, left) in [
        ("allow advice", &[0x151, 0x154][..]),
        ("allow sram-locked at First", &[0x154, 0x159]),
        ("allow sram-locked at Main", &[0x154, 0x159]),
        ("allow sram-locked at First.write", &[0x154, 0x159]),
        ("allow sram-locked at First+1", &[0x154, 0x159]),
        ("allow sram-locked at $0150", &[0x151, 0x154, 0x159]),
        ("allow sram-locked at $0154", &[0x151, 0x159]),
        ("allow sram-locked at $0150..$0154", &[0x154, 0x159]),
        ("allow sram-locked at First Second", &[0x159]),
        ("allow advice at First", &[0x151, 0x154, 0x159]),
        ("allow sram-locked echo-ram AT Second", &[0x151]),
    ] {
        let found: Vec<_> = found(&rom, line).iter().map(|it| it.pc.offset()).collect();
        assert_eq!(found, left, "{line}");
    }
}

#[test]
fn an_allowance_tells_banks_apart() {
    let far = "SECTION \"Far\", ROMX[$4000], BANK[2]; ld [$A000], a; ret; SECTION \"Rest\", ROM0";
    let rom = rom(&format!("put $2000, 2; call $4000; jp Done; {far}"));
    for (place, left) in [("$02:$4000", 0), ("$4000", 0), ("$01:$4000", 1)] {
        let line = format!("allow sram-locked at {place}");
        assert_eq!(found(&rom, &line).len(), left, "{line}");
    }
}

#[test]
fn a_bad_allowance_is_refused() {
    let options = options(&rom(TWO_ROUTINES));
    for (line, reason) in [
        ("allow advise", "did you mean `advice`?"),
        ("allow at First", "unknown check `at`"),
        (
            "allow lcd-off at",
            "expected an address, a label or a range",
        ),
        ("allow lcd-off at Frist", "did you mean `First`?"),
    ] {
        let suite = Suite::from_text("a.joy", &format!("{line}\nwait 1 frame"), &options);
        assert_has(suite.err().expect(line), reason);
    }
}

#[test]
fn an_unrolled_loop_is_one_finding_with_a_count() {
    let rom = rom("ld hl, $A000; REPT 300; ld [hli], a; inc a; ENDR; jp Main");
    assert_eq!(counts(&rom), [300]);
    assert_eq!(counts(&rom.clone().with_symbols(Symbols::default())), [300]);
    assert_has(run(&rom, "wait 1 frame"), "first [fault, 300 places]");
    assert_eq!(found(&rom, "allow sram-locked at $0153"), []);
}

#[test]
fn repeats_run_on_from_the_fixed_bank() {
    let stores = "REPT 4; ld [hl], a; ENDR;";
    let rom = rom(&format!(
        "ld hl, $A000; jp $3FFC; SECTION \"End\", ROM0[$3FFC]; {stores} \
         SECTION \"Next\", ROMX[$4000], BANK[1]; {stores}"
    ));
    assert_eq!(counts(&rom), [8]);
}

#[test]
fn different_causes_stay_apart() {
    assert_eq!(
        counts(&rom("ld [$A000], a; ds 100, 0; ld [$A000], a")),
        [1, 1]
    );
    let variables = "SECTION \"RAM\", WRAM0; wOne: dw; wTwo: db; SECTION \"Rest\", ROM0";
    let reads = "ld a, [wOne]; ld a, [wTwo]; ld a, [wOne + 1]; jp Done";
    assert_eq!(counts(&rom(&format!("{reads}; {variables}"))), [2, 1]);
}

#[test]
fn the_readers_of_one_unset_byte_are_one_finding() {
    let rom = rom("nop; First: ld a, [$C000]; Second: ld a, [$C000]; Third: ld a, [$C001]");
    assert_eq!(counts(&rom), [2, 1]);
    let outcome = run(&rom, "wait 1 frame");
    assert_has(outcome, "power-on; also read at Second [fault, 2 places]");
    let left = found(&rom, "allow unset-ram at First Third");
    assert_eq!((left.len(), left[0].symbol.as_deref()), (1, Some("Second")));
}
