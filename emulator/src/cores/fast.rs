//! Our own core behind the interface.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use brainfox_core::{self as fast, Console, Observer};

use super::{
    BreakpointTable, Bus, Core, CpuState, Hooks, KnownPlaces, Locks, PpuState, Reason, Setup,
};
use crate::hardware::time::Time;
use crate::hardware::{Banks, Mapper, Memory, Model, Registers, Rtc};
use crate::{Rom, Screen};

const CARTRIDGE_TYPE: usize = 0x147;
const RUMBLE_TYPES: std::ops::RangeInclusive<u8> = 0x1C..=0x1E;
const HEADER_LOGO: std::ops::Range<usize> = 0x104..0x134;
/// Where the second game of an MBC1 multicart begins.
const SECOND_GAME: usize = 0x4_0000;
const UNBANKED_ROM: usize = 0x8000;

/// One console, emulated by the fast core.
#[derive(Clone)]
pub(crate) struct Fast {
    console: Box<Console>,
    boot_rom: &'static [u8],
    has_rare_mapper: bool,
}

impl Fast {
    pub(crate) fn new(setup: &Setup) -> Self {
        let (rom, mapper) = (&setup.rom, mapper_of(&setup.rom));
        let board = fast::Board {
            mapper: mapper.unwrap_or(fast::Mapper::None),
            ram_size: rom.sram_size(),
            battery: rom.board().battery,
            clock: rom.board().clock,
            rumble: RUMBLE_TYPES.contains(&rom.bytes()[CARTRIDGE_TYPE]),
        };
        let model = match setup.model {
            Model::Dmg => fast::Model::Dmg,
            Model::Cgb => fast::Model::Cgb,
        };
        Self {
            console: Box::new(Console::new(
                model,
                setup.boot_rom,
                rom.shared_bytes(),
                board,
            )),
            boot_rom: setup.boot_rom,
            has_rare_mapper: mapper.is_none(),
        }
    }

    /// Why it has stopped for good, if it has.
    pub(crate) fn limit(&self) -> Option<Reason> {
        let unmodelled = self.console.unmodelled().map(Reason::Unmodelled);
        self.has_rare_mapper
            .then_some(Reason::Mapper)
            .or(unmodelled)
    }

    /// Why [`Bus::read`] cannot say what is at an address, if it cannot.
    pub(crate) fn doubt_about(&self, address: u16) -> Option<Reason> {
        self.console.peek(address).err().map(Reason::Unmodelled)
    }

    fn view(&self) -> View<'_> {
        View {
            console: &self.console,
            run_start: 0,
        }
    }

    #[inline]
    fn advance(
        &mut self,
        hooks: &impl Hooks,
        limit: Time,
        advance: fn(&mut Console, &dyn Observer, fast::Time),
    ) -> Time {
        let time = |console: &Console| {
            let fast::Time { ticks, cpu_ticks } = console.time();
            Time { ticks, cpu_ticks }
        };
        let start = time(&self.console);
        let (Time { ticks, cpu_ticks }, run_start) = (start + limit, start.cpu_ticks);
        let end = fast::Time { ticks, cpu_ticks };
        let known = hooks.known_places();
        advance(
            &mut self.console,
            &Relay {
                hooks,
                run_start,
                known,
            },
            end,
        );
        time(&self.console) - start
    }
}

/// The mapper as SameBoy understands the header, unless the fast core lacks it.
fn mapper_of(rom: &Rom) -> Option<fast::Mapper> {
    let bytes = rom.bytes();
    let second_logo = bytes.get(SECOND_GAME..).and_then(|it| it.get(HEADER_LOGO));
    Some(match rom.board().mapper {
        Mapper::None if bytes[CARTRIDGE_TYPE] == 0 && bytes.len() > UNBANKED_ROM => {
            fast::Mapper::Mbc3
        }
        Mapper::None => fast::Mapper::None,
        Mapper::Mbc1 if second_logo == Some(&bytes[HEADER_LOGO]) => return None,
        Mapper::Mbc1 => fast::Mapper::Mbc1,
        Mapper::Mbc2 => fast::Mapper::Mbc2,
        Mapper::Mbc3 => fast::Mapper::Mbc3,
        Mapper::Mbc5 => fast::Mapper::Mbc5,
        Mapper::Other => return None,
    })
}

delegate_bus!(Fast, |core| core.view());

impl Core for Fast {
    fn run(&mut self, hooks: &impl Hooks, limit: Time) -> Time {
        self.advance(hooks, limit, Console::run)
    }

    #[inline]
    fn step(&mut self, hooks: &impl Hooks, limit: Time) -> Time {
        self.advance(hooks, limit, Console::step)
    }

    fn settle(&mut self, hooks: &impl Hooks) {
        let (run_start, known) = (0, None);
        self.console.settle(&Relay {
            hooks,
            run_start,
            known,
        });
    }

    fn reset(&mut self) {
        self.console.reset(self.boot_rom);
    }

    fn boot(&mut self) {
        self.console.boot();
    }

    fn set_breakpoints(&mut self, table: Option<Arc<BreakpointTable>>) {
        self.console.set_breakpoints(table);
    }

    fn set_keys(&mut self, mask: u8) {
        self.console.set_keys(mask);
    }

    fn write(&mut self, address: u16, value: u8) {
        self.console.poke(address, value);
    }

    fn store(&mut self, memory: Memory, start: usize, bytes: &[u8]) {
        self.console.store(memory.into(), start, bytes);
    }

    fn clock_serial(&mut self, bit: bool) {
        self.console.receive_bit(bit);
    }

