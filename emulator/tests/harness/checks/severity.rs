//! Where one check tells a fault from advice, and both from what does no harm.

use brainfox_emulator::Model::{Cgb, Dmg};
use brainfox_emulator::Severity::{Advice, Fault};
use brainfox_emulator::{Check, Rom};

use super::{CLEAR_OAM, COLOR, OPEN_SRAM, Trial, dma_from_hram, findings};
use crate::assemble::{BATTERY, rom_with};
use crate::{assert_has, counter, run};

#[test]
fn what_works_on_a_console_is_advice() {
    Trial::of(Check::EchoRam).gives(Advice, "put $E000, 1");
    Trial::of(Check::SramEnable).gives(Advice, "put $0000, $1A");
    Trial::of(Check::SramOpen).gives(Advice, &format!("{OPEN_SRAM} put IE, 1; put IFL, 0; halt"));
    Trial::of(Check::Stop).gives(Advice, "put KEY1, 1");
}

#[test]
fn dma_while_drawing_is_a_fault_only_where_it_hides_an_object() {
    // Object 0 is at `old` in OAM and at `new` in the copy, in lines of the screen.
    let code = |old: i32, new: i32, x: u8, tile: u8, line: u8| {
        let object =
            |at, y| format!("put {at}, {y} + 16; put {at} + 1, {x}; put {at} + 2, {tile};");
        let (old, new) = (object("$FE00", old), object("$C000", new));
        format!(
            "fill $C000, 160, 0; {CLEAR_OAM} fill $8400, 16, 1; put OBP0, 0; {old} {new} \
             put LCDC, $82; line 144; {}",
            dma_from_hram(40, line)
        )
    };
    // The DMA starts in mode 2 or 3 of line 60, and so covers that line and the next.
    Trial::of(Check::DmaConflict)
        .gives(Fault, &code(53, 0, 8, 0x40, 60))
        .gives(Fault, &code(0, 61, 8, 0x40, 60))
        .gives(Advice, &code(52, 62, 8, 0x40, 60))
        .gives(Advice, &code(60, 60, 0, 0x40, 60))
        .gives(Advice, &code(60, 60, 8, 0x41, 60))
        .passes(&code(60, 60, 8, 0x40, 144));
}

#[test]
fn the_halt_bug_is_advice_where_the_code_absorbs_it() {
    Trial::of(Check::HaltBug)
        .gives(Advice, "put IE, 1; put IFL, 1; halt; nop")
        .gives(Fault, "put IE, 1; put IFL, 1; halt; inc b")
        .gives(Fault, "put IE, 1; put IFL, 1; ei; halt; nop")
        .gives(
            Advice,
            "put IE, 1; ei; .wait; halt; ldh a, [LY]; or a; jr nz, .wait",
        )
        .passes("put IE, 1; put IFL, 0; ei; halt; nop")
        .passes("put IE, 1; put IFL, 1; ei; nop; halt");
}

#[test]
fn a_copy_that_runs_off_the_end_of_rom_is_advice() {
    let copy = |from| {
        format!("ld hl, {from}; ld de, $C000; mode 3; REPT 4; ld a, [hli]; ld [de], a; ENDR")
    };
    Trial::of(Check::VramLocked)
        .gives(Advice, &copy("$7FFE"))
        .gives(Advice, "ld de, $8000; mode 3; ld a, [de]; inc de; push af")
        .gives(Fault, "ld de, $8000; mode 3; ld a, [de]; inc a; push af")
        .gives(Fault, &copy("$8040"))
        .gives(Fault, "ld hl, $8000; mode 3; ld a, [hli]; or a");
}

#[test]
fn an_access_that_is_tried_until_it_works_is_advice() {
    let write = |tail| format!("ld hl, $9800; mode 3; ld a, 5; .again; ld [hl], a; {tail}");
    Trial::of(Check::VramLocked)
        .gives(Advice, &write("cp [hl]; jr nz, .again"))
        .gives(Advice, &write("cp [hl]; jr nz, .again - 2"))
        .gives(Fault, &write("cp a; jr nz, .again"));
    let read = |test| {
        format!(
            "line 144; put $FE00, 0; ld de, $FE00; mode 3; .again; ld a, [de]; {test}; jr z, .again"
        )
    };
    Trial::of(Check::OamLocked)
        .gives(Advice, &read("cp $FF"))
        .gives(Advice, &read("inc a"))
        .gives(Fault, &read("cp 0"));
}

#[test]
fn a_careless_speed_switch_is_a_fault_once_something_upsets_it() {
    let switch = "put KEY1, 1; stop";
    Trial::of(Check::Stop)
        .on(Cgb, COLOR)
        .gives(Advice, switch)
        .gives(Advice, &format!("put P1, $30; put IE, 4; {switch}"))
        .gives(
            Fault,
            &format!("put P1, $30; put IE, 4; put IFL, 4; {switch}"),
        );
    let held = run(&rom_with(COLOR, switch), "model cgb\nhold a\nwait 2 frames");
    assert_has(held, "upsets this one [fault]");
}

#[test]
fn a_stat_write_is_reported_only_if_a_false_interrupt_comes_of_it() {
    let start = "put LYC, 40; put IE, 2; put IFL, 0; ei;";
    let after = |code| format!("{start} {code}");
    Trial::of(Check::StatWrite)
        .gives(Fault, &after("line 10; mode 0; put STAT, $40"))
        .gives(Fault, &after("line 40; mode 3; put STAT, 0"))
        // Nothing is active, the line is high already, and the interrupt is asked for.
        .passes(&after("line 10; mode 3; put STAT, 0"))
        .passes(&after(
            "line 10; mode 3; put STAT, $40; line 40; put STAT, $40",
        ))
        .passes(&after("line 145; put STAT, $10"))
        .on(Cgb, "")
        .passes(&after("line 10; mode 0; put STAT, $40"));
}

#[test]
fn a_write_to_unusable_memory_matters_only_to_a_dmgs_oam() {
    let in_search = "mode 2; ld [$FEF0], a";
    Trial::of(Check::OamBug)
        .gives(Fault, in_search)
        .passes("lcd_off; fill $FE00, 256, 0")
        .on(Cgb, "")
        .passes(in_search);
}

#[test]
fn a_write_to_rom_is_advice_if_it_was_meant_for_another_mapper() {
    Trial::of(Check::RomWrite)
        .gives(Advice, "put $6000, 1")
        .gives(Fault, "put $6123, 1")
        .gives(Fault, "put $2000, 2")
        .on(Dmg, "")
        .gives(Advice, "put $2000, 2")
        .gives(Fault, "put $53D9, 0");
}

#[test]
fn a_header_is_a_fault_if_the_game_cannot_start() {
    let severities = |change: &dyn Fn(&mut Vec<u8>)| {
        let mut bytes = counter().bytes().to_vec();
        change(&mut bytes);
        let found = findings(&Rom::new(bytes).unwrap(), Dmg, 0);
        found.iter().map(|it| it.severity).collect::<Vec<_>>()
    };
    assert_eq!(severities(&|rom| rom[0x133] ^= 1), [Fault]);
    assert_eq!(severities(&|rom| rom[0x14D] ^= 1), [Fault]);
    assert_eq!(severities(&|rom| rom.resize(0x1_0000, 0)), [Advice]);

    let banked =
        "put $2000, 2; jp Done; SECTION \"Far\", ROMX, BANK[2]; ret; SECTION \"Rest\", ROM0";
    Trial::of(Check::BadHeader)
        .on(Dmg, "-m ROM")
        .gives(Fault, banked)
        .on(Dmg, BATTERY)
        .passes(banked);
}
