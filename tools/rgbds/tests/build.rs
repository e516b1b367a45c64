//! Runs the real RGBDS on tiny projects.

use brainfox_rgbds::{Built, Error, Project, Rgbds};

fn build(project: &Project) -> Result<Built, Error> {
    Rgbds::obtain(|_| ()).unwrap().build(project)
}

fn project(source: &str) -> Project {
    let mut project = Project::new();
    project
        .file("src/main.asm", source)
        .assemble("src/main.asm");
    project
}

fn complaint(project: &Project) -> String {
    build(project).unwrap_err().to_string()
}

#[test]
fn a_project_becomes_a_rom_with_symbols_and_usage() {
    let source = "SECTION \"a\", ROM0[0]\nFirst: db VALUE, 2\nSECTION \"b\", HRAM\nds 1";
    let built = build(project(source).assembler_options(["-DVALUE=7"])).unwrap();
    assert_eq!(built.rom[..2], [7, 2]);
    assert!(built.symbols.contains("00:0000 First"));
    let usage = built.usage();
    let usage: Vec<_> = usage.iter().map(|u| (&*u.region, u.used, u.free)).collect();
    assert_eq!(usage, [("ROM0", 2, 16382), ("HRAM", 1, 126)]);
}

#[test]
fn an_error_in_a_macro_names_the_included_file_and_line() {
    let mut project = project("INCLUDE \"m.inc\"\nSECTION \"a\", ROM0\n\tbad\n");
    project
        .file("src/m.inc", "MACRO bad\n\tld q, 1\nENDM\n")
        .assembler_options(["-I", "src"]);
    assert!(complaint(&project).starts_with("rgbasm failed at src/m.inc:2:"));
}

#[test]
fn a_link_error_names_file_and_line() {
    let complaint = complaint(&project("SECTION \"a\", ROM0\n\tnop\n\tcall Nowhere\n"));
    assert!(complaint.starts_with("rgblink failed at src/main.asm:3:"));
    assert!(complaint.contains("Nowhere"));
}

#[test]
fn a_broken_picture_is_named() {
    let complaint = complaint(project("").file("fox.png", "no picture").convert("fox.png"));
    assert!(complaint.starts_with("rgbgfx failed:\nfox.png: "));
}

#[test]
fn files_stay_inside_the_scratch_folder() {
    assert!(complaint(project("").file("../out", "")).contains("leads out of the project"));
}
