//! Assembles the tiny ROMs that the tests and the benchmark run.

use std::sync::LazyLock;

use brainfox_emulator::{Rom, Symbols};
use brainfox_rgbds::{Built, Project, Rgbds};

static RGBDS: LazyLock<Rgbds> = LazyLock::new(|| Rgbds::obtain(|_| {}).unwrap());

/// What every tiny ROM starts with. Its own code follows at `Main`.
const START: &str = include_str!("start.inc");

pub(crate) const BATTERY: &str = "-m MBC5+RAM+BATTERY -r 2";

pub(crate) fn build(project: &mut Project, link: &str, fix: &str) -> Built {
    project
        .assembler_options(["-Weverything", "-Werror"])
        .link_options(link.split_whitespace())
        .fix_options(fix.split_whitespace());
    RGBDS
        .build(project)
        .unwrap_or_else(|error| panic!("{error}"))
}

/// A ROM that runs `code` and then loops. `;` separates its lines; `fix` is for `rgbfix`.
pub(crate) fn rom_with(fix: &str, code: &str) -> Rom {
    let source = format!("{START}{}\nDone: jr Done\n", code.replace(';', "\n"));
    assemble(source, fix)
}

/// A ROM from a source that has its own header.
pub(crate) fn assemble(source: String, fix: &str) -> Rom {
    let mut project = Project::new();
    project.file("test.asm", source).assemble("test.asm");
    let built = build(&mut project, "-p 0xFF", &format!("-v -p 0xFF {fix}"));
    let symbols = Symbols::parse(&built.symbols).unwrap();
    Rom::new(built.rom).unwrap().with_symbols(symbols)
}

/// The same on an MBC5 with 8 KiB of battery-backed SRAM.
pub(crate) fn rom(code: &str) -> Rom {
    rom_with(BATTERY, code)
}
