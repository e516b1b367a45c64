//! Text that is read from pixels.

use std::fs;

use brainfox_emulator::{Font, Machine, Outcome, Phrase, Sheet, Suite};
use brainfox_test_support::seeded;
use image::{Rgba, RgbaImage};
use proptest::prelude::*;
use tempfile::TempDir;

use crate::canvas::Pitch::{self, Fixed, Variable};
use crate::canvas::{Canvas, INK, MAGENTA, PAPER, easel, glyph, sheet, speckle, write_sheets};
use crate::{assert_has, counter, folder, options, run, run_in};

/// The shade of each pixel.
type Pattern = fn(i32, i32) -> u8;

fn load(sheet: &Sheet, picture: &RgbaImage) -> Font {
    let folder = folder(&[]);
    picture.save(folder.path().join("font.png")).unwrap();
    sheet.load(folder.path().join("font.png")).unwrap()
}

fn font(pitch: Pitch) -> [Font; 1] {
    [load(&Sheet::default(), &sheet(pitch))]
}

fn blank() -> Canvas {
    Canvas::new(|_, _| 0)
}

fn lines(pitch: Pitch, lines: &[(i32, i32, &str)]) -> Machine {
    let mut canvas = blank();
    for &(x, y, text) in lines {
        canvas.write(pitch, (x, y), 3, text);
    }
    canvas.shown()
}

#[track_caller]
fn assert_shows(machine: &Machine, fonts: &[Font], shown: &[&str], absent: &[&str]) {
    let is_found = |text: &&&str| machine.find_text(&Phrase::new(text, fonts)).is_some();
    let found: Vec<_> = shown.iter().chain(absent).filter(is_found).collect();
    assert_eq!(found, Vec::from_iter(shown));
}

fn readings(machine: &Machine, fonts: &[Font]) -> Vec<String> {
    let readings = machine.read_text(fonts).into_iter();
    readings.map(|reading| reading.text).collect()
}

fn with_fonts() -> TempDir {
    let folder = folder(&[]);
    write_sheets(folder.path());
    folder
}

/// Runs a script on a screen that says "Hello world".
fn run_hello(folder: &TempDir, script: &str) -> Outcome {
    let mut canvas = blank();
    canvas.write(Variable, (19, 107), 3, "Hello world");
    run_in(folder, &options(&easel()), &(canvas.steps() + script))
}

proptest! {
    #![proptest_config(seeded(13, 24))]

    #[test]
    fn text_is_found_at_any_pixel_in_any_colours(
        text in "[Hadehortw]{2,5}( [Hadehlortwé,.!]{1,4})?",
        pitch in prop_oneof![Just(Fixed), Just(Variable)],
        (x, y) in (0..=80, 0..=137),
        (paper, step) in (0..4u8, 1..4u8),
    ) {
        let (xs, ys) = (x..x + 80, y..y + 8);
        let in_box = |x, y| xs.contains(&x) && ys.contains(&y);
        let mut canvas = Canvas::new(|x, y| if in_box(x, y) { paper } else { speckle(x, y) });
        canvas.write(pitch, (x, y), (paper + step) % 4, &text);
        let (machine, font) = (canvas.shown(), font(pitch));
        prop_assert_eq!(machine.find_text(&Phrase::new(&text, &font)), Some((x, y)));
        prop_assert_eq!(machine.find_text(&Phrase::new(&format!("{text}e"), &font)), None);
        prop_assert_eq!(readings(&machine, &font), [text.clone()]);

        let (_, ink) = glyph(text.chars().next().unwrap()).unwrap();
        canvas.put(x + ink[3].0, y + ink[3].1, paper);
        prop_assert_eq!(canvas.shown().find_text(&Phrase::new(&text, &font)), None);
    }
}

