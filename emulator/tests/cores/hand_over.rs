//! A hand-over changes nothing but the time that a run takes.

use brainfox_emulator::{Buttons, CoreChoice, CoreError, Machine, Model, Options, Rom, Suite};

use crate::machine;
use crate::program::{ENTRY, put, store, with_header};

const PCM12: u16 = 0xFF76;

/// In each frame it adds the buttons to a sum in SRAM and sends that over the cable. Once Start is
/// down it also reads PCM12.
fn game(board: u8) -> Rom {
    let start = [
        &store(0x0000, 0x0A)[..],
        &put(0xFF, 1),
        &put(0x00, 0x10),
        &[0xFB],
    ]
    .concat();
    let add_buttons = [
        0x76, 0xF0, 0x00, 0x47, 0x21, 0x00, 0xA0, 0x86, 0x77, 0xE0, 0x01,
    ];
    let read_if_start = [0xCB, 0x58, 0x20, 0x02, 0xF0, 0x76];
    let frame = [&add_buttons[..], &put(0x02, 0x81), &read_if_start].concat();
    let back = [0x18, (-2 - frame.len() as i8) as u8];
    let code = [&start[..], &frame, &back].concat();
    let mut image = vec![0xD9; 0x8000];
    image[ENTRY..][..code.len()].copy_from_slice(&code);
    with_header(image, true, board, 2)
}

/// Everything that a user can see of a session with every kind of input.
fn session(core: CoreChoice, seed: u64) -> (Machine, String) {
    let mut machine = machine(&game(0x1B), core, Model::Cgb, seed);
    machine.load_save(&[7; 0x2000]).unwrap();
    machine.press(Buttons::A);
    let mut sent = machine.take_serial();
    machine.power_cycle();
    machine.send_serial(b"hello");
    machine.run_cycles(12_345);
    machine.poke(0xA000, 99);
    machine.press(Buttons::B);
    machine.press(Buttons::START);
    machine.power_cycle();
    machine.press(Buttons::A);
    sent.extend(machine.take_serial());
    let seen = format!(
        "{sent:?} {:?} {} {} {:?} {:?} {:?} {:?}",
        machine.registers(),
        machine.m_cycles(),
        machine.frames(),
        machine.sram(),
        machine.peek_bytes(0xC000, 64),
        machine.findings(),
        machine.trace().map(|trace| trace.profile().routines),
    );
    (machine, seen)
}

#[test]
fn a_session_is_the_same_across_a_hand_over() {
    // With and without bounce and a trace.
    for seed in [0, 7] {
        let (sameboy, expected) = session(CoreChoice::SameBoy, seed);
        assert_eq!(sameboy.hand_over(), None);
        for core in [CoreChoice::Auto, CoreChoice::Both] {
            let (machine, seen) = session(core, seed);
            assert_eq!(machine.core_error(), None);
            assert_eq!(seen, expected);
            assert_eq!(machine.screen(), sameboy.screen());
            let hand_over = machine.hand_over().unwrap().to_string();
            assert!(
                hand_over.starts_with("a read of PCM12 or PCM34 (PC $0171, frame "),
                "{hand_over}"
            );
        }
    }
}

#[test]
fn the_fast_core_alone_stops_with_the_reason_and_time_goes_on() {
    let (mut machine, _) = session(CoreChoice::Fast, 0);
    assert!(matches!(machine.core_error(), Some(CoreError::FastOnly(_))));
    let (frames, registers) = (machine.frames(), machine.registers());
    machine.run_frames(3);
    machine.run_cycles(100_000);
    assert!(machine.frames() > frames + 3 && machine.is_hung());
    assert_eq!(machine.registers(), registers);

    let mut options = Options::default();
    (options.rom, options.core) = (Some(game(0x1B)), CoreChoice::Fast);
    let script = "model cgb\npress a\npress start\nwait 1s";
    let folder = tempfile::TempDir::new().unwrap();
    let suite = Suite::from_text(folder.path().join("a.joy"), script, &options);
    let report = suite.unwrap().run();
    let failure = report.outcomes[0].failure.as_ref().unwrap();
    assert_eq!(failure.line, 3);
    assert!(failure.reason.contains("PCM12 or PCM34"), "{failure}");
}

#[test]
fn a_peek_that_the_fast_core_cannot_answer_hands_over() {
    let peek = |core| {
        let mut machine = machine(&game(0x1B), core, Model::Cgb, 0);
        machine.run_frames(2);
        (machine.peek(PCM12), machine)
    };
    let ((value, mut auto), (expected, mut sameboy)) =
        (peek(CoreChoice::Auto), peek(CoreChoice::SameBoy));
    assert_eq!(value, expected);
    auto.run_frame();
    sameboy.run_frame();
    assert_eq!(auto.hand_over().map(|it| it.frame), Some(2));
    assert_eq!(auto.m_cycles(), sameboy.m_cycles());
    assert!(peek(CoreChoice::Fast).1.core_error().is_some());
}

#[test]
fn a_rare_mapper_and_sound_start_on_sameboy() {
    let huc1 = game(0xFF);
    let reason = |machine: &Machine| machine.hand_over().map(|it| it.to_string());
    let auto = machine(&huc1, CoreChoice::Auto, Model::Dmg, 0);
    assert_eq!(reason(&auto).as_deref(), Some("this cartridge's mapper"));
    assert!(
        machine(&huc1, CoreChoice::Fast, Model::Dmg, 0)
            .core_error()
            .is_some()
    );

    let mut listener = machine(&game(0x1B), CoreChoice::Auto, Model::Dmg, 0);
    listener.run_frames(2);
    listener.start_sound();
    listener.run_frames(2);
    assert_eq!(reason(&listener).as_deref(), Some("sound"));
    assert!(listener.take_sound().len() > 1500);
}

#[test]
fn a_clone_goes_on_as_the_original_does_on_either_core() {
    for core in [CoreChoice::Auto, CoreChoice::SameBoy] {
        let mut original = machine(&game(0x1B), core, Model::Cgb, 1);
        original.press(Buttons::A);
        original.run_cycles(5000);
        let mut clone = original.clone();
        let [ours, theirs] = [&mut original, &mut clone].map(|machine| {
            machine.press(Buttons::START);
            (
                machine.take_serial(),
                machine.m_cycles(),
                machine.sram().to_vec(),
            )
        });
        assert_eq!(ours, theirs);
    }
}
