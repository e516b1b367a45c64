//! What a game finds at $0100.

use brainfox_emulator::Model::{Cgb, Dmg};
use brainfox_emulator::{Address, Config, Fill, Machine, Model, Rom};

use crate::assemble::rom_with;
use crate::counter;

const WAVE_RAM: u16 = 0xFF30;
const OAM: u16 = 0xFE00;

/// Each console, with the flag for `rgbfix` of each kind of game that it treats differently.
const CONSOLES: [(Model, &str); 3] = [(Dmg, ""), (Cgb, ""), (Cgb, "-c")];

fn boot_with(rom: &Rom, model: Model, change: impl FnOnce(&mut Config)) -> Machine {
    let mut config = Config::default();
    config.model = Some(model);
    change(&mut config);
    Machine::new(rom, &config)
}

fn boot(rom: &Rom, model: Model) -> Machine {
    boot_with(rom, model, |_| {})
}

/// The cells of both tile maps that are not 0.
fn used_cells(machine: &Machine) -> Vec<(u16, u8)> {
    let cells = (0x9800..0xA000).map(|address| (address, machine.peek(address)));
    cells.filter(|(_, tile)| *tile != 0).collect()
}

#[test]
fn both_models_leave_the_headers_picture_and_its_mark_in_tiles() {
    let mut bytes = counter().bytes().to_vec();
    bytes[0x104..0x134].fill(0);
    (bytes[0x104], bytes[0x133]) = (0x92, 0x0E);
    let mut expected = vec![0; 0x1800];
    expected[0x10..0x18].copy_from_slice(&[0xC3, 0, 0xC3, 0, 0x0C, 0, 0x0C, 0]);
    expected[0x18C..0x190].copy_from_slice(&[0xFC, 0, 0xFC, 0]);
    let mark = [0x3C, 0x42, 0xB9, 0xA5, 0xB9, 0xA5, 0x42, 0x3C].map(|row| [row, 0]);
    expected[0x190..0x1A0].copy_from_slice(mark.as_flattened());
    for model in [Dmg, Cgb] {
        let machine = boot(&Rom::new(bytes.clone()).unwrap(), model);
        assert!(machine.peek_bytes(0x8000, 0x1800) == expected, "{model}");
    }
}

#[test]
fn only_a_dmg_leaves_the_picture_on_its_map() {
    let top = (0x9904..).zip(1..=12).chain([(0x9910, 25)]);
    let expected: Vec<_> = top.chain((0x9924..).zip(13..=24)).collect();
    assert_eq!(used_cells(&boot(&counter(), Dmg)), expected);
    let color = boot(&counter(), Cgb);
    assert_eq!(used_cells(&color), []);
    assert!(color.peek_bytes(Address::new(1, 0x8000), 0x2000) == [0; 0x2000]);
}

#[test]
fn a_color_sets_the_memory_that_a_dmg_leaves_to_chance() {
    let memory = |model, seed, ram| {
        let machine = boot_with(&counter(), model, |it| (it.seed, it.ram) = (seed, ram));
        [(OAM, 160), (WAVE_RAM, 16), (0xFF80, 48)].map(|(at, size)| machine.peek_bytes(at, size))
    };
    let logo = counter().bytes()[0x104..0x134].to_vec();
    let set = [vec![0; 160], [0x00, 0xFF].repeat(8), logo];
    assert_eq!(memory(Cgb, 1, Fill::Noise), set);
    assert_eq!(memory(Cgb, 1, Fill::Ones), set);

    let [one, two] = [1, 2].map(|seed| memory(Dmg, seed, Fill::Noise));
    assert!(one.iter().zip(&two).all(|(one, two)| one != two));
    assert_eq!(memory(Dmg, 1, Fill::Noise), one);
    assert_eq!(memory(Dmg, 1, Fill::Ones).concat(), [0xFF; 224]);

    let color = boot_with(&counter(), Cgb, |it| it.ram = Fill::Ones);
    let banks = [1, 2, 3].map(|bank| color.peek(Address::new(bank, 0xD400)));
    assert_eq!(banks, [0xFF, 0x00, 0xFF]);
}

