//! The power-cut sweep.

use std::fs;
use std::sync::Mutex;

use brainfox_emulator::{Event, Suite};

use crate::assemble::rom;
use crate::{assert_has, counter, folder, options, run, run_in};

/// Writes 100 bytes in place, with nothing to protect them.
const CARELESS_SAVE: &str = "put P1, $10; .wait; ldh a, [P1]; rra; jr c, .wait;
                             put $0000, $0A; Save:; fill $A000, 100, 7; put $0000, 0;
                             .idle; ldh a, [P1]; jr .idle";

#[test]
fn a_sound_save_passes_at_every_cut() {
    let script = "press start\nsweep\npress up\nthen\nexpect text \"PRESS\"\n\
                  expect memory wCount == before or after within 0 frames\nend\n\
                  expect text \"COUNT  01\" within 0 frames";
    let outcome = run(&counter(), script);
    assert!(outcome.passed(), "{outcome}");
    assert_eq!(outcome.power_cuts, 4);
}

#[test]
fn a_torn_save_fails_with_the_write_and_the_image() {
    let files = folder(&[]);
    let script = "sweep\npress a\nthen\nexpect memory $A000..$A064 == before or after for 0s\nend";
    let outcome = run_in(&files, &options(&rom(CARELESS_SAVE)), script);
    assert_has(&outcome, "test.joy:4:");
    assert_has(
        &outcome,
        "cut after change 1 of 100 to SRAM: $07 to $00:A000, by $0166 (Save.next",
    );
    let image = fs::read(files.path().join("test.actual.sav")).unwrap();
    assert_eq!((image.len(), &image[..2]), (0x2000, &[7, 0xFF][..]));
}

#[test]
fn a_sample_is_that_size_and_shows_progress() {
    let script = "sweep sample 9\npress a\nthen\nexpect sram locked\nend";
    let mut options = options(&rom(CARELESS_SAVE));
    for (sample, expected) in [(None, 9), (Some(usize::MAX), 101)] {
        options.sample = sample;
        let seen = Mutex::new(Vec::new());
        let report = Suite::from_text("a.joy", script, &options)
            .unwrap()
            .run_with(|event| {
                if let Event::Sweep { done, total, .. } = event {
                    seen.lock().unwrap().push((done, total));
                }
            });
        assert_eq!(report.outcomes[0].power_cuts, expected);
        let mut seen = seen.into_inner().unwrap();
        seen.sort_unstable();
        assert!(
            seen.into_iter()
                .eq((1..=expected).map(|done| (done, expected)))
        );
    }
}

#[test]
fn a_nested_sweep_finds_what_one_cut_cannot() {
    // A marks work to do in $A000. Recovery clears the mark first, and only then does the work.
    let rom = rom("put $0000, $0A; ld a, [$A000]; and a; jr nz, .ready;
                   put $A000, $FF; put $A001, 1; put $A002, 1;
                   .ready; put P1, $10; .wait; ldh a, [P1]; rra; jr c, .wait; put $A000, 0;
                   .idle; ldh a, [P1]; ld a, [$A000]; jr .idle");
    let whole = "wait 1 frame\nexpect memory $A001 == 1 1 or $FF $FF for 0s";
    let once = run(&rom, &format!("sweep\npress a\nthen\n{whole}\nend"));
    assert!(once.passed(), "{once}");
    let twice = run(
        &rom,
        &format!("sweep\npress a\nthen\nsweep\nthen\n{whole}\nend\nend"),
    );
    assert_has(&twice, "after change 2 of 3 to SRAM");
    assert_has(&twice, "after change 1 of 1 to SRAM");
}

#[test]
fn a_sweep_waits_for_the_save_to_finish() {
    let slow = rom(
        "put $0000, $0A; ld hl, $A000; .next; line 0; line 144; ld [hli], a;
                    bit 4, l; jr z, .next; put $0000, 0",
    );
    assert_eq!(
        run(&slow, "sweep\nthen\nexpect sram locked\nend").power_cuts,
        17
    );
}

#[test]
fn a_sweep_with_nothing_to_cut_fails() {
    let outcome = run(
        &counter(),
        "sweep\npress start\nthen\nexpect sram locked\nend",
    );
    assert_has(&outcome, "test.joy:1: sweep\n     nothing in SRAM changed");
}

#[test]
fn the_blank_screen_of_a_copy_proves_nothing() {
    let script = "press start\nsweep\npress up\nthen\nexpect no text \"COUNT\"\nend";
    assert_has(run(&counter(), script), "the ROM has not drawn yet");
}

#[test]
fn findings_on_the_copies_are_reported() {
    let rom = rom(
        "put $0000, $0A; ld a, [$A000]; inc a; jr z, .new; ld a, [$C000];
                   .new; put $A000, 1; put $0000, 0",
    );
    let outcome = run(&rom, "sweep\nthen\nwait 1 frame\nend");
    assert_has(outcome, "warning: unset-ram");
}
