//! Random programs that poke the hardware. Each takes only some kinds of action, so that most get
//! far before they meet something that is not modelled.

use std::collections::BTreeMap;

use brainfox_emulator::{Buttons, CoreChoice, Model, Rom};
use brainfox_test_support::{cases, number_from};
use fastrand::Rng;
use rayon::prelude::*;

use crate::program::{ENTRY, put, store, with_header};
use crate::{is_in_step, machine};

const FRAMES: u64 = 12;
const HANDLERS: usize = 0x3000;
/// Types of cartridge, each with a RAM size.
const BOARDS: [(u8, u8); 10] = [
    (0x00, 0),
    (0x09, 2),
    (0x01, 0),
    (0x03, 3),
    (0x06, 0),
    (0x10, 3),
    (0x13, 2),
    (0x11, 0),
    (0x1B, 4),
    (0x1E, 3),
];

type Action = fn(&mut Rng) -> Vec<u8>;

fn pick(rng: &mut Rng, choices: &[u8]) -> u8 {
    choices[rng.usize(..choices.len())]
}

/// A value for a register, often one at an edge.
fn value(rng: &mut Rng, edges: &[u8]) -> u8 {
    if rng.bool() {
        rng.u8(..)
    } else {
        pick(rng, edges)
    }
}

fn put_any(rng: &mut Rng, registers: &[u8], edges: &[u8]) -> Vec<u8> {
    put(pick(rng, registers), value(rng, edges)).into()
}

fn get_any(rng: &mut Rng, registers: &[u8]) -> Vec<u8> {
    vec![0xF0, pick(rng, registers)]
}

fn access(rng: &mut Rng, address: u16) -> Vec<u8> {
    let [low, high] = address.to_le_bytes();
    match rng.u8(..4) {
        0 => vec![0xFA, low, high],
        1 => vec![
            0x21,
            low,
            high,
            pick(rng, &[0x34, 0x2A, 0x32, 0x7E, 0x23, 0x2B]),
        ],
        _ => store(address, rng.u8(..)).into(),
    }
}

/// An instruction that touches only registers.
fn compute(rng: &mut Rng) -> Vec<u8> {
    let (to, from) = (
        pick(rng, &[0, 1, 2, 3, 4, 5, 7]),
        pick(rng, &[0, 1, 2, 3, 4, 5, 7]),
    );
    match rng.u8(..8) {
        0 => vec![0x06 | to << 3, rng.u8(..)],
        1 => vec![0x40 | to << 3 | from],
        2 => vec![0x80 | rng.u8(..8) << 3 | from],
        3 => vec![0xC6 | rng.u8(..8) << 3, rng.u8(..)],
        4 => vec![0xCB, rng.u8(..32) << 3 | from],
        5 => vec![0x04 | to << 3 | rng.u8(..2)],
        6 => vec![0x07 | rng.u8(..8) << 3],
        _ => vec![0x09 | rng.u8(..4) << 4, 0xF8, rng.u8(..), 0xC5, 0xF1],
    }
}

fn pause(rng: &mut Rng) -> Vec<u8> {
    match rng.u8(..8) {
        0 => vec![0x06, rng.u8(1..), 0x05, 0x20, 0xFD],
        1 | 2 => vec![0x06, rng.u8(1..30), 0x05, 0x20, 0xFD],
        _ => vec![0; rng.usize(..4)],
    }
}

/// Waits for a line, unless the LCD is off.
fn await_line(line: u8) -> Vec<u8> {
    vec![
        0xF0, 0x40, 0x87, 0x30, 0x06, 0xF0, 0x44, 0xFE, line, 0x20, 0xFA,
    ]
}

