//! What every interpreter needs during one run: input, output and the limits.

use std::io::{ErrorKind, Read, Write};
use std::time::Instant;

use crate::{Options, Position, RunError, RunErrorKind};

/// Steps, or units of other work, between two looks at the clock. Output is flushed as often,
/// so that a program that prints and then thinks is seen to.
const SLICE: u64 = 1 << 20;
const BUFFER_BYTES: usize = 8192;
/// What moving one byte in or out counts for, in the units of [`SLICE`].
const BYTE_WORK: u64 = 64;

/// Why an interpreter leaves a program early.
#[derive(Debug)]
pub(crate) enum Halt {
    OutputLimit,
    Failed(Box<RunError>),
}

impl From<RunErrorKind> for Halt {
    #[cold]
    fn from(kind: RunErrorKind) -> Self {
        let position = None;
        Self::Failed(Box::new(RunError { position, kind }))
    }
}

impl RunErrorKind {
    #[cold]
    pub(crate) fn at(self, position: Position) -> Halt {
        Halt::Failed(Box::new(RunError {
            position: Some(position),
            kind: self,
        }))
    }
}

pub(crate) struct Session<'a> {
    pub(crate) options: &'a Options,
    input: &'a mut dyn Read,
    /// Bytes taken from `input` and not yet used, last first.
    unread: Vec<u8>,
    output: &'a mut dyn Write,
    unwritten: Vec<u8>,
    output_bytes: u64,
    started: Instant,
    /// Steps allowed so far, of which `fuel` are not yet taken.
    granted: u64,
    fuel: u64,
    /// Steps taken beside those, by [`take_at_once`](Self::take_at_once).
    taken_at_once: u64,
    work: u64,
}

impl<'a> Session<'a> {
    pub(crate) fn new(
        options: &'a Options,
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
    ) -> Self {
        Self {
            options,
            input,
            unread: Vec::new(),
            output,
            unwritten: Vec::new(),
            output_bytes: 0,
            started: Instant::now(),
            granted: 0,
            fuel: 0,
            taken_at_once: 0,
            work: 0,
        }
    }

    /// Calls `pass` as often as the options ask.
    pub(crate) fn each_pass(
        &mut self,
        mut pass: impl FnMut(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        for _ in 0..self.options.passes {
            pass(self)?;
            // An empty program takes no steps, and must still time out.
            self.work(16)?;
        }
        Ok(())
    }

    pub(crate) fn steps(&self) -> u64 {
        (self.granted - self.fuel).saturating_add(self.taken_at_once)
    }

    pub(crate) fn output_bytes(&self) -> u64 {
        self.output_bytes
    }

    /// Counts the step that is about to be executed.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<(), Halt> {
        if self.fuel == 0 {
            self.refuel()?;
        }
        self.fuel -= 1;
        Ok(())
    }

    /// How many steps may be taken before a limit has to be checked. A fast path spends these
    /// in bulk and hands back the rest; [`step`](Self::step) is the only way to get more, which
    /// is how an optimised run stops exactly where a plain one would.
    pub(crate) fn fuel(&self) -> u64 {
        self.fuel
    }

    pub(crate) fn set_fuel(&mut self, left: u64) {
        debug_assert!(left <= self.fuel);
        self.fuel = left;
    }

    /// Counts more steps than there is fuel for, unless the limit on steps is near. They must take
    /// no time to speak of, as when a loop on a wide cell is done as one multiplication.
    #[cold]
    pub(crate) fn take_at_once(&mut self, steps: u64) -> bool {
        let is_allowed = steps <= self.steps_to_grant();
        if is_allowed {
            self.taken_at_once = self.taken_at_once.saturating_add(steps);
        }
        is_allowed
    }

    fn steps_to_grant(&self) -> u64 {
        let left = |limit| limit - self.granted - self.taken_at_once;
        self.options.max_steps.map_or(u64::MAX, left)
    }

    #[cold]
    fn refuel(&mut self) -> Result<(), Halt> {
        self.check_in()?;
        self.fuel = SLICE.min(self.steps_to_grant());
        self.granted += self.fuel;
        if self.fuel == 0 {
            return Err(RunErrorKind::StepLimit(self.steps()).into());
        }
        Ok(())
    }

    /// Accounts for time that passes without steps; a unit is about one step's worth.
    pub(crate) fn work(&mut self, units: u64) -> Result<(), Halt> {
        self.work += units;
        if self.work >= SLICE {
            self.check_in()?;
        }
        Ok(())
    }

    fn check_in(&mut self) -> Result<(), Halt> {
        self.work = 0;
        self.flush()?;
        match self.options.timeout {
            Some(limit) if self.started.elapsed() > limit => {
                Err(RunErrorKind::Timeout(limit).into())
            }
            _ => Ok(()),
        }
    }

    /// The next byte, or `None` at the end of input.
    pub(crate) fn read(&mut self) -> Result<Option<u8>, Halt> {
        if self.unread.is_empty() {
            // The prompt has to be out before the wait for its answer.
            self.flush()?;
            self.fill()?;
            self.check_in()?;
        }
        Ok(self.unread.pop())
    }

    fn fill(&mut self) -> Result<(), RunErrorKind> {
        let read_ahead = self.options.read_ahead;
        let wanted = if read_ahead { BUFFER_BYTES } else { 1 };
        self.unread.resize(wanted, 0);
        let length = loop {
            match self.input.read(&mut self.unread) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(RunErrorKind::Input)?,
            }
        };
        self.unread.truncate(length);
        self.unread.reverse();
        Ok(())
    }

    pub(crate) fn write(&mut self, byte: u8) -> Result<(), Halt> {
        self.unwritten.push(byte);
        self.output_bytes += 1;
        self.check_output_limit()?;
        if self.unwritten.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        self.work(BYTE_WORK)
    }

    pub(crate) fn check_output_limit(&self) -> Result<(), Halt> {
        if Some(self.output_bytes) == self.options.max_output {
            return Err(Halt::OutputLimit);
        }
        Ok(())
    }

    pub(crate) fn flush(&mut self) -> Result<(), RunErrorKind> {
        if self.unwritten.is_empty() {
            return Ok(());
        }
        let written = self.output.write_all(&self.unwritten);
        self.unwritten.clear();
        written
            .and_then(|()| self.output.flush())
            .map_err(RunErrorKind::Output)
    }

    /// Fails unless the program may hold `bytes` in all.
    pub(crate) fn allow_memory(&self, bytes: usize) -> Result<(), RunErrorKind> {
        if bytes > self.options.max_memory {
            return Err(RunErrorKind::MemoryLimit(self.options.max_memory));
        }
        Ok(())
    }

    /// Pushes within the memory limit, of which `elsewhere` bytes are held outside `items`.
    pub(crate) fn push<T>(
        &self,
        items: &mut Vec<T>,
        item: T,
        elsewhere: usize,
    ) -> Result<(), RunErrorKind> {
        self.allow_memory(elsewhere + size_of_val(items.as_slice()) + size_of::<T>())?;
        items
            .try_reserve(1)
            .map_err(|_| RunErrorKind::OutOfMemory)?;
        items.push(item);
        Ok(())
    }
}
