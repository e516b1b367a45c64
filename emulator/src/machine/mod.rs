//! A Game Boy with a cartridge in it.

mod boot;
mod call;
mod contacts;
mod display;
mod hand_over;
mod history;
mod input;
mod lockstep;
mod look;
mod messages;
mod press;
mod probe;
mod rtc;
mod run;
mod sound;
mod survey;
mod types;

use std::cell::{Ref, RefMut};
use std::fmt;
use std::ops::RangeInclusive;

pub use self::call::{Call, Return};
pub(crate) use self::call::{Calling, Progress};
use self::contacts::Contacts;
use self::hand_over::{HAS_SAMEBOY, Standing};
use self::history::History;
use self::input::Input;
pub(crate) use self::press::{Chord, Press};
use self::probe::{Breakpoints, Probe, Watch};
use self::run::Clock;
use self::sound::Speaker;
pub use self::types::{Config, Hit};
use crate::checks::Checker;
use crate::cores::{Bus, Core, Either, Reason, Setup};
use crate::hardware::{Area, Memory, Noise};
use crate::trace::Trace;
use crate::{
    Address, Buttons, Charmap, CoreChoice, Error, Finding, Model, Registers, Rom, Screen, Symbols,
    Text,
};

/// A change to SRAM, and the instruction that made it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct SramWrite {
    pub(crate) index: usize,
    pub(crate) value: u8,
    pub(crate) pc: Address,
}

/// The most changes that a journal keeps.
pub(crate) const MAX_JOURNAL: usize = 1_000_000;

/// A Game Boy that runs only when told to, and the same way every time. A clone goes on from the
/// same moment, by itself.
#[derive(Clone)]
pub struct Machine {
    core: Either,
    standing: Standing,
    probe: Probe,
    setup: Setup,
    contacts: Contacts,
    config: Config,
    noise: Noise,
    clock: Clock,
    speaker: Option<Speaker>,
}

impl Machine {
    /// Powers on with a new cartridge, and runs the boot ROM. The machine then stands at $0100,
    /// with its clocks at zero.
    pub fn new(rom: &Rom, config: &Config) -> Self {
        let model = config.model.unwrap_or_else(|| rom.default_model());
        let boot_rom: &[u8] = match model {
            Model::Dmg => include_bytes!("../../boot/dmg.bin"),
            Model::Cgb => include_bytes!("../../boot/cgb.bin"),
        };
        let setup = Setup {
            rom: rom.clone(),
            model,
            boot_rom,
        };
        let mut machine = Self {
            core: Either::new(&setup, config.core == CoreChoice::SameBoy),
            standing: Standing::default(),
            probe: Probe::new(rom.board()),
            setup,
            contacts: Contacts::new(config),
            config: config.clone(),
            noise: Noise::new(config.seed),
            clock: Clock::default(),
            speaker: None,
        };
        let mut sram = vec![0; machine.core.size(Memory::Sram)];
        machine.noise.fill(&mut sram, config.sram);
        machine.core.store(Memory::Sram, 0, &sram);
        machine.boot();
        let watch = machine.probe.watch.get_mut();
        watch.checker = config.checks.then(|| Checker::new(rom, model));
        watch.trace = config.trace.then(|| Trace::new(rom));
        if machine.core.fast().is_some() {
            machine.standing.history = HAS_SAMEBOY.then(History::default);
            match config.core {
                CoreChoice::Both if HAS_SAMEBOY => {
                    machine.standing.referee = Some(Box::new(machine.twin_on_sameboy()));
                }
                CoreChoice::Both | CoreChoice::SameBoy => machine.need_sameboy(Reason::Asked),
                _ => {}
            }
            machine.heed_limit(machine.mark());
        }
        machine
    }

    /// Puts a save into SRAM, usually before the machine has run. See [`Rom::sram_in`]. A clock goes
    /// on from the time in the save's footer, however long ago that was written.
    pub fn load_save(&mut self, save: &[u8]) -> Result<(), Error> {
        let sram = self.rom().sram_in(save)?;
        self.set_sram(sram);
        if let Some(footer) = self.rom().footer_in(save) {
            self.set_rtc(footer.rtc);
        }
        Ok(())
    }

    pub(crate) fn set_sram(&mut self, image: &[u8]) {
        self.give(Input::Sram(image.into()));
    }

    /// Switches off and on again. SRAM, held buttons and the clocks carry on; other memory gets
    /// new noise.
    pub fn power_cycle(&mut self) {
        self.give(Input::PowerCycle(self.noise.clone()));
    }

    /// Runs the checks that apply when the power goes.
    pub(crate) fn check_power_off(&mut self) {
        self.give(Input::PowerOff);
    }

