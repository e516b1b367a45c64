//! The SM83. It knows nothing of the console but the [`Bus`] that it is given.

mod arithmetic;
mod decode;
mod flow;
mod loads;

/// The CPU's registers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the registers' names")]
pub struct Registers {
    pub a: u8,
    pub f: u8,
    pub bc: u16,
    pub de: u16,
    pub hl: u16,
    pub sp: u16,
    pub pc: u16,
}

/// The CPU's state between two steps.
#[derive(Debug, Clone, Default)]
pub struct Cpu {
    /// While an instruction runs, only PC is kept up to date.
    pub registers: Registers,
    /// The address of the instruction that is running, or ran last.
    pub instruction: u16,
    /// Its opcode.
    pub opcode: u8,
    /// Whether interrupts are taken.
    pub ime: bool,
    /// Whether it waits for an interrupt.
    pub halted: bool,
    /// Whether the next opcode is fetched twice.
    pub halt_bug: bool,
    /// The cycle at which the pause of a speed switch ends.
    pub switch_ends_at: Option<u64>,
    /// The last instruction was `ei`.
    pub(crate) enables_interrupts: bool,
    pub(crate) has_just_halted: bool,
}

/// The instructions that act on the console as a whole, or that an observer must hear of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Special {
    Halt,
    Stop,
    EnableInterrupts,
    Illegal,
}

/// What the CPU is wired to. Each access takes an M-cycle.
pub(crate) trait Bus {
    /// Whether this bus serves only ordinary instructions, and puts off the others.
    const IS_HURRIED: bool;

    /// `pc` is the program counter at this moment.
    fn read(&mut self, address: u16, pc: u16) -> u8;
    /// The same for an operand of the instruction.
    fn fetch(&mut self, address: u16, pc: u16) -> u8;
    fn write(&mut self, address: u16, value: u8, pc: u16);
    /// An M-cycle with no access.
    fn idle(&mut self);
    /// The same, with a register on the address bus.
    fn idle_at(&mut self, address: u16);
    fn set_ime(&mut self, on: bool);
    /// Only on a hurried bus: takes back the opcode's fetch, and has a careful one run it.
    fn put_off(&mut self);
    /// Only on a careful bus.
    fn special(&mut self, special: Special, pc: &mut u16);
}

/// The registers and the bus while instructions run. As a local value whose address is never taken,
/// it lives in the host's registers.
pub(crate) struct Executor<B> {
    pub(crate) registers: Registers,
    pub(crate) bus: B,
}

/// The operand number that stands for `[hl]`.
const AT_HL: u8 = 6;

impl<B: Bus> Executor<B> {
    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        self.bus.read(address, self.registers.pc)
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        self.bus.write(address, value, self.registers.pc);
    }

    #[inline(always)]
    fn next_byte(&mut self) -> u8 {
        let address = self.registers.pc;
        self.registers.pc = address.wrapping_add(1);
        self.bus.fetch(address, self.registers.pc)
    }

    #[inline(always)]
    fn next_word(&mut self) -> u16 {
        u16::from_le_bytes([self.next_byte(), self.next_byte()])
    }

    /// An operand by its number in an opcode: B, C, D, E, H, L, `[hl]` or A.
    #[inline(always)]
    fn get(&mut self, operand: u8) -> u8 {
        match operand & 7 {
            AT_HL => self.read(self.registers.hl),
            7 => self.registers.a,
            half => self.pair(half >> 1).to_be_bytes()[usize::from(half & 1)],
        }
    }

    #[inline(always)]
    fn set(&mut self, operand: u8, value: u8) {
        match operand & 7 {
            AT_HL => self.write(self.registers.hl, value),
            7 => self.registers.a = value,
            half => {
                let mut bytes = self.pair(half >> 1).to_be_bytes();
                bytes[usize::from(half & 1)] = value;
                self.set_pair(half >> 1, u16::from_be_bytes(bytes));
            }
        }
    }

    /// BC, DE, HL or SP.
    #[inline(always)]
    fn pair(&self, number: u8) -> u16 {
        match number & 3 {
            0 => self.registers.bc,
            1 => self.registers.de,
            2 => self.registers.hl,
            _ => self.registers.sp,
        }
    }

    #[inline(always)]
    fn set_pair(&mut self, number: u8, value: u16) {
        match number & 3 {
            0 => self.registers.bc = value,
            1 => self.registers.de = value,
            2 => self.registers.hl = value,
            _ => self.registers.sp = value,
        }
    }

    /// If this bus is hurried, leaves the instruction to a careful one, and says so.
    #[inline(always)]
    fn puts_off(&mut self) -> bool {
        if B::IS_HURRIED {
            self.registers.pc = self.registers.pc.wrapping_sub(1);
            self.bus.put_off();
        }
        B::IS_HURRIED
    }

    /// The same for an instruction that counts `pointer`, if that may corrupt OAM.
    #[inline(always)]
    fn puts_off_counting(&mut self, pointer: u16) -> bool {
        pointer >> 8 == 0xFE && self.puts_off()
    }

    #[inline(always)]
    fn push(&mut self, value: u16) {
        self.bus.idle_at(self.registers.sp);
        for byte in value.to_be_bytes() {
            self.registers.sp = self.registers.sp.wrapping_sub(1);
            self.write(self.registers.sp, byte);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> u16 {
        let sp = self.registers.sp;
        self.registers.sp = sp.wrapping_add(2);
        u16::from_le_bytes([self.read(sp), self.read(sp.wrapping_add(1))])
    }
}