const ACTIONS: [Action; 26] = [
    compute,
    |rng| put_any(rng, &[0x42, 0x43], &[0, 1, 7, 8]),
    |rng| put_any(rng, &[0x47, 0x48, 0x49], &[0xE4]),
    |rng| put(0x4A, pick(rng, &[0, 1, 5, 40, 100, 143, 144])).into(),
    |rng| {
        [
            0xF0,
            0x44,
            0xC6,
            rng.u8(..2),
            0xE0,
            pick(rng, &[0x4A, 0x45]),
        ]
        .into()
    },
    |rng| {
        put_any(
            rng,
            &[0x4B],
            &[0, 1, 6, 7, 8, 15, 165, 166, 167, 247, 250, 254, 255],
        )
    },
    // One bit of LCDC; and the LCD itself.
    |rng| vec![0xF0, 0x40, 0xEE, 1 << rng.u8(..7), 0xE0, 0x40],
    |rng| vec![0xF0, 0x40, 0xEE, pick(rng, &[0x02, 0x20]), 0xE0, 0x40],
    |rng| match rng.u8(..12) {
        0 => [&put(0x40, 0)[..], &pause(rng), &put(0x40, rng.u8(0x80..))].concat(),
        _ => Vec::new(),
    },
    |rng| put_any(rng, &[0x41], &[0, 0x08, 0x10, 0x20, 0x40]),
    |rng| put_any(rng, &[0x45], &[0, 1, 143, 144, 152, 153]),
    |rng| match rng.u8(..20) {
        0 => await_line(pick(rng, &[0, 143, 144, 151, 152])),
        _ => get_any(rng, &[0x41, 0x44, 0x0F]),
    },
    |rng| put_any(rng, &[0x04, 0x05, 0x06, 0x07], &[0xFF, 0xFE, 0x05, 0x04]),
    |rng| put_any(rng, &[0x01, 0x02], &[0x81, 0x83, 0x80]),
    |rng| [put_any(rng, &[0x00], &[0x10, 0x20, 0x30]), vec![0xF0, 0x00]].concat(),
    |rng| match rng.u8(..5) {
        0 => put_any(rng, &[0x0F], &[0]),
        1 => put(0xFF, rng.u8(..) | 1).into(),
        2 => vec![pick(rng, &[0xF3, 0xFB])],
        3 => vec![0xFB, 0x76, 0x00],
        _ => vec![0x76, 0x00],
    },
    |rng| {
        let address = rng.u16(0x8000..0xA000);
        access(rng, address)
    },
    |rng| {
        let address = rng.u16(0xFE00..0xFF00);
        access(rng, address)
    },
    |rng| {
        let address = [rng.u16(0xC000..0xCE00), rng.u16(0xF000..0xFE00)][rng.usize(..2)];
        [access(rng, address), put_any(rng, &[0x70, 0x4F], &[0, 1])].concat()
    },
    // The mapper, and what it maps.
    |rng| {
        let address = [rng.u16(0x4000..0x8000), rng.u16(0xA000..0xC000)][rng.usize(..2)];
        let (register, value) = (
            rng.u16(..0x8000),
            value(rng, &[0, 1, 2, 8, 0x0A, 0x0A, 0x0C]),
        );
        [store(register, value).into(), access(rng, address)].concat()
    },
    // OAM DMA, by the routine in HRAM, which may count in any register and for too long.
    |rng| {
        let (counter, turns) = (
            pick(rng, &[0, 1, 2, 3, 4, 7, 7]) << 3,
            pick(rng, &[40, 40, 41, 70, 0]),
        );
        let wait = [
            put(0x82, 0x06 | counter),
            put(0x83, turns),
            put(0x84, 0x05 | counter),
        ];
        let page = pick(rng, &[0x38, 0x39, 0x3A, 0xC1]);
        [&[0xF3][..], &wait.concat(), &[0x3E, page, 0xCD, 0x80, 0xFF]].concat()
    },
    // Sound.
    |rng| match rng.u8(..40) {
        0 => put_any(rng, &[0x26], &[0x80]),
        1..8 => get_any(rng, &[0x26]),
        8 => put(rng.u8(0x30..0x40), rng.u8(..)).into(),
        _ => put(
            rng.u8(0x10..0x26),
            value(rng, &[0xC7, 0x87, 0x3F, 0x3E, 0xFE, 0x11, 0]),
        )
        .into(),
    },
    // A Color's palettes, and its DMA.
    |rng| {
        [
            put_any(rng, &[0x68, 0x69, 0x6A, 0x6B], &[0x80]),
            get_any(rng, &[0x69, 0x6B]),
        ]
        .concat()
    },
    |rng| {
        let start = [put(0x51, pick(rng, &[0x38, 0xC1])), put(0x53, rng.u8(..))].concat();
        match rng.u8(..8) {
            0 => [start, put(0x55, 0x80 | rng.u8(..20)).into()].concat(),
            1 => [await_line(145), start, put(0x55, rng.u8(..20)).into()].concat(),
            2 => put_any(rng, &[0x52, 0x54], &[0]),
            _ => get_any(rng, &[0x55]),
        }
    },
    // Any register that is safe to read, or to write.
    |rng| vec![0xF0, [rng.u8(..0x26), rng.u8(0x40..0x76)][rng.usize(..2)]],
    |rng| {
        put_any(
            rng,
            &[
                0x03, 0x27, 0x44, 0x4C, 0x50, 0x56, 0x6C, 0x72, 0x73, 0x74, 0x75, 0x7F,
            ],
            &[0],
        )
    },
];
const INTERRUPT_ACTION: usize = 15;

/// Copies from ROM, 256 bytes at a time.
fn copy(from: u8, to: u8, pages: u8) -> [u8; 16] {
    let end = to + pages;
    [
        0x21, 0, from, 0x11, 0, to, 0x2A, 0x12, 0x13, 0x7A, 0xFE, end, 0x20, 0xF8, 0, 0,
    ]
}

