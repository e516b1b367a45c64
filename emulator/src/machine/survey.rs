//! What an explorer asks of a machine.

use super::Machine;
use crate::cores::Bus;
use crate::hardware::Memory;
use crate::screen::Tiles;
use crate::trace::Reach;

impl Machine {
    /// Gives the machine a record to add to as it runs, or takes it back.
    pub(crate) fn swap_reach(&mut self, reach: Option<Reach>) -> Option<Reach> {
        std::mem::replace(&mut self.watch_mut().reach, reach)
    }

    /// Replaces `bytes` with these memories, one after another, in all their banks.
    pub(crate) fn copy_memories(&self, memories: &[Memory], bytes: &mut Vec<u8>) {
        fn copy(bus: &impl Bus, memory: Memory, bytes: &mut Vec<u8>) {
            bytes.extend((0..bus.size(memory)).map(|index| bus.byte(memory, index)));
        }
        bytes.clear();
        for &memory in memories {
            // The core is chosen once, and not for each byte.
            match self.core.fast() {
                Some(core) => copy(core, memory, bytes),
                None => copy(&self.core, memory, bytes),
            }
        }
    }

    /// How many times the ROM has read a row of buttons.
    pub(crate) fn pad_reads(&self) -> u64 {
        self.watch().pad_reads
    }

    /// The background and the window of the last whole frame.
    pub(crate) fn tiles(&self) -> Tiles {
        self.probe.display.borrow().tiles
    }
}
