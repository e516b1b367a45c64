//! Calling one routine of the ROM, as an interrupt would, and putting the game back afterwards.

use super::input::Input;
use super::{Hit, Machine};
use crate::cores::Bus;
use crate::hardware::{Area, Mapper, Model, io};
use crate::{Address, Error, Registers};

/// What the routine returns to: the header's logo, where no code is. Nothing there is run.
const RETURN_ADDRESS: u16 = 0x0104;
/// Where GBDK, gb-starter-kit and the pret projects note the mapped bank of ROM. A routine that
/// calls into another bank comes back to the one that is noted there.
const BANK_VARIABLES: [&str; 4] = [
    "__current_bank",
    "hCurROMBank",
    "hROMBank",
    "hLoadedROMBank",
];
/// As [`PpuState::dma_progress`](crate::cores::PpuState::dma_progress) shows it.
const DMA_IDLE: u8 = 0xA1;
/// In M-cycles, rounded up.
const LONGEST_SPEED_SWITCH: u32 = 33_000;

/// A routine to run with [`Machine::call`]. Start from [`Call::new`], and change its fields.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Call {
    /// Its first instruction. If this has a bank, that bank is mapped for the call.
    pub routine: Address,
    /// The registers that it gets, but for PC; by default the game's.
    pub registers: Option<Registers>,
    /// Whether it starts with interrupts on. By default they are off, so that only it runs.
    pub interrupts: bool,
    /// How many frames it may take; 300 by default.
    pub max_frames: u64,
}

impl Call {
    /// A call of the routine at this address.
    pub fn new(routine: impl Into<Address>) -> Self {
        Self {
            routine: routine.into(),
            registers: None,
            interrupts: false,
            max_frames: 300,
        }
    }
}

/// What came of a [`Call`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Return {
    /// The registers just after its `ret`.
    pub registers: Registers,
    /// From its first instruction to the end of its `ret`.
    pub m_cycles: u64,
}

/// The CPU as a call finds it, and leaves it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Context {
    pub(super) registers: Registers,
    pub(super) ime: bool,
    pub(super) halted: bool,
}

/// A call under way. Whoever owns it runs the machine, and so can watch each frame.
pub(crate) struct Calling {
    game: Context,
    /// The pokes that map the game's banks again.
    undo: Vec<(Address, u8)>,
    started: u64,
    max_frames: u64,
    last_frame: u64,
}

/// How a call stands when a frame has ended, a breakpoint has been hit or the routine has returned.
pub(crate) struct Progress {
    pub(crate) hit: Option<Hit>,
    pub(crate) result: Option<Return>,
}

impl Calling {
    pub(crate) fn new(machine: &mut Machine, call: Call) -> Result<Self, Error> {
        for _ in 0..LONGEST_SPEED_SWITCH {
            if !machine.is_busy() {
                break;
            }
            machine.step();
        }
        let game = machine.context();
        let mut registers = call.registers.unwrap_or(game.registers);
        let top = registers.sp;
        registers.sp = top.wrapping_sub(2);
        registers.pc = call.routine.offset();
        registers.af &= 0xFFF0;
        let stack = [registers.sp, top.wrapping_sub(1)];
        if !stack.iter().all(|at| machine.is_writable(*at)) {
            let reason = format!("SP is ${top:04X}, with no RAM below it for the return address");
            return Err(Error::Call(reason));
        }

        let undo = machine.map_bank_of(call.routine)?;
        for (at, byte) in stack.into_iter().zip(RETURN_ADDRESS.to_le_bytes()) {
            machine.poke(at, byte);
        }
        machine.give(Input::Cpu(Context {
            registers,
            ime: call.interrupts,
            halted: false,
        }));
        Ok(Self {
            game,
            undo,
            started: machine.m_cycles(),
            max_frames: call.max_frames,
            last_frame: machine.frames().saturating_add(call.max_frames),
        })
    }

    /// Goes on with the routine. It may begin just before a frame ends, so that one is not counted.
    pub(crate) fn run(&mut self, machine: &mut Machine) -> Result<Progress, Error> {
        let frame = machine.frames();
        if frame > self.last_frame {
            let reason = format!("the routine did not return in {} frames", self.max_frames);
            return Err(Error::Call(reason));
        }
        loop {
            let hit = machine.step();
            let registers = machine.registers();
            let result = (registers.pc == RETURN_ADDRESS).then(|| Return {
                registers,
                m_cycles: machine.m_cycles() - self.started,
            });
            if result.is_some() {
                machine.poke_all(&self.undo);
                machine.give(Input::Cpu(self.game));
            }
            if result.is_some() || hit.is_some() || machine.frames() != frame {
                return Ok(Progress { hit, result });
            }
        }
    }
}

