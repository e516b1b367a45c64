//! Runs steps on a machine.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::call::Calls;
use super::failure::{Failure, Stop};
use super::gif::Gif;
use super::messages::MessageLog;
use super::print::Output;
use super::serial::SerialLog;
use super::stillness::Stillness;
use super::story::Story;
use super::visible::Legibility;
use super::wav::Wav;
use crate::hardware::Rtc;
use crate::machine::{Chord, Press};
use crate::script::line::Line;
use crate::script::syntax::{Action, Script, Step};
use crate::script::visible::Fonts;
use crate::{
    Address, Charmap, Config, Error, Finding, Hit, Machine, Registers, Text, Trace, files,
};

/// Sees each frame and the step that it belongs to, and returns whether to go on.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(&Machine, &str) -> bool;

/// One run of one script.
pub(crate) struct Run<'a> {
    pub(crate) script: &'a Script,
    pub(crate) config: Config,
    /// Whether to write reference screens that are missing or do not match.
    pub(crate) update: bool,
    /// Whether to write screenshots, recordings and dumps.
    pub(crate) writes_files: bool,
    /// Whether to fill [`Record::story`].
    pub(crate) tells_story: bool,
    /// Whether to make sound for the watcher.
    pub(crate) is_heard: bool,
    /// Overrides the size of each sweep's sample.
    pub(crate) sample: Option<usize>,
    /// Is told how many of a sweep's images have been tried, and how many will be.
    pub(crate) progress: &'a (dyn Fn(usize, usize) + Sync),
}

/// What a run leaves behind, whether it passed or not.
#[derive(Debug, Default)]
pub(crate) struct Record {
    pub(crate) findings: Vec<Finding>,
    pub(crate) trace: Option<Trace>,
    pub(crate) updated: Vec<PathBuf>,
    pub(crate) power_cuts: usize,
    pub(crate) emulated: Duration,
    pub(crate) text: Option<Text>,
    pub(crate) story: Story,
    pub(crate) output: Output,
    pub(crate) legibility: Legibility,
}

impl Record {
    pub(super) fn add(&mut self, other: Self) {
        for finding in other.findings {
            finding.add_to(&mut self.findings);
        }
        match (&mut self.trace, other.trace) {
            (Some(ours), Some(theirs)) => ours.merge(&theirs),
            (ours @ None, theirs) => *ours = theirs,
            (Some(_), None) => {}
        }
        self.story.append(other.story);
        self.output.append(other.output);
        self.legibility.add(other.legibility);
        self.power_cuts += other.power_cuts;
        self.emulated += other.emulated;
    }
}

impl Run<'_> {
    pub(crate) fn play(&self, mut watcher: Option<Watcher>) -> (Result<(), Stop>, Record) {
        let sram = self.script.setup.save.as_deref();
        let mut updated = Vec::new();
        loop {
            let mut player = Player::new(self, self.config.seed, sram, Knowledge::default());
            player.watcher = watcher.as_mut().map(|watcher| &mut **watcher as Watcher);
            if self.is_heard {
                player.machine.start_sound();
            }
            player.settled_references.clone_from(&updated);
            match player.play(&self.script.steps) {
                // Starting again gives the later steps the timing that they will have in a test.
                (Err(Stop::Updated(path)), _) => updated.push(path),
                (result, record) => return (result, Record { updated, ..record }),
            }
        }
    }

    /// Runs the steps, and leaves the machine switched on.
    pub(crate) fn into_machine(self) -> Result<Machine, Stop> {
        let sram = self.script.setup.save.as_deref();
        let mut player = Player::new(&self, self.config.seed, sram, Knowledge::default());
        player.steps(&self.script.steps)?;
        Ok(player.machine)
    }
}

/// What a script has declared or remembered. The machines of a sweep inherit it.
#[derive(Debug, Clone, Default)]
pub(super) struct Knowledge {
    pub(super) charmap: Charmap,
    pub(super) fonts: Fonts,
    /// For each name, the contents of each of its watched spans.
    pub(super) snapshots: HashMap<String, Arc<[Vec<u8>]>>,
    /// The cartridge's clock when a sweep began.
    pub(super) rtc: Option<Rtc>,
    /// Whether this machine booted from one of a sweep's images.
    pub(super) is_copy: bool,
}