#[test]
fn only_paper_may_be_off_the_screen() {
    // "Oh" has 9 columns of ink and "ea" no ink in its top two rows.
    let places = [
        (151, 137, "Oh"),
        (0, -2, "ea"),
        (40, 138, "Ho"),
        (-1, 40, "do"),
    ];
    let (machine, font) = (lines(Variable, &places), font(Variable));
    assert_shows(&machine, &font, &["Oh", "ea"], &["Ho", "do"]);
}

#[test]
fn a_picture_has_no_text() {
    let patterns: [Pattern; 5] = [
        |_, _| 0,
        |_, _| 3,
        |x, y| ((x + y) % 2) as u8,
        |_, y| (y % 4) as u8,
        speckle,
    ];
    for pattern in patterns {
        let machine = Canvas::new(pattern).shown();
        for font in [font(Fixed), font(Variable)] {
            let absent = [" ", "  \n ", "l", ".", "!", "l l", "e", "Oh", "Q"];
            assert_shows(&machine, &font, &[], &absent);
            assert_eq!(readings(&machine, &font), [""; 0]);
        }
    }
}

#[test]
fn a_part_of_a_letter_is_no_letter() {
    let machine = lines(Variable, &[(9, 9, "dot Ha")]);
    let absent = ["l", "lot", "la", "."];
    assert_shows(&machine, &font(Variable), &["ot", "t H", "a"], &absent);
}

#[test]
fn a_space_is_blank_and_as_wide_as_the_fonts() {
    let machine = lines(Fixed, &[(8, 8, "wet  hat!Oh")]);
    let shown = ["wet  hat", " wet ", "Oh "];
    let absent = ["wet hat", "wethat", "hat Oh", " Oh", "hat "];
    assert_shows(&machine, &font(Fixed), &shown, &absent);
}

#[test]
fn text_goes_on_in_the_next_line() {
    for (pitch, step, indent) in [(Fixed, 8, 0), (Variable, 11, 9), (Variable, 16, -5)] {
        let rows = ["Hello, we", "told the", "world.", "Oh"];
        let place = |row: usize| (20 + indent * (row as i32 % 2), 30 + step * row as i32);
        let rows: Vec<_> = (0..4)
            .map(|it| (place(it).0, place(it).1, rows[it]))
            .collect();
        let shown = [
            "we told",
            "we\ntold the\nworld",
            "Hello, we told the world. Oh",
        ];
        let absent = [
            "Hello,\nwe",
            "Hello, told",
            "we the",
            "we world",
            "world Oh",
            "the Hello",
            "wetold",
        ];
        assert_shows(&lines(pitch, &rows), &font(pitch), &shown, &absent);
    }
}

#[test]
fn words_may_differ_in_font_and_letters_in_colour() {
    let mut canvas = blank();
    let x = canvas.write(Variable, (3, 50), 3, "the ");
    let x = canvas.write(Fixed, (x, 50), 1, "re");
    canvas.write(Fixed, (x, 50), 2, "d");
    let (machine, fonts) = (canvas.shown(), [font(Fixed), font(Variable)].concat());
    assert_shows(&machine, &fonts, &["the red"], &[]);
    assert_shows(&machine, &fonts[..1], &["red"], &["the red"]);
}

#[test]
fn text_is_read_over_a_picture() {
    let mut canvas = Canvas::new(|x, y| speckle(x, y) % 3);
    canvas.write(Variable, (30, 70), 3, "Hello there");
    assert_shows(
        &canvas.shown(),
        &font(Variable),
        &["Hello there"],
        &["Hello three"],
    );
}

#[test]
fn objects_are_read_over_their_own_colour_unless_they_cannot_be_seen() {
    const BEHIND: u8 = 0x80;
    let cases: [(Pattern, u8, bool); 6] = [
        (speckle, 0, true),
        (speckle, 0x20, true),
        (speckle, 0x40, true),
        (|_, _| 0, BEHIND, true),
        (|_, _| 1, BEHIND, false),
        (|_, _| 3, 0, false),
    ];
    for (ground, attributes, is_seen) in cases {
        let mut canvas = Canvas::new(ground);
        canvas.write_objects((37, 91), attributes, "Oh dear");
        let (machine, font) = (canvas.shown(), font(Fixed));
        let found = machine.find_text(&Phrase::new("Oh dear", &font));
        assert_eq!(found, is_seen.then_some((37, 91)), "{attributes}");
        assert_eq!(readings(&machine, &font).len(), usize::from(is_seen));
        assert_shows(&machine, &font, &[], &["Oh deer"]);
    }
}

