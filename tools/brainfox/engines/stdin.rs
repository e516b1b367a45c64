//! Standard input that gives up at a deadline.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Standard input. With a `time_limit`, a read that would wait past it fails as `TimedOut`.
pub(crate) fn open(time_limit: Option<Duration>) -> Box<dyn Read> {
    match time_limit.and_then(|limit| Instant::now().checked_add(limit)) {
        None => Box::new(io::stdin().lock()),
        Some(deadline) => Box::new(Impatient {
            deadline,
            chunks: None,
            chunk: Cursor::default(),
        }),
    }
}

struct Impatient {
    deadline: Instant,
    /// Started by the first read, so that a program without `,` leaves stdin to others.
    chunks: Option<Receiver<io::Result<Vec<u8>>>>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Impatient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let time_left = self.deadline.saturating_duration_since(Instant::now());
            let chunks = self.chunks.get_or_insert_with(read_in_background);
            self.chunk = match chunks.recv_timeout(time_left) {
                Ok(chunk) => Cursor::new(chunk?),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
                Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::TimedOut.into()),
            };
        }
        self.chunk.read(buffer)
    }
}

fn read_in_background() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    thread::spawn(move || {
        let mut buffer = [0; 8192];
        loop {
            let read = io::stdin().read(&mut buffer);
            if matches!(read, Ok(0)) || sender.send(read.map(|n| buffer[..n].into())).is_err() {
                return;
            }
        }
    });
    receiver
}
