//! Input that must be refused before anything runs, with its cause.

use std::fs;

use brainfox_emulator::{Config, Error, Machine, Options, Rom, Suite, Symbols};
use brainfox_test_support::seeded;
use proptest::prelude::*;
use tempfile::TempDir;

use crate::{assert_has, counter, folder, options};

fn refusal_in(files: &TempDir, script: &str) -> String {
    let suite = Suite::from_text(files.path().join("a.joy"), script, &options(&counter()));
    let error = suite.err().unwrap_or_else(|| panic!("accepted: {script}"));
    (error.to_string()).replace(&format!("{}/", files.path().display()), "")
}

#[test]
fn a_parse_error_has_a_caret_and_a_suggestion() {
    let expected = "a.joy:2:8: unknown button `strat`; did you mean `start`?\n  \
                    2 |  press strat # é\n    |        ^^^^^";
    assert_eq!(
        refusal_in(&folder(&[]), "wait 1s\n\tpress strat # é"),
        expected
    );
}

#[test]
fn faults_of_syntax() {
    let files = folder(&[]);
    for (script, message) in [
        ("pres a", "1:1: unknown step `pres`; did you mean `press`?"),
        ("press", "1:6: expected a button"),
        ("press a 1 2", "1:11: expected the end of the line"),
        ("press a b", "write a chord as `a+b`"),
        ("press a for 1s", "use `hold ... for`"),
        ("reset", "did you mean `power-cycle`?"),
        ("poke $C000 -129", "expected -128 to 255"),
        ("expect memory wCount+4*2 == 0", "only `+` and `-`"),
        ("expect memory wCount & 1 == 2", "the mask leaves out"),
        ("expect memory wCount == wCount", "stands for its address"),
        ("expect memory wCount == 300", "`expect word`"),
        ("sweep\npress a\nthen\nend", "tests nothing"),
        ("wait 30", "expected a unit"),
        ("wait 1.5 frames", "frames come whole"),
        ("wait 3601s", "an hour at most"),
        ("wait 99999999999999999999999s", "an hour at most"),
        ("expect txt \"A\"", "did you mean `text`?"),
        ("expect text AAA", "expected text in double quotes"),
        ("expect text \"A", "no closing quote"),
        ("expect text \"\\q\"", "the escapes are"),
        ("expect text \"\"", "empty text"),
        (
            "expect text \"123456789012345678901\"",
            "a row has 20 characters",
        ),
        ("expect memory wCuont == 1", "did you mean `wCount`?"),
        ("expect memory C000 == 1", "did you mean `$C000`?"),
        (
            "expect memory $C000 == 256",
            "expected 0 to 255, but this is 256",
        ),
        ("expect memory $C000 = 1", "unknown comparison `=`"),
        ("expect memory $10000 == 1", "addresses end at $FFFF"),
        ("expect memory $FFFF == 1 2", "run past $FFFF"),
        (
            "expect memory $C004..$C000 == 1",
            "must end after it starts",
        ),
        (
            "expect memory $C000..$C003 == 1 2",
            "the range has 3 bytes, but this is 2",
        ),
        (
            "expect memory $C000 == before",
            "only after the `then` of a sweep",
        ),
        ("expect register a == 256", "expected 0 to 255"),
        ("type \"x\"", "no key types `x`"),
        ("charmap $FF \"AB\"", "past tile $FF"),
        ("charmap 1 \"E\u{301}F\"", "as one character"),
        ("allow unset-rma", "did you mean `unset-ram`?"),
        ("screenshot game.gb", "the name of a .png file"),
        (
            "press a\nmodel cgb",
            "2:1: this line must come before the first step",
        ),
        ("rom a.gb\nrom b.gb", "named a ROM already"),
        ("program a.b", "use `save`"),
        ("repeat 2\npress a", "1:8: this block has no `end`"),
        ("end", "no block is open"),
        ("sweep\npress a\nend", "expected a step or `then`"),
        ("sweep\nsweep\nthen\nend\nthen\nend", "belongs after `then`"),
        ("# nothing", "a.joy: the script has no steps"),
    ] {
        assert_has(refusal_in(&files, script), message);
    }
}

#[test]
fn limits() {
    let mut doubling: Vec<_> = (0..12)
        .map(|n| {
            (
                format!("{n}.joy"),
                format!("include {}.joy\n", n + 1).repeat(3),
            )
        })
        .collect();
    doubling.push(("12.joy".into(), "\n".repeat(500)));
    let doubling: Vec<_> = doubling.iter().map(|(a, b)| (&**a, &**b)).collect();
    let files = folder(&doubling);
    for (script, message) in [
        ("include 0.joy", "over 100000 lines"),
        (&"repeat 1\n".repeat(17), "nested over 16 deep"),
        ("repeat 9999\nrepeat 9999\nend\nend", "over 10000000 steps"),
        (
            "key \"+\" up\ntype \"+(99999999999999)\"",
            "over 10000000 steps",
        ),
    ] {
        assert_has(refusal_in(&files, script), message);
    }
}

