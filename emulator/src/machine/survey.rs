//! What an explorer asks of a machine.

use super::Machine;
use crate::cores::Bus;
use crate::hardware::Memory;
use crate::hardware::logo::TILE_SIZE;
use crate::screen::Tiles;
use crate::trace::Reach;

impl Machine {
    /// Gives the machine a record to add to as it runs, or takes it back.
    pub(crate) fn swap_reach(&mut self, reach: Option<Reach>) -> Option<Reach> {
        std::mem::replace(&mut self.watch_mut().reach, reach)
    }

    /// Replaces `bytes` with these memories, one after another, in all their banks.
    pub(crate) fn copy_memories(&self, memories: &[Memory], bytes: &mut Vec<u8>) {
        bytes.clear();
        for &memory in memories {
            let start = bytes.len();
            bytes.resize(start + self.core.size(memory), 0);
            self.core.copy(memory, 0, &mut bytes[start..]);
        }
    }

    /// How many times the ROM has read a row of buttons.
    pub(crate) fn pad_reads(&self) -> u64 {
        self.watch().pad_reads
    }

    /// The pixels of a tile in the first bank of VRAM, counted from its start.
    pub(crate) fn tile(&self, index: usize) -> [u8; TILE_SIZE] {
        let mut pixels = [0; _];
        self.core.copy(Memory::Vram, index * TILE_SIZE, &mut pixels);
        pixels
    }

    /// The background and the window of the last whole frame.
    pub(crate) fn tiles(&self) -> Tiles {
        self.probe.display.borrow().tiles
    }
}

#[cfg(all(test, feature = "sameboy"))]
mod tests {
    use super::*;
    use crate::{Buttons, Config, CoreChoice, Rom};

    #[test]
    fn both_cores_reach_the_same_places_in_the_same_order() {
        let rom = Rom::new(include_bytes!("../../examples/counter/counter.gb").to_vec()).unwrap();
        let [fast, sameboy] = [CoreChoice::Fast, CoreChoice::SameBoy].map(|core| {
            let mut machine = Machine::new(
                &rom,
                &Config {
                    core,
                    ..Config::default()
                },
            );
            machine.swap_reach(Some(Reach::new(&rom)));
            machine.press(Buttons::START);
            machine.press(Buttons::UP);
            machine.swap_reach(None).unwrap().take_fresh()
        });
        assert_eq!(fast, sameboy);
        assert!(fast.iter().any(|it| it.is_code()) && fast.iter().any(|it| !it.is_code()));
    }
}
