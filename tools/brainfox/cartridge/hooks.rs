//! The labels at which our cartridges let an emulator in. The ROM still does all the computing.

use anyhow::{Context, Result};
use brainfox_emulator::{Address, Hit, Machine, Symbols};

/// Values of `hHostInput`.
const HOST_BYTE: u8 = 1;
const HOST_END: u8 = 2;

const MAX_MESSAGE: usize = 200;

/// What a cartridge has just done.
pub(crate) enum Event {
    RunStart,
    Output(u8),
    /// It wants a byte of text: see [`Hooks::answer`].
    Input,
    PassEnd,
    RunError(String),
    Crash,
}

pub(crate) struct Hooks {
    run_start: Address,
    output: Address,
    input: Address,
    pass_end: Address,
    run_error: Option<Address>,
    crash: Address,
    host_input: Address,
    host_byte: Address,
    /// Only a stand-alone cartridge has it; the other one repeats by its setting.
    host_repeat: Option<Address>,
}

impl Hooks {
    pub(crate) fn find(symbols: &Symbols) -> Result<Self> {
        let label = |name| {
            let address = symbols.address(name);
            address.with_context(|| format!("the cartridge has no label {name}"))
        };
        Ok(Self {
            run_start: label("HookRunStart")?,
            output: label("HookOutput")?,
            input: label("HookInput")?,
            pass_end: label("HookPassEnd")?,
            run_error: symbols.address("HookRunError"),
            crash: label("Crash")?,
            host_input: label("hHostInput")?,
            host_byte: label("hHostByte")?,
            host_repeat: symbols.address("hHostRepeat"),
        })
    }

    /// Makes `machine` stop at every hook.
    pub(crate) fn arm(&self, machine: &mut Machine) {
        let always = [
            self.run_start,
            self.output,
            self.input,
            self.pass_end,
            self.crash,
        ];
        machine.set_breakpoints(always.into_iter().chain(self.run_error));
    }

    pub(crate) fn event(&self, machine: &Machine, hit: &Hit) -> Event {
        match hit.address {
            address if address == self.output => Event::Output(hit.registers.a()),
            address if address == self.input => Event::Input,
            address if address == self.pass_end => Event::PassEnd,
            address if address == self.run_start => Event::RunStart,
            address if address == self.crash => Event::Crash,
            _ => {
                let bytes = machine.peek_bytes(hit.registers.hl, MAX_MESSAGE);
                let message = bytes.split(|byte| *byte == 0).next().unwrap_or_default();
                let message = String::from_utf8_lossy(message);
                Event::RunError(message.split_whitespace().collect::<Vec<_>>().join(" "))
            }
        }
    }

    /// What to poke so as to supply a byte, or the end of input, in place of the keyboard.
    pub(crate) fn answer(&self, byte: Option<u8>) -> [(Address, u8); 2] {
        [
            (self.host_input, byte.map_or(HOST_END, |_| HOST_BYTE)),
            (self.host_byte, byte.unwrap_or_default()),
        ]
    }

    /// After [`Event::PassEnd`], asks for another pass.
    pub(crate) fn repeat(&self, machine: &mut Machine) {
        if let Some(flag) = self.host_repeat {
            machine.poke(flag, 1);
        }
    }
}
