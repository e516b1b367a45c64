//! The note that a `.b` program's pointer has wrapped, so that it may expect a longer tape.
//!
//! The Game Boy's code is too fast to notice the seam, so the host replays the input to find out.
//! It also does so while a long run goes on, since a tape that is too short often means no end.

use std::io::{self, Read, Write};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use brainfox_languages::Dialect;

use super::{Engine, Job, Report, host};
use crate::terminal;

/// Input past this is not kept, and a replay ends there.
const MAX_RECORDING: usize = 1 << 20;
const FIRST_LOOK: Duration = Duration::from_secs(2);
/// The replays of a long run take at most about this fraction of its time.
const REPLAY_SHARE: u32 = 16;
/// That of a short one may take as long as the run did, within these bounds.
const SHORT_REPLAY: [Duration; 2] = [Duration::from_millis(50), Duration::from_millis(500)];

/// Executes a job, and gives the note at most once.
pub(crate) fn execute(job: &Job, input: impl Read, output: impl Write) -> Result<Report> {
    if job.program.dialect != Dialect::Brainfuck {
        return job.execute(input, output);
    }
    let recording = &Mutex::default();
    let started = Instant::now();
    let (running, ended) = mpsc::channel::<()>();
    let (report, noted) = thread::scope(|scope| {
        let watcher = scope.spawn(move || {
            let pause = || started.elapsed().max(FIRST_LOOK);
            while ended.recv_timeout(pause()) == Err(RecvTimeoutError::Timeout) {
                if replay_wraps(job, recording, started.elapsed() / REPLAY_SHARE) {
                    note(job);
                    return true;
                }
            }
            false
        });
        let report = job.execute(Recorder { input, recording }, output);
        drop(running);
        (report, watcher.join().unwrap_or(true))
    });
    let report = report?;
    let wrapped = || match job.engine {
        Engine::Host => report.pointer_wrapped,
        _ => {
            let (time, [least, most]) = (started.elapsed(), SHORT_REPLAY);
            replay_wraps(
                job,
                recording,
                time.clamp(least, most).max(time / REPLAY_SHARE),
            )
        }
    };
    if !noted && wrapped() {
        note(job);
    }
    Ok(report)
}

fn note(job: &Job) {
    terminal::note(format_args!(
        "{}: the pointer wrapped round the tape of {} cells; the program may expect a longer \
         tape, which --cells gives with --engine host or compiled",
        job.program.name, job.options.cells
    ));
}

fn replay_wraps(job: &Job, recording: &Mutex<Recording>, time_limit: Duration) -> bool {
    let Ok(recording) = recording.lock().map(|recording| recording.clone()) else {
        return false;
    };
    let mut options = job.options.clone();
    options.timeout = Some(time_limit.min(options.timeout.unwrap_or(time_limit)));
    let input = (&recording.bytes[..]).chain(Remainder(recording.is_whole));
    host::run(job.program, &options, input, io::sink()).is_ok_and(|report| report.pointer_wrapped)
}

#[derive(Clone, Default)]
struct Recording {
    bytes: Vec<u8>,
    /// Whether the input ended after these bytes.
    is_whole: bool,
}

struct Recorder<'a, R> {
    input: R,
    recording: &'a Mutex<Recording>,
}

impl<R: Read> Read for Recorder<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        if let Ok(mut recording) = self.recording.lock()
            && recording.bytes.len() < MAX_RECORDING
        {
            recording.bytes.extend(&buffer[..count]);
            recording.is_whole = count == 0;
        }
        Ok(count)
    }
}

/// What follows a recording: the end of input if it is whole, and else the end of the replay.
struct Remainder(bool);

impl Read for Remainder {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        if self.0 {
            Ok(0)
        } else {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
}
