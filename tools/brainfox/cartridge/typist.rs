//! Lets the PC's keyboard type: operators in the editor, and text for a program that reads it.

use std::collections::VecDeque;
use std::path::PathBuf;

use brainfox_emulator::{Address, Buttons, Hit, Host, Keyboard, Machine, Notice, Symbols};

use super::hooks::Hooks;
use crate::terminal;

/// Longer than the editor is ever busy with one key.
const EDITOR_FRAMES: u64 = 30;
/// The on-screen keyboard's hook fires in every frame while it is up.
const PROMPT_FRAMES: u64 = 2;
/// How long keys stay text after a reading program ends, as `y` is often followed by Enter.
const TRAILING_FRAMES: u64 = 90;
/// Ctrl+D.
const END_OF_TEXT: u8 = 4;

const EDITOR_HELP: &str = "In the editor, type + - < > . , [ ] and space directly. Ctrl+Z undoes.";
const TEXT_HELP: &str =
    "When a program reads text, just type: Enter is 10, Ctrl+D ends the input, Escape is Start.";

/// What each label tells of where the cartridge is.
const SIGNS: [(&str, Sign); 6] = [
    ("HookSaveLoaded", Sign::Stopped),
    ("HookEditorIdle", Sign::Editor),
    ("HookRunStart", Sign::Started),
    ("HookKeyboard", Sign::Prompt),
    ("HookPassEnd", Sign::PassEnd),
    ("HookRunError", Sign::Stopped),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Editor,
    Started,
    Prompt,
    PassEnd,
    Stopped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Run {
    None,
    Silent,
    /// It reads text. Keys are text while it computes too, or typing ahead would stop it.
    Reading,
    /// It was reading, and ended in this frame.
    Ended(u64),
}

pub(crate) struct Typist {
    /// `None` for a ROM that is not ours, which gets only the joypad.
    hooks: Option<Hooks>,
    /// The save file, to tell the user of.
    save: Option<PathBuf>,
    signs: Vec<(Address, Sign)>,
    has_editor: bool,
    run: Run,
    /// The frames in which the editor and the on-screen keyboard were last seen.
    editor_seen: Option<u64>,
    prompt_seen: Option<u64>,
    /// Text as UTF-8, which is how `run` would get it.
    bytes: VecDeque<u8>,
}

impl Typist {
    pub(crate) fn new(symbols: &Symbols, save: Option<PathBuf>) -> Self {
        let hooks = Hooks::find(symbols).ok();
        let find = |(label, sign): &(&str, Sign)| Some((symbols.address(label)?, *sign));
        let signs = SIGNS.iter().filter(|_| hooks.is_some()).filter_map(find);
        let signs: Vec<_> = signs.collect();
        Self {
            hooks,
            save,
            has_editor: signs.iter().any(|(_, sign)| *sign == Sign::Editor),
            signs,
            run: Run::None,
            editor_seen: None,
            prompt_seen: None,
            bytes: VecDeque::new(),
        }
    }

    fn stop(&mut self) {
        (self.run, self.editor_seen, self.prompt_seen) = (Run::None, None, None);
    }

    fn answer(&mut self, typed: &mut VecDeque<char>) -> Option<[(Address, u8); 2]> {
        self.bytes
            .extend(typed.drain(..).collect::<String>().bytes());
        let byte = Some(self.bytes.pop_front()?).filter(|byte| *byte != END_OF_TEXT);
        Some(self.hooks.as_ref()?.answer(byte))
    }
}

impl Host for Typist {
    fn notice(&mut self, notice: Notice) {
        terminal::say(notice);
        if !matches!(notice, Notice::Opened) {
            return;
        }
        if self.has_editor {
            terminal::say(EDITOR_HELP);
        }
        if self.hooks.is_some() {
            terminal::say(TEXT_HELP);
        }
        if let Some(save) = &self.save {
            terminal::say(format_args!("The save is {}", save.display()));
        }
    }

    fn keyboard(&mut self, machine: &Machine) -> Keyboard {
        let within = |frames: u64| move |seen: u64| machine.frames() <= seen + frames;
        let is_over = match self.run {
            Run::None | Run::Silent => false,
            Run::Ended(frame) if !within(TRAILING_FRAMES)(frame) => true,
            Run::Reading | Run::Ended(_) => machine.buttons().contains(Buttons::START),
        };
        if is_over {
            self.stop();
        }
        // The editor is taken to be next until it has been seen, so that no early key is lost.
        let is_editing = self.has_editor && self.editor_seen.is_none_or(within(EDITOR_FRAMES));
        if matches!(self.run, Run::Reading | Run::Ended(_))
            || self.prompt_seen.is_some_and(within(PROMPT_FRAMES))
        {
            Keyboard::Text
        } else if self.run == Run::None && is_editing {
            Keyboard::KeyMap
        } else {
            Keyboard::Joypad
        }
    }

    fn breakpoints(&self) -> Vec<Address> {
        self.signs.iter().map(|(address, _)| *address).collect()
    }

    fn on_breakpoint(
        &mut self,
        machine: &Machine,
        hit: Hit,
        typed: &mut VecDeque<char>,
    ) -> Vec<(Address, u8)> {
        let sign = self
            .signs
            .iter()
            .find(|(address, _)| *address == hit.address);
        match sign.map(|(_, sign)| *sign) {
            Some(Sign::Prompt) => {
                self.prompt_seen = Some(machine.frames());
                // Outside a run this is the debugger, which wants the joypad between its reads.
                if self.run == Run::Silent || !self.has_editor {
                    self.run = Run::Reading;
                }
                return self.answer(typed).into_iter().flatten().collect();
            }
            Some(Sign::PassEnd) if repeats(machine) => return Vec::new(),
            Some(Sign::PassEnd) if self.run == Run::Reading => {
                self.run = Run::Ended(machine.frames())
            }
            Some(Sign::Started) if reads_text(machine) == Some(true) => self.run = Run::Reading,
            Some(Sign::Started) => self.run = Run::Silent,
            Some(Sign::Editor) => {
                (self.run, self.editor_seen) = (Run::None, Some(machine.frames()))
            }
            _ => self.stop(),
        }
        typed.clear();
        self.bytes.clear();
        Vec::new()
    }
}

/// Whether the Run setting is `REPEAT`, which is 0. A stand-alone cartridge has no such setting.
fn repeats(machine: &Machine) -> bool {
    let mode = machine.symbols().address("hRunMode");
    mode.is_some_and(|mode| machine.peek(mode) == 0)
}

/// Whether the program that is starting has a `,`, with Input set to `TEXT`, which is 1. A
/// stand-alone cartridge does not tell.
fn reads_text(machine: &Machine) -> Option<bool> {
    let byte =
        |name, index| Some(machine.peek(machine.symbols().address(name)?.wrapping_add(index)));
    let word = |name| Some(u16::from_le_bytes([byte(name, 0)?, byte(name, 1)?]));
    let mut slots = word("hProgramStart")?..word("hProgramEnd")?;
    Some(byte("hInputMode", 0)? == 1 && slots.any(|slot| machine.peek(slot) == b','))
}
