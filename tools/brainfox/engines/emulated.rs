//! The `cartridge` and `compiled` engines: a ROM in the emulator, with bytes passed at its hooks.

use std::io::{BufRead, BufReader, Read, Write};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use brainfox_emulator::{Buttons, Hit, Machine, Profile};
use brainfox_languages::{CompileOptions, Eof, RunErrorKind};

use super::{Engine, Job, Report};
use crate::cartridge;
use crate::cartridge::assemble::standalone;
use crate::cartridge::hooks::{Event, Hooks};
use crate::cartridge::save::{self, InputMode, RunMode, Settings};

/// How long a cartridge may take to boot and act on Start.
const START_FRAMES: u64 = 600;
/// How long Start is down, and then up.
const PRESS_FRAMES: u64 = 4;
/// More than any byte takes to draw.
const DRAWING_FRAMES: u64 = 10;

pub(super) fn run_on_cartridge(job: &Job, input: impl Read, output: impl Write) -> Result<Report> {
    let settings = Settings {
        run: Some(RunMode::Repeat),
        input: Some(InputMode::Text),
        ..Settings::default()
    };
    let image = save::new_image(job.program, settings)?;
    job.program.parse()?;
    let rom = job.cartridge.as_ref().unwrap_or_else(|| cartridge::rom());
    let mut machine = Machine::new(rom, &job.machine);
    machine.load_save(&image)?;
    Driver::new(job, machine, input, output)?.run()
}

pub(super) fn run_compiled(job: &Job, input: impl Read, output: impl Write) -> Result<Report> {
    let mut options = CompileOptions::default();
    options.cells = job.options.cells;
    let rom = standalone::rom(job.program, &options)?;
    let machine = Machine::new(&rom, &job.machine);
    Driver::new(job, machine, input, output)?.run()
}

struct Driver<'a, R, W> {
    job: &'a Job<'a>,
    machine: Machine,
    hooks: Hooks,
    input: BufReader<R>,
    input_has_ended: bool,
    output: W,
    output_bytes: u64,
}

/// The M-cycle at which a run ended, and the failure that ended it.
type Ending = (u64, Option<String>);

impl<'a, R: Read, W: Write> Driver<'a, R, W> {
    fn new(job: &'a Job, mut machine: Machine, input: R, output: W) -> Result<Self> {
        let hooks = Hooks::find(machine.symbols())?;
        hooks.arm(&mut machine);
        Ok(Self {
            job,
            machine,
            hooks,
            input: BufReader::new(input),
            input_has_ended: false,
            output,
            output_bytes: 0,
        })
    }

    fn run(mut self) -> Result<Report> {
        let start = self.start()?;
        let before = self.machine.trace().map(|trace| trace.profile());
        let (end, failure) = self.serve()?;
        let failure = (self.machine.core_error().map(|error| error.to_string())).or(failure);
        self.flush()?;
        let trace = self.machine.trace().zip(before);
        Ok(Report {
            failure,
            output_bytes: self.output_bytes,
            m_cycles: Some(end.saturating_sub(start)),
            findings: self.machine.findings(),
            trace: trace.map(|(trace, before)| (since(&before, trace.profile()), trace.coverage())),
            ..Report::default()
        })
    }

    /// Taps Start until the run begins, as a user would, and returns the M-cycle of that.
    fn start(&mut self) -> Result<u64> {
        while self.machine.frames() < START_FRAMES {
            let is_down = self.machine.frames() / PRESS_FRAMES % 2 == 1;
            let buttons = if is_down {
                Buttons::START
            } else {
                Buttons::NONE
            };
            self.machine.set_buttons(buttons);
            if let Some(hit) = self.machine.run_to_breakpoint(1)
                && let Event::RunStart = self.hooks.event(&self.machine, &hit)
            {
                self.machine.set_buttons(Buttons::NONE);
                return Ok(hit.m_cycles);
            }
        }
        if let Some(error) = self.machine.core_error() {
            bail!(error);
        }
        bail!(
            "the cartridge did not start the program:\n{}",
            self.machine.text()
        )
    }

