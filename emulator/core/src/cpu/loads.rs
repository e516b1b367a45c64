//! The instructions that move data.

use super::{Bus, Executor};

const HIGH_PAGE: u16 = 0xFF00;

impl<B: Bus> Executor<B> {
    #[inline(always)]
    pub(super) fn load<const OP: u8>(&mut self) {
        let value = self.get(OP);
        self.set(OP >> 3, value);
    }

    #[inline(always)]
    pub(super) fn load_immediate<const OP: u8>(&mut self) {
        let value = self.next_byte();
        self.set(OP >> 3, value);
    }

    #[inline(always)]
    pub(super) fn load_pair<const OP: u8>(&mut self) {
        let value = self.next_word();
        self.set_pair(OP >> 4, value);
    }

    /// Between A and `[bc]`, `[de]`, `[hli]` or `[hld]`.
    #[inline(always)]
    pub(super) fn load_indirect<const OP: u8>(&mut self) {
        let address = self.pair((OP >> 4).min(2));
        if OP >= 0x20 {
            if self.puts_off_counting(address) {
                return;
            }
            self.registers.hl = address.wrapping_add_signed(if OP < 0x30 { 1 } else { -1 });
        }
        self.move_a(address, OP & 0x08 != 0);
    }

    /// Between A and `[$FF00 + n8]`, `[$FF00 + c]` or `[n16]`.
    #[inline(always)]
    pub(super) fn load_absolute<const OP: u8>(&mut self) {
        let address = match OP & 0x0F {
            0x0 => HIGH_PAGE | u16::from(self.next_byte()),
            0x2 => HIGH_PAGE | self.registers.bc,
            _ => self.next_word(),
        };
        self.move_a(address, OP & 0x10 != 0);
    }

    #[inline(always)]
    fn move_a(&mut self, address: u16, reads: bool) {
        if reads {
            self.registers.a = self.read(address);
        } else {
            self.write(address, self.registers.a);
        }
    }

    #[inline(always)]
    pub(super) fn store_sp<const OP: u8>(&mut self) {
        let address = self.next_word();
        let [low, high] = self.registers.sp.to_le_bytes();
        self.write(address, low);
        self.write(address.wrapping_add(1), high);
    }

    #[inline(always)]
    pub(super) fn load_sp<const OP: u8>(&mut self) {
        if !self.puts_off_counting(self.registers.hl) {
            self.registers.sp = self.registers.hl;
            self.bus.idle_at(self.registers.hl);
        }
    }

    #[inline(always)]
    pub(super) fn push_pair<const OP: u8>(&mut self) {
        if !self.puts_off_counting(self.registers.sp) {
            self.push(match OP {
                0xF5 => u16::from_be_bytes([self.registers.a, self.registers.f]),
                _ => self.pair(OP >> 4),
            });
        }
    }

    #[inline(always)]
    pub(super) fn pop_pair<const OP: u8>(&mut self) {
        if !self.puts_off_counting(self.registers.sp) {
            let value = self.pop();
            match OP {
                0xF1 => [self.registers.a, self.registers.f] = (value & 0xFFF0).to_be_bytes(),
                _ => self.set_pair(OP >> 4, value),
            }
        }
    }
}
