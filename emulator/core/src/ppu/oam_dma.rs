//! OAM DMA, and what the PPU sees of OAM meanwhile.

use super::Ppu;
use super::memory::{OAM, OAM_SIZE};
use super::objects::Object;

const STARTING: u8 = 0xFF;
const IDLE: u8 = OAM_SIZE as u8 + 1;

#[derive(Debug, Clone)]
pub(crate) struct OamDma {
    /// The CPU cannot change the source without a conflict, so it is read at the start.
    source: [u8; OAM_SIZE],
    /// The byte that it writes next: $FF as it starts and $A1 when it is idle.
    pub(crate) progress: u8,
    /// The tick of its next step, and the ticks between two.
    next_step: u64,
    period: u64,
}

impl OamDma {
    pub(super) fn new() -> Self {
        Self {
            source: [0; _],
            progress: IDLE,
            next_step: 0,
            period: 0,
        }
    }

    #[inline]
    pub(crate) fn is_active(&self) -> bool {
        self.progress != IDLE
    }

    /// The tick of its last step.
    pub(crate) fn ends_at(&self) -> u64 {
        self.next_step + u64::from((IDLE - 1).wrapping_sub(self.progress)) * self.period
    }

    /// Whether it keeps the CPU from the bus that it reads.
    pub(crate) fn holds_bus(&self) -> bool {
        (1..IDLE).contains(&self.progress)
    }
}

impl Ppu {
    pub(crate) fn start_dma(&mut self, source: [u8; OAM_SIZE]) {
        self.disturb_objects();
        let period = if self.double_speed { 4 } else { 8 };
        self.dma = OamDma {
            source,
            progress: STARTING,
            next_step: self.now + period / 2,
            period,
        };
        self.refresh_stat();
    }

    /// Only while it is active. The PPU must have got to `ticks` first.
    #[inline]
    pub(crate) fn advance_dma(&mut self, ticks: u64) {
        if self.dma.ends_at() <= ticks {
            self.disturb_objects();
        }
        self.copy_until(ticks);
    }

    fn copy_until(&mut self, ticks: u64) {
        while self.dma.is_active() && self.dma.next_step <= ticks {
            let index = usize::from(self.dma.progress);
            if let Some(&byte) = self.dma.source.get(index) {
                self.store(OAM + index, byte);
            }
            self.dma.progress = self.dma.progress.wrapping_add(1);
            self.dma.next_step += self.dma.period;
        }
    }

    /// An object's tile and attributes; or during DMA, the pair of bytes that it is writing.
    pub(super) fn fetch_object(&mut self, object: Object, ticks: u64) -> [u8; 2] {
        self.copy_until(ticks);
        let index = match usize::from(self.dma.progress) {
            written @ 1..OAM_SIZE => OAM + (written & !1),
            _ => object.tile_index(),
        };
        [self.memory[index], self.memory[index + 1]]
    }
}
