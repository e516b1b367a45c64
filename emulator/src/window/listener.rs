//! Makes the keyboard's events the same on every system.

use minifb::Key;

use super::keys::{self, Input};

/// macOS reports arrows and function keys as characters in this range.
const FUNCTION_KEYS: std::ops::RangeInclusive<char> = '\u{F700}'..='\u{F7FF}';

/// What minifb reports.
#[derive(Debug, Clone, Copy)]
pub(super) enum Event {
    Down(Key),
    Up(Key),
    /// A character, or half of one in UTF-16.
    Code(u32),
    /// The window does not have the focus. No key that comes up meanwhile is reported.
    Unfocused,
}

pub(super) struct Listener {
    /// There, minifb drops control characters, and Command takes the place of Ctrl.
    is_macos: bool,
    held: Vec<Key>,
    first_half: Option<u16>,
    inputs: Vec<Input>,
}

impl Listener {
    pub(super) fn new(is_macos: bool) -> Self {
        Self {
            is_macos,
            held: Vec::new(),
            first_half: None,
            inputs: Vec::new(),
        }
    }

    pub(super) fn take_inputs(&mut self) -> Vec<Input> {
        std::mem::take(&mut self.inputs)
    }

    pub(super) fn hear(&mut self, event: Event) {
        match event {
            Event::Down(key) => self.key_down(key),
            Event::Up(key) if self.held.contains(&key) => {
                self.held.retain(|held| *held != key);
                self.inputs.push(Input::Up(key));
            }
            Event::Up(_) => {}
            Event::Code(code) => self.code(code),
            Event::Unfocused => self.inputs.extend(self.held.drain(..).map(Input::Up)),
        }
    }

    fn holds_command(&self) -> bool {
        let is_command = |key: &Key| matches!(key, Key::LeftSuper | Key::RightSuper);
        self.is_macos && self.held.iter().any(is_command)
    }

    fn key_down(&mut self, key: Key) {
        let is_ctrl = |key: &Key| matches!(key, Key::LeftCtrl | Key::RightCtrl);
        let is_shortcut = self.held.iter().any(is_ctrl) || self.holds_command();
        let shortcut = keys::WITH_CTRL.iter().find(|(letter, _)| *letter == key);
        if is_shortcut && (shortcut.is_some() || keys::is_letter_button(key)) {
            let character = shortcut.filter(|_| self.is_macos);
            (self.inputs).extend(character.map(|(_, it)| Input::Character(*it)));
        } else if !self.held.contains(&key) {
            self.held.push(key);
            self.inputs.push(Input::Down(key));
        } else if keys::control_character(key).is_some() {
            // Of the keys that repeat, only these mean something each time.
            self.inputs.push(Input::Down(key));
        }
    }

    fn code(&mut self, code: u32) {
        let character = match (self.first_half.take(), u16::try_from(code)) {
            (_, Ok(half @ 0xD800..0xDC00)) => return self.first_half = Some(half),
            (Some(first), Ok(second @ 0xDC00..0xE000)) => {
                char::decode_utf16([first, second]).find_map(Result::ok)
            }
            _ => char::from_u32(code),
        };
        let Some(character) = character else { return };
        if keys::WITH_CTRL.iter().any(|(_, it)| *it == character) {
            // If Ctrl went down in another window, the letter has just been taken for a button.
            let is_letter =
                |last: &mut Input| matches!(last, Input::Down(key) if keys::is_letter_button(*key));
            self.inputs.pop_if(is_letter);
        } else if character.is_control()
            || FUNCTION_KEYS.contains(&character)
            || self.holds_command()
        {
            return;
        }
        self.inputs.push(Input::Character(character));
    }
}

#[cfg(test)]
mod tests {
    use super::Event::{Code, Down, Unfocused, Up};
    use super::*;

    /// The inputs that a game or a typist would notice.
    fn heard(is_macos: bool, events: &[Event]) -> Vec<Input> {
        let mut listener = Listener::new(is_macos);
        events.iter().for_each(|event| listener.hear(*event));
        let mut inputs = listener.take_inputs();
        inputs.retain(|input| match input {
            Input::Down(key) | Input::Up(key) => keys::button(*key).is_some(),
            Input::Character(_) => true,
        });
        inputs
    }

    #[test]
    fn every_key_comes_up_once_when_the_focus_goes() {
        let (erase, left) = (Key::Backspace, Key::Left);
        let events = [
            Down(erase),
            Down(left),
            Down(left),
            Unfocused,
            Unfocused,
            Up(left),
        ];
        let expected = [
            Input::Down(erase),
            Input::Down(left),
            Input::Up(erase),
            Input::Up(left),
        ];
        assert_eq!(heard(false, &events), expected);
        let events = [Down(Key::LeftCtrl), Unfocused, Down(Key::Z)];
        assert_eq!(heard(true, &events), [Input::Down(Key::Z)]);
    }

    #[test]
    fn shortcuts_are_the_same_on_every_system() {
        for (key, character) in keys::WITH_CTRL {
            let (ctrl, code) = (Down(Key::RightCtrl), Code(character.into()));
            // A change of any modifier on macOS reports all of them.
            let others = Up(Key::LeftCtrl);
            let letter = Code(u32::from(character) + 0x60);
            for (is_macos, events) in [
                (false, [ctrl, Down(key), code, Up(key)]),
                (true, [ctrl, others, Down(key), Up(key)]),
                (true, [Down(Key::LeftSuper), Down(key), letter, Up(key)]),
            ] {
                assert_eq!(heard(is_macos, &events), [Input::Character(character)]);
            }
        }
        assert_eq!(
            heard(false, &[Down(Key::Z), Code(26)]),
            [Input::Character('\u{1A}')]
        );
        assert_eq!(
            heard(false, &[Down(Key::LeftCtrl), Down(Key::C), Code(3)]),
            []
        );
    }

    #[test]
    fn only_text_is_text() {
        let events = [
            Down(Key::Up),
            Code(0xF700),
            Code(0xD83E),
            Code(0xDD8A),
            Code(0xDD8A),
            Code(13),
        ];
        assert_eq!(
            heard(true, &events),
            [Input::Down(Key::Up), Input::Character('🦊')]
        );
    }
}
