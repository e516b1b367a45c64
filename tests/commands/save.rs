//! `save pack` and `save show`.

use brainfox_emulator::{Buttons, Config, Machine};
use brainfox_test_support::{Sandbox, seeded};
use proptest::prelude::*;

use crate::cartridge::ROM;

const SIZE: usize = 8192;
const SLOTS: usize = 0x200;
const SLOT_COUNT: usize = 7200;
const SETTINGS: usize = 9;

fn noise(length: usize) -> Vec<u8> {
    let scramble = |index: usize| ((index as u32).wrapping_mul(0x9E37_79B9) >> 19) as u8;
    (0..length).map(scramble).collect()
}

/// What BrainFox 1.3 leaves: the slots, with noise around them.
fn originals_save(program: &[u8], length: usize) -> Vec<u8> {
    let mut save = noise(length);
    save[SLOTS..][..SLOT_COUNT].fill(0);
    save[SLOTS..][..program.len()].copy_from_slice(program);
    save
}

#[test]
fn a_packed_program_is_on_the_cartridge_with_its_settings() {
    let sandbox = Sandbox::with("p.b", "echo: ,+.");
    sandbox.run("save pack p.b -o p.sav").exits(0).prints("");
    assert_eq!(sandbox.read("p.sav").len(), SIZE);
    let script = "save p.sav\npress start\nexpect text \",+.\"\npress start\n\
        press a\nexpect text \"FINISHED\"";
    sandbox.write("t.joy", script);
    sandbox.run("test t.joy --strict").exits(0);
}

#[test]
fn settings_follow_the_dialect_unless_flags_say_otherwise() {
    let sandbox = Sandbox::with("p", "+");
    for (flags, byte) in [
        ("", 0b011),
        ("--run repeat", 0b010),
        ("--dialect brainfox", 0),
        ("--dialect brainfox --input TEXT --typing overwrite", 0b110),
    ] {
        sandbox
            .run(&format!("save pack p -o p.sav {flags}"))
            .exits(0);
        assert_eq!(sandbox.read("p.sav")[SETTINGS], byte, "{flags}");
    }
}

#[test]
fn padding_and_footers_are_ignored_and_kept() {
    let sandbox = Sandbox::with("p.bfx", "-(12)");
    for length in [8192, 8240, 32768, 131_072] {
        let before = originals_save(b"+[\0. ]", length);
        sandbox.write("P.SRM", &before);
        sandbox
            .run("save show P.SRM")
            .prints("+[ . ]\n")
            .says_nothing();
        assert!(sandbox.read("P.SRM") == before);
        sandbox.run("save pack p.bfx -o P.SRM --force").exits(0);
        assert!(sandbox.read("P.SRM")[SIZE..] == before[SIZE..]);
        sandbox.run("save show P.SRM").prints("-(12)\n");
    }
}

#[test]
fn only_force_replaces_another_program() {
    let sandbox = Sandbox::with("one.b", "+");
    sandbox.write("two.b", "-");
    sandbox.write("p.sav", [0xFF; SIZE]);
    sandbox.run("save pack one.b -o p.sav").exits(0);
    sandbox.run("save pack one.b -o p.sav").exits(0);
    sandbox.run("save pack two.b -o p.sav").refuses("--force");
    sandbox.run("play two.b --save p.sav").refuses("--force");
    sandbox.run("save show p.sav").prints("+\n");
}

#[test]
fn a_short_or_foreign_save_is_refused_and_left_alone() {
    let sandbox = Sandbox::with("p.b", "+");
    let mut sparse = vec![0; SIZE];
    sparse[0x400..][..11].copy_from_slice(b"HIGH SCORES");
    let behind_a_header = [noise(104), originals_save(b"+.", SIZE)].concat();
    for (file, reason) in [
        (vec![0; SIZE - 1], "8191 bytes"),
        (noise(SIZE), "not a BrainFox save"),
        (sparse, "not a BrainFox save"),
        (behind_a_header, "Switch Online"),
    ] {
        sandbox.write("p.sav", &file);
        for line in ["save show", "save pack p.b --force -o", "play --save"] {
            sandbox
                .run(&format!("{line} p.sav"))
                .refuses(reason)
                .says("p.sav");
        }
        assert!(sandbox.read("p.sav") == file);
    }
}

#[test]
fn damaged_slots_are_counted_and_the_rest_is_shown() {
    let sandbox = Sandbox::with("p.sav", originals_save(b"+x.\xC3-", SIZE));
    sandbox
        .run("save show p.sav")
        .exits(0)
        .prints("+ . -\n")
        .says(": 2");
}

#[test]
fn an_unmatched_bracket_stops_a_pc_program_but_not_unfinished_work() {
    let sandbox = Sandbox::with("p", "+\n +[");
    sandbox.run("save pack p -o p.sav").refuses("p:2:3");
    let line = "save pack p -o p.sav --dialect brainfox";
    sandbox.run(line).exits(0).says("p:2:3");
}

