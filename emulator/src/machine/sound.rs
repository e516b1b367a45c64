//! What the console's speaker gets.

use super::Machine;
use crate::cores::Reason;

/// The share of its charge that the capacitor before the speaker keeps from one sample to the next:
/// 0.999958 for each of 4,194,304 cycles a second, as Pan Docs gives for a DMG.
const CHARGE_KEPT: f32 = 0.996_337;
/// A change in level of less than this is not heard. The quietest note swings twice as far.
const AUDIBLE: u16 = 32;
const SAMPLES_PER_MILLISECOND: usize = Machine::SAMPLE_RATE as usize / 1000;
/// A channel that is switched on or off clicks for a millisecond or two. A note moves the level in
/// this many milliseconds of one frame or, if it is low, in this many frames in a row.
const NOTE_MILLISECONDS: usize = 6;
const NOTE_FRAMES: u32 = 3;
/// How long a note is remembered. This outlasts a press, and the gaps between quick notes.
const ECHO_FRAMES: u32 = 10;
/// The most samples that wait to be taken: a minute's.
const MAX_SAMPLES: usize = 60 * Machine::SAMPLE_RATE as usize;

/// Turns the levels of the console's mixer into sound, and tells notes from silence.
#[derive(Clone, Default)]
pub(super) struct Speaker {
    charge: [f32; 2],
    samples: Vec<[i16; 2]>,
    last_level: [i16; 2],
    /// For how many frames in a row the level has moved.
    moving_frames: u32,
    /// How many more frames the last note is remembered for.
    echo: u32,
}

impl Speaker {
    fn hear_frame(&mut self, levels: &[[i16; 2]]) {
        let moves = |part: &&[[i16; 2]]| {
            let is_far = |level: &[i16; 2]| {
                (0..2).any(|side| level[side].abs_diff(self.last_level[side]) >= AUDIBLE)
            };
            let has_moved = part.iter().any(is_far);
            self.last_level = part[part.len() - 1];
            has_moved
        };
        let moving = levels.chunks(SAMPLES_PER_MILLISECOND).filter(moves).count();
        self.moving_frames = match moving {
            0 => 0,
            _ => self.moving_frames.saturating_add(1),
        };
        self.echo = match moving >= NOTE_MILLISECONDS || self.moving_frames >= NOTE_FRAMES {
            true => ECHO_FRAMES,
            false => self.echo.saturating_sub(1),
        };

        for level in levels.iter().take(MAX_SAMPLES - self.samples.len()) {
            self.samples.push([0, 1].map(|side| {
                let level = f32::from(level[side]);
                let output = level - self.charge[side];
                self.charge[side] = level - output * CHARGE_KEPT;
                output as i16
            }));
        }
    }
}

impl Machine {
    /// How many samples of sound there are to a second.
    pub const SAMPLE_RATE: u32 = 48_000;

    /// Makes sound from now on. That needs SameBoy, and changes nothing that the machine does.
    pub fn start_sound(&mut self) {
        if self.speaker.is_none() {
            self.need_sameboy(Reason::Sound);
            self.speaker = Some(Speaker::default());
            self.core.start_sound(Self::SAMPLE_RATE);
        }
    }

    /// Takes the sound of the frames that have ended since the last call, up to a minute of it, as
    /// left and right samples. There is none before [`Machine::start_sound`].
    pub fn take_sound(&mut self) -> Vec<[i16; 2]> {
        let speaker = self.speaker.as_mut();
        speaker.map_or(Vec::new(), |it| std::mem::take(&mut it.samples))
    }

    /// Whether a note or a noise could be heard in the last 10 frames. The click of a channel that
    /// is switched on or off does not count. It is false before [`Machine::start_sound`].
    pub fn is_sounding(&self) -> bool {
        self.speaker.as_ref().is_some_and(|it| it.echo > 0)
    }

    /// The sound of the last frame, for one who cannot take it.
    pub(crate) fn untaken_sound(&self) -> &[[i16; 2]] {
        self.speaker.as_ref().map_or(&[], |it| &it.samples)
    }

    pub(super) fn end_frame_of_sound(&mut self) {
        if let Some(speaker) = &mut self.speaker {
            speaker.hear_frame(&self.core.take_levels());
        }
    }

    /// The boot ROM takes none of the machine's time, so it makes none of its sound.
    pub(super) fn drop_sound_of_boot(&mut self) {
        if let Some(speaker) = &mut self.speaker {
            self.core.take_levels();
            (speaker.moving_frames, speaker.echo) = (0, 0);
        }
    }
}
