//! The clock of an MBC3 cartridge.

use std::fs;
use std::time::Duration;

use brainfox_emulator::{Config, Machine, Rom};

use crate::assemble::rom_with;
use crate::{assert_has, assert_passes, counter, folder, options, run_in};

const TIMER: &str = "-m MBC3+TIMER+RAM+BATTERY -r 2";

/// Copies the five registers to $C000 again and again.
fn watch(board: &str) -> Rom {
    let copy = "FOR N, 5; put $4000, 8 + N; ld a, [$A000]; ld [$C000 + N], a; ENDR";
    rom_with(
        board,
        &format!("put $0000, $0A; .again: put $6000, 0; put $6000, 1; {copy}; jr .again"),
    )
}

/// A save whose clock stood at 01:02:03 on day 260 long ago.
fn old_save(sram: usize, footer: usize) -> Vec<u8> {
    let words = [3, 2, 1, 4, 1, 3, 2, 1, 4, 1, 1_000_000_000, 0].map(u32::to_le_bytes);
    [&vec![7; sram][..], &words.as_flattened()[..footer]].concat()
}

#[test]
fn a_script_sets_the_clock_and_it_keeps_emulated_time() {
    let script = "clock 23:59:58 day 255
        model cgb
        expect memory $C000 == 58 59 23 255 0 within 2 frames
        wait 1s
        power-cycle
        expect memory $C000 == 0 0 0 0 1 within 1s
        clock 7:05:00
        wait 59 frames
        expect memory $C000 == 0 5 7 0 0 within 0 frames
        expect memory $C000 == 1 within 2 frames";
    assert_passes(&watch(TIMER), script);
}

#[test]
fn a_footer_is_loaded_and_written_and_no_real_time_passes() {
    for (board, sram, footer) in [
        (TIMER, 8192, 44),
        (TIMER, 32768, 48),
        ("-m MBC3+TIMER+BATTERY", 0, 48),
    ] {
        let (files, game) = (folder(&[]), watch(board));
        fs::write(files.path().join("old.sav"), old_save(sram, footer)).unwrap();
        let first =
            "save old.sav\nexpect memory $C000 == 3 2 1 4 1 within 2 frames\nwait 2s\ndump new.sav";
        let second = "save new.sav\nexpect memory $C000 == 5 2 1 4 1 within 2 frames";
        for script in [first, second] {
            let outcome = run_in(&files, &options(&game), script);
            assert!(outcome.passed(), "{outcome}");
        }
        let dumped = fs::read(files.path().join("new.sav")).unwrap();
        assert!(dumped.len() == game.sram_size() + 48);
    }
}

#[test]
fn a_poke_to_a_selected_register_sets_the_clock_and_spares_sram() {
    let script = "poke $4000 $0A\npoke $A000 13\npoke $4000 $0D\npoke $A000 14\npoke $4000 $0A
        expect memory $A000 == 13 and memory 0:$A000 == $FF within 0 frames
        expect memory $C002 == 13";
    assert_passes(&watch(TIMER), script);
}

#[test]
fn the_clock_outlasts_a_power_cut() {
    let script = "clock 12:00:00\nsweep\npoke 0:$A100 1\nthen\nexpect memory $C002 == 12\nend";
    assert_passes(&watch(TIMER), script);
}

#[test]
fn the_library_sets_and_reads_the_clock() {
    let noon = Duration::from_secs(12 * 3600);
    let mut machine = Machine::new(&watch(TIMER), &Config::default());
    machine.set_clock(noon).unwrap();
    machine.run_frames(61);
    let mut next_day = Machine::new(machine.rom(), &Config::default());
    next_day.load_save(&machine.save()).unwrap();
    assert_eq!(next_day.clock(), Some(noon + Duration::from_secs(1)));

    let mut plain = Machine::new(&counter(), &Config::default());
    assert_has(plain.set_clock(noon).unwrap_err(), "has no clock");
    assert!(plain.clock().is_none() && plain.save() == plain.sram());
}

#[test]
fn a_time_that_no_clock_shows_is_refused() {
    let options = options(&watch(TIMER));
    for (time, message) in [
        ("24:00:00", "from `00:00:00` to `23:59:59`"),
        ("12:60:00", "23:59:59"),
        ("12:00", "23:59:59"),
        ("12:00:+1", "23:59:59"),
        ("12:00:00 day 512", "expected 0 to 511"),
    ] {
        let script = format!("clock {time}\nwait 1s");
        let error = brainfox_emulator::Suite::from_text("test.joy", &script, &options).err();
        assert_has(error.unwrap(), message);
    }
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn the_reported_clock() {
    let (files, game) = (folder(&[]), crate::reported("clock.asm"));
    fs::write(files.path().join("old.sav"), old_save(8192, 48)).unwrap();
    let script = "save old.sav
        expect memory wSeconds == 3 2 1 4 1 and memory $A000 == 3 2 1 4
        poke $4000 $09
        poke $A010 45
        expect memory wMinutes == 45 and memory 0:$A010 == 7 within 2 frames";
    let outcome = run_in(&files, &options(&game), script);
    assert!(outcome.passed(), "{outcome}");
}
