//! Switching on: what the power and a console's boot ROM leave in memory.
//!
//! Our own boot ROMs only set registers. Filling memory from here costs no emulated time.

use std::ops::Range;

use super::Machine;
use super::display::Display;
use crate::cores::{Bus, Core};
use crate::hardware::{Memory, io, logo};
use crate::{Buttons, Model};

const HEADER_LOGO: Range<usize> = 0x104..0x134;
/// The sign ®, a byte to a row. Test ROMs draw with it, so each pixel is as on a console.
const REGISTERED_MARK: [u8; 8] = [0x3C, 0x42, 0xB9, 0xA5, 0xB9, 0xA5, 0x42, 0x3C];
/// A Color clears bank 2 of WRAM, and then keeps its own work in all of it but these parts.
const CLEARED_WRAM: [Range<usize>; 4] = [
    0x200C..0x2800,
    0x2880..0x2900,
    0x2960..0x2A00,
    0x2D00..0x3000,
];

impl Machine {
    /// Fills memory as a game finds it, and runs the boot ROM.
    pub(super) fn boot(&mut self) {
        self.core.reset();
        self.fill_ram();
        self.leave_logo_tiles();
        match self.model() {
            Model::Dmg => self.leave_dmg_memory(),
            Model::Cgb => self.leave_color_memory(),
        }
        self.core.boot();

        self.drop_sound_of_boot();
        let watch = self.probe.watch.get_mut();
        watch.messages.power_on(self.clock.now.ticks);
        watch.unread = Buttons::from_bits(0xFF);
        if let Some(checker) = &mut watch.checker {
            checker.power_on();
        }
        *self.probe.display.get_mut() = Display::new();
    }

    fn fill_ram(&mut self) {
        let fill = self.config.ram;
        for memory in [
            Memory::Wram,
            Memory::Hram,
            Memory::Oam,
            Memory::ObjectPalettes,
        ] {
            let mut bytes = vec![0; self.core.size(memory)];
            self.noise.fill(&mut bytes, fill);
            self.core.store(memory, 0, &bytes);
        }
        let mut palettes = [0; 2];
        self.noise.fill(&mut palettes, fill);
        self.core.write(io::OBP0, palettes[0]);
        self.core.write(io::OBP1, palettes[1]);
    }

    /// The header's picture at twice its size, and its ®, in colour 1.
    fn leave_logo_tiles(&mut self) {
        let picture = self.setup.rom.bytes()[HEADER_LOGO].iter();
        let rows = (picture.flat_map(|byte| [byte >> 4, byte & 0x0F]))
            .flat_map(|pixels| [widen(pixels); 2])
            .chain(REGISTERED_MARK);
        let tiles: Vec<u8> = rows.flat_map(|row| [row, 0]).collect();
        let start = usize::from(logo::TILES.start) * logo::TILE_SIZE;
        self.core.store(Memory::Vram, start, &tiles);
    }

    fn leave_dmg_memory(&mut self) {
        for tile in logo::TILES {
            self.core.store(Memory::Vram, logo::cell_of(tile), &[tile]);
        }
        // From a copy, so that a seed's later presses and power cycles do not depend on it.
        let mut wave = [0; 16];
        self.noise.clone().fill(&mut wave, self.config.ram);
        self.core.store(Memory::WaveRam, 0, &wave);
    }

    fn leave_color_memory(&mut self) {
        let core = &mut self.core;
        core.store(Memory::Oam, 0, &[0; (io::UNUSABLE - io::OAM) as usize]);
        core.store(Memory::WaveRam, 0, [[0x00, 0xFF]; 8].as_flattened());
        core.store(Memory::Hram, 0, &self.setup.rom.bytes()[HEADER_LOGO]);
        for part in CLEARED_WRAM {
            core.store(Memory::Wram, part.start, &vec![0; part.len()]);
        }
    }
}

/// Four pixels, each made two wide.
fn widen(pixels: u8) -> u8 {
    (0..4).fold(0, |row, bit| {
        row | ((pixels >> bit & 1) * 0b11) << (2 * bit)
    })
}
