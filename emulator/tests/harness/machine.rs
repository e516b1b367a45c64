//! The machine: boot state, time, memory, text, the link port and breakpoints.

use brainfox_emulator::{Address, Buttons, Charmap, Config, Fill, Machine, Model, Rom, Symbols};

use crate::assemble::{rom, rom_with};
use crate::counter;

fn machine_with(rom: &Rom, change: impl FnOnce(&mut Config)) -> Machine {
    let mut config = Config::default();
    change(&mut config);
    Machine::new(rom, &config)
}

fn machine(rom: &Rom) -> Machine {
    machine_with(rom, |_| {})
}

fn color(rom: &Rom) -> Machine {
    machine_with(rom, |config| config.model = Some(Model::Cgb))
}

fn label(rom: &Rom, name: &str) -> Address {
    rom.symbols().address(name).unwrap()
}

#[test]
fn boots_with_the_registers_of_a_console() {
    let registers = |machine: Machine| {
        let all = machine.registers();
        [all.af & 0xFF80, all.bc, all.de, all.hl, all.sp, all.pc]
    };
    let dmg = machine(&counter());
    // DIV, LCDC, STAT, LY and NR52.
    let io = [0xFF04, 0xFF40, 0xFF41, 0xFF44, 0xFF26].map(|address| dmg.peek(address));
    assert_eq!(io, [0xAB, 0x91, 0x85, 0x00, 0xF1]);
    assert_eq!((dmg.m_cycles(), dmg.frames()), (0, 0));
    assert_eq!(registers(dmg), [0x0180, 0x13, 0xD8, 0x014D, 0xFFFE, 0x100]);
    assert_eq!(
        registers(color(&counter())),
        [0x1180, 0, 8, 0x7C, 0xFFFE, 0x100]
    );
    let color_only = machine(&rom_with("-C", ""));
    assert_eq!(
        registers(color_only),
        [0x1180, 0, 0xFF56, 0x0D, 0xFFFE, 0x100]
    );
}

#[test]
fn a_dmg_hands_over_at_the_very_end_of_vblank() {
    // With the `jp` at $0100, line 0 begins 15 M-cycles in.
    let stat_after = |nops| {
        let mut machine = machine(&rom(&format!("ds {nops}, 0; ld a, [STAT]")));
        machine.run_frame();
        machine.registers().a()
    };
    assert_eq!([6, 7, 8].map(stat_after), [0x85, 0x84, 0x86]);
}

#[test]
fn every_board_has_the_sram_that_its_header_gives() {
    let mut bytes = counter().bytes().to_vec();
    for (board, ram, size) in
        (0..=255).flat_map(|board| [(board, 0, 0), (board, 2, 0), (board, 3, 1)])
    {
        bytes.resize(0x8000 << size, 0xFF);
        bytes[0x147..0x14A].copy_from_slice(&[board, size, ram]);
        if let Ok(rom) = Rom::new(bytes.clone()) {
            assert_eq!(machine(&rom).sram().len(), rom.sram_size(), "{board} {ram}");
        }
    }
}

#[test]
fn the_clock_is_not_sram() {
    let board = "-m MBC3+TIMER+RAM+BATTERY -r 2";
    let mut machine = machine(&rom_with(board, "put $0000, $0A; put $4000, 8"));
    machine.run_frame();
    assert!(!machine.sram_is_open());
}

#[test]
fn a_monochrome_game_has_greys_on_a_dmg_and_a_palette_on_a_color() {
    // Tile 0, which fills the map, gets a row with all four shades.
    let rom = rom("lcd_off; put $8000, $50; put $8001, $30; put $FF47, $E4; put LCDC, $91");
    let shades = |mut machine: Machine| {
        machine.run_frames(5);
        machine.screen().pixels()[..4].to_vec()
    };
    assert_eq!(shades(machine(&rom)), [0xFFFFFF, 0xAAAAAA, 0x555555, 0]);
    assert_eq!(shades(color(&rom)), [0xFFFFFF, 0x7BFF31, 0x0063C6, 0]);
}

#[test]
fn noise_follows_the_seed_and_a_power_cycle_keeps_only_sram() {
    let ram = |machine: &Machine| [0xC100, 0xFF80, 0xFE00].map(|at| machine.peek_bytes(at, 64));
    let seeded = |seed| machine_with(&counter(), |config| config.seed = seed);
    assert_eq!(ram(&seeded(1)), ram(&seeded(1)));

    let mut machine = seeded(1);
    machine.poke(0xA005, 42);
    machine.power_cycle();
    assert_eq!(machine.sram()[4..7], [0xFF, 42, 0xFF]);
    for other in [ram(&seeded(2)), ram(&machine)] {
        assert!(other.iter().zip(ram(&seeded(1))).all(|(a, b)| *a != b));
    }
    let zeroed = machine_with(&counter(), |config| config.ram = Fill::Zeros);
    assert_eq!(ram(&zeroed).concat(), [0; 192]);
}

