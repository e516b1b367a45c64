//! A plain line's formula and painter must agree with the pipeline.

use super::memory::{OAM, lcdc};
use super::timing::{Event, LINE};
use super::{HEIGHT, Ppu, WIDTH};

/// Random memories and registers, with objects crowded enough to meet.
fn scene(seed: u64) -> Ppu {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let mut byte = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 32) as u8
    };
    let mut ppu = Ppu::new(!seed.is_multiple_of(2));
    ppu.memory.fill_with(&mut byte);
    if seed % 4 != 1 {
        (ppu.style.cgb_mode, ppu.style.ranks_by_index) = (false, false);
        ppu.memory[OAM / 2..OAM].fill(0);
    }
    let (wx, spread) = (
        [byte() % 9, byte() % 170][usize::from(byte() % 2)],
        byte().max(8),
    );
    for object in ppu.memory[OAM..][..160].as_chunks_mut::<4>().0 {
        object[..2].copy_from_slice(&[byte() % 100, (wx / 2).wrapping_add(byte() % spread)]);
    }
    ppu.write_look(|look| {
        (look.scx, look.scy, look.shades) = (byte(), byte(), [0x1B, byte(), byte()])
    });
    ppu.write_wx(wx);
    ppu.write_wy(byte() % 40);
    ppu.write_lcdc(byte() | lcdc::ON | lcdc::WINDOW);
    ppu
}

/// When each line's drawing ends, and the picture. The window is disabled part of the way down.
fn second_frame(mut ppu: Ppu, dot_by_dot: bool) -> (Vec<u64>, Vec<u32>) {
    let mut ends = Vec::new();
    for line in 0..154 + HEIGHT as u64 + 1 {
        while ppu.run(line * LINE + 200).is_some() {
            ppu.frame_is_hidden &= line < 150;
        }
        assert!(ppu.line >= 144 || ppu.event == Event::Drawing);
        if dot_by_dot {
            ppu.disturb_line();
        }
        ppu.run(line * LINE + 840);
        ends.push(ppu.drawn_at);
        if line == 154 + 50 {
            ppu.write_lcdc(ppu.look.lcdc & !lcdc::WINDOW);
        }
    }
    let mut pixels = vec![0; WIDTH * HEIGHT];
    ppu.draw(&mut pixels);
    (ends, pixels)
}

#[test]
fn a_plain_line_has_the_length_and_the_pixels_that_the_pipeline_gives() {
    for seed in 0..300 {
        let [plain, exact] = [false, true].map(|slow| second_frame(scene(seed), slow));
        assert_eq!(plain.0, exact.0, "the ends of the lines, with seed {seed}");
        let difference = (0..WIDTH * HEIGHT).find(|&index| plain.1[index] != exact.1[index]);
        assert_eq!(difference, None, "a pixel, with seed {seed}");
        assert!(exact.1.iter().any(|&pixel| pixel != 0xFF_FFFF));
    }
}
