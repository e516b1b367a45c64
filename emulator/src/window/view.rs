//! The window itself: pictures and sound out, keys in, and the pace of a console.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use minifb::{InputCallback, Key, ScaleMode, WindowOptions};

use super::keys::{self, Input};
use super::listener::{Event, Listener};
use super::sound::Loudspeaker;
use super::{Host, Notice, Window};
use crate::{Error, Machine, Screen};

const MAX_SCALE: usize = 16;
/// How many times faster fast-forward is, on a PC that can manage it.
const FAST: f64 = 8.0;
/// Time lost beyond this, as when the window is dragged, is not made up.
const MAX_LAG: Duration = Duration::from_millis(100);

pub(super) struct View<'a> {
    window: minifb::Window,
    options: &'a Window,
    title: String,
    events: Receiver<Event>,
    listener: Listener,
    input: Vec<Input>,
    /// With no window manager, keys may come to a window that never has the focus.
    has_had_focus: bool,
    loudspeaker: Loudspeaker,
    /// When the frame that was shown last should end.
    due: Instant,
    drawn: Instant,
    /// The machine's clock at that frame.
    elapsed: Duration,
    is_paused: bool,
    is_fast: bool,
    is_muted: bool,
    wants_reset: bool,
}

/// Polling would miss a key that goes down and up between two frames.
struct Forwarder(Sender<Event>);

impl InputCallback for Forwarder {
    fn add_char(&mut self, code: u32) {
        let _ = self.0.send(Event::Code(code));
    }

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        let event = if is_down { Event::Down } else { Event::Up };
        let _ = self.0.send(event(key));
    }
}

#[cfg(not(target_os = "macos"))]
fn has_focus(window: &minifb::Window) -> bool {
    window.is_active()
}

/// On macOS minifb's answer is inverted, and stays the same once the window has had the focus.
#[cfg(target_os = "macos")]
fn has_focus(_: &minifb::Window) -> bool {
    let application =
        objc2::MainThreadMarker::new().map(objc2_app_kit::NSApplication::sharedApplication);
    application.is_none_or(|it| it.keyWindow().is_some())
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
        window.set_input_callback(Box::new(Forwarder(sender)));
        Ok(Self {
            window,
            options,
            title: options.title.clone(),
            events,
            listener: Listener::new(cfg!(target_os = "macos")),
            input: Vec::new(),
            has_had_focus: false,
            loudspeaker: Loudspeaker::open(),
            due: Instant::now(),
            drawn: Instant::now(),
            elapsed: Duration::ZERO,
            is_paused: false,
            is_fast: false,
            is_muted: options.muted,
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

    /// Plays the machine's frame, shows it when it is due, and acts on the window's own keys.
    pub(super) fn show(
        &mut self,
        machine: &Machine,
        status: &str,
        hurry: bool,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        let is_fast = (self.is_fast || hurry) && !self.is_paused;
        let pace = if self.is_paused || is_fast {
            self.loudspeaker.rest();
            if is_fast { 1.0 / FAST } else { 1.0 }
        } else {
            (self.loudspeaker).play(machine.untaken_sound(), self.is_muted)
        };
        if let Some(reason) = self.loudspeaker.take_fault() {
            host.notice(Notice::NoSound(&reason));
        }
        self.wait(machine.elapsed(), pace);
        if is_fast && self.drawn.elapsed() < Machine::FRAME {
            return Ok(());
        }
        self.set_status(match (self.is_paused, self.is_muted, status) {
            (true, ..) => "paused",
            (_, true, "") => "muted",
            _ => status,
        });
        self.window
            .update_with_buffer(machine.screen_ref().pixels(), Screen::WIDTH, Screen::HEIGHT)
            .map_err(|error| Error::Window(error.to_string()))?;
        self.drawn = Instant::now();

        self.events.try_iter().for_each(|it| self.listener.hear(it));
        if has_focus(&self.window) {
            self.has_had_focus = true;
        } else if self.has_had_focus {
            self.listener.hear(Event::Unfocused);
        }
        for input in self.listener.take_inputs() {
            match input {
                Input::Down(keys::PAUSE) => self.is_paused ^= true,
                Input::Down(keys::FAST_FORWARD) => self.is_fast = true,
                Input::Up(keys::FAST_FORWARD) => self.is_fast = false,
                Input::Down(keys::RESET) => self.wants_reset = true,
                Input::Down(keys::SCREENSHOT) => self.screenshot(machine, host),
                Input::Down(keys::MUTE) => self.is_muted ^= true,
                _ => self.input.push(input),
            }
        }
        Ok(())
    }

    /// Waits until the machine's time since the last call has passed, times `pace`.
    fn wait(&mut self, elapsed: Duration, pace: f64) {
        let length = elapsed.saturating_sub(std::mem::replace(&mut self.elapsed, elapsed));
        let length = if length.is_zero() {
            Machine::FRAME
        } else {
            length
        };
        self.due += length.mul_f64(pace);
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