fn set_up(rng: &mut Rng, switches: u8) -> Vec<u8> {
    let mut code = vec![0x31, 0x00, 0xD0];
    // `ldh [DMA], a`, a wait of 160 cycles, and `ret`.
    for (address, byte) in (0x80..).zip([0xE0, 0x46, 0x3E, 40, 0x3D, 0x20, 0xFD, 0xC9]) {
        code.extend(put(address, byte));
    }
    code.extend(
        [
            put(0x40, 0),
            put(0x00, 0x30),
            put(0x68, 0x80),
            put(0x6A, 0x80),
        ]
        .concat(),
    );
    for _ in 0..64 {
        code.extend([put(0x69, rng.u8(..)), put(0x6B, rng.u8(..))].concat());
    }
    code.extend([0x3E, 0x38, 0xCD, 0x80, 0xFF]);
    for register in [0x42, 0x43, 0x47, 0x48, 0x49] {
        code.extend(put(register, rng.u8(..)));
    }
    code.extend([put(0x4A, rng.u8(..160)), put(0x4B, rng.u8(1..180))].concat());
    code.extend([put(0x4F, 0), put(0x40, rng.u8(0x80..))].concat());
    for _ in 0..switches {
        code.extend([pause(rng), put(0x4D, 1).into(), vec![0x10, 0x00]].concat());
    }
    code.extend(copy(0x38, 0xC1, 1));
    code.extend([put(0xFF, rng.u8(..) | 1), [0xFB, 0, 0, 0]].concat());
    code
}

fn generate(rng: &mut Rng, model: Model) -> Rom {
    let (board, ram_size) = BOARDS[rng.usize(..BOARDS.len())];
    let banks = if matches!(board, 0x00 | 0x09) {
        2
    } else {
        2 << rng.u8(..5)
    };
    let mut image = vec![0; banks * 0x4000];
    rng.fill(&mut image);
    // Objects that crowd the top of the screen.
    for object in image[0x3800..0x38A0].chunks_mut(4) {
        object[..2].copy_from_slice(&[rng.u8(..100), rng.u8(..176)]);
    }
    let is_color = model == Model::Cgb && rng.u8(..4) != 0;
    let switches = if is_color {
        pick(rng, &[0, 0, 1, 1, 2])
    } else {
        0
    };
    let kinds: Vec<usize> = (0..rng.usize(2..8))
        .map(|_| rng.usize(..ACTIONS.len()))
        .collect();

    let mut code = set_up(rng, switches);
    let start = (ENTRY + code.len()) as u16;
    for _ in 0..rng.usize(1..200) {
        code.extend(ACTIONS[kinds[rng.usize(..kinds.len())]](rng));
        code.extend(pause(rng));
    }
    code.push(0xC3);
    code.extend(start.to_le_bytes());
    image[ENTRY..][..code.len()].copy_from_slice(&code);

    for interrupt in 0..5 {
        let (kind, at) = (
            kinds[rng.usize(..kinds.len())],
            HANDLERS + 0x100 * interrupt,
        );
        let body = if kind == INTERRUPT_ACTION {
            Vec::new()
        } else {
            ACTIONS[kind](rng)
        };
        let handler = [&[0xF5, 0xE5][..], &body, &[0xE1, 0xF1, 0xD9]].concat();
        image[at..][..handler.len()].copy_from_slice(&handler);
        image[0x40 + 8 * interrupt..][..3].copy_from_slice(&[0xC3, 0, (at >> 8) as u8]);
    }
    with_header(image, is_color, board, ram_size)
}

/// How many frames ran in lockstep, and why no more did.
fn run(seed: u64) -> Result<(u64, String), String> {
    let rng = &mut Rng::with_seed(seed);
    let model = if rng.bool() { Model::Dmg } else { Model::Cgb };
    let mut machine = machine(&generate(rng, model), CoreChoice::Both, model, seed);
    for bank in 0..1 + u16::from(machine.rom().bytes()[0x143] != 0) {
        for address in 0x8000..0xA000 {
            machine.poke(brainfox_emulator::Address::new(bank, address), rng.u8(..));
        }
    }
    while machine.frames() < FRAMES && is_in_step(&machine) {
        machine.run_cycles(rng.u64(1..20_000));
        match rng.u8(..8) {
            _ if machine.frames() < 5 => {}
            0 | 1 => machine.set_buttons(Buttons::from_bits(rng.u8(..) & rng.u8(..))),
            2 => machine.send_serial(&[rng.u8(..)]),
            3 => machine.poke(0xFE00 + rng.u16(..0xA0), rng.u8(..)),
            _ => {}
        }
    }
    if let Some(error) = machine.core_error() {
        return Err(format!("seed {seed}, {model}: {error}"));
    }
    let reason = machine
        .hand_over()
        .map(|it| it.to_string())
        .unwrap_or_default();
    let reason = reason.split(" (").next().unwrap_or_default().to_owned();
    Ok((machine.frames(), reason))
}

#[test]
fn programs_that_poke_the_hardware_run_the_same_on_both_cores() {
    let first = number_from("BRAINFOX_FIRST_SEED", 0);
    let seeds = first..first + u64::from(cases(40));
    let results: Vec<_> = seeds.into_par_iter().map(run).collect();
    let differences: Vec<_> = results.iter().filter_map(|it| it.clone().err()).collect();
    let mut endings = BTreeMap::new();
    for (_, reason) in results.iter().flatten() {
        *endings.entry(reason.as_str()).or_insert(0) += 1;
    }
    let frames: u64 = results.iter().flatten().map(|(frames, _)| frames).sum();
    println!("{frames} frames in lockstep; hand-overs: {endings:#?}");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(2 * endings[""] > results.len(), "most programs hand over");
}