    /// Passes bytes in and out until the job is over.
    fn serve(&mut self) -> Result<Ending> {
        let options = &self.job.options;
        let limit = options.timeout.unwrap_or(Duration::MAX);
        let deadline = self.machine.elapsed().saturating_add(limit);
        let mut passes = 0;
        let mut flushed_in = self.machine.frames();
        if options.max_output == Some(0) {
            return Ok(self.end_now(None));
        }
        while self.machine.elapsed() < deadline && self.machine.core_error().is_none() {
            if flushed_in != self.machine.frames() {
                flushed_in = self.machine.frames();
                self.flush()?;
            }
            let Some(hit) = self.machine.run_to_breakpoint(1) else {
                continue;
            };
            match self.hooks.event(&self.machine, &hit) {
                Event::Output(byte) => {
                    self.write(byte)?;
                    if options.max_output == Some(self.output_bytes) {
                        self.finish_drawing(&hit);
                        return Ok(self.end_now(None));
                    }
                }
                Event::Input => {
                    let byte = self.read()?;
                    for (address, value) in self.hooks.answer(byte) {
                        self.machine.poke(address, value);
                    }
                }
                Event::PassEnd => {
                    passes += 1;
                    if passes == options.passes {
                        return Ok((hit.m_cycles, None));
                    }
                    self.hooks.repeat(&mut self.machine);
                }
                // Brainfuck has no run errors, so this cartridge can only have refused to start.
                Event::RunError(message) if self.job.engine == Engine::Cartridge => bail!(
                    "{}: the cartridge refuses the program: {message}\n\
                     help: use --engine host or compiled",
                    self.job
                        .program
                        .place_of(cartridge::slot_at(hit.registers.de))
                ),
                Event::RunError(message) => return Ok((hit.m_cycles, Some(message))),
                Event::Crash | Event::RunStart => {
                    return Ok(self.end_now(Some("the cartridge crashed".into())));
                }
            }
        }
        Ok(self.end_now(Some(RunErrorKind::Timeout(limit).to_string())))
    }

    fn end_now(&self, failure: Option<String>) -> Ending {
        (self.machine.m_cycles(), failure)
    }

    /// Runs until the console's routine has returned, so that the last byte costs what others do.
    fn finish_drawing(&mut self, call: &Hit) {
        let last_frame = self.machine.frames() + DRAWING_FRAMES;
        while self.machine.registers().sp <= call.registers.sp && self.machine.frames() < last_frame
        {
            self.machine.run_cycles(1);
        }
    }

    /// The next byte for `,`, or `None` if it is to leave its cell alone.
    fn read(&mut self) -> Result<Option<u8>> {
        if self.input.buffer().is_empty() && !self.input_has_ended {
            // The read may block, and whoever types must see the prompt first.
            self.flush()?;
            let bytes = self.input.fill_buf().context("cannot read the input")?;
            self.input_has_ended = bytes.is_empty();
        }
        if let Some(&byte) = self.input.buffer().first() {
            self.input.consume(1);
            return Ok(Some(byte));
        }
        Ok(match self.job.options.eof {
            Eof::Store(byte) if self.job.program.has_slots() => Some(byte),
            _ => None,
        })
    }

    fn write(&mut self, byte: u8) -> Result<()> {
        self.output_bytes += 1;
        self.output
            .write_all(&[byte])
            .context("cannot write the output")
    }

    fn flush(&mut self) -> Result<()> {
        self.output.flush().context("cannot write the output")
    }
}

/// Takes the boot and the editor out of a profile, so that it adds up to `m_cycles`.
fn since(before: &Profile, mut profile: Profile) -> Profile {
    for (name, m_cycles) in &mut profile.routines {
        let earlier = before.routines.iter().find(|(other, _)| other == name);
        *m_cycles -= earlier.map_or(0, |(_, m_cycles)| *m_cycles);
    }
    profile.routines.retain(|(_, m_cycles)| *m_cycles > 0);
    profile
        .routines
        .sort_by_key(|(_, m_cycles)| std::cmp::Reverse(*m_cycles));
    profile
}