#[test]
fn a_font_may_be_inverted_transparent_or_shadowed() {
    let recoloured = |ink, paper| {
        let mut picture = sheet(Fixed);
        (picture.pixels_mut()).for_each(|it| *it = if *it == INK { ink } else { paper });
        picture
    };
    let (white, clear) = (Rgba([0xFF; 4]), Rgba([0; 4]));
    let machine = lines(Fixed, &[(5, 5, "Hello")]);
    for (ink, paper) in [(PAPER, INK), (INK, white), (white, clear)] {
        let font = load(&Sheet::default(), &recoloured(ink, paper));
        assert_shows(&machine, &[font], &["Hello"], &["Hallo"]);
    }

    let (plain, mut shadowed) = (sheet(Fixed), sheet(Fixed));
    for (x, y, _) in plain.enumerate_pixels().filter(|it| *it.2 == INK) {
        if plain[(x + 1, y + 1)] == PAPER {
            shadowed.put_pixel(x + 1, y + 1, Rgba([0x86, 0xC0, 0x6C, 0xFF]));
        }
    }
    let font = [load(&Sheet::default(), &shadowed)];
    for (ink, shadow) in [(3, 1), (1, 2), (3, 3), (3, 0)] {
        let mut canvas = blank();
        canvas.write(Fixed, (6, 6), shadow, "Hello");
        canvas.write(Fixed, (5, 5), ink, "Hello");
        assert_shows(&canvas.shown(), &font, &["Hello"], &["Hallo"]);
    }
}

#[test]
fn a_trimming_colour_inside_the_letters_is_their_background() {
    let machine = lines(Fixed, &[(5, 5, "Hello world")]);
    for (ink, background) in [(INK, MAGENTA), (PAPER, Rgba([0x65, 0xFF, 0x00, 0xFF]))] {
        let mut sprites = sheet(Fixed);
        for pixel in sprites.pixels_mut() {
            *pixel = if *pixel == INK { ink } else { background };
        }
        let font = [load(&Sheet::default(), &sprites)];
        assert_shows(&machine, &font, &["Hello world"], &["Helloworld"]);
    }
}

#[test]
fn colours_that_gb_studio_takes_for_one_are_one_ink() {
    let mut retouched = sheet(Fixed);
    for (_, y, pixel) in retouched.enumerate_pixels_mut() {
        if *pixel == INK && y % 8 == 3 {
            *pixel = Rgba([0, 0, 0, 0xFF]);
        }
    }
    let font = [load(&Sheet::default(), &retouched)];
    let mut canvas = blank();
    canvas.write(Fixed, (5, 5), 3, "Hello");
    assert_shows(&canvas.shown(), &font, &["Hello"], &[]);
    (0..160).for_each(|x| canvas.put(x, 8, 0));
    assert_shows(&canvas.shown(), &font, &[], &["Hello"]);
}

#[test]
fn a_phrase_is_found_below_lines_that_start_like_it() {
    let page = [
        (0, 0, "Hello there"),
        (0, 20, "Hello there"),
        (0, 40, "Hello the other"),
        (0, 60, "Hello the other"),
        (0, 80, "Hello the world"),
    ];
    let shown = ["Hello there", "Hello the other", "Hello the world"];
    let absent = ["Hello the whole", "Hello world", "Hello the there"];
    assert_shows(&lines(Variable, &page), &font(Variable), &shown, &absent);
}