pub(super) struct Player<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) machine: Machine,
    pub(super) seed: u64,
    pub(super) knowledge: Knowledge,
    /// The reference screens that this run has written already.
    pub(super) settled_references: Vec<PathBuf>,
    pub(super) record: Record,
    pub(super) serial: SerialLog,
    /// The watched instructions that have run since the last input.
    pub(super) reached: HashSet<Address>,
    /// The registers from just before the instruction that `run to` stopped at, or those that a
    /// `call` returned.
    pub(super) stopped_at: Option<Registers>,
    pub(super) calls: Calls,
    pub(super) messages: MessageLog,
    /// How many frames had ended when this step began.
    pub(super) step_frame: u64,
    pub(super) line: Option<&'a Line>,
    gif: Option<Gif>,
    wav: Option<Wav>,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Player<'a> {
    pub(super) fn new(run: &'a Run, seed: u64, sram: Option<&[u8]>, knowledge: Knowledge) -> Self {
        let Script { setup, watched, .. } = run.script;
        let config = Config {
            seed,
            ram: setup.ram,
            sram: setup.sram,
            ..run.config
        };
        let mut machine = Machine::new(&setup.rom, &config);
        if watched.sound {
            machine.start_sound();
        }
        machine.set_sram(sram.unwrap_or_default());
        // A `mapper` line may have taken the clock away.
        if let Some(rtc) = knowledge
            .rtc
            .or(setup.rtc)
            .filter(|_| setup.rom.board().clock)
        {
            machine.set_rtc(rtc);
        }
        machine.set_breakpoints(watched.instructions.iter().copied());
        if let Some(stack) = &setup.stack {
            machine.set_stack(stack.clone());
        }
        Self {
            run,
            machine,
            seed,
            knowledge,
            settled_references: Vec::new(),
            record: Record::default(),
            serial: SerialLog::default(),
            reached: HashSet::new(),
            stopped_at: None,
            calls: Calls::default(),
            messages: MessageLog::default(),
            step_frame: 0,
            line: None,
            gif: None,
            wav: None,
            watcher: None,
        }
    }

    /// Runs the steps, and switches off.
    pub(super) fn play(mut self, steps: &'a [Step]) -> (Result<(), Stop>, Record) {
        let result = self.steps(steps);
        // A recording that ends in the failure is worth having.
        let result = result.and(self.end_gif()).and(self.end_wav());
        self.machine.check_power_off();
        let (found, mut findings) = (self.machine.findings().into_iter(), Vec::new());
        let found = found.filter(|finding| !self.run.script.setup.allows(finding));
        found.for_each(|finding| finding.add_to(&mut findings));
        let mut record = Record {
            findings,
            trace: self.machine.trace(),
            emulated: self.machine.elapsed(),
            text: Some(self.machine.text_with(&self.knowledge.charmap)),
            ..Record::default()
        };
        record.add(self.record);
        (result, record)
    }

    pub(super) fn steps(&mut self, steps: &'a [Step]) -> Result<(), Stop> {
        let outer = self.line;
        for step in steps {
            self.line = Some(&step.line);
            let result = self.act(&step.action);
            self.check_core().and(result)?;
            if self.run.tells_story {
                self.tell(step);
            }
        }
        self.line = outer.or(self.line);
        Ok(())
    }

    fn act(&mut self, action: &'a Action) -> Result<(), Stop> {
        use Action::{Hold, Poke, PowerCycle, Release, Send};
        if let Action::Press(_)
        | Hold(..)
        | Release(_)
        | Send(_)
        | Poke(..)
        | PowerCycle
        | Action::Call { .. } = action
        {
            self.reached.clear();
            self.messages.forget_used();
        }
        self.step_frame = self.machine.frames();
        match action {
            Action::Press(keys) => {
                for (chords, times) in keys {
                    let mut presses = (0..*times).flat_map(|_| chords.iter());
                    presses.try_for_each(|chord| self.press(*chord))?;
                }
            }
            Hold(buttons, frames) => {
                let held = self.machine.buttons();
                self.machine.set_buttons(held | *buttons);
                if let Some(frames) = frames {
                    self.wait(*frames)?;
                    self.machine.set_buttons(held - *buttons);
                }
            }
            Release(buttons) => self.machine.set_buttons(self.machine.buttons() - *buttons),
            Send(bytes) => self.machine.send_serial(bytes),
            Poke(start, bytes) => {
                for (distance, byte) in (0..=u16::MAX).zip(bytes) {
                    self.machine.poke(start.wrapping_add(distance), *byte);
                }
            }
            PowerCycle => {
                self.machine.power_cycle();
                self.serial = SerialLog::default();
                self.stopped_at = None;
                (self.calls, self.messages) = Default::default();
            }
            Action::Clock(_) if self.machine.rtc().is_none() => {
                return self.or_fail(Err(Error::NoClock));
            }
            Action::Clock(rtc) => self.machine.set_rtc(*rtc),
            Action::Set(argument) => self.calls.arguments.push(*argument),
            Action::Call { routine, within } => self.call(*routine, *within)?,
            Action::Wait(frames) => self.wait(*frames)?,
            Action::Settle { still, within } => self.settle(*still, *within)?,
            Action::RunTo { address, within } => self.run_to(*address, *within)?,
            Action::Expect { condition, within } => self.expect(condition, *within)?,
            Action::ExpectFor { condition, frames } => self.expect_for(condition, *frames)?,
            Action::Charmap(first, characters) => self.knowledge.charmap.set(*first, characters),
            Action::Fonts(fonts) => self.knowledge.fonts = Arc::clone(fonts),
            Action::Print(values) => self.print(values),
            Action::Snapshot(name) => {
                let snapshot = self.snapshot(name);
                self.knowledge.snapshots.insert(name.clone(), snapshot);
            }
            Action::Screenshot(_) | Action::StartGif(_) | Action::StartWav(_) | Action::Dump(_)
                if !self.run.writes_files => {}
            Action::Screenshot(picture) => {
                let png = self.machine.screen().png(picture.scale);
                self.or_fail(files::write(&picture.path, &png).map_err(Error::from))?;
            }
            Action::StartGif(picture) => {
                self.end_gif()?;
                self.gif = Some(self.or_fail(Gif::new(picture.clone(), &self.machine))?);
            }
            Action::Dump(path) => {
                self.or_fail(files::write(path, &self.machine.save()).map_err(Error::from))?;
            }
            Action::EndGif => self.end_gif()?,
            Action::StartWav(path) => {
                self.end_wav()?;
                self.wav = Some(Wav::new(path.clone()));
            }
            Action::EndWav => self.end_wav()?,
            Action::Repeat(times, steps) => {
                for time in 1..=*times {
                    let note = |stop: Stop| stop.noting(format!("in repeat {time} of {times}"));
                    self.steps(steps).map_err(note)?;
                }
            }
            Action::On(model, steps) if *model == self.machine.model() => self.steps(steps)?,
            Action::On(..) => {}
            Action::Sweep(sweep) => self.sweep(sweep)?,
        }
        Ok(())
    }

    fn press(&mut self, chord: Chord) -> Result<(), Stop> {
        let mut press = Press::new(&mut self.machine, chord);
        while press.wants_frame(&mut self.machine) {
            self.wait(1)?;
        }
        Ok(())
    }

    pub(super) fn wait(&mut self, frames: u64) -> Result<(), Stop> {
        (0..frames).try_for_each(|_| self.advance(None))
    }

    /// Runs to the end of the frame, or until the instruction at `target` has run.
    fn advance(&mut self, target: Option<Address>) -> Result<(), Stop> {
        let frame = self.machine.frames();
        self.stopped_at = None;
        self.resume_game();
        while self.machine.frames() == frame && self.stopped_at.is_none() {
            if let Some(hit) = self.machine.run_to_breakpoint(1) {
                let names = self.note_hit(&hit);
                let is_target = target.is_some_and(|target| names.contains(&target));
                self.stopped_at = is_target.then_some(hit.registers);
            }
        }
        self.observe(frame)
    }

    /// A script may name one instruction both with its bank and without. Returns both names.
    pub(super) fn note_hit(&mut self, hit: &Hit) -> [Address; 2] {
        let names = [hit.address, hit.address.offset().into()];
        self.reached.extend(names);
        names
    }

    /// Takes what the machine has put out in a run that began in `frame`, and went no further than its end.
    pub(super) fn observe(&mut self, frame: u64) -> Result<(), Stop> {
        self.check_core()?;
        self.log_messages();
        let sent = self.machine.take_serial();
        self.serial.add(&sent, &self.run.script.watched.serial);
        if self.machine.frames() == frame {
            return Ok(());
        }
        if let Some(gif) = &mut self.gif {
            let result = gif.frame(&self.machine);
            self.or_fail(result)?;
        }
        if let Some(watcher) = &mut self.watcher
            && !watcher(&self.machine, self.line.map_or("", Line::step))
        {
            return Err(Stop::Cancelled);
        }
        let sound = self.machine.take_sound();
        let result = self.wav.as_mut().map_or(Ok(()), |wav| wav.add(&sound));
        self.or_fail(result)
    }

    /// Nothing that a machine shows after it has stopped is true, so that comes before any other failure.
    fn check_core(&self) -> Result<(), Stop> {
        let error = self.machine.core_error();
        error.map_or(Ok(()), |error| Err(self.fail(error.to_string())))
    }

    fn run_to(&mut self, address: Address, within: u64) -> Result<(), Stop> {
        for _ in 0..within.max(1) {
            self.advance(Some(address))?;
            if self.stopped_at.is_some() {
                return Ok(());
            }
        }
        let place = self.place(address);
        Err(self.fail(format!("{place} did not run in {within} frames")))
    }

    fn settle(&mut self, still: u64, within: u64) -> Result<(), Stop> {
        let mut stillness = Stillness::new(&self.machine);
        for _ in 0..within {
            self.wait(1)?;
            stillness.see(&self.machine);
            if stillness.frames >= still {
                return Ok(());
            }
        }
        Err(self.fail(format!("the screen did not settle in {within} frames")))
    }

    pub(super) fn snapshot(&self, name: &str) -> Arc<[Vec<u8>]> {
        let spans = self
            .run
            .script
            .watched
            .spans
            .get(name)
            .into_iter()
            .flatten();
        (spans.map(|span| self.machine.peek_bytes(span.start, span.length))).collect()
    }

    fn end_gif(&mut self) -> Result<(), Stop> {
        let gif = self.gif.take();
        self.or_fail(gif.map_or(Ok(()), |gif| gif.finish(&self.machine)))
    }

    fn end_wav(&mut self) -> Result<(), Stop> {
        let wav = self.wav.take();
        self.or_fail(wav.map_or(Ok(()), Wav::finish))
    }

    /// An address with its label: `$C010 (wTape+16)`.
    pub(super) fn place(&self, address: Address) -> String {
        match self
            .machine
            .symbols()
            .describe(self.machine.in_bank(address))
        {
            Some(symbol) => format!("{address} ({symbol})"),
            None => address.to_string(),
        }
    }

    pub(super) fn or_fail<T>(&self, result: Result<T, Error>) -> Result<T, Stop> {
        result.map_err(|error| self.fail(error.to_string()))
    }

    pub(super) fn fail(&self, reason: String) -> Stop {
        Stop::Failed(Box::new(self.failure(reason)))
    }

    pub(super) fn failure(&self, reason: String) -> Failure {
        let pc = self.place(self.machine.last_pc().into());
        let state = if self.machine.is_hung() && self.machine.core_error().is_none() {
            "hung at"
        } else {
            "at"
        };
        let frame = self.machine.frames();
        let readings = self.list_readings().map(|list| format!("\n{list}"));
        let reason = reason + &readings.unwrap_or_default();
        Failure {
            path: (self.line).map_or(self.run.script.path.clone(), |line| line.path.to_path_buf()),
            line: self.line.map_or(1, |line| line.number),
            step: self.line.map_or("", Line::step).to_owned(),
            reason: format!("{reason}\nframe {frame}, CPU {state} {pc}"),
            screen: self.machine.screen(),
            text: self.machine.text_with(&self.knowledge.charmap),
            reference: None,
            sram: None,
        }
    }
}
