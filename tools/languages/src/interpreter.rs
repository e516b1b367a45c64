//! One front for the interpreters of all the dialects.

use std::fmt;
use std::io::{Read, Write};

use crate::dialect::Code;
use crate::session::{Halt, Session};
use crate::{BigInt, Dialect, Error, Options, Program, RunError, RunErrorKind};

/// Where a cell is. Coordinates that a dialect lacks are 0, so on a tape only `x` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address {
    /// Grows to the right.
    pub x: i64,
    /// Grows downwards, but upwards in BrainCube.
    pub y: i64,
    /// BrainCube's layer.
    pub z: i64,
}

/// How a run ended when nothing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program ended its last pass.
    Finished,
    /// It was stopped at [`Options::max_output`].
    OutputLimit,
}

/// The state of one language's machine, and how it runs a program.
pub(crate) trait Machine: Send + Sync {
    /// Makes the session's passes over `code`, which this machine's dialect has parsed.
    fn run(&mut self, code: &Code, session: &mut Session) -> Result<(), Halt>;

    fn pointer(&self) -> Address;

    fn cell(&self, address: Address) -> BigInt;

    fn tape(&self) -> &[u8] {
        &[]
    }

    fn pointer_wrapped(&self) -> bool {
        false
    }
}

/// Calls `pass` as often as the options ask.
pub(crate) fn each_pass(
    session: &mut Session,
    mut pass: impl FnMut(&mut Session) -> Result<(), Halt>,
) -> Result<(), Halt> {
    for _ in 0..session.options.passes {
        pass(session)?;
        // An empty program takes no steps, and must still time out.
        session.work(16)?;
    }
    Ok(())
}

/// Runs programs of one dialect. Memory carries over from call to call until [`reset`].
///
/// [`reset`]: Self::reset
pub struct Interpreter {
    dialect: Dialect,
    options: Options,
    machine: Box<dyn Machine>,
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
            options,
            machine: dialect.new_machine(),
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
            may_print.and_then(|()| self.machine.run(&program.code, &mut session))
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
    /// dialects have none and give an empty slice: read them with [`cell`](Self::cell).
    pub fn tape(&self) -> &[u8] {
        self.machine.tape()
    }

    /// Where the pointer is; in BrainCube, the one that last ran a command.
    pub fn pointer(&self) -> Address {
        self.machine.pointer()
    }

    /// The value of a cell in any dialect; 0 where there is none.
    pub fn cell(&self, address: Address) -> BigInt {
        self.machine.cell(address)
    }

    /// Whether the pointer has gone off one end of the tape and come back at the other.
    pub fn pointer_wrapped(&self) -> bool {
        self.machine.pointer_wrapped()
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