#[test]
fn twins_are_both_found_and_read_as_their_word_suggests() {
    let machine = lines(Fixed, &[(0, 0, "Oh 10")]);
    assert_shows(&machine, &font(Fixed), &["Oh 10", "0h 1O"], &[]);
    assert_eq!(readings(&machine, &font(Fixed)), ["Oh 10"]);
}

#[test]
fn a_script_describes_other_sheets() {
    let folder = with_fonts();
    let write = |name: &str, rows: &[&str], (width, height): (u32, u32)| {
        let columns = rows[0].chars().count() as u32;
        let mut picture = RgbaImage::from_pixel(columns * width, rows.len() as u32 * height, PAPER);
        for (row, characters) in (0..).zip(rows) {
            for (column, character) in (0..).zip(characters.chars()) {
                for (x, y) in glyph(character).map(|it| it.1).unwrap_or_default() {
                    picture.put_pixel(column * width + x as u32, row * height + y as u32, INK);
                }
            }
        }
        picture.save(folder.path().join(name)).unwrap();
    };
    write("own.png", &["Held_", "orw"], (6, 10));
    write("late.png", &["defghijk", "lmnopqrs", "tuvw"], (8, 8));
    let whole: String = ('\0'..='\u{FF}').collect();
    let rows: Vec<String> = (0..16)
        .map(|it| whole.chars().skip(16 * it).take(16).collect())
        .collect();
    write(
        "whole.png",
        &Vec::from_iter(rows.iter().map(String::as_str)),
        (8, 8),
    );
    for (font, text) in [
        ("own.png cell 6 10 chars \"Held\" \"orw\"", "Hello world"),
        ("late.png first 'd'", "ello world"),
        ("whole.png", "Hello world"),
    ] {
        let script = format!("font {font} proportional spacing 1 space 4\nexpect text \"{text}\"");
        let outcome = run_hello(&folder, &script);
        assert!(outcome.failure.is_none(), "{outcome}");
    }
}

#[test]
fn glyphs_may_overlap_by_their_blank_columns() {
    let mut canvas = blank();
    for (x, letter) in (10..).step_by(6).zip(["H", "e", "r", "d"]) {
        canvas.write(Fixed, (x, 10), 3, letter);
    }
    let mut tight = Sheet::default();
    tight.spacing = -2;
    assert_shows(
        &canvas.shown(),
        &[load(&tight, &sheet(Fixed))],
        &["Herd"],
        &[],
    );
    assert_shows(&canvas.shown(), &font(Fixed), &[], &["Herd"]);
}

#[test]
fn a_mapping_gives_cells_other_names() {
    let folder = with_fonts();
    let mapping = r#"{"name": "x", "mapping": {"Ж": 72, "<ll>": [108.0, "108"], "fast": [1, 2]}}"#;
    fs::write(folder.path().join("variable.json"), mapping).unwrap();
    let outcome = run_hello(
        &folder,
        "font variable.png\nexpect text \"Жe<ll>o\"\nprint text",
    );
    assert!(outcome.failure.is_none(), "{outcome}");
    assert_has(&outcome.output[0], "\"Жello world\" at 2 13");
}

#[test]
fn a_font_holds_from_its_line_on_and_a_failure_shows_what_it_reads() {
    let folder = with_fonts();
    let script = "expect no text \"Hello\"\nfont fixed.png\nfont variable.png\n\
                  expect text \"Hello\" at 2 13 and no text \"Hello\" at 3 13\n\
                  expect text \"Oh\" or \"world\"\n\
                  expect text \"Hello, all the wide world\" within 2 frames";
    let outcome = run_hello(&folder, script);
    let failure = outcome.failure.unwrap();
    assert!(failure.step.contains("wide"), "{failure}");
    assert_has(&failure.reason, "is not on the screen; no font has 'i'");
    assert_has(
        &failure.reason,
        "the fonts read:\n  \"Hello world\" at 2 13",
    );

    let outcome = run_hello(
        &folder,
        "font variable.png\nexpect no text \"world\" for 1s",
    );
    assert_has(outcome, "\"world\" is on the screen");
}

