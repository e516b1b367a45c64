//! Records the screen as an animated GIF.

use std::time::Duration;

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use crate::script::syntax::Picture;
use crate::{Error, Machine, Screen, files};

/// Browsers slow down any picture that is shown for less than this.
const SHORTEST_DELAY: Duration = Duration::from_millis(20);
/// How long the last picture stays before the loop starts again, at least.
const LAST_DELAY: Duration = Duration::from_secs(1);
/// The trade of quality for time in a picture with over 256 colours. Others are exact.
const QUANTIZER_SPEED: i32 = 10;

pub(super) struct Gif {
    target: Picture,
    encoder: Encoder<Vec<u8>>,
    /// The picture that the file ends with so far.
    written: Option<Screen>,
    /// The picture that is showing, and since when. It is written once its length is known.
    showing: (Screen, Duration),
}

impl Gif {
    pub(super) fn new(target: Picture, machine: &Machine) -> Result<Self, Error> {
        let [width, height] = [Screen::WIDTH, Screen::HEIGHT].map(|n| (n * target.scale) as u16);
        let mut encoder = Encoder::new(Vec::new(), width, height, &[]).map_err(failed)?;
        encoder.set_repeat(Repeat::Infinite).map_err(failed)?;
        Ok(Self {
            target,
            encoder,
            written: None,
            showing: (machine.screen(), machine.elapsed()),
        })
    }

    pub(super) fn frame(&mut self, machine: &Machine) -> Result<(), Error> {
        let (screen, since) = &mut self.showing;
        let now = machine.elapsed();
        if *screen == *machine.screen_ref() {
            return Ok(());
        }
        if now - *since < SHORTEST_DELAY {
            *screen = machine.screen();
        } else {
            self.write(now)?;
            self.showing = (machine.screen(), now);
        }
        Ok(())
    }

    pub(super) fn finish(mut self, machine: &Machine) -> Result<(), Error> {
        self.write(machine.elapsed().max(self.showing.1 + LAST_DELAY))?;
        let bytes = self.encoder.into_inner().map_err(failed)?;
        Ok(files::write(&self.target.path, &bytes)?)
    }

    /// Writes the band of rows in which the picture that is showing differs from the last.
    fn write(&mut self, until: Duration) -> Result<(), Error> {
        let (screen, since) = &self.showing;
        let differs =
            |y: &usize| (self.written.as_ref()).is_none_or(|old| old.row(*y) != screen.row(*y));
        let top = (0..Screen::HEIGHT).find(differs).unwrap_or(0);
        let rows = top..(0..Screen::HEIGHT).rfind(differs).unwrap_or(0) + 1;

        let scale = self.target.scale;
        let [width, height, top] = [Screen::WIDTH, rows.len(), top].map(|n| (n * scale) as u16);
        let rgb = screen.rgb(rows, scale);
        // Both ends are rounded, not the length, so that errors do not add up.
        let centiseconds = until.as_millis() / 10 - since.as_millis() / 10;
        let frame = Frame {
            top,
            delay: centiseconds.try_into().unwrap_or(u16::MAX),
            dispose: DisposalMethod::Keep,
            ..Frame::from_rgb_speed(width, height, &rgb, QUANTIZER_SPEED)
        };
        self.encoder.write_frame(&frame).map_err(failed)?;
        self.written = Some(screen.clone());
        Ok(())
    }
}

fn failed(error: EncodingError) -> Error {
    Error::Picture(error.to_string())
}
