//! The files that `brainfox compile` writes, and its refusals.

use std::fs;

use brainfox_emulator::Rom;

use crate::{Source, stderr};

const CARTRIDGE_TYPE: usize = 0x147;
const MBC5: u8 = 0x19;
const MBC5_WITH_RAM: u8 = 0x1A;

fn files(source: &Source) -> Vec<String> {
    let entries = fs::read_dir(&source.folder).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.collect();
    names.sort();
    names
}

#[test]
fn the_header_asks_for_ram_only_if_the_tape_needs_it() {
    let source = Source::new("+.");
    for (cells, kind, ram) in [
        (7936, MBC5, 0),
        (7937, MBC5_WITH_RAM, 8),
        (30_000, MBC5_WITH_RAM, 32),
    ] {
        assert!(source.compile(&format!("--cells {cells}")).status.success());
        let rom = Rom::load(source.path("out.gb")).unwrap();
        assert_eq!(
            (rom.bytes()[CARTRIDGE_TYPE], rom.sram_size()),
            (kind, ram * 1024)
        );
        assert_eq!(rom.bytes().len(), 0x8000);
    }
    assert_eq!(files(&source), ["out.gb", Source::NAME]);
}

#[test]
fn a_users_text_never_becomes_assembly() {
    let source = Source::new("");
    let name = "-x\"{y}; héllo $(w).b";
    fs::write(source.path(name), "FAIL \"comment\"\n+.").unwrap();
    let mut compile = source.brainfox("compile -o out.gb --emit-asm --");
    compile.arg(name).assert().success();
    let assembly = fs::read_to_string(source.path("out.asm")).unwrap();
    assert!(assembly.contains("rst ConsolePut"));
    assert!(!assembly.contains("comment") && !assembly.contains("llo"));
    assert_eq!(Rom::load(source.path("out.gb")).unwrap().title(), "XYHLLOW");
}

#[test]
fn the_same_program_gives_the_same_cartridge() {
    let cartridge = || {
        let source = Source::new(",[>+[->++<]>[>]<<-].");
        source.compile("");
        fs::read(source.path("out.gb")).unwrap()
    };
    assert!(cartridge() == cartridge());
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let cases = [
        ("+\n.][", "-o out.gb", "program.b:2:2: unmatched `]`"),
        ("+", "-o out.gb --cells 0", "choose from 1 to 65536"),
        ("+", "-o out.gb --cells 65537", "choose from 1 to 65536"),
        ("+", "-o ./program.b", "is the program itself"),
        ("+", "-o out.asm --emit-asm", "name the cartridge .gb"),
    ];
    for (text, flags, cause) in cases {
        let source = Source::new(text);
        let output = source
            .brainfox(&format!("compile program.b {flags}"))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2), "{flags}");
        assert!(stderr(&output).contains(cause), "{}", stderr(&output));
        assert_eq!(files(&source), [Source::NAME]);
        assert_eq!(fs::read_to_string(source.path(Source::NAME)).unwrap(), text);
    }
}