    fn watch(&self) -> Ref<'_, Watch> {
        self.probe.watch.borrow()
    }

    fn watch_mut(&self) -> RefMut<'_, Watch> {
        self.probe.watch.borrow_mut()
    }

    /// The cartridge.
    pub fn rom(&self) -> &Rom {
        &self.setup.rom
    }

    /// The cartridge's symbols.
    pub fn symbols(&self) -> &Symbols {
        self.rom().symbols()
    }

    /// Which console this is.
    pub fn model(&self) -> Model {
        self.setup.model
    }

    /// The buttons that are down.
    pub fn buttons(&self) -> Buttons {
        self.watch().buttons
    }

    /// Holds exactly these buttons from now on.
    pub fn set_buttons(&mut self, buttons: Buttons) {
        if buttons != self.buttons() {
            self.give(Input::Buttons(buttons));
        }
    }

    /// Whether the ROM failed to read the joypad in the last whole frame.
    pub fn lagged(&self) -> bool {
        self.watch().lagged
    }

    /// Stops waiting for the ROM to read these buttons.
    fn forget_unread(&mut self, buttons: Buttons) {
        let unread = self.watch().unread;
        if unread - buttons != unread {
            self.give(Input::Unread(unread - buttons));
        }
    }

    /// Chooses the instructions at which [`Machine::run_to_breakpoint`] stops.
    pub fn set_breakpoints(&mut self, addresses: impl IntoIterator<Item = Address>) {
        let breakpoints = Breakpoints::new(addresses.into_iter().collect());
        self.give(Input::Breakpoints(breakpoints));
    }

    /// The CPU's registers.
    pub fn registers(&self) -> Registers {
        self.core.registers()
    }

    /// The instruction that ran last. As a frame ends, PC is often just the VBlank vector.
    pub(crate) fn last_pc(&self) -> u16 {
        self.core.cpu().instruction
    }

    /// Whether the CPU can never run again: it has met an illegal opcode, or has halted with no
    /// interrupt enabled. So it is after a [`Machine::core_error`].
    pub fn is_hung(&self) -> bool {
        let cpu = self.core.cpu();
        let is_asleep = cpu.halted && cpu.interrupt_enable & 0x1F == 0 && !cpu.switching_speed;
        is_asleep || self.standing.error.is_some()
    }

    /// Reads a byte without disturbing the machine, even where the CPU is locked out.
    pub fn peek(&self, address: impl Into<Address>) -> u8 {
        let address = address.into();
        if let Some(register) = self.rtc_register_at(address) {
            return self.peek_rtc(register);
        }
        match self.core.locate(address) {
            Some((memory, index)) => self.core.byte(memory, index),
            None if Area::of(address.offset()) == Area::Sram => 0xFF,
            None => self.read_register(address.offset()),
        }
    }

    /// The address with the bank that is mapped now, if it has none.
    pub(crate) fn in_bank(&self, address: Address) -> Address {
        match address.bank() {
            Some(_) => address,
            None => self.core.mapped(address.offset()),
        }
    }

    /// Reads `length` bytes as [`Machine::peek`] does.
    pub fn peek_bytes(&self, start: impl Into<Address>, length: usize) -> Vec<u8> {
        let start = start.into();
        let byte = |distance| self.peek(start.wrapping_add(distance as u16));
        (0..length).map(byte).collect()
    }

    /// Writes a byte, even where the CPU is locked out. Below $8000 it goes to the mapper, and an
    /// address in SRAM with no bank goes to the clock if a register of that is selected.
    pub fn poke(&mut self, address: impl Into<Address>, value: u8) {
        self.give(Input::Poke(address.into(), value));
    }

    /// The cartridge's RAM. See [`Machine::save`] for a save file.
    pub fn sram(&self) -> &[u8] {
        self.core.sram()
    }

    /// Starts to note each change to SRAM.
    pub(crate) fn start_journal(&mut self) {
        self.give(Input::Journal(true));
    }

    pub(crate) fn journal_length(&self) -> usize {
        self.watch().journal.as_ref().map_or(0, Vec::len)
    }

    pub(crate) fn take_journal(&mut self) -> Vec<SramWrite> {
        let journal = self.watch_mut().journal.take().unwrap_or_default();
        self.give(Input::Journal(false));
        journal
    }

    /// Tells the `stack` check where SP belongs.
    pub(crate) fn set_stack(&mut self, stack: RangeInclusive<u16>) {
        self.give(Input::Stack(stack));
    }

    /// Whether the mapper lets the CPU reach SRAM now.
    pub fn sram_is_open(&self) -> bool {
        self.rom().board().maps_sram(self.core.banks())
    }

    /// The last whole frame.
    pub fn screen(&self) -> Screen {
        self.screen_ref().clone()
    }

    /// The last whole frame, without a copy.
    pub(crate) fn screen_ref(&self) -> Ref<'_, Screen> {
        Ref::map(self.probe.display.borrow(), |display| {
            display.screen(&self.core)
        })
    }

    /// Whether the LCD was on for the last whole frame.
    pub(crate) fn screen_is_lit(&self) -> bool {
        self.probe.display.borrow().lit
    }

    /// The last whole frame as text, where tile numbers are ASCII.
    pub fn text(&self) -> Text {
        self.text_with(&Charmap::default())
    }

    /// The last whole frame as text. Scrolling and the window count; objects do not.
    pub fn text_with(&self, charmap: &Charmap) -> Text {
        Text::new(&self.probe.display.borrow().tiles, charmap)
    }

    /// Takes the bytes that the ROM has sent over the link cable since the last call.
    pub fn take_serial(&mut self) -> Vec<u8> {
        if let Some(referee) = &mut self.standing.referee {
            referee.take_serial();
        }
        std::mem::take(&mut self.watch_mut().sent)
    }

    /// Queues bytes for the ROM. Each of its transfers takes one, whichever side has the clock.
    /// With none queued it behaves as with no cable.
    pub fn send_serial(&mut self, bytes: &[u8]) {
        self.give(Input::Serial(bytes.into()));
    }

    /// What the hardware checks have found, oldest first, once for each check and place.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings_from(0)
    }

    /// The findings after the first `skipped`.
    pub(crate) fn findings_from(&self, skipped: usize) -> Vec<Finding> {
        let watch = self.watch();
        let findings = watch.checker.iter().flat_map(Checker::findings);
        findings.skip(skipped).cloned().collect()
    }

    pub(crate) fn config(&self) -> &Config {
        &self.config
    }

    /// Where the time has gone so far, if [`Config::trace`] is on.
    pub fn trace(&self) -> Option<Trace> {
        self.watch().trace.clone()
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("rom", self.rom())
            .field("model", &self.model())
            .field("frames", &self.frames())
            .finish_non_exhaustive()
    }
}
