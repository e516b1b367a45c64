//! How the program that opens a window takes part in it.

use std::collections::VecDeque;
use std::fmt;
use std::path::Path;

use crate::{Address, Error, Finding, Hit, Machine, Window};

/// What the PC's keyboard does at the moment.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keyboard {
    /// It is the joypad.
    #[default]
    Joypad,
    /// It is the joypad, and characters in [`Window::key_map`] become their presses.
    KeyMap,
    /// It types text for [`Host::on_breakpoint`], with Enter as `\n`, Backspace as 8, Tab as 9,
    /// Ctrl+D as 4 and Ctrl+Z as 26. Only the arrows, Escape and the function keys are still the
    /// joypad.
    Text,
}

/// Something that the user should be told. It displays as a message.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// The window is open. This displays as [`Window::KEYS`].
    Opened,
    /// A screenshot has been written.
    Screenshot(&'a Path),
    /// A hardware check has found something.
    Finding(&'a Finding),
    /// The ROM has sent a debug message. See [`Machine::take_messages`].
    Message(&'a str),
    /// There is nothing to play sound on, for this reason. It comes once at most.
    NoSound(&'a str),
    /// A file could not be written. A save or a recording is tried again until it can be.
    WriteFailed(&'a Error),
}

impl fmt::Display for Notice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Opened => f.write_str(Window::KEYS),
            Self::Screenshot(path) => write!(f, "wrote {}", path.display()),
            Self::Finding(finding) => write!(f, "warning: {finding:#}"),
            Self::Message(text) => write!(f, "message: {text}"),
            Self::NoSound(reason) => write!(f, "note: playing without sound, as {reason}"),
            Self::WriteFailed(error) => write!(f, "warning: {error}"),
        }
    }
}

/// The program that opened a window. For a plain joypad it needs only [`Host::notice`].
pub trait Host {
    /// Passes something on to the user.
    fn notice(&mut self, notice: Notice);

    /// Says what the keyboard does. It is asked before each frame.
    fn keyboard(&mut self, _machine: &Machine) -> Keyboard {
        Keyboard::Joypad
    }

    /// The instructions to call [`Host::on_breakpoint`] for. It is asked once.
    fn breakpoints(&self) -> Vec<Address> {
        Vec::new()
    }

    /// Called when one of those instructions has run. `typed` holds the [`Keyboard::Text`] that it
    /// has not taken yet. Returns the bytes to poke, so that a recording can repeat them.
    fn on_breakpoint(
        &mut self,
        _machine: &Machine,
        _hit: Hit,
        _typed: &mut VecDeque<char>,
    ) -> Vec<(Address, u8)> {
        Vec::new()
    }
}