#[test]
fn the_registers_are_a_consoles() {
    // P1, DIV, IF, NR12, NR52, STAT, LY, BCPS, OCPS and SVBK.
    let addresses = [0x00, 0x04, 0x0F, 0x12, 0x26, 0x41, 0x44, 0x68, 0x6A, 0x70];
    let expected = [
        [0xCF, 0xAB, 0xE1, 0xF3, 0xF1, 0x85, 0, 0xFF, 0xFF, 0xFF],
        [0xFF, 0x26, 0xE1, 0xF3, 0xF1, 0x81, 148, 0xC8, 0xD0, 0xFF],
        [0xCF, 0x1E, 0xE1, 0xF3, 0xF1, 0x81, 144, 0xC0, 0xC1, 0xF8],
    ];
    for ((model, fix), expected) in CONSOLES.into_iter().zip(expected) {
        let machine = boot(&rom_with(fix, ""), model);
        let found = addresses.map(|low: u16| machine.peek(0xFF00 + low));
        assert_eq!(found, expected, "{model} {fix}");
    }
}

#[test]
fn div_is_in_a_consoles_phase() {
    // The timer's whole counter at $0100, which goes up by 4 in an M-cycle.
    for ((model, fix), counter) in CONSOLES.into_iter().zip([0xABCC_u16, 0x2678, 0x1E9C]) {
        let div_after = |nops| {
            let rom = rom_with(fix, &format!("ds {nops}, 0; ld a, [$FF04]"));
            let mut machine = boot(&rom, model);
            machine.run_cycles(100);
            machine.registers().a()
        };
        // The `jp` at $0100 takes four cycles, and the read comes three into its instruction.
        let [high, low] = counter.to_be_bytes();
        let nops = (0xFF - low) / 4 + 1 - 7;
        let found = [nops - 1, nops].map(div_after);
        assert_eq!(found, [high, high + 1], "{model} {fix}");
    }
}

#[test]
fn the_chime_is_over() {
    // PCM12 shows what channel 1 puts out.
    let listen = "ld b, 0; .listen; ldh a, [$FF76]; or b; ld b, a; jr .listen";
    let mut machine = boot(&rom_with("-c", listen), Cgb);
    machine.run_frames(12);
    assert_eq!(machine.registers().bc >> 8, 0);
}

#[test]
fn a_power_cycle_leaves_the_same_again() {
    let spoil =
        "lcd_off; fill $8100, 256, 7; fill $9900, 64, 7; fill $FF30, 16, 7; fill $FE00, 9, 7";
    for (model, fix) in CONSOLES {
        let mut machine = boot_with(&rom_with(fix, spoil), model, |it| it.ram = Fill::Ones);
        let parts = [(0x8000, 0x2000), (OAM, 160), (0xFF00, 0x100)];
        let memory = |machine: &Machine| parts.map(|(at, size)| machine.peek_bytes(at, size));
        let fresh = memory(&machine);
        machine.run_frames(3);
        assert!(memory(&machine) != fresh);
        machine.power_cycle();
        assert!(memory(&machine) == fresh, "{model} {fix}");
    }
}

/// SameBoy takes some ROMs for MMM01 multicarts, which begin in their last two banks and ignore an
/// MBC3's registers.
#[test]
fn the_header_alone_names_the_mapper() {
    let program = rom_with(
        "-m MBC3",
        "put $2000, 2; ld a, [$7FFF]; ld b, a; ld a, [$0147]",
    );
    for (banks, last_type) in [(2, 0x11), (4, 0x11), (4, 0x0B), (8, 0x0D)] {
        let mut bytes = program.bytes().repeat(banks / 2);
        bytes[0x148] = banks.ilog2() as u8 - 1;
        bytes[(banks - 2) * 0x4000 + 0x147] = last_type;
        for bank in 0..banks {
            bytes[bank * 0x4000 + 0x3FFF] = bank as u8;
        }
        let machine = boot(&Rom::new(bytes).unwrap(), Dmg);
        let mut cycled = machine.clone();
        cycled.power_cycle();
        for mut machine in [machine.clone(), machine, cycled] {
            machine.run_frame();
            let registers = machine.registers();
            let found = (registers.a(), usize::from(registers.bc >> 8));
            assert_eq!(found, (0x11, 2 % banks), "{banks} banks");
            let last = Address::new(banks as u16 - 2, if banks == 2 { 0x0147 } else { 0x4147 });
            assert_eq!(machine.peek(last), last_type);
        }
    }
}
