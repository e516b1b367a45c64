//! `set` and `call`: a test of one routine.

use super::failure::Stop;
use super::player::Player;
use crate::machine::{Calling, Progress};
use crate::script::syntax::{Argument, Condition, Test};
use crate::{Address, Call, Error, Registers};

#[derive(Debug, Default)]
pub(super) struct Calls {
    /// What has been `set` for the next one.
    pub(super) arguments: Vec<Argument>,
    /// How long the last one took.
    pub(super) m_cycles: Option<u64>,
    /// Whether no time has passed since it returned.
    pub(super) is_fresh: bool,
}

impl Calls {
    /// Whether a condition is about what a routine has just left, so that waiting would be wrong.
    pub(super) fn settles(&self, condition: &Condition) -> bool {
        condition.iter().flatten().all(|clause| match clause.test {
            Test::Cycles(..) => true,
            Test::Number { .. } | Test::Memory(_) | Test::SramOpen => self.is_fresh,
            _ => false,
        })
    }
}

impl Player<'_> {
    /// The registers that conditions see: the CPU's, or those at the last `run to` or `call`, with
    /// whatever has been `set`.
    pub(super) fn registers(&self) -> Registers {
        self.with_arguments(self.stopped_at.unwrap_or(self.machine.registers()))
    }

    fn with_arguments(&self, mut registers: Registers) -> Registers {
        for argument in &self.calls.arguments {
            if let Argument::Register(set, value) = argument {
                set(&mut registers, *value);
            }
        }
        registers
    }

    /// Takes what has been `set`: these registers with its changes, and whether to allow interrupts.
    fn take_arguments(&mut self, registers: Registers) -> (Registers, Option<bool>) {
        let registers = self.with_arguments(registers);
        let interrupts = self
            .calls
            .arguments
            .drain(..)
            .rev()
            .find_map(|it| match it {
                Argument::Interrupts(on) => Some(on),
                Argument::Register(..) => None,
            });
        (registers, interrupts)
    }

    /// The game is about to run. What has been `set` and has gone to no routine goes to the game.
    pub(super) fn resume_game(&mut self) {
        self.calls.is_fresh = false;
        if !self.calls.arguments.is_empty() {
            let (registers, interrupts) = self.take_arguments(self.machine.registers());
            self.machine.set_registers(registers, interrupts);
        }
    }

    pub(super) fn call(&mut self, routine: Address, within: u64) -> Result<(), Stop> {
        // The instruction that `run to` stopped at has run, and may have used the stack.
        let sp = self.machine.registers().sp;
        let (registers, interrupts) = self.take_arguments(Registers {
            sp,
            ..self.registers()
        });
        let call = Call {
            routine,
            registers: Some(registers),
            interrupts: interrupts.unwrap_or(false),
            max_frames: within,
        };
        let calling = Calling::new(&mut self.machine, call);
        let mut calling = self.or_fail(calling)?;
        loop {
            let frame = self.machine.frames();
            let progress = calling.run(&mut self.machine);
            let Progress { hit, result } =
                progress.map_err(|error| self.no_return(&error, call))?;
            if let Some(hit) = hit {
                self.note_hit(&hit);
            }
            self.observe(frame)?;
            if let Some(result) = result {
                self.stopped_at = Some(result.registers);
                (self.calls.m_cycles, self.calls.is_fresh) = (Some(result.m_cycles), true);
                return Ok(());
            }
        }
    }

    fn no_return(&self, error: &Error, call: Call) -> Stop {
        self.fail(match call.interrupts {
            true => error.to_string(),
            false => format!("{error}; if it waits for an interrupt, `set ime 1` first"),
        })
    }
}
