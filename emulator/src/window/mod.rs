//! Playing in a window, and watching a script in one.

mod host;
mod keys;
mod listener;
mod recording;
mod save_file;
mod scribe;
mod session;
mod sound;
#[cfg(test)]
mod tests;
mod transcript;
mod view;

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub use self::host::{Host, Keyboard, Notice};
use self::recording::Recording;
use self::save_file::SaveFile;
use self::session::Session;
use self::view::View;
use crate::{Error, Machine, Report, Suite, script};

/// How often the save and the recording are brought up to date on disk.
const FLUSH_INTERVAL: Duration = Duration::from_millis(300);
/// How long the last screen of a script stays up.
const LINGER: Duration = Duration::from_secs(2);

/// A window that runs at the console's speed. Start from the default, and change its fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Window {
    /// The title bar's text.
    pub title: String,
    /// How many times the console's size it opens at, from 1 to 16; 4 by default.
    pub scale: usize,
    /// Whether it starts with the sound off, as after the mute key.
    pub muted: bool,
    /// The save file. It is loaded if it exists, and follows SRAM within a second. A cartridge's
    /// clock is kept in it too, and catches up with the real time since it was written. A file that
    /// does not fit the cartridge is an error, and is left alone.
    pub save: Option<PathBuf>,
    /// A `.joy` file to record the session in. `NAME.png` beside it gets the last screen, and
    /// `NAME.start.sav` the save that it began with, unless that was blank. It may replace an
    /// earlier recording, but no other script.
    pub record: Option<PathBuf>,
    /// The ROM's file, for the recording's `rom` line. Without it there is no such line.
    pub rom_path: Option<PathBuf>,
    /// The script lines that declare the keys for [`Keyboard::KeyMap`]. A recording counts on
    /// their being its [prelude](crate::Options::prelude).
    pub key_map: String,
    /// Where screenshots go; by default the current folder.
    pub screenshot_folder: PathBuf,
}

impl Default for Window {
    fn default() -> Self {
        Self {
            title: "Game Boy".into(),
            scale: 4,
            muted: false,
            save: None,
            record: None,
            rom_path: None,
            key_map: String::new(),
            screenshot_folder: PathBuf::new(),
        }
    }
}

impl Window {
    /// The PC's keys, as a table for the user.
    pub const KEYS: &str = keys::HELP;

    /// Plays a machine that has not run yet, until the window is closed.
    pub fn play(&self, mut machine: Machine, host: &mut dyn Host) -> Result<(), Error> {
        machine.choose_core(crate::CoreChoice::SameBoy);
        machine.start_sound();
        // A replay starts the clock on a whole second too.
        if let Some(rtc) = machine.rtc() {
            machine.set_rtc(rtc);
        }
        let open_save = |path: &PathBuf| SaveFile::open(path, &mut machine);
        let mut save = self.save.as_ref().map(open_save).transpose()?;
        let key_map = script::parse_keys(&self.key_map, machine.rom())?;
        let mut view = View::open(self)?;
        let start_recording = |path: &PathBuf| Recording::start(path, self, &machine);
        let recording = self.record.as_ref().map(start_recording).transpose()?;
        let mut session = Session::new(machine, key_map, recording, host);
        host.notice(Notice::Opened);

        let mut flushed = Instant::now();
        let mut complaints = HashSet::new();
        let shown = loop {
            if !view.is_paused() {
                session.frame(host);
            }
            let shown = view.show(&session.machine, "", session.is_behind(), host);
            if shown.is_err() || !view.is_open() {
                break shown;
            }
            session.queue(view.take_input());
            if view.take_reset() {
                session.reset();
            }
            if flushed.elapsed() >= FLUSH_INTERVAL {
                flushed = Instant::now();
                let saved = (save.as_mut()).map_or(Ok(()), |save| save.follow(&session.machine));
                let recording = session.recording.as_mut();
                let recorded = recording.map_or(Ok(()), |it| it.flush(&session.machine));
                // A full disk may be put right while the game goes on.
                if let Err(error) = saved.and(recorded)
                    && complaints.insert(error.to_string())
                {
                    host.notice(Notice::WriteFailed(&error));
                }
            }
        };
        let saved = save.map_or(Ok(()), |mut save| save.finish(&session.machine));
        drop(view);
        let recorded = (session.recording).map_or(Ok(()), |it| it.finish(&session.machine));
        saved.and(recorded).and(shown)
    }

    /// Shows a suite's tests one after another, with the current step in the title bar. Closing
    /// the window leaves out the tests that had not finished; the reset key starts them again.
    pub fn watch(&self, suite: &Suite, host: &mut dyn Host) -> Result<Report, Error> {
        let mut view = View::open(self)?;
        host.notice(Notice::Opened);
        loop {
            let (mut shown, mut restart) = (Ok(()), false);
            let report = suite.run_watched(&mut |machine, step| {
                loop {
                    shown = view.show(machine, step, false, host);
                    view.take_input();
                    restart = view.take_reset();
                    let goes_on = shown.is_ok() && view.is_open() && !restart;
                    if !goes_on || !view.is_paused() {
                        return goes_on;
                    }
                }
            });
            shown?;
            if !restart {
                view.linger(&report.summary(), LINGER);
                return Ok(report);
            }
        }
    }
}