#[test]
fn a_no_text_that_could_not_have_failed_is_a_warning() {
    let folder = with_fonts();
    let never_read = "no text was ever read";
    for (script, warning) in [
        ("expect no text \"Hello\"", Some(never_read)),
        (
            "expect text \" \"\nexpect no text \"Hello\"",
            Some(never_read),
        ),
        (
            "font fixed.png\nexpect no text \"Hello\" for 2 frames",
            Some(never_read),
        ),
        ("font variable.png\nexpect no text \"Oh\"", None),
        (
            "font variable.png\nexpect no text \"Ohё\"",
            Some("no font has 'ё'"),
        ),
        ("expect no object", None),
    ] {
        let outcome = run_hello(&folder, script);
        assert!(outcome.failure.is_none(), "{outcome}");
        assert_eq!(outcome.warnings.len(), warning.iter().len(), "{script}");
        assert_has(&outcome, warning.unwrap_or_default());
    }

    let script = "wait 1s\nexpect no text \"OVER\"\n";
    let mut strict = options(&counter());
    strict.strict = true;
    let report = Suite::from_text("a.joy", script, &strict).unwrap().run();
    assert_eq!(report.summary(), "1 passed, 0 failed, 1 warning");
    assert_has(report, "warning: a.joy:2: `no text`");
    let outcome = run(&counter(), &format!("{script}expect text \"PRESS\""));
    assert_eq!(outcome.warnings, [""; 0]);
}

#[test]
fn a_bad_font_is_refused_with_its_cause() {
    let folder = with_fonts();
    let path = |name: &str| folder.path().join(name);
    let whole = fs::read(path("fixed.png")).unwrap();
    fs::write(path("cut.png"), &whole[..whole.len() / 2]).unwrap();
    fs::write(path("text.png"), "not a picture").unwrap();
    for (name, width, height) in [
        ("odd.png", 100, 50),
        ("huge.png", 8, 2048),
        ("blank.png", 8, 8),
    ] {
        let picture = RgbaImage::from_pixel(width, height, PAPER);
        picture.save(path(name)).unwrap();
    }
    for (name, json) in [
        ("comma", "{\"mapping\": {,}}"),
        ("list", "{\"mapping\": [1]}"),
        ("word", "{\"mapping\": {\"a\": \"b\"}}"),
        ("far", "{\"mapping\": {\"a\": 300}}"),
    ] {
        fs::write(path(&format!("{name}.png")), &whole).unwrap();
        fs::write(path(&format!("{name}.json")), json).unwrap();
    }
    let many: String = (1..18)
        .map(|it| format!("fixed.png space {it}\nfont "))
        .collect();
    for (font, cause) in [
        ("absent.png", "cannot read"),
        (
            "text.png",
            "text.png: not a usable font: it is not a whole PNG",
        ),
        ("cut.png", "not a whole PNG"),
        (
            "odd.png",
            "100x50 pixels, which is no whole number of 8x8 cells",
        ),
        ("huge.png", "the limit is 1024"),
        ("blank.png", "all its cells are blank"),
        ("comma.png", "comma.json: not a usable font: it is not JSON"),
        ("list.png", "its `mapping` is not like"),
        ("word.png", "\"a\" maps to neither"),
        ("far.png", "past its last cell"),
        ("fixed.png cell 0 8", "expected 1 to 32"),
        ("fixed.png spacing -8", "all its cells are blank"),
        ("fixed.png cel 8 8", "did you mean `cell`"),
        ("fixed.png first 0 chars \"a\"", "give one"),
        ("blank.png chars \"ab\"", "too few for these characters"),
        (&many, "16 fonts at most"),
    ] {
        let script = format!("font {font}\nwait 1s");
        let suite = Suite::from_text(path("a.joy"), &script, &options(&counter()));
        assert_has(suite.err().unwrap(), cause);
    }
}
