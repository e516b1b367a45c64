//! Tests the harness through its public interface, on tiny ROMs and the example game.

mod assemble;
mod bad_input;
mod binaries;
mod boot;
mod calls;
mod canvas;
mod checks;
mod clock;
mod explore;
mod findings;
mod fonts;
mod lag;
mod machine;
mod messages;
mod pictures;
mod scripts;
mod shootout;
mod sound;
mod suite;
mod sweep;
mod symbols;
mod trace;

use std::path::{Path, PathBuf};

use brainfox_emulator::{Options, Outcome, Rom, Suite};
use tempfile::TempDir;

fn crate_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn counter() -> Rom {
    Rom::load(crate_path("examples/counter/counter.gb")).unwrap()
}

/// One of the inputs on which a release went wrong.
fn reported(name: &str) -> Rom {
    let path = brainfox_test_support::shared("faults").join(name);
    assemble::assemble(std::fs::read_to_string(path).unwrap(), "")
}

fn options(rom: &Rom) -> Options {
    let mut options = Options::default();
    options.default_rom = Some(rom.clone());
    options
}

/// A folder with these files in it.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        brainfox_emulator::files::write(&folder.path().join(name), text.as_bytes()).unwrap();
    }
    folder
}

/// Runs a script as if it were `test.joy` in `folder`.
fn run_in(folder: &TempDir, options: &Options, script: &str) -> Outcome {
    let suite = Suite::from_text(folder.path().join("test.joy"), script, options);
    let suite = suite.unwrap_or_else(|error| panic!("{error}"));
    suite.run().outcomes.remove(0)
}

fn run(rom: &Rom, script: &str) -> Outcome {
    run_in(&folder(&[]), &options(rom), script)
}

#[track_caller]
fn assert_passes(rom: &Rom, script: &str) {
    let outcome = run(rom, script);
    assert!(outcome.passed(), "{outcome}");
}

/// The script must fail at its last line, for a reason that holds `reason`.
#[track_caller]
fn assert_fails(rom: &Rom, script: &str, reason: &str) {
    let outcome = run(rom, script);
    let failure = outcome.failure.as_ref().expect("the script passed");
    assert_eq!(failure.line, script.lines().count(), "{outcome}");
    assert_has(&failure.reason, reason);
}

#[track_caller]
fn assert_has(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
