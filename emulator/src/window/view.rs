//! The window itself: pictures out, keys in, and the pace of a console.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use minifb::{InputCallback, Key, ScaleMode, WindowOptions};

use super::keys::{self, Input};
use super::{Host, Notice, Window};
use crate::{Error, Machine, Screen};

const MAX_SCALE: usize = 16;
/// How many times faster fast-forward is, on a PC that can manage it.
const FAST: u32 = 8;
/// Time lost beyond this, as when the window is dragged, is not made up.
const MAX_LAG: Duration = Duration::from_millis(100);

pub(super) struct View<'a> {
    window: minifb::Window,
    options: &'a Window,
    title: String,
    events: Receiver<Input>,
    input: Vec<Input>,
    last_input: Option<Input>,
    /// When the frame that was shown last should end.
    due: Instant,
    drawn: Instant,
    /// The machine's clock at that frame.
    elapsed: Duration,
    is_paused: bool,
    is_fast: bool,
    wants_reset: bool,
}

/// Polling would miss a key that goes down and up between two frames.
struct Listener(Sender<Input>);

impl InputCallback for Listener {
    fn add_char(&mut self, code: u32) {
        let is_text =
            |character: &char| !character.is_control() || keys::WITH_CTRL.contains(character);
        if let Some(character) = char::from_u32(code).filter(is_text) {
            let _ = self.0.send(Input::Character(character));
        }
    }

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        let input = if is_down { Input::Down } else { Input::Up };
        let _ = self.0.send(input(key));
    }
}

impl<'a> View<'a> {
    pub(super) fn open(options: &'a Window) -> Result<Self, Error> {
        let scale = options.scale.clamp(1, MAX_SCALE);
        let style = WindowOptions {
            resize: true,
            scale_mode: ScaleMode::AspectRatioStretch,
            ..WindowOptions::default()
        };
        let (width, height) = (Screen::WIDTH * scale, Screen::HEIGHT * scale);
        let mut window = minifb::Window::new(&options.title, width, height, style)
            .map_err(|error| Error::Window(error.to_string()))?;
        window.set_target_fps(0);
        let (sender, events) = mpsc::channel();
        window.set_input_callback(Box::new(Listener(sender)));
        Ok(Self {
            window,
            options,
            title: options.title.clone(),
            events,
            input: Vec::new(),
            last_input: None,
            due: Instant::now(),
            drawn: Instant::now(),
            elapsed: Duration::ZERO,
            is_paused: false,
            is_fast: false,
            wants_reset: false,
        })
    }

    pub(super) fn is_open(&self) -> bool {
        self.window.is_open()
    }

    pub(super) fn is_paused(&self) -> bool {
        self.is_paused
    }

    pub(super) fn take_reset(&mut self) -> bool {
        std::mem::take(&mut self.wants_reset)
    }

    pub(super) fn take_input(&mut self) -> Vec<Input> {
        std::mem::take(&mut self.input)
    }

    /// Waits until the machine's frame is due, shows it, and acts on the window's own keys.
    pub(super) fn show(
        &mut self,
        machine: &Machine,
        status: &str,
        hurry: bool,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        let is_fast = (self.is_fast || hurry) && !self.is_paused;
        self.pace(machine.elapsed(), is_fast);
        if is_fast && self.drawn.elapsed() < Machine::FRAME {
            return Ok(());
        }
        self.set_status(if self.is_paused { "paused" } else { status });
        self.window
            .update_with_buffer(machine.screen_ref().pixels(), Screen::WIDTH, Screen::HEIGHT)
            .map_err(|error| Error::Window(error.to_string()))?;
        self.drawn = Instant::now();

        while let Ok(input) = self.events.try_recv() {
            let is_repeat = self.last_input.replace(input) == Some(input);
            match input {
                Input::Down(keys::PAUSE | keys::RESET | keys::SCREENSHOT) if is_repeat => {}
                Input::Down(keys::PAUSE) => self.is_paused ^= true,
                Input::Down(keys::FAST_FORWARD) => self.is_fast = true,
                Input::Up(keys::FAST_FORWARD) => self.is_fast = false,
                Input::Down(keys::RESET) => self.wants_reset = true,
                Input::Down(keys::SCREENSHOT) => self.screenshot(machine, host),
                Input::Character(character) if character.is_control() => {
                    // The letter's key has just come too, and is not meant as a button.
                    self.input.pop_if(|last| matches!(last, Input::Down(_)));
                    self.input.push(input);
                }
                _ => self.input.push(input),
            }
        }
        Ok(())
    }

    fn pace(&mut self, elapsed: Duration, is_fast: bool) {
        let length = elapsed.saturating_sub(std::mem::replace(&mut self.elapsed, elapsed));
        let length = if length.is_zero() {
            Machine::FRAME
        } else {
            length
        };
        self.due += if is_fast { length / FAST } else { length };
        let now = Instant::now();
        if now > self.due + MAX_LAG {
            self.due = now;
        }
        thread::sleep(self.due.saturating_duration_since(now));
    }

    fn set_status(&mut self, status: &str) {
        let title = match status {
            "" => self.options.title.clone(),
            _ => format!("{} - {status}", self.options.title),
        };
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }

    fn screenshot(&self, machine: &Machine, host: &mut dyn Host) {
        let folder = &self.options.screenshot_folder;
        let mut paths = (1..u32::MAX).map(|number| folder.join(format!("screenshot-{number}.png")));
        let path = paths.find(|path| !path.exists()).unwrap_or_default();
        match machine.screen().save(&path) {
            Ok(()) => host.notice(Notice::Screenshot(&path)),
            Err(error) => host.notice(Notice::WriteFailed(&error)),
        }
    }

    /// Leaves the last picture up for a while.
    pub(super) fn linger(&mut self, status: &str, time: Duration) {
        self.set_status(status);
        let end = Instant::now() + time;
        while self.is_open() && Instant::now() < end {
            self.window.update();
            thread::sleep(Machine::FRAME);
        }
    }
}
