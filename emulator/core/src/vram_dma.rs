//! The registers of a Color's DMA to VRAM. The console moves the bytes, since the CPU waits for it.

pub(crate) const BLOCK_SIZE: u16 = 16;
const EACH_HBLANK: u8 = 0x80;

#[derive(Debug, Clone, Default)]
pub(crate) struct VramDma {
    pub(crate) source: u16,
    pub(crate) destination: u16,
    blocks: u8,
    /// Whether it moves a block in each HBlank.
    pub(crate) follows_hblank: bool,
    /// Whether it takes the bus after the next opcode fetch.
    pub(crate) is_due: bool,
    /// A CPU that halted outside HBlank and wakes inside one still gets that line's block.
    pub(crate) resumes_on_wake: bool,
    /// The cycle at which it last gave the bus back.
    pub(crate) ended_at: u64,
}

impl VramDma {
    /// HDMA1 to HDMA4, counted from 0.
    pub(crate) fn write_address(&mut self, register: u8, value: u8) {
        let address = match register {
            0 | 1 => &mut self.source,
            _ => &mut self.destination,
        };
        let [high, low] = address.to_be_bytes();
        *address = u16::from_be_bytes(match register % 2 {
            0 => [value, low & 0xF0],
            _ => [high, value & 0xF0],
        });
    }

    pub(crate) fn read_control(&self) -> u8 {
        let is_idle = !self.is_due && !self.follows_hblank;
        u8::from(is_idle) << 7 | self.blocks.wrapping_sub(1) & 0x7F
    }

    pub(crate) fn write_control(&mut self, value: u8, in_hblank: bool) {
        self.blocks = (value & 0x7F) + 1;
        let was_following = std::mem::replace(&mut self.follows_hblank, value & EACH_HBLANK != 0);
        if self.follows_hblank {
            self.is_due = in_hblank;
        } else if !was_following {
            self.is_due = true;
        }
    }

    pub(crate) fn end_block(&mut self) {
        self.blocks = self.blocks.wrapping_sub(1);
        let is_over = self.blocks == 0 || self.destination == 0;
        self.is_due &= !is_over && !self.follows_hblank;
        self.follows_hblank &= !is_over;
    }
}
