//! `expect sound`, `wav` and the library's samples.

use std::fs;

use brainfox_emulator::{Buttons, Config, Machine, Model, Rom};
use brainfox_test_support::folder_from;

use crate::assemble::rom;
use crate::{assert_fails, assert_passes, folder, options, run_in};

const POWER: &str = "put $FF26, 0; line 10; put $FF26, $80; put $FF24, $77; put $FF25, $FF";
const WAIT_FOR_A: &str = ".up: put P1, $10; ldh a, [P1]; rra; jr c, .up";

/// Channel 2, with this envelope and period, for ever.
fn note(envelope: u8, period: u16) -> String {
    let [low, high] = period.to_le_bytes();
    format!("put $FF16, $80; put $FF17, {envelope}; put $FF18, {low}; put $FF19, $80 | {high}")
}

#[test]
fn every_audible_note_is_sound_and_a_click_is_not() {
    let quietest = format!("put $FF24, 0; {}", note(0x10, 1750));
    let noise = "put $FF21, $F0; put $FF22, $33; put $FF23, $80";
    let lowest = "fill $FF30, 8, 0; fill $FF38, 8, $FF; put $FF1A, $80; put $FF1C, $20; put $FF1D, 0; put $FF1E, $80";
    for code in [&note(0xF0, 0), &quietest, noise, lowest] {
        let game = rom(&format!("{POWER}; {code}"));
        assert_passes(&game, "expect sound within 5 frames\nexpect sound for 1s");
    }
    let unrouted = format!("put $FF25, $DD; {}", note(0xF0, 1750));
    for code in ["nop", &note(0x08, 1750), &unrouted] {
        let game = rom(&format!("{POWER}; {code}"));
        assert_passes(
            &game,
            "expect no sound for 20 frames\npower-cycle\nexpect no sound for 20 frames",
        );
        assert_fails(&game, "expect sound within 20 frames", "there is no sound");
    }
}

#[test]
fn a_short_beep_is_still_heard_after_its_press() {
    let beep = format!("{}; line 100; line 99; put $FF17, 0", note(0xF0, 1750));
    let game = rom(&format!(
        "{POWER}; {WAIT_FOR_A}; {beep}; .poll: ldh a, [P1]; jr .poll"
    ));
    let steps = "expect no sound for 9 frames\npress a";
    assert_passes(
        &game,
        &format!("{steps}\nexpect sound within 0 frames\nexpect no sound within 6 frames"),
    );
    assert_fails(
        &game,
        &format!("{steps}\nexpect no sound for 1s"),
        "there is sound",
    );
}

#[test]
fn sound_and_lag_may_still_name_snapshots() {
    let script =
        "snapshot sound\nsnapshot lag\nexpect memory $C000 == 1 or sound or lag within 0 frames";
    assert_passes(&rom("nop"), script);
}

#[test]
fn a_wav_file_has_the_pitch_length_and_side_of_the_note() {
    // 131072 / (2048 - 1792) is 512 Hz.
    let game = rom(&format!("{POWER}; put $FF25, $20; {}", note(0xF0, 1792)));
    let files = folder(&[]);
    let script =
        "wait 9 frames\nwav a.wav\nwait 60 frames\nwav b.wav\nwait 1 frame\nwav end\nwait 9 frames";
    assert!(run_in(&files, &options(&game), script).passed());
    let [long, short] = ["a.wav", "b.wav"].map(|it| fs::read(files.path().join(it)).unwrap());
    assert_eq!(short.len() / 40, (44 + 4 * 804) / 40);

    let (header, data) = long.split_at(44);
    let [riff, data_length] = [36, 0].map(|more| (data.len() as u32 + more).to_le_bytes());
    let format = b"WAVEfmt \x10\0\0\0\x01\0\x02\0\x80\xBB\0\0\0\xEE\x02\0\x04\0\x10\0data";
    assert_eq!(header, [&b"RIFF"[..], &riff, format, &data_length].concat());
    let levels = data.as_chunks().0.iter().map(|it| i16::from_le_bytes(*it));
    let left: Vec<_> = levels.clone().step_by(2).collect();
    assert!(left.len().abs_diff(48_219) < 3, "{}", left.len());
    let rises = left.windows(2).filter(|it| it[0] < 0 && it[1] >= 0).count();
    assert!((514..=515).contains(&rises), "{rises}");
    assert!(levels.skip(1).step_by(2).all(|right| right.abs() < 2));
}

/// Plays a ROM with sound and without, and compares all that the CPU can see. Returns whether
/// there was any.
fn plays_the_same(rom: &Rom, model: Model, presses: usize) -> bool {
    let mut config = Config::default();
    config.model = Some(model);
    let mut machines = [(); 2].map(|()| Machine::new(rom, &config));
    machines[0].start_sound();
    let mut has_sounded = false;
    for button in [Buttons::START, Buttons::A, Buttons::RIGHT]
        .into_iter()
        .cycle()
        .take(presses)
    {
        let [loud, quiet] = machines.each_mut().map(|machine| {
            machine.press(button);
            machine.take_sound();
            (
                machine.registers(),
                machine.m_cycles(),
                machine.peek_bytes(0x8000, 0x8000),
            )
        });
        assert!(
            loud == quiet,
            "{rom:?} on {model}, by frame {}",
            machines[0].frames()
        );
        has_sounded |= machines[0].is_sounding();
    }
    has_sounded
}

#[test]
fn sound_changes_nothing_that_the_machine_does() {
    // It writes scrambled bytes to the APU's registers, and logs what its status and outputs read.
    let game = rom("ld hl, $C000; ld de, 1; .next: put $FF26, $80
        ld a, e; add a; add a; add e; inc a; ld e, a; add d; rlca; ld d, a
        and $1F; add $10; ld c, a; ld a, e; xor l; ldh [c], a; and $1F; inc a
        .wait: dec a; jr nz, .wait
        ldh a, [$FF26]; ld [hli], a; ldh a, [$FF76]; ld [hli], a; ldh a, [$FF77]; ld [hli], a
        ldh a, [$FF30]; ld [hli], a; res 5, h; jr .next");
    assert!(plays_the_same(&game, Model::Dmg, 1) && plays_the_same(&game, Model::Cgb, 1));
}

#[test]
#[ignore = "needs BRAINFOX_GAMES"]
fn sound_changes_nothing_in_real_games() {
    let Some(games) = folder_from("BRAINFOX_GAMES") else {
        return;
    };
    let roms = fs::read_dir(games)
        .unwrap()
        .filter_map(|it| Rom::load(it.unwrap().path()).ok());
    let sounding = roms
        .filter(|rom| plays_the_same(rom, Model::Cgb, 40))
        .count();
    println!("{sounding} games made sound");
    assert!(sounding > 0);
}
