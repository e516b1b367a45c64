//! What each step of a script does.

use std::fs::{self, File};
use std::sync::Arc;

use brainfox_emulator::{Model, Screen};

use crate::assemble::rom;
use crate::{assert_fails, assert_has, assert_passes, counter, folder, options, run, run_in};

/// Each condition of `holding` must hold after `steps`, and each of `failing` fail for its reason.
#[track_caller]
fn assert_conditions(steps: &str, holding: &[&str], failing: &[(&str, &str)]) {
    let expect = |condition: &&str| format!("\nexpect {condition} within 0 frames");
    let all: String = holding.iter().map(expect).collect();
    assert_passes(&counter(), &format!("{steps}{all}"));
    for (condition, reason) in failing {
        assert_fails(&counter(), &format!("{steps}{}", expect(condition)), reason);
    }
}

#[test]
fn text_conditions() {
    let holding = [
        r#"text "PRESS START""#,
        "text\u{A0}“PRESS\u{A0}START”",
        r#"text "START" at 10 8"#,
        r#"text "START\n\n""#,
        r#"text "P\n " at 4, 8"#,
        r#"no text "COUNT" or "GAME OVER""#,
        r#"text "COUNT" or "PRESS""#,
        r#"text "X" and text "Y" or text "PRESS" and not text "Z""#,
    ];
    let failing = [
        (r#"text "press""#, r#""press" is not on the screen"#),
        (r#"text "START" at 9 8"#, "is not at column 9, row 8"),
        (
            r#"no text "X" or "START""#,
            r#""X" or "START" is on the screen"#,
        ),
        (r#"text "PRESS" and text "Y""#, r#"frames: "Y" is not"#),
    ];
    assert_conditions("wait until settled", &holding, &failing);
}

#[test]
fn memory_conditions() {
    let steps = "poke $C100 \"AB\" $00 0 0\nsnapshot old\npoke $C101 'b'\npress start\npress up";
    let holding = [
        "memory wCount == 1",
        "memory sCopies == $01, %1111_1110",
        "memory 0:$A001 == 0x01",
        "memory $C0FF + 1 == \"Ab\\0\"",
        "memory $C102..$C105 == 0",
        "memory $C102..$C105 == old",
        "memory $C100..$C102 != old or \"xy\"",
        "memory $C100>=65 and memory $C100<=65 and memory $C100<66 and memory $C100>64",
        "word $C100 == 1 or $6241",
        "memory $FFFF == LARGEST-$98",
        "memory rLCDC & $81 == $81 and word $C100 & $FF00 > $6100 and register f & $0F == 0",
        "memory $C101 > old and word $C100 != old and memory $C101 & $1F == old",
        "memory sCopies == 1 -2 and word sCopies == -511",
        "sram locked",
    ];
    let failing = [
        ("memory $C101 <= old", "holds $62 (98); `old` has $42 (66)"),
        ("memory $C100 & 1 == 0", "holds $41"),
        (
            "memory wCount == 2",
            "$C000 (wCount) holds $01; expected $02",
        ),
        ("memory wCount != 1", "(wCount) holds $01\n"),
        ("memory wCount != 0 or 1", "(wCount) holds $01\n"),
        (
            "memory $C100..$C105 == old",
            "`old` has $42 $00 $00 $00 (1 of 5 bytes differ)",
        ),
        ("memory $C100 < 65", "holds $41 (65)"),
        ("word $C100 > $6241", "holds $6241"),
        ("sram open", "SRAM is not open"),
    ];
    assert_conditions(steps, &holding, &failing);
}

#[test]
fn labels_and_registers() {
    let steps = "press start\nhold down\nrun to AddToCount";
    let holding = [
        "register pc == AddToCount and register a == LARGEST and register hl != wCount",
        "reached AddToCount and not reached SendCount",
    ];
    assert_conditions(steps, &holding, &[("register A == 1", "A holds $99")]);
    let pressed = "press start\npress a\nexpect reached SendCount within 0 frames\npress up";
    assert_conditions(
        pressed,
        &[],
        &[("reached SendCount", "(SendCount) has not run")],
    );
    assert_fails(
        &counter(),
        "run to SendCount within 100ms",
        "did not run in 6 frames",
    );
}

#[test]
fn serial_conditions() {
    let steps = "press start\npress a\npress up\nsend serial \"Z\"\npress a";
    let holding = ["serial 0 1", "no serial 2", "memory $FF01 == 'Z'"];
    assert_conditions(steps, &holding, &[("serial 1 0", r#"last is "\x00\x01""#)]);
}

#[test]
fn waits_are_bounded_in_emulated_time() {
    let rom = counter();
    assert_fails(&rom, "expect text \"NEVER\"", "frame 299,");
    assert_fails(
        &rom,
        "wait 0.5s\nwait 1 frame\nexpect text \"NEVER\" within 1 s",
        "frame 91,",
    );
    assert_fails(&rom, "expect no text \"PRESS\" for 1s", "not true after");
    assert_passes(&rom, "expect no text \"COUNT\" for 20 frames");
    let scrolls = crate::assemble::rom(".again; line 144; ld hl, SCX; inc [hl]; line 0; jr .again");
    assert_fails(
        &scrolls,
        "wait until settled within 30 frames",
        "did not settle",
    );
}

#[test]
fn a_press_takes_eight_frames_and_a_hold_is_exact() {
    let now = "expect text \"NEVER\" within 0 frames";
    let steps = "wait 20 frames\npress start\npress up 2\nhold up for 3 frames";
    assert_fails(&counter(), &format!("{steps}\n{now}"), "frame 47,");
    let holds = "press start\nHOLD Up + A\nwait 2 frames\nexpect memory wHeld == $41\n\
                 release a\nexpect memory wHeld == $40\nrelease\nexpect memory wHeld == 0";
    assert_passes(&counter(), holds);
}

#[test]
fn a_press_waits_for_a_rom_that_seldom_reads_the_pad() {
    // Reads the buttons every 20 frames, and counts the presses of A in B.
    let slow = rom(
        "put P1, $10; ld bc, 0; .poll; ld d, 20; .frame; line 0; line 144; dec d;
                    jr nz, .frame; ldh a, [P1]; cpl; and 1; cp c; ld c, a; jr z, .poll;
                    add b; ld b, a; jr .poll",
    );
    assert_passes(&slow, "press a 3\nexpect register b == 3 within 0 frames");
    assert_fails(
        &rom(""),
        "press a\nexpect text \"NEVER\" within 0 frames",
        "frame 368,",
    );
}

#[test]
fn presses_count_once_under_bounce() {
    let mut options = options(&counter());
    options.bounce = true;
    for seed in 0..3 {
        let script = format!("seed {seed}\npress start\npress a+up 8\nexpect text \"COUNT  08\"");
        let outcome = run_in(&folder(&[]), &options, &script);
        assert!(outcome.passed(), "{outcome}");
    }
}

#[test]
fn typing_includes_and_blocks() {
    let files = folder(&[
        (
            "lib/keys.joy",
            "include more.joy\nkey \"+\" up\nkey \"2\" up, up",
        ),
        (
            "lib/more.joy",
            "key \"(\" down\nkey \")\" down\ncharmap '0' \"abcdefghij\"",
        ),
    ]);
    let script = r#"
        include lib/keys.joy
        press start
        type "+(3)2+\(2)"    # 3 + 2 + 1 - 1 + 2 - 1
        expect memory wCount == 6 within 0 frames
        repeat 2
            repeat 2
                type "+"
            end
            on cgb
                type "+"
            end
        end
        expect text "COUNT  ba" within 0 frames"#;
    let outcome = run_in(&files, &options(&counter()), script);
    assert!(outcome.passed(), "{outcome}");
    let on_color = run_in(
        &files,
        &options(&counter()),
        &format!("model cgb\n{script}"),
    );
    assert_has(on_color, "COUNT  bc");

    let repeated = "press start\nrepeat 5\npress up\nexpect memory wCount < 3 for 1 frame\nend";
    assert_has(run(&counter(), repeated), "in repeat 3 of 5");
}

#[test]
fn set_up_lines() {
    let files = folder(&[("seven", "\x07")]);
    let mut save = vec![0; 0x8000];
    save[1..3].copy_from_slice(&[0x42, !0x42]);
    fs::write(files.path().join("old.SRM"), &save).unwrap();
    let mut options = options(&counter());
    options.prelude = "key \"+\" up".into();
    options.program = Some(Arc::new(|path, words| {
        let count = fs::read(path).unwrap()[0] + words.len() as u8;
        Ok([[0, count, !count, 0]; 0x800].concat())
    }));
    for script in [
        "save old.SRM\npress start\ntype \"+\"\nexpect text \"43\"",
        "program seven with words\nexpect memory wCount == 9",
        "sram zeros\nram ones\nexpect memory $A000..$C000 == 0 and memory $C000..$E000 == $FF",
        "sram noise\nexpect memory $A000..$C000 != $FF",
        "expect memory $A000..$C000 == $FF and memory $C000 != file seven",
        "mapper mbc1\nexpect memory $0147 == 3\npress start\npress up\nexpect memory sCopies == 1",
    ] {
        let outcome = run_in(&files, &options, script);
        assert!(outcome.passed() && outcome.findings.is_empty(), "{outcome}");
    }
    assert_eq!(fs::read(files.path().join("old.SRM")).unwrap(), save);
}

#[test]
fn references_are_missing_then_written_then_compared() {
    let (files, mut options) = (folder(&[]), options(&counter()));
    let script = "expect screen title.png within 1s";
    assert_has(
        run_in(&files, &options, script),
        "does not exist; --update writes it",
    );

    options.update = true;
    assert_eq!(
        run_in(&files, &options, script).updated,
        [files.path().join("title.png")]
    );
    assert_eq!(run_in(&files, &options, script).updated.len(), 0);
    options.update = false;
    assert!(
        run_in(
            &files,
            &options,
            &format!("{script}\nexpect text \"PRESS\" for 0s")
        )
        .passed()
    );

    let changed = run_in(&files, &options, &format!("press start\n{script}"));
    assert_has(&changed, "pixels differ from");
    let load = |path| Screen::load(path).unwrap();
    let title = load(files.path().join("title.png"));
    let [actual, difference] =
        ["actual", "diff"].map(|it| load(files.path().join(format!("test.{it}.png"))));
    assert_eq!(actual, changed.failure.unwrap().screen);
    let differs = title
        .pixels()
        .iter()
        .zip(actual.pixels())
        .map(|(a, b)| a != b);
    assert!(differs.eq(difference.pixels().iter().map(|pixel| *pixel == 0xFF0000)));
}

#[test]
fn a_color_gets_its_own_reference_and_steps_cannot_fight_over_one() {
    let (files, mut options) = (folder(&[]), options(&counter()));
    options.update = true;
    // Shade 1 is grey on one model and green on the other.
    let script = "wait 9 frames\npoke $FF47 $55\nwait 2 frames\nexpect screen a.png within 1 frame";
    run_in(&files, &options, script);
    options.models = vec![Model::Cgb];
    assert_eq!(
        run_in(&files, &options, script).updated,
        [files.path().join("a.cgb.png")]
    );
    // The other way round, the Color's picture makes way.
    let first = script.replace("a.png", "c.png");
    run_in(&files, &options, &first);
    options.models = vec![Model::Dmg];
    run_in(&files, &options, &first);
    let picture = |name| Screen::load(files.path().join(name)).unwrap();
    assert_eq!(
        ["a.png", "a.cgb.png"].map(picture),
        ["c.png", "c.cgb.png"].map(picture)
    );

    let fight = "expect screen b.png within 1s\npress start\nexpect screen b.png within 1s";
    for model in [Model::Cgb, Model::Dmg] {
        options.models = vec![model];
        let outcome = run_in(&folder(&[]), &options, fight);
        assert_eq!(outcome.failure.unwrap().line, 3);
    }
}

#[test]
fn screenshots_and_gifs() {
    let files = folder(&[]);
    let script = "expect text \"PRESS\"\nscreenshot out/big.png scale 3\ngif out/play.gif scale 2\n\
                  wait 1s\npress start\npress up\ngif end\npress up";
    assert!(run_in(&files, &options(&counter()), script).passed());
    let size = image::image_dimensions(files.path().join("out/big.png")).unwrap();
    assert_eq!(size, (480, 432));

    let gif = gif::Decoder::new(File::open(files.path().join("out/play.gif")).unwrap()).unwrap();
    assert_eq!((gif.width(), gif.height()), (320, 288));
    let frames = gif.into_iter().map(Result::unwrap);
    let frames: Vec<_> = frames
        .map(|frame| (frame.height, frame.delay / 10))
        .collect();
    // The title for a second, then only the rows of the count as it changes.
    assert_eq!(frames, [(288, 10), (10, 1), (8, 10)]);
}
