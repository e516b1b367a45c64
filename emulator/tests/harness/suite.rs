//! Finding scripts, running them together, and the reports.

use std::fs;
use std::sync::Mutex;

use brainfox_emulator::{Event, Model, Options, Suite};
use tempfile::TempDir;

use crate::assemble::rom;
use crate::{assert_has, assert_passes, counter, crate_path, folder, options, run_in};

const QUICK: &str = "wait 1 frame";

fn names(files: &TempDir, options: &Options) -> Vec<String> {
    let told = Mutex::new(Vec::new());
    let suite = Suite::load(&[files.path()], options).unwrap();
    let report = suite.run_with(|event| {
        if let Event::Finished(outcome) = event {
            told.lock().unwrap().push(outcome.name.clone());
        }
    });
    let told = told.into_inner().unwrap();
    assert!(report.outcomes.iter().map(|it| &it.name).eq(&told));
    assert_eq!(suite.test_count(), told.len());
    let prefix = files.path().as_os_str().len() + 1;
    told.iter().map(|name| name[prefix..].to_owned()).collect()
}

#[test]
fn folders_are_searched_and_results_come_in_order() {
    let files = folder(&[
        ("a-slow.joy", "include start.joy\nwait 1s"),
        ("b/inner.JOY", QUICK),
        ("c.joy", QUICK),
        ("keys.joy", "key \"+\" up"),
        ("start.joy", "press start"),
        ("notes.txt", "not a script"),
        (".hidden/d.joy", "nor this"),
    ]);
    let mut options = options(&counter());
    assert_eq!(
        names(&files, &options),
        ["a-slow.joy", "b/inner.JOY", "c.joy"]
    );
    options.filter = Some("inner.".into());
    assert_eq!(names(&files, &options), ["b/inner.JOY"]);
}

#[test]
fn each_model_and_seed_is_a_test_unless_the_script_says() {
    let files = folder(&[
        ("a.joy", QUICK),
        ("b.joy", "model dmg\nseed 5\nwait 1 frame"),
    ]);
    let mut options = options(&counter());
    options.models = vec![Model::Cgb, Model::Dmg];
    options.seeds = vec![1, 2, 1];
    let variants = ["dmg, seed 1", "dmg, seed 2", "cgb, seed 1", "cgb, seed 2"];
    let expected = variants.map(|variant| format!("a.joy ({variant})"));
    assert_eq!(
        names(&files, &options),
        [&expected[..], &["b.joy".into()]].concat()
    );
}

#[test]
fn findings_warn_fail_when_strict_and_can_be_allowed() {
    let (files, mut options) = (folder(&[]), options(&rom("put $E000, 1")));
    let outcome = run_in(&files, &options, QUICK);
    assert!(outcome.passed());
    assert_has(outcome, "warning: echo-ram at PC $0152 (Main+2), frame 0");
    options.strict = true;
    assert!(!run_in(&files, &options, QUICK).passed());
    assert!(!run_in(&files, &options, "allow lcd-off\nwait 1 frame").passed());
    assert!(run_in(&files, &options, "wait 1 frame\nallow lcd-off echo-ram").passed());
}

#[test]
fn a_failure_shows_the_line_the_reason_and_the_screen() {
    let (files, mut options) = (folder(&[]), options(&counter()));
    options.failure_folder = Some(files.path().into());
    let script = "# A comment.\n  expect text \"<&\\x01\u{FFFF}>\" within 9 frames  # Another.";
    let report = Suite::from_text("dir/a.joy", script, &options)
        .unwrap()
        .run();
    assert_has(
        &report,
        "FAIL dir/a.joy\n     dir/a.joy:2: expect text \"<&",
    );
    assert_has(&report, "9 frames\n     not true within 9 frames: \"<&");
    assert_has(&report, "\n     |    PRESS START     |\n");
    assert_eq!(report.summary(), "0 passed, 1 failed");
    assert_eq!(
        report.outcomes[0].evidence,
        [files.path().join("dir-a.actual.png")]
    );

    let path = files.path().join("junit.xml");
    report.write_junit(&path).unwrap();
    let xml = fs::read_to_string(path).unwrap();
    assert_has(&xml, r#"tests="1" "#);
    assert_has(&xml, r#"failures="1""#);
    assert_has(
        &xml,
        r#"<failure message="dir/a.joy:2: expect text &quot;&lt;&amp;"#,
    );
    assert!(!xml.contains(['\u{1}', '\u{FFFF}']));
}

#[test]
fn the_rom_option_overrides_the_rom_line() {
    let mut options = Options::default();
    options.rom = Some(counter());
    assert!(
        run_in(
            &folder(&[]),
            &options,
            "rom absent.gb\nexpect text \"PRESS\""
        )
        .passed()
    );
}

#[test]
fn the_example_scripts_pass_strictly_with_noise_and_bounce() {
    let mut options = Options::default();
    (options.strict, options.bounce) = (true, true);
    options.models = vec![Model::Dmg, Model::Cgb];
    options.seeds = vec![1, 2];
    let report = Suite::load(&[crate_path("examples/counter")], &options)
        .unwrap()
        .run();
    assert_eq!(report.summary(), "8 passed, 0 failed", "{report}");
}

#[test]
fn the_whole_scripts_in_the_guide_pass() {
    let blocks = include_str!("../../../docs/testing.md").split("```");
    let scripts = blocks.filter_map(|block| block.strip_prefix("joy\nrom counter.gb"));
    let passed = scripts.map(|script| assert_passes(&counter(), script));
    assert_eq!(passed.count(), 2);
}