#[test]
fn m_cycles_are_exact_at_both_speeds() {
    let timed = "First:; ld b, 100; .loop; dec b; jr nz, .loop; Second:; nop";
    let switch = "put P1, $30; put KEY1, 1; stop; nop;";
    for (fix, start, per_frame) in [("", "", 17_556), ("-C", switch, 35_112)] {
        let rom = rom_with(fix, &format!("{start}{timed}"));
        let mut machine = machine(&rom);
        machine.set_breakpoints(["First", "Second"].map(|name| label(&rom, name)));
        let [first, second] = [(); 2].map(|()| machine.run_to_breakpoint(10).unwrap());
        assert_eq!(second.m_cycles - first.m_cycles, 2 + 100 * 4 - 1);

        machine.run_frame();
        let (cycles, time) = (machine.m_cycles(), machine.elapsed());
        machine.run_frames(3);
        // The closing loop's 3-cycle jump divides a frame exactly.
        assert_eq!(machine.m_cycles() - cycles, 3 * per_frame);
        assert_eq!((machine.elapsed() - time).as_micros(), 50_228);
        machine.run_cycles(300);
        assert_eq!(machine.m_cycles() - cycles, 3 * per_frame + 300);
    }
}

#[test]
fn a_breakpoint_fires_once_a_pass_under_a_storm_of_interrupts() {
    let timer = "put $FF06, $F9; put $FF05, $F9; put $FF07, 5; put IE, 4; ei";
    let rom = rom(&format!("{timer}; xor a; Step:; inc a; jr nz, Step"));
    let mut machine = machine(&rom);
    machine.set_breakpoints([label(&rom, "Step")]);
    let hits = std::iter::from_fn(|| machine.run_to_breakpoint(2));
    assert!(hits.map(|hit| hit.registers.a()).eq(0..=255));
}

#[test]
fn breakpoints_and_peeks_know_banks() {
    let code = "put $2000, 2; call Two; put $2000, 1; call One; jp Done;
                SECTION \"1\", ROMX[$4000], BANK[1]; One:; ld b, 1; ret;
                SECTION \"2\", ROMX[$4000], BANK[2]; Two:; ld b, 2; ret; SECTION \"0\", ROM0";
    for mapper in ["-m MBC1", "-m MBC3", "-m MBC5"] {
        let rom = rom_with(mapper, code);
        let mut machine = machine(&rom);
        machine.set_breakpoints([label(&rom, "One")]);
        let hit = machine.run_to_breakpoint(1).unwrap();
        assert_eq!(
            (hit.address, hit.registers.bc >> 8),
            (Address::new(1, 0x4000), 2)
        );
        assert_eq!(machine.run_to_breakpoint(1), None);
        assert_eq!(
            [0x4001.into(), Address::new(2, 0x4001)].map(|at| machine.peek(at)),
            [1, 2]
        );
    }
}

#[test]
fn sram_is_always_open_on_a_cartridge_with_no_mapper() {
    let mut bytes = rom("ld hl, $A000; inc [hl]").bytes().to_vec();
    bytes[0x147] = 0x09;
    let mut machine = machine(&Rom::new(bytes).unwrap());
    for expected in [0, 1] {
        machine.run_frame();
        assert_eq!(machine.sram()[0], expected);
        machine.power_cycle();
    }
}

fn rows(code: &str) -> Vec<String> {
    let mut machine = machine(&rom(&format!("lcd_off; fill $9900, 256, 0; {code}")));
    machine.run_frames(5);
    let text = machine.text();
    text.rows().map(|row| row.trim_end().to_owned()).collect()
}

#[test]
fn text_follows_scrolling_round_the_edges_of_the_map() {
    let rows = rows(
        "text $9BFF, \"A\"; text $9BE0, \"B\"; text $9800, \"CD\"; text $9814, \"X\";
                     put SCX, -8; put SCY, -8; put LCDC, $91",
    );
    assert_eq!(rows[..2], ["AB", " CD"]);
}