#[test]
fn faults_in_the_files_that_a_script_names() {
    let files = folder(&[
        ("text.gb", &"not a ROM ".repeat(4000)),
        ("empty.gb", ""),
        ("bad.sym", "; no good line\n00:xyz Oops"),
        ("short.sav", "abc"),
        ("text.png", "not a picture"),
        ("x.joy", "include sub/y.joy"),
        ("sub/y.joy", "include ../x.joy"),
    ]);
    let write = |name: &str, bytes: &[u8]| fs::write(files.path().join(name), bytes).unwrap();
    write("bad.gb", counter().bytes());
    write("cut.gb", &counter().bytes()[..20_000]);
    write("odd.sav", &[0; 9000]);
    image::RgbImage::new(320, 288)
        .save(files.path().join("big.png"))
        .unwrap();
    image::RgbImage::new(160, 144)
        .save(files.path().join("cut.png"))
        .unwrap();
    write(
        "cut.png",
        &fs::read(files.path().join("cut.png")).unwrap()[..80],
    );

    for (script, message) in [
        ("rom absent.gb", "absent.gb"),
        (
            "rom text.gb",
            "text.gb: not a usable Game Boy ROM: it has neither the logo",
        ),
        ("rom empty.gb", "too few to hold a header"),
        (
            "rom cut.gb",
            "truncated: it has 20000 bytes, and its header says 32768",
        ),
        (
            "rom bad.gb\nsymbols bad.sym",
            "bad.sym: line 2: \"00:xyz Oops\" has a bad address",
        ),
        (
            "save short.sav",
            "short.sav: the save has 3 bytes, but this cartridge has 8192",
        ),
        ("save odd.sav", "the save has 9000 bytes"),
        ("expect screen text.png", "text.png: not a usable picture"),
        ("expect screen cut.png", "not a whole PNG file"),
        ("expect screen big.png", "it is 320x288 pixels"),
        (
            "include x.joy",
            "include cycle: x.joy -> sub/y.joy -> sub/../x.joy",
        ),
    ] {
        assert_has(refusal_in(&files, script), message);
    }
}

#[test]
fn saves_may_be_padded_or_have_a_footer() {
    for length in [8192, 8236, 8240, 32_768, 131_072] {
        assert_eq!(counter().sram_in(&vec![1; length]).unwrap().len(), 8192);
    }
}

#[test]
fn finding_no_scripts_is_an_error_and_every_broken_script_is_named() {
    let load = |files: &[(&str, &str)], options: &Options| {
        Suite::load(&[folder(files).path()], options).err().unwrap()
    };
    let mut options = options(&counter());
    assert!(matches!(
        load(&[("keys.joy", "key \"+\" up")], &options),
        Error::NoScripts(_)
    ));
    let broken = load(
        &[("a.joy", "jump"), ("b.joy", "wait 1s"), ("c.joy", "duck")],
        &options,
    );
    assert!(matches!(broken, Error::Several(errors) if errors.len() == 2));
    let cycle = load(
        &[("a.joy", "include b.joy"), ("b.joy", "include a.joy")],
        &options,
    );
    assert_has(cycle, "include cycle");
    assert_has(
        load(&[("a.joy", "wait 1s")], &Options::default()),
        "names no ROM",
    );
    options.filter = Some("no such name".into());
    assert_has(
        load(&[("a.joy", "wait 1s")], &options),
        "with `no such name` in their path",
    );
}

const WORDS: &str = r#"press hold type key wait until expect no text memory word register serial
    repeat sweep then end snapshot poke charmap stack run to at or and for within == < a up a+b +
    - .. 0 1 2s frames $ $FFFF ' 'é' '' 1:2 wCount..wHeld before " "+" "+(3)" "\x" é “ , \ ; ; ; ;"#;

fn word_salad() -> impl Strategy<Value = String> {
    let word = prop::sample::select(WORDS.split_whitespace().collect::<Vec<_>>());
    let spaced = (word, prop::sample::select(&[" ", " ", " ", ""][..]));
    let words = prop::collection::vec(spaced.prop_map(|(word, gap)| format!("{word}{gap}")), 0..8);
    words.prop_map(|words| words.concat().replace(';', "\n"))
}

proptest! {
    #![proptest_config(seeded(1, 256))]

    #[test]
    fn a_script_is_parsed_or_refused_at_a_place_in_it(text in word_salad()) {
        let text = format!("wait 1 frame\nexpect memory {text}");
        if let Err(error) = Suite::from_text("a.joy", &text, &options(&counter())) {
            let Error::Script(error) = error else { panic!("{error}") };
            let line = text.lines().nth(error.line - 1).unwrap();
            prop_assert!(error.column <= line.chars().count() + 1);
        }
    }

    #[test]
    fn symbols_are_parsed_or_refused_at_a_line(text in "([0-9a-g:; é\\[\\]]{0,9}\n){0,4}") {
        if let Err(error) = Symbols::parse(&text) {
            let lines = 1..=text.lines().count();
            let is_placed = matches!(error, Error::Symbols { line, .. } if lines.contains(&line));
            prop_assert!(is_placed);
        }
    }
}

#[test]
fn every_cartridge_type_is_refused_or_runs() {
    let mut accepted = 0;
    for (code, ram) in (0..=0xFF).flat_map(|code| [(code, 0), (code, 3), (code, 9)]) {
        let mut bytes = counter().bytes().to_vec();
        (bytes[0x147], bytes[0x149]) = (code, ram);
        if let Ok(rom) = Rom::new(bytes) {
            let mut machine = Machine::new(&rom, &Config::default());
            machine.run_frame();
            assert_eq!(
                machine.sram().len(),
                rom.sram_size(),
                "${code:02X}, ${ram:02X}"
            );
            accepted += 1;
        }
    }
    assert_eq!(accepted, 3 * 23);
}
