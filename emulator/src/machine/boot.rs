//! Switching on: what the power and a console's boot ROM leave in memory.
//!
//! Our own boot ROMs only set registers. Filling memory from here costs no emulated time.

use std::ops::Range;

use super::Machine;
use super::display::Display;
use crate::cores::{Bus, Core};
use crate::hardware::{Memory, io, logo};
use crate::{Buttons, Model};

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
        let tiles = logo::tiles(self.setup.rom.bytes());
        self.core.store(Memory::Vram, 0, &tiles);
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
        core.store(Memory::Hram, 0, &self.setup.rom.bytes()[logo::IN_HEADER]);
        for part in CLEARED_WRAM {
            core.store(Memory::Wram, part.start, &vec![0; part.len()]);
        }
    }
}
