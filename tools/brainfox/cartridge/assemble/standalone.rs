//! One program as a cartridge of its own.

use std::path::Path;

use anyhow::{Context, Result};
use brainfox_emulator::Rom;
use brainfox_languages::{Assembly, CompileOptions};
use brainfox_rgbds::Built;

use super::sources;
use super::warnings::{self, Warnings};
use crate::cartridge::image;
use crate::program::Program;

/// The header has room for more, but later consoles read the rest as other fields.
const TITLE_LENGTH: usize = 11;
/// How the names begin of the files that it shares with the editor cartridge.
const SHARED: [&str; 5] = [
    "rom-src/console/",
    "rom-src/include/",
    "rom-src/system/",
    "assets/font",
    "assets/markers.",
];

/// The cartridge for `run` and `play`, with its symbols.
pub(crate) fn rom(program: &Program, options: &CompileOptions) -> Result<Rom> {
    image::from_built(&link(program, &generate(program, options)?)?)
}

/// The program's own assembly, and what it needs of the runtime.
pub(crate) fn generate(program: &Program, options: &CompileOptions) -> Result<Assembly> {
    let compiled = program.parse()?.compile(options);
    compiled.with_context(|| format!("cannot compile {}", program.name))
}

/// Assembles what [`generate`] made, with its runtime and the console.
pub(crate) fn link(program: &Program, assembly: &Assembly) -> Result<Built> {
    let mut project = sources::embedded(|name| match name.strip_prefix("rom-src/standalone/") {
        Some(file) => file.ends_with(".inc") || assembly.runtime.contains(&file),
        None => SHARED.iter().any(|start| name.starts_with(start)),
    });
    // Starting the assembler takes longer than assembling, so the shared files go in as one.
    let is_shared = |name: &str| !name.starts_with("rom-src/standalone/");
    let include = |unit: &String| format!("INCLUDE \"{unit}\"\n");
    let shared: String = sources::units(&project, is_shared)
        .iter()
        .map(include)
        .collect();
    project.file("shared.asm", shared);
    for unit in sources::units(&project, |name| name == "shared.asm" || !is_shared(name)) {
        project.assemble(unit);
    }
    // No battery: the RAM is working memory, and a flash cart has nothing to save.
    let (mapper, ram_size) = match assembly.ram_banks {
        0 => ("MBC5", "0"),
        1 => ("MBC5+RAM", "2"),
        4 => ("MBC5+RAM", "3"),
        _ => ("MBC5+RAM", "4"),
    };
    let title = title(&program.name);
    project
        .file("program.asm", assembly.text.as_str())
        .assemble("program.asm")
        .link_options(["-d", "-p", "0xFF"])
        .fix_options(["-v", "-c", "-p", "0xFF"])
        .fix_options(["-m", mapper, "-r", ram_size, "-t", &title]);
    warnings::build(project, Warnings::Mention)
}

/// The header's title: the letters and digits of the file's name. It is never that of the editor
/// cartridge, by which tools know that one.
fn title(name: &str) -> String {
    let stem = Path::new(name).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy().to_ascii_uppercase();
    let letters = stem.chars().filter(char::is_ascii_alphanumeric);
    let title: String = letters.take(TITLE_LENGTH).collect();
    if title.is_empty() || title.starts_with("BRAINFOX") {
        return "PROGRAM".to_owned();
    }
    title
}
