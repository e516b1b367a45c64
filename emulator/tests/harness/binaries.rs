//! The committed binaries are what their sources give.

use std::fs;

use brainfox_rgbds::{Built, Project};

use crate::assemble::{BATTERY, build};
use crate::crate_path;

fn assemble(folder: &str, files: &[&str], link: &str, fix: &str) -> Built {
    let mut project = Project::new();
    for name in files {
        project.file(*name, fs::read(crate_path(folder).join(name)).unwrap());
    }
    build(project.assemble(files[0]), link, fix)
}

#[test]
fn boot_roms() {
    for model in ["dmg", "cgb"] {
        let built = assemble("boot", &[&format!("{model}.asm"), "boot.inc"], "-x", "");
        let committed = fs::read(crate_path(&format!("boot/{model}.bin"))).unwrap();
        assert!(
            built.rom == committed,
            "rebuild {model}.bin: rgbasm, then rgblink -x"
        );
    }
}

#[test]
fn example_game() {
    let (link, fix) = ("-d -t -p 0xFF", format!("-v -p 0xFF {BATTERY} -t COUNTER"));
    let built = assemble("examples/counter", &["counter.asm"], link, &fix);
    let committed = |name| fs::read(crate_path("examples/counter").join(name)).unwrap();
    let is_current = built.rom == committed("counter.gb")
        && built.symbols.as_bytes() == committed("counter.sym");
    assert!(
        is_current,
        "rebuild it: rgbasm, rgblink {link} -n, rgbfix {fix}"
    );
}