impl Machine {
    /// Runs a routine until it returns. Then the game gets back its registers and its bank, and goes
    /// on from where it was. One that does not return in time is an error, and is left running.
    ///
    /// ```
    /// # use brainfox_emulator::{Buttons, Call, Config, Machine, Rom};
    /// # let rom = Rom::load("examples/counter/counter.gb")?;
    /// # let mut machine = Machine::new(&rom, &Config::default());
    /// # machine.press(Buttons::START);
    /// let routine = rom.symbols().address("ShowCount").unwrap();
    /// assert!(machine.call(Call::new(routine))?.m_cycles < 1000);
    /// # Ok::<(), brainfox_emulator::Error>(())
    /// ```
    pub fn call(&mut self, call: Call) -> Result<Return, Error> {
        let mut calling = Calling::new(self, call)?;
        loop {
            if let Some(result) = calling.run(self)?.result {
                return Ok(result);
            }
        }
    }

    /// Changes the game's own registers, but for PC, and perhaps whether it takes interrupts.
    pub(crate) fn set_registers(&mut self, registers: Registers, ime: Option<bool>) {
        let game = self.context();
        self.give(Input::Cpu(Context {
            registers: Registers {
                pc: game.registers.pc,
                ..registers
            },
            ime: ime.unwrap_or(game.ime),
            ..game
        }));
    }

    /// Whether a speed switch or OAM DMA is under way, which a call has to wait for.
    fn is_busy(&self) -> bool {
        let cpu = self.core.cpu();
        cpu.switching_speed || !cpu.halted && self.core.ppu().dma_progress != DMA_IDLE
    }

    fn context(&self) -> Context {
        let (cpu, mut registers) = (self.core.cpu(), self.registers());
        // An `ei` that has yet to take effect runs again.
        if cpu.opcode == 0xFB && !cpu.ime && registers.pc == cpu.instruction.wrapping_add(1) {
            registers.pc = cpu.instruction;
        }
        Context {
            registers,
            ime: cpu.ime,
            halted: cpu.halted,
        }
    }

    fn is_writable(&self, address: u16) -> bool {
        match Area::of(address) {
            Area::Wram0 | Area::Wramx | Area::Echo | Area::Hram => true,
            Area::Sram => self.sram_is_open(),
            _ => false,
        }
    }

    fn poke_all(&mut self, pokes: &[(Address, u8)]) {
        pokes.iter().for_each(|(at, byte)| self.poke(*at, *byte));
    }

    /// Maps the routine's bank. Returns the pokes that undo that, and any switch of ROM that the
    /// routine makes.
    fn map_bank_of(&mut self, routine: Address) -> Result<Vec<(Address, u8)>, Error> {
        let bank_at = |machine: &Self, offset| machine.core.mapped(offset).bank().unwrap_or(0);
        let (area, rom_bank) = (Area::of(routine.offset()), bank_at(self, io::ROMX));
        let variables = BANK_VARIABLES.map(|name| self.symbols().address(name));
        let mut variables = Vec::from_iter(variables.into_iter().flatten());
        variables.retain(|at| at.offset() >= io::WRAM);

        let mut undo = self.bank_pokes(Area::Romx, rom_bank);
        undo.extend(variables.iter().map(|at| (*at, self.peek(*at))));
        let Some(bank) = routine.bank() else {
            return Ok(undo);
        };
        let mut pokes = self.bank_pokes(area, bank);
        match area {
            Area::Romx => pokes.extend(variables.iter().map(|at| (*at, bank as u8))),
            _ => undo.extend(self.bank_pokes(area, bank_at(self, routine.offset()))),
        }
        self.poke_all(&pokes);
        if bank_at(self, routine.offset()) != bank {
            self.poke_all(&undo);
            let reason = format!("the bank of {routine} cannot be mapped on this cartridge");
            return Err(Error::Call(reason));
        }
        Ok(undo)
    }

    /// The writes that map a bank in one of the areas that have them.
    fn bank_pokes(&self, area: Area, bank: u16) -> Vec<(Address, u8)> {
        let [low, high] = bank.to_le_bytes();
        let is_color = self.model() == Model::Cgb && self.core.cpu().cgb_mode;
        let writes = match (area, self.rom().board().mapper) {
            (Area::Wramx, _) if is_color => vec![(0xFF70, low)],
            (Area::Vram, _) if is_color => vec![(0xFF4F, low)],
            (Area::Wramx | Area::Vram, _) | (_, Mapper::None) => vec![],
            (Area::Sram, _) => vec![(0x4000, low)],
            (_, Mapper::Mbc1) if self.rom().bytes().len() > 512 << 10 => {
                vec![(0x2000, low), (0x4000, low >> 5)]
            }
            (_, Mapper::Mbc5) => vec![(0x2000, low), (0x3000, high)],
            // An MBC2 tells its registers apart by bit 8.
            _ => vec![(0x2100, low)],
        };
        let poke = |(at, value): (u16, u8)| (at.into(), value);
        writes.into_iter().map(poke).collect()
    }
}
