//! Turns what the user does into what the machine gets, frame by frame.

use std::collections::VecDeque;

use minifb::Key;

use super::keys::{self, Input};
use super::recording::{Entry, Recording};
use super::{Host, Keyboard, Notice};
use crate::machine::{Chord, Press};
use crate::script::KeyMap;
use crate::{Buttons, Machine};

/// The least time from a button going down to any coming up. A key can be tapped within a frame.
const MIN_DOWN_FRAMES: u64 = 3;
/// The least time from a button coming up to any going down.
const MIN_UP_FRAMES: u64 = 2;

pub(super) struct Session {
    pub(super) machine: Machine,
    key_map: KeyMap,
    pub(super) recording: Option<Recording>,
    /// One queue for keys and characters, so that Start comes after what was typed before it.
    input: VecDeque<Input>,
    held: Vec<Key>,
    /// The frames from which a button may go down, and come up.
    may_press: u64,
    may_release: u64,
    /// The presses that are left of the character being typed through the key map.
    chords: VecDeque<Chord>,
    press: Option<Press>,
    typed: VecDeque<char>,
    findings_told: usize,
}

impl Session {
    pub(super) fn new(
        mut machine: Machine,
        key_map: KeyMap,
        recording: Option<Recording>,
        host: &dyn Host,
    ) -> Self {
        machine.set_breakpoints(host.breakpoints());
        Self {
            machine,
            key_map,
            recording,
            input: VecDeque::new(),
            held: Vec::new(),
            may_press: 0,
            may_release: 0,
            chords: VecDeque::new(),
            press: None,
            typed: VecDeque::new(),
            findings_told: 0,
        }
    }

    pub(super) fn queue(&mut self, input: impl IntoIterator<Item = Input>) {
        self.input.extend(input);
    }

    /// Whether the user has typed ahead, so that the machine should hurry.
    pub(super) fn is_behind(&self) -> bool {
        let is_character = |input: &Input| matches!(input, Input::Character(_));
        self.press.is_some() && self.input.iter().any(is_character)
    }

    pub(super) fn reset(&mut self) {
        self.typed.clear();
        self.record(Entry::PowerCycle);
        self.machine.power_cycle();
    }

    pub(super) fn frame(&mut self, host: &mut dyn Host) {
        let keyboard = host.keyboard(&self.machine);
        while !self.is_typing()
            && let Some(&input) = self.input.front()
            && self.accept(input, keyboard)
        {
            self.input.pop_front();
        }

        // The window has played the last frame's.
        self.machine.take_sound();
        let frame = self.machine.frames();
        // The breakpoints that have been hit in this frame since the last poke.
        let mut hits = Vec::new();
        while self.machine.frames() == frame
            && let Some(hit) = self.machine.run_to_breakpoint(1)
        {
            hits.push(hit.address);
            let bytes = host.on_breakpoint(&self.machine, hit, &mut self.typed);
            for (address, value) in &bytes {
                self.machine.poke(*address, *value);
            }
            if let Some(recording) = &mut self.recording
                && !bytes.is_empty()
            {
                let entry = Entry::Poke {
                    at: hit.address,
                    times: hits.drain(..).filter(|at| *at == hit.address).count(),
                    bytes,
                    next_frame: self.machine.frames(),
                };
                recording.add(frame, entry);
            }
        }

        for message in self.machine.take_messages() {
            host.notice(Notice::Message(&message));
        }
        let findings = self.machine.findings_from(self.findings_told);
        self.findings_told += findings.len();
        for finding in &findings {
            host.notice(Notice::Finding(finding));
        }
    }

    /// Carries on with the character that is being typed. Returns whether it needs this frame.
    fn is_typing(&mut self) -> bool {
        let before = self.machine.buttons();
        let is_typing = loop {
            let machine = &mut self.machine;
            if (self.press.as_mut()).is_some_and(|press| press.wants_frame(machine)) {
                break true;
            }
            self.press = (self.chords.pop_front()).map(|chord| Press::new(machine, chord));
            if self.press.is_none() {
                break false;
            }
        };
        if self.machine.buttons() != before {
            self.record(Entry::KeyMapButtons(self.machine.buttons()));
        }
        is_typing
    }

    /// Acts on one input. Returns false if it has to wait for a later frame.
    fn accept(&mut self, input: Input, keyboard: Keyboard) -> bool {
        let now = self.machine.frames();
        match (input, keyboard) {
            (Input::Character(character), Keyboard::Text) => self.typed.push_back(character),
            (Input::Character(character), Keyboard::KeyMap) => {
                if let Some(chords) = self.key_map.get(&character) {
                    self.chords.extend(chords.iter());
                    self.record(Entry::Typed(character));
                }
            }
            // Auto-repeat of a key that went down as a button, such as the Enter that began a run.
            (Input::Down(key), _) if self.held.contains(&key) => {}
            (Input::Down(key), Keyboard::Text) if keys::types_text(key) => {
                self.typed.extend(keys::control_character(key));
            }
            (Input::Down(key), _) if keys::button(key).is_some() => {
                if now < self.may_press {
                    return false;
                }
                self.held.push(key);
                self.may_release = now + MIN_DOWN_FRAMES;
                self.apply_held_keys();
            }
            (Input::Up(key), _) if self.held.contains(&key) => {
                if now < self.may_release {
                    return false;
                }
                self.held.retain(|held| *held != key);
                self.may_press = now + MIN_UP_FRAMES;
                self.apply_held_keys();
            }
            _ => {}
        }
        true
    }

    fn apply_held_keys(&mut self) {
        let buttons = self.held.iter().filter_map(|key| keys::button(*key));
        let buttons = buttons.fold(Buttons::NONE, |all, one| all | one);
        self.machine.set_buttons(buttons);
        self.record(Entry::Buttons(buttons));
    }

    fn record(&mut self, entry: Entry) {
        if let Some(recording) = &mut self.recording {
            recording.add(self.machine.frames(), entry);
        }
    }
}
