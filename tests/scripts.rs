//! Runs each script under `tests/scripts/` as a named test: strictly, on both consoles.

use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};

const FOLDER: &str = "tests/scripts";

fn main() -> ExitCode {
    let trials = match brainfox_test(&[FOLDER, "--list"]) {
        Ok(paths) => paths.lines().map(trial).collect(),
        Err(failure) => vec![Trial::test("scripts_parse", || Err(failure))],
    };
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trial(path: &str) -> Trial {
    let name = path[FOLDER.len() + 1..].trim_end_matches(".joy");
    let path = path.to_owned();
    Trial::test(name.replace(['/', '\\'], "::"), move || {
        let failures = concat!("--failures=", env!("CARGO_TARGET_TMPDIR"));
        brainfox_test(&[&path, "--strict", "--model=dmg,cgb", failures]).map(drop)
    })
}

fn brainfox_test(arguments: &[&str]) -> Result<String, Failed> {
    let output = Command::new(env!("CARGO_BIN_EXE_brainfox"))
        .arg("test")
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    if output.status.success() {
        return Ok(stdout);
    }
    Err((stdout + &String::from_utf8_lossy(&output.stderr)).into())
}
