//! One front for the interpreters of all the dialects.

use std::fmt;
use std::io::{Read, Write};

use crate::program::Machine;
use crate::session::{Halt, Session};
use crate::{Address, BigInt, Dialect, Error, Options, Program, RunError, RunErrorKind};

/// How a run ended when nothing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program ended its last pass.
    Finished,
    /// It was stopped at [`Options::max_output`].
    OutputLimit,
}

/// Runs programs of one dialect. Memory carries over from call to call until [`reset`].
///
/// [`reset`]: Self::reset
pub struct Interpreter {
    dialect: Dialect,
    options: Options,
    machine: Machine,
    steps: u64,
    output_bytes: u64,
}

impl Interpreter {
    /// A fresh machine with the default [`Options`].
    pub fn new(dialect: Dialect) -> Self {
        Self::with_options(dialect, Options::default())
    }

    /// A fresh machine.
    pub fn with_options(dialect: Dialect, options: Options) -> Self {
        Self {
            dialect,
            machine: Machine::new(dialect, options.cell_bits),
            options,
            steps: 0,
            output_bytes: 0,
        }
    }

    /// Parses `text` and [runs](Self::run) it. A program that is refused changes nothing.
    pub fn execute(
        &mut self,
        text: &str,
        input: impl Read,
        output: impl Write,
    ) -> Result<Ending, Error> {
        Ok(self.run(&self.dialect.parse(text)?, input, output)?)
    }

    /// Runs a program of this interpreter's dialect.
    ///
    /// Output is flushed before each read from `input`, every few milliseconds of computing, and
    /// at the end, after an error too.
    pub fn run(
        &mut self,
        program: &Program,
        mut input: impl Read,
        mut output: impl Write,
    ) -> Result<Ending, RunError> {
        let mut session = Session::new(&self.options, &mut input, &mut output);
        let ran = if program.dialect() == self.dialect {
            let may_print = session.check_output_limit();
            may_print.and_then(|()| self.machine.run(program, &mut session))
        } else {
            Err(RunErrorKind::WrongDialect(program.dialect()).into())
        };
        let flushed = session.flush();
        self.steps = session.steps();
        self.output_bytes = session.output_bytes();
        let ending = match ran {
            Ok(()) => Ending::Finished,
            Err(Halt::OutputLimit) => Ending::OutputLimit,
            Err(Halt::Failed(error)) => return Err(*error),
        };
        let position = None;
        flushed.map_err(|kind| RunError { position, kind })?;
        Ok(ending)
    }

    /// Returns to the state of a fresh machine, keeping the options.
    pub fn reset(&mut self) {
        *self = Self::with_options(self.dialect, self.options.clone());
    }

    /// The tape of `brainfuck`, `brainfox` (from the first run on) or `growing`. The other
    /// dialects, and cells wider than a byte, give an empty slice: use [`cell`](Self::cell).
    pub fn tape(&self) -> &[u8] {
        self.machine.memory().tape()
    }

    /// Where the pointer is; in BrainCube, the one that last ran a command.
    pub fn pointer(&self) -> Address {
        self.machine.memory().pointer()
    }

    /// The value of a cell in any dialect; 0 where there is none.
    pub fn cell(&self, address: Address) -> BigInt {
        self.machine.memory().cell(address)
    }

    /// Whether the pointer has gone off one end of the tape and come back at the other.
    pub fn pointer_wrapped(&self) -> bool {
        self.machine.memory().pointer_wrapped()
    }

    /// The steps of the last run, however it ended. A step is one executed operator, counted as
    /// if nothing were optimised.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The bytes that the last run wrote.
    pub fn output_bytes(&self) -> u64 {
        self.output_bytes
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter")
            .field("dialect", &self.dialect)
            .field("options", &self.options)
            .field("pointer", &self.pointer())
            .finish_non_exhaustive()
    }
}
