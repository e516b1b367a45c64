//! The files that `brainfox compile` writes, and its refusals.

use brainfox_emulator::Rom;
use brainfox_test_support::{Ran, Sandbox};

const PROGRAM: &str = "program.b";
const CARTRIDGE_TYPE: usize = 0x147;
const MBC5: u8 = 0x19;
const MBC5_WITH_RAM: u8 = 0x1A;

#[test]
fn the_header_asks_for_ram_only_if_the_tape_needs_it() {
    let sandbox = Sandbox::with(PROGRAM, "+.");
    for (cells, kind, ram) in [
        (7936, MBC5, 0),
        (7937, MBC5_WITH_RAM, 8),
        (30_000, MBC5_WITH_RAM, 32),
    ] {
        sandbox
            .run(&format!("compile program.b -o out.gb --cells {cells}"))
            .exits(0);
        let rom = Rom::load(sandbox.path("out.gb")).unwrap();
        assert_eq!(
            (rom.bytes()[CARTRIDGE_TYPE], rom.sram_size()),
            (kind, ram * 1024)
        );
        assert_eq!(rom.bytes().len(), 0x8000);
    }
    assert_eq!(sandbox.names(), ["out.gb", PROGRAM]);
}

#[test]
fn a_users_text_never_becomes_assembly() {
    let sandbox = Sandbox::new();
    let name = "-x\"{y}; héllo $(w).b";
    sandbox.write(name, "FAIL \"comment\"\n+.");
    let mut compile = sandbox.command("compile -o out.gb --emit-asm --");
    compile.arg(name);
    Ran::of(compile, b"").exits(0);
    let assembly = sandbox.read_text("out.asm");
    assert!(assembly.contains("rst ConsolePut"));
    assert!(!assembly.contains("comment") && !assembly.contains("llo"));
    assert_eq!(
        Rom::load(sandbox.path("out.gb")).unwrap().title(),
        "XYHLLOW"
    );
}

#[test]
fn the_same_program_gives_the_same_cartridge() {
    let cartridge = || {
        let sandbox = Sandbox::with(PROGRAM, ",[>+[->++<]>[>]<<-].");
        sandbox.run("compile program.b -o out.gb").exits(0);
        sandbox.read("out.gb")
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
        let sandbox = Sandbox::with(PROGRAM, text);
        sandbox
            .run(&format!("compile program.b {flags}"))
            .refuses(cause);
        assert_eq!(sandbox.names(), [PROGRAM]);
        assert_eq!(sandbox.read_text(PROGRAM), text);
    }
}