    fn set_cpu(&mut self, registers: Registers, ime: bool, halted: bool) {
        let (
            Registers {
                bc, de, hl, sp, pc, ..
            },
            [a, f],
        ) = (registers, registers.af.to_be_bytes());
        let registers = fast::Registers {
            a,
            f,
            bc,
            de,
            hl,
            sp,
            pc,
        };
        self.console.set_cpu(registers, ime, halted);
    }

    fn rtc(&self) -> Rtc {
        let [running, latched] = self.console.cartridge_clock();
        Rtc { running, latched }
    }

    fn set_rtc(&mut self, rtc: Rtc) {
        self.console.set_cartridge_clock([rtc.running, rtc.latched]);
    }

    fn sram(&self) -> &[u8] {
        self.console.sram()
    }

    fn draw(&self, screen: &mut Screen) {
        self.console.draw(screen.pixels_mut());
    }
}

impl From<Memory> for fast::Memory {
    #[inline]
    fn from(memory: Memory) -> Self {
        match memory {
            Memory::Rom => Self::Rom,
            Memory::Vram => Self::Vram,
            Memory::Sram => Self::Sram,
            Memory::Wram => Self::Wram,
            Memory::Oam => Self::Oam,
            Memory::Hram => Self::Hram,
            Memory::ObjectPalettes => Self::ObjectPalettes,
            Memory::WaveRam => Self::WaveRam,
        }
    }
}

struct View<'a> {
    console: &'a Console,
    /// When this run began, in the console's CPU ticks.
    run_start: u64,
}

impl Bus for View<'_> {
    #[inline]
    fn registers(&self) -> Registers {
        let fast::Registers {
            a,
            f,
            bc,
            de,
            hl,
            sp,
            pc,
        } = self.console.cpu().registers;
        let af = u16::from_be_bytes([a, f]);
        Registers {
            af,
            bc,
            de,
            hl,
            sp,
            pc,
        }
    }

    fn step_start(&self) -> u64 {
        self.console.step_start().saturating_sub(self.run_start)
    }

    #[inline]
    fn cpu(&self) -> CpuState {
        let (console, cpu) = (self.console, self.console.cpu());
        CpuState {
            instruction: cpu.instruction,
            opcode: cpu.opcode,
            ime: cpu.ime,
            interrupt_enable: console.interrupt_enable(),
            halted: cpu.halted,
            switching_speed: cpu.switch_ends_at.is_some(),
            halt_bug: cpu.halt_bug,
            cgb_mode: console.cgb_mode(),
            double_speed: console.double_speed(),
            booted: console.has_booted(),
        }
    }

    #[inline]
    fn banks(&self) -> Banks {
        let banks = self.console.banks();
        Banks {
            rom: banks.rom,
            vram: self.console.vram_bank(),
            sram: banks.ram,
            wram: self.console.wram_bank(),
            sram_enabled: banks.ram_enabled,
            clock_selected: banks.clock_selected,
        }
    }

    #[inline]
    fn ppu(&self) -> PpuState {
        let position = self.console.position();
        PpuState {
            line: position.line,
            window_reached: position.window_reached,
            window_line: position.window_line,
            frame_is_hidden: position.frame_is_hidden,
            dma_progress: position.dma_progress,
        }
    }

    #[inline]
    fn locks(&self) -> Locks {
        let locks = self.console.locks();
        Locks {
            mode: self.console.mode(),
            stat_line: self.console.stat_line_is_high(),
            vram_read: locks.vram_read,
            vram_write: locks.vram_write,
            oam_read: locks.oam_read,
            oam_write: locks.oam_write,
            palettes: locks.palettes,
        }
    }

    #[inline]
    fn io(&self, address: u16) -> u8 {
        self.console.register(address)
    }

    fn read(&self, address: u16) -> u8 {
        self.console.peek(address).unwrap_or(0xFF)
    }

    #[inline]
    fn size(&self, memory: Memory) -> usize {
        self.console.size(memory.into())
    }

    #[inline]
    fn byte(&self, memory: Memory, index: usize) -> u8 {
        self.console.byte(memory.into(), index).unwrap_or(0xFF)
    }

    #[inline]
    fn copy(&self, memory: Memory, start: usize, bytes: &mut [u8]) {
        self.console.copy(memory.into(), start, bytes);
    }
}

/// Passes the console's news on to the hooks.
struct Relay<'a, H> {
    hooks: &'a H,
    known: Option<KnownPlaces>,
    run_start: u64,
}

impl<H> Relay<'_, H> {
    fn view<'a>(&self, console: &'a Console) -> View<'a> {
        let run_start = self.run_start;
        View { console, run_start }
    }
}

impl<H: Hooks> Observer for Relay<'_, H> {
    fn execute(&self, console: &Console, pc: u16, opcode: u8) {
        self.hooks.execute(&self.view(console), pc, opcode);
    }

    fn read(&self, console: &Console, address: u16, value: u8) {
        self.hooks.read(&self.view(console), address, value);
    }

    fn dma_read(&self, console: &Console, address: u16) {
        self.hooks.dma_read(&self.view(console), address);
    }

    fn write(&self, console: &Console, address: u16, value: u8) {
        self.hooks.write(&self.view(console), address, value);
    }

    fn line(&self, console: &Console, line: u8) {
        self.hooks.line(&self.view(console), line);
    }

    fn frame(&self, console: &Console, is_new: bool) {
        self.hooks.frame(&self.view(console), is_new);
    }

    fn serial_bit(&self) -> bool {
        self.hooks.serial_bit()
    }

    fn watches_everything(&self) -> bool {
        self.hooks.watches_everything()
    }

    fn known_places(&self) -> Option<&[AtomicU64]> {
        self.known.as_deref()
    }

    fn wants_attention(&self) -> bool {
        self.hooks.wants_attention()
    }
}
