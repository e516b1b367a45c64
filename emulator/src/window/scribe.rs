//! Writes files on another thread, so that a slow disk does not hold up the game.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::thread::{self, JoinHandle};

use crate::Error;
use crate::files::{self, FileError};

type Files = BTreeMap<PathBuf, Vec<u8>>;

#[derive(Default)]
pub(super) struct Scribe {
    /// The latest contents of each file that is still to be written.
    waiting: Files,
    /// Gives back the files that it could not write, and why.
    job: Option<JoinHandle<Result<(), (Files, FileError)>>>,
}

impl Scribe {
    pub(super) fn add(&mut self, path: PathBuf, contents: Vec<u8>) {
        self.waiting.insert(path, contents);
    }

    /// Starts on the waiting files unless it is busy. An error is that of the last attempt, whose
    /// files it tries again.
    pub(super) fn start(&mut self) -> Result<(), Error> {
        if self.job.as_ref().is_some_and(|job| !job.is_finished()) {
            return Ok(());
        }
        let last = self.join();
        let batch = std::mem::take(&mut self.waiting);
        self.job = (!batch.is_empty())
            .then(|| thread::spawn(|| write_all(&batch).map_err(|error| (batch, error))));
        last
    }

    /// Returns when every file is on disk.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        // What failed is waiting again, so only this last attempt counts.
        let _ = self.join();
        write_all(&self.waiting)?;
        self.waiting.clear();
        Ok(())
    }

    fn join(&mut self) -> Result<(), Error> {
        let Some(Ok(Err((failed, error)))) = self.job.take().map(JoinHandle::join) else {
            return Ok(());
        };
        for (path, contents) in failed {
            self.waiting.entry(path).or_insert(contents);
        }
        Err(error.into())
    }
}

fn write_all(batch: &Files) -> Result<(), FileError> {
    (batch.iter()).try_for_each(|(path, contents)| files::write(path, contents))
}
