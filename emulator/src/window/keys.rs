//! What each key of the PC does. None of them is punctuation, space or Shift, which type programs.

use minifb::Key;

use crate::Buttons;

pub(super) const HELP: &str = "\
D-pad   arrows               Pause         F5
A       X or F1              Fast-forward  F6, held
B       Z, Backspace or F2   Mute          F7
Select  C, Tab or F3         Reset         F9
Start   Enter, Escape or F4  Screenshot    F12
                             Quit          close the window";

pub(super) const PAUSE: Key = Key::F5;
pub(super) const FAST_FORWARD: Key = Key::F6;
pub(super) const MUTE: Key = Key::F7;
pub(super) const RESET: Key = Key::F9;
pub(super) const SCREENSHOT: Key = Key::F12;

/// What Ctrl+D and Ctrl+Z type.
pub(super) const WITH_CTRL: [(Key, char); 2] = [(Key::D, '\u{4}'), (Key::Z, '\u{1A}')];

/// Something that the user did, in the order of doing it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    Down(Key),
    Up(Key),
    Character(char),
}

pub(super) fn button(key: Key) -> Option<Buttons> {
    Some(match key {
        Key::Up => Buttons::UP,
        Key::Down => Buttons::DOWN,
        Key::Left => Buttons::LEFT,
        Key::Right => Buttons::RIGHT,
        Key::X | Key::F1 => Buttons::A,
        Key::Z | Key::Backspace | Key::F2 => Buttons::B,
        Key::C | Key::Tab | Key::F3 => Buttons::SELECT,
        Key::Enter | Key::NumPadEnter | Key::Escape | Key::F4 => Buttons::START,
        _ => return None,
    })
}

/// The control character that a key types. Systems differ in whether they report these as text.
pub(super) fn control_character(key: Key) -> Option<char> {
    match key {
        Key::Enter | Key::NumPadEnter => Some('\n'),
        Key::Backspace => Some('\u{8}'),
        Key::Tab => Some('\t'),
        _ => None,
    }
}

pub(super) fn is_letter_button(key: Key) -> bool {
    matches!(key, Key::X | Key::Z | Key::C)
}

/// Whether a key of the joypad is needed for typing text.
pub(super) fn types_text(key: Key) -> bool {
    is_letter_button(key) || control_character(key).is_some()
}