#[test]
fn the_window_covers_the_background() {
    let code = "text $9820, \"UNDERNEATH\"; text $9C00, \"TOP\"; text $9C20, \"NEXT\";
                put WX, 7 + 40; put WY, 8; put LCDC, $F1";
    assert_eq!(rows(code)[..3], ["", "UNDERTOP", "     NEXT"]);
}

#[test]
fn text_follows_a_split_part_way_down_the_screen() {
    let code = "text $9800, \"FIXED\"; text $9880, \"..MOVED\"; put LCDC, $91;
                .frame; line 16; put SCX, 16; line 144; put SCX, 0; jr .frame";
    let rows = rows(code);
    assert_eq!([&rows[0], &rows[4]], ["FIXED", "MOVED"]);
}

#[test]
fn there_is_no_text_while_the_lcd_or_the_background_is_off() {
    for ending in ["", "put LCDC, $90"] {
        assert_eq!(
            rows(&format!("text $9800, \"HIDDEN\"; {ending}")).concat(),
            ""
        );
    }
}

#[test]
fn a_charmap_renames_tiles() {
    let mut machine = machine(&rom(
        "line 144; put $9800, $81; put $9801, $FF; put $9802, $90",
    ));
    machine.run_frames(3);
    let mut charmap = Charmap::default();
    charmap.set(0x80, "AÉ");
    charmap.set(0xFF, "Z and what does not fit");
    assert!(machine.text_with(&charmap).has_at(0, 0, "ÉZ·"));
}

#[test]
fn serial_bytes_go_both_ways_with_either_clock() {
    for control in ["$81", "$80"] {
        let mut machine = machine(&rom(&format!(
            "ld b, 3; ld a, 7; .next; ldh [SB], a; put SC, {control};
             .busy; ldh a, [SC]; add a; jr c, .busy; ldh a, [SB]; inc a; dec b; jr nz, .next"
        )));
        machine.send_serial(&[0x40, 0xA5, 0x10]);
        machine.run_frames(2);
        assert_eq!(machine.take_serial(), [7, 0x41, 0xA6]);
        assert_eq!(machine.registers().a(), 0x11);
    }
}

#[test]
fn with_no_cable_the_master_reads_ones() {
    let mut machine = machine(&rom("put SB, 0; put SC, $81"));
    machine.run_frames(2);
    assert_eq!(machine.peek(0xFF01), 0xFF);
}

#[test]
fn opposite_directions_can_be_held_and_contacts_can_bounce() {
    // Counts in B how often the direction keys change.
    let rom = rom("put P1, $20; ld bc, $00EF; line 5;
                   .poll; ldh a, [P1]; cp c; jr z, .poll; ld c, a; inc b; jr .poll");
    let changes = |bounce| {
        let mut machine = machine_with(&rom, |config| config.bounce = bounce);
        machine.run_frame();
        machine.set_buttons(Buttons::LEFT | Buttons::RIGHT);
        machine.run_frame();
        assert_eq!(machine.registers().bc & 0x0F, 0b1100);
        machine.registers().bc >> 8
    };
    assert_eq!(changes(false), 1);
    assert!(changes(true) > 1);
}

#[test]
fn frames_end_even_if_the_rom_keeps_restarting_the_lcd_or_hangs() {
    for (code, hangs) in [
        (".again; put LCDC, 0; put LCDC, $91; jr .again", false),
        ("db $DD", true),
    ] {
        let mut machine = machine(&rom(code));
        machine.run_frames(3);
        assert_eq!((machine.frames(), machine.is_hung()), (3, hangs));
    }
}

#[test]
fn symbols_have_banks_locals_aliases_and_constants() {
    let text = "; comment\n00:0150 Main\n00:0150 Start\n00:0155 Main.loop\n02:4000 Far\n\
                00:4100 Tiny\n00:cff0 wTape\n1c20 SLOTS\n[sections]\nnot symbols\n";
    let symbols = Symbols::parse(text).unwrap();
    assert_eq!(symbols.address("Start"), symbols.address("Main"));
    assert_eq!(symbols.address("Tiny"), Some(Address::new(1, 0x4100)));
    assert_eq!(symbols.constant("SLOTS"), Some(7200));
    let name = |bank, offset| symbols.describe(Address::new(bank, offset));
    assert_eq!(name(0, 0x0157).unwrap(), "Main.loop+2");
    assert_eq!(name(2, 0x4101).unwrap(), "Far+257");
    assert_eq!(name(1, 0xD000).unwrap(), "wTape+16");
    assert_eq!(
        [name(3, 0x4000), name(0, 0xFF80), name(0, 0x0100)],
        [None, None, None]
    );
}
