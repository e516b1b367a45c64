//! Sends each bus access to the checks that care about it, and keeps their findings.

use std::ops::RangeInclusive;

use super::cartridge::OpenSram;
use super::cpu::StatWrite;
use super::leftovers::Leftovers;
use super::log::Log;
use super::objects::ObjectSetup;
use super::sound::WaveChannel;
use super::video::VideoSetup;
use super::{Charge, Check, Finding};
use crate::cores::Bus;
use crate::hardware::Area;
use crate::hardware::Memory;
use crate::hardware::io;
use crate::{Address, Model, Rom};

const WRAM_BANK_SIZE: usize = 0x1000;
const HRAM_SIZE: usize = 0x7F;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
}

impl Access {
    /// For a finding: "read of $C000".
    pub(super) fn of(self, address: u16) -> String {
        match self {
            Self::Read => format!("read of ${address:04X}"),
            Self::Write => format!("write to ${address:04X}"),
        }
    }
}

/// What the checks know about this power-on.
#[derive(Clone)]
pub(super) struct Session {
    wram_written: Vec<bool>,
    hram_written: [bool; HRAM_SIZE],
    pub(super) video: VideoSetup,
    pub(super) objects: ObjectSetup,
    pub(super) leftovers: Leftovers,
    pub(super) wave: WaveChannel,
    pub(super) open_sram: Option<OpenSram>,
    /// Whether OAM DMA may be under way.
    pub(super) dma: bool,
    /// A write to STAT whose false interrupt has not been cleared from IF.
    pub(super) stat_write: Option<StatWrite>,
    /// The address after the last `ei` that found interrupts disabled.
    pub(super) after_ei: Option<u16>,
    /// At the last instruction SP was inside the stack, and was not being loaded.
    pub(super) sp_is_on_stack: bool,
}

impl Session {
    fn new(rom: &Rom, model: Model) -> Self {
        Self {
            wram_written: vec![false; 8 * WRAM_BANK_SIZE],
            hram_written: [false; HRAM_SIZE],
            video: VideoSetup::default(),
            objects: ObjectSetup::new(model),
            leftovers: Leftovers::new(rom, model),
            wave: WaveChannel::AT_BOOT,
            open_sram: None,
            dma: false,
            stat_write: None,
            after_ei: None,
            sp_is_on_stack: false,
        }
    }

    /// Whether each of the bytes from this index on has been written.
    pub(super) fn wram_written_from<const N: usize>(&self, start: usize) -> [bool; N] {
        let written = self.wram_written[start..].first_chunk();
        written.copied().unwrap_or([true; N])
    }
}

#[derive(Clone)]
pub(crate) struct Checker {
    pub(super) rom: Rom,
    pub(super) model: Model,
    pub(super) frame: u64,
    pub(super) session: Session,
    pub(crate) stack: Option<RangeInclusive<u16>>,
    log: Log,
}

impl Checker {
    pub(crate) fn new(rom: &Rom, model: Model) -> Self {
        let mut checker = Self {
            rom: rom.clone(),
            model,
            frame: 0,
            session: Session::new(rom, model),
            stack: None,
            log: Log::default(),
        };
        for fault in rom.header_faults() {
            let charge = Check::BadHeader.advice_unless(fault.is_fatal);
            checker.report_at(charge, fault.field.into(), |_| fault.text);
        }
        checker
    }

    pub(crate) fn findings(&self) -> &[Finding] {
        self.log.findings()
    }

    /// Whether a check needs to see the instructions that a core may leave unreported.
    pub(crate) fn watches_everything(&self) -> bool {
        self.stack.is_some() || self.session.stat_write.is_some()
    }

    pub(crate) fn power_on(&mut self) {
        self.session = Session::new(&self.rom, self.model);
    }

    pub(crate) fn power_off(&mut self) {
        self.check_sram_at_power_off();
    }

    pub(crate) fn frame(&mut self, bus: &impl Bus, frame: u64, lit: bool) {
        self.frame = frame;
        self.check_idle_sram();
        if lit {
            self.check_shown_frame(bus);
        }
    }

    /// A read from $8000 up.
    #[inline]
    pub(crate) fn read(&mut self, bus: &impl Bus, address: u16) {
        if self.written(bus, address).is_none_or(|written| !*written) {
            self.check_read(bus, address);
        }
    }

    fn check_read(&mut self, bus: &impl Bus, address: u16) {
        if self.is_dummy_read(bus, address) {
            return;
        }
        match Area::of(address) {
            Area::Wram0 | Area::Wramx | Area::Hram => self.unset_read(bus, address),
            Area::Io if !matches!(address, io::BCPD | io::OCPD) => {}
            _ => self.check_area(bus, Access::Read, address),
        }
    }