#[test]
fn a_save_cut_off_in_an_edit_shows_whole_and_takes_a_new_program() {
    let old = "+>".repeat(300);
    let sandbox = Sandbox::with("old.bfx", &old);
    sandbox.run("save pack old.bfx -o old.sav").exits(0);
    let mut machine = Machine::new(&ROM, &Config::default());
    machine.load_save(&sandbox.read("old.sav")).unwrap();
    machine.run_frames(60);
    machine.press(Buttons::START);
    machine.run_frames(30);
    // An insertion at the front moves the slots from the back; cut it half-way.
    machine.set_buttons(Buttons::DOWN);
    while machine.sram()[SLOTS + 300] == b'+' && machine.frames() < 600 {
        machine.run_cycles(10);
    }
    let cut = machine.sram();
    assert_eq!((cut[SLOTS], cut[SLOTS + 300]), (b'+', b'>'));
    sandbox.write("cut.sav", cut);

    let shown = sandbox.run("save show cut.sav").says_nothing().text();
    assert_eq!(shown.replace('\n', ""), format!("-{old}"));
    sandbox.run("save pack old.bfx -o cut.sav --force").exits(0);
    let shown = sandbox.run("save show cut.sav").text();
    assert_eq!(shown.replace('\n', ""), old);
}

fn slots() -> impl Strategy<Value = Vec<u8>> {
    let run = (prop::sample::select(&b"+-<>.,[]\0"[..]), 1..40_usize);
    prop::collection::vec(run, 0..500).prop_map(|runs| {
        let slots = runs.into_iter().flat_map(|(slot, count)| vec![slot; count]);
        slots.take(SLOT_COUNT).collect()
    })
}

proptest! {
    #![proptest_config(seeded(1, 12))]

    #[test]
    fn pack_takes_back_what_show_prints(slots in slots()) {
        let original = originals_save(&slots, SIZE);
        let sandbox = Sandbox::with("old.sav", &original);
        sandbox.write("p.bfx", sandbox.run("save show old.sav").exits(0).stdout);
        sandbox.run("save pack p.bfx -o new.sav").exits(0);
        let packed = sandbox.read("new.sav");
        prop_assert!(packed[SLOTS..][..SLOT_COUNT] == original[SLOTS..][..SLOT_COUNT]);
    }

    #[test]
    fn a_signed_save_opens_whatever_its_journal_and_slots_hold(
        slots in slots(),
        journal in prop::sample::select(&[0x33_u8, 0x55, 0x66, 0xFF][..]),
        header in prop::collection::vec(prop_oneof![any::<u8>(), 0..8_u8, 0xA1..0xC0_u8], 16),
        damage in prop::collection::vec((SLOTS..SIZE, any::<u8>()), 0..8),
    ) {
        let mut save = originals_save(&slots, SIZE);
        save[..SETTINGS].copy_from_slice(b"BRAINFOX\x01");
        save[SETTINGS..][..header.len()].copy_from_slice(&header);
        for (offset, byte) in damage {
            save[offset] = byte;
        }
        // The journal counts only if its sum agrees with the slots.
        let sum = save[SLOTS..][..SLOT_COUNT].iter().fold(0_u8, |sum, slot| sum.wrapping_add(*slot));
        (save[12], save[16]) = (journal, sum);
        let sandbox = Sandbox::with("p.sav", save);
        sandbox.write("p.bfx", sandbox.run("save show p.sav").exits(0).stdout);
        sandbox.run("save pack p.bfx -o p.sav").exits(0);
    }
}

#[test]
fn settings_that_text_cannot_carry_are_named() {
    let sandbox = Sandbox::with("p.b", ",.");
    sandbox.run("save pack p.b -o p.sav").exits(0);
    let flags = "--run once --input text";
    sandbox.run("save show p.sav").prints(",.\n").says(flags);
    sandbox.write("p.bfx", ",.");
    sandbox.run("save pack p.bfx -o p.sav").exits(0).says(flags);
}

#[test]
fn nesting_that_the_cartridge_refuses_gets_a_note() {
    let sandbox = Sandbox::with("p.bfx", "[(257)](257)");
    let packed = sandbox.run("save pack p.bfx -o p.sav");
    packed
        .exits(0)
        .says("p.bfx:1:1: the cartridge will not run loops nested over 256");
}

#[test]
fn a_cartridge_is_not_written_over_a_save() {
    let sandbox = Sandbox::with("p.b", "+");
    sandbox.write("p.SAV", "mine");
    for command in ["rom", "compile p.b"] {
        sandbox
            .run(&format!("{command} -o p.SAV"))
            .refuses("name the cartridge .gb");
    }
    assert_eq!(sandbox.read("p.SAV"), b"mine");
}

#[test]
fn a_script_can_hand_back_what_it_typed() {
    let sandbox = Sandbox::with("t.joy", "press start\ntype \"+.\"\ndump out.sav");
    sandbox.run("test t.joy").exits(0);
    sandbox.run("save show out.sav").prints("+.\n");
    sandbox.write("t.joy", "save out.sav\ndump ./out.sav");
    sandbox
        .run("test t.joy")
        .refuses("never writes to the save that it loads");
}
