//! Moments that generated programs meet only once in a thousand, each swept over its timings.

use brainfox_emulator::{CoreChoice, Model};
use fastrand::Rng;

use crate::machine;
use crate::program::{ENTRY, put, store, with_header};

/// Runs `start` with the LCD off and noise in VRAM, and then `round` for ever. `objects` are at $3800.
fn assert_agree(model: Model, start: &[u8], round: &[u8], objects: [u8; 4]) {
    let rng = &mut Rng::with_seed(1);
    let mut code = put(0x40, 0).to_vec();
    code.extend(put(0x68, 0x80));
    (0..8).for_each(|_| code.extend(put(0x69, rng.u8(..))));
    code.extend(start);
    let [low, high] = ((ENTRY + code.len()) as u16).to_le_bytes();
    code.extend([round, &[0xC3, low, high]].concat());
    let mut image = vec![0; 0x8000];
    image[ENTRY..][..code.len()].copy_from_slice(&code);
    image[0x3800..0x38A0].copy_from_slice(&objects.repeat(40));

    let rom = with_header(image, model == Model::Cgb, 0x1B, 2);
    let mut machine = machine(&rom, CoreChoice::Both, model, 0);
    (0x8000..0xA000).for_each(|address| machine.poke(address, rng.u8(..)));
    machine.run_frames(4);
    assert_eq!(machine.core_error(), None);
}

#[test]
fn oam_dma_may_end_inside_the_fetch_of_an_object() {
    // `ldh [DMA], a`, a wait of 160 cycles, and `ret`.
    let routine = (0x80..).zip([0xE0, 0x46, 0x3E, 40, 0x3D, 0x20, 0xFD, 0xC9]);
    let mut start: Vec<_> = routine.flat_map(|(at, byte)| put(at, byte)).collect();
    start.extend(
        [
            put(0x48, 0xE4),
            put(0x49, 0x1B),
            put(0x4B, 75),
            put(0x40, 0xB7),
        ]
        .concat(),
    );
    for (pause, x) in (0..2).flat_map(|pause| (144..152).map(move |x| (pause, x))) {
        let round = [&[0x3E, 0x38, 0xCD, 0x80, 0xFF][..], &vec![0; pause]].concat();
        assert_agree(Model::Dmg, &start, &round, [64, x, 64, x]);
    }
}

#[test]
fn a_wx_that_wraps_reaches_into_a_colors_fine_scroll() {
    for wx in 246..=255 {
        let start = [put(0x4B, wx), put(0x43, 5), put(0x40, 0xB1)].concat();
        // A read of STAT keeps SameBoy from drawing a line at once.
        assert_agree(Model::Cgb, &start, &[0xF0, 0x41], [0; 4]);
    }
}

#[test]
fn a_dma_to_vram_leaves_its_byte_on_the_open_bus() {
    let start = [
        &store(0x0000, 0)[..],
        &put(0x51, 0x38),
        &put(0x40, 0x91),
        &put(0x55, 0xFF),
        &[0x26, 0xA0],
    ]
    .concat();
    assert_agree(Model::Cgb, &start, &[0x7E; 50], [1, 2, 3, 4]);
}