    #[inline]
    pub(crate) fn write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        if self.session.dma {
            self.check_dma(bus, address, 0);
        }
        match self.written(bus, address) {
            Some(written) => *written = true,
            None => self.check_write(bus, address, value),
        }
    }

    fn check_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        match Area::of(address) {
            Area::Rom0 | Area::Romx => self.mapper_write(bus, address, value),
            Area::Io => self.register_write(bus, address, value),
            area => {
                self.check_area(bus, Access::Write, address);
                if matches!(area, Area::Vram | Area::Echo | Area::Oam)
                    && let Some((memory, index)) = bus.locate(address.into())
                {
                    self.mark_written(memory, index, value);
                }
            }
        }
    }

    pub(crate) fn mark_written(&mut self, memory: Memory, index: usize, value: u8) {
        match memory {
            Memory::Wram => self.session.wram_written[index] = true,
            Memory::Hram => self.session.hram_written[index] = true,
            Memory::Oam => self.session.objects.is_set[index] = true,
            Memory::Vram => self.session.leftovers.vram_write(index, value),
            _ => {}
        }
    }

    /// For WRAM and HRAM, whether the byte has been written.
    #[inline]
    fn written(&mut self, bus: &impl Bus, address: u16) -> Option<&mut bool> {
        let Session {
            wram_written,
            hram_written,
            ..
        } = &mut self.session;
        let within = usize::from(address) % WRAM_BANK_SIZE;
        match address {
            io::WRAM..io::WRAMX => wram_written.get_mut(within),
            io::WRAMX..io::ECHO => {
                wram_written.get_mut(usize::from(bus.banks().wram) * WRAM_BANK_SIZE + within)
            }
            io::HRAM.. => hram_written.get_mut(usize::from(address - io::HRAM)),
            _ => None,
        }
    }

    fn unset_read(&mut self, bus: &impl Bus, address: u16) {
        // `pop` is also the way to drop stack space, which may never have been used.
        if bus.cpu().opcode & 0xCF == 0xC1 && !is_fetch(bus, address) {
            return;
        }
        let (pc, byte) = (self.culprit(bus), bus.mapped(address));
        self.record(Check::UnsetRam.into(), pc, Some(byte), |rom| {
            let symbol = rom.symbols().describe(byte);
            let symbol = symbol.map(|name| format!(" ({name})")).unwrap_or_default();
            let read = Access::Read.of(address);
            format!("{read}{symbol}, which has not been written since power-on")
        });
    }

    fn check_area(&mut self, bus: &impl Bus, access: Access, address: u16) {
        match Area::of(address) {
            Area::Sram => self.sram_access(bus, access, address),
            Area::Echo => self.report(bus, Check::EchoRam.as_advice(), || {
                let access = access.of(address);
                format!("{access}, which collides with SRAM on some flash carts")
            }),
            // Old start-up code clears it along with OAM.
            Area::Unusable if access == Access::Write => self.check_oam_bug(bus, address),
            Area::Unusable => self.report(bus, Check::UnusableMemory, || {
                format!("{}, which differs between models", access.of(address))
            }),
            _ => self.video_access(bus, access, address),
        }
    }

    fn register_write(&mut self, bus: &impl Bus, address: u16, value: u8) {
        match address {
            io::SB | io::SC if bus.io(io::SC) & io::SC_SENDING == io::SC_SENDING => {
                self.report(bus, Check::SerialBusy, || {
                    let access = Access::Write.of(address);
                    format!("{access} before the last byte has gone; wait for SC bit 7 to clear")
                });
            }
            io::KEY1 if !bus.cpu().cgb_mode => self.report(bus, Check::Stop.as_advice(), || {
                "KEY1 is written, but only a Color game on a Color can switch speed".into()
            }),
            io::IF | io::IE if value & io::STAT_INTERRUPT == 0 => self.session.stat_write = None,
            io::STAT => self.stat_write(bus),
            io::NR10..=io::WAVE_RAM_LAST => self.sound_write(bus, address, value),
            _ => self.video_register_write(bus, address, value),
        }
    }

    pub(super) fn culprit(&self, bus: &impl Bus) -> Address {
        bus.mapped(bus.cpu().instruction)
    }

    /// Blames the instruction that is running.
    pub(super) fn report(
        &mut self,
        bus: &impl Bus,
        charge: impl Into<Charge>,
        detail: impl FnOnce() -> String,
    ) {
        self.report_at(charge, self.culprit(bus), |_| detail());
    }

    pub(super) fn report_at(
        &mut self,
        charge: impl Into<Charge>,
        pc: Address,
        detail: impl FnOnce(&Rom) -> String,
    ) {
        self.record(charge.into(), pc, None, detail);
    }

    #[cold]
    fn record(
        &mut self,
        Charge(check, severity): Charge,
        pc: Address,
        unset: Option<Address>,
        detail: impl FnOnce(&Rom) -> String,
    ) {
        if self.log.wants(check, severity, pc) {
            self.log.add(Finding {
                severity,
                repeats: Vec::new(),
                unset,
                readers: Vec::new(),
                check,
                pc,
                // The header is in no routine.
                symbol: self
                    .rom
                    .symbols()
                    .describe(pc)
                    .filter(|_| check != Check::BadHeader),
                frame: self.frame,
                detail: detail(&self.rom),
            });
        }
    }
}

/// Whether the read that is under way is of an opcode or its operand.
fn is_fetch(bus: &impl Bus, address: u16) -> bool {
    address.wrapping_add(1) == bus.registers().pc
}
