//! Records the sound as a WAV file.

use std::path::PathBuf;

use crate::{Error, Machine, files};

const CHANNELS: u16 = 2;
const BITS: u16 = 16;
const BYTES_PER_SAMPLE: u16 = CHANNELS * BITS / 8;
const BYTES_PER_SECOND: u32 = Machine::SAMPLE_RATE * BYTES_PER_SAMPLE as u32;
const PCM: u16 = 1;
const HEADER_LENGTH: usize = 44;
/// It is held in memory until it is whole. This many minutes are 115 MB.
const MAX_MINUTES: usize = 10;

pub(super) struct Wav {
    path: PathBuf,
    /// Room for the header, and then the samples.
    bytes: Vec<u8>,
}

impl Wav {
    pub(super) fn new(path: PathBuf) -> Self {
        let bytes = vec![0; HEADER_LENGTH];
        Self { path, bytes }
    }

    pub(super) fn add(&mut self, samples: &[[i16; 2]]) -> Result<(), Error> {
        let levels = samples.as_flattened().iter();
        self.bytes
            .extend(levels.flat_map(|level| level.to_le_bytes()));
        // A wait is rounded up to whole frames.
        if self.bytes.len() > (MAX_MINUTES * 60 + 1) * BYTES_PER_SECOND as usize {
            let reason = format!("a recording of sound may last {MAX_MINUTES} minutes at most");
            return Err(Error::Unusable(reason).in_file(&self.path));
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        let length_after = |offset: usize| ((self.bytes.len() - offset) as u32).to_le_bytes();
        let format = [
            &PCM.to_le_bytes()[..],
            &CHANNELS.to_le_bytes(),
            &Machine::SAMPLE_RATE.to_le_bytes(),
            &BYTES_PER_SECOND.to_le_bytes(),
            &BYTES_PER_SAMPLE.to_le_bytes(),
            &BITS.to_le_bytes(),
        ]
        .concat();
        let header = [
            &b"RIFF"[..],
            &length_after(8),
            b"WAVEfmt ",
            &(format.len() as u32).to_le_bytes(),
            &format,
            b"data",
            &length_after(HEADER_LENGTH),
        ];
        let header = header.concat();
        self.bytes[..HEADER_LENGTH].copy_from_slice(&header);
        Ok(files::write(&self.path, &self.bytes)?)
    }
}
