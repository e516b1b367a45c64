//! The steps of a recording, either exact to the frame or as a person would write them.

use super::recording::Entry;
use crate::{Address, Buttons, Machine};

/// Buttons that are down no longer than this were pressed, not held. Key repeat starts later.
const TAP_FRAMES: u64 = 15;
/// A pause shorter than this is a player's thinking, not a wait for the game.
const PAUSE_FRAMES: u64 = 60;
/// Just under the hour that one `wait` may be.
const MAX_WAIT: u64 = 200_000;
/// From this length a run of one character is written with a count.
const COUNTED_RUN: usize = 5;

/// Steps that give the machine the same input on the same frames.
pub(super) fn exact(entries: &[(u64, Entry)], machine: &Machine) -> Vec<String> {
    let mut script = Writer::new(machine);
    for (frame, entry) in entries {
        if !matches!(entry, Entry::Typed(_)) {
            script.wait_until(*frame);
            script.entry(entry);
        }
    }
    script.wait_until(machine.frames());
    script.lines()
}

/// Steps with taps as `press`, typing as `type`, and short pauses left out.
pub(super) fn tidy(entries: &[(u64, Entry)], machine: &Machine) -> Vec<String> {
    let mut script = Writer::new(machine);
    let mut rest = entries;
    while let [(frame, entry), after @ ..] = rest {
        let is_typing = matches!(entry, Entry::Typed(_)) && script.is_typing();
        let is_short = frame.saturating_sub(script.now) < PAUSE_FRAMES;
        let is_timed = matches!(entry, Entry::Buttons(_)) && is_hold(script.held, rest);
        if is_typing || is_short && !is_timed || matches!(entry, Entry::KeyMapButtons(_)) {
            script.now = *frame;
        }
        script.wait_until(*frame);
        rest = match (entry, tap(script.held, rest)) {
            (_, Some((buttons, length))) => {
                script.press(buttons);
                script.now = rest[length - 1].0;
                &rest[length..]
            }
            (Entry::Typed(character), _) => {
                script.type_character(*character);
                after
            }
            (Entry::KeyMapButtons(_), _) => after,
            _ => {
                script.entry(entry);
                after
            }
        };
    }
    // The closing `expect` waits by itself for a while.
    if machine.frames().saturating_sub(script.now) > 2 * PAUSE_FRAMES {
        script.wait_until(machine.frames() - PAUSE_FRAMES);
    }
    script.lines()
}

/// Whether `entries` begin with the end of a hold, whose length matters.
fn is_hold(held: Buttons, entries: &[(u64, Entry)]) -> bool {
    matches!(entries, [(_, Entry::Buttons(next)), ..] if !next.contains(held))
}

/// If `entries` begin with a tap or a chord on top of `held`: its buttons, and how many entries.
fn tap(held: Buttons, entries: &[(u64, Entry)]) -> Option<(Buttons, usize)> {
    let (mut down, mut since, mut is_releasing) = (held, 0, false);
    for (index, (frame, entry)) in entries.iter().enumerate() {
        let Entry::Buttons(buttons) = *entry else {
            return None;
        };
        if buttons.contains(down) && !is_releasing {
            (down, since) = (buttons, *frame);
            continue;
        }
        let is_too_long = !is_releasing && frame - since > TAP_FRAMES;
        let presses_again = index > 0 && is_releasing && !is_subset(buttons, &entries[index - 1].1);
        if down == held || !buttons.contains(held) || is_too_long || presses_again {
            return None;
        }
        if buttons == held {
            return Some((down - held, index + 1));
        }
        is_releasing = true;
    }
    None
}

fn is_subset(buttons: Buttons, of: &Entry) -> bool {
    matches!(of, Entry::Buttons(all) if all.contains(buttons))
}

/// A character as it stands in a script's string.
pub(super) fn quoted(character: char) -> String {
    match character {
        '"' | '\\' | '(' => format!("\\{character}"),
        '\0'..' ' => format!("\\x{:02X}", u32::from(character)),
        _ => character.into(),
    }
}

/// A step that a later one may still be merged into.
enum Step {
    Hold(Buttons),
    Wait(u64),
    Press(Buttons, usize),
    Type(Vec<char>),
    Other(String),
}

struct Writer<'a> {
    machine: &'a Machine,
    steps: Vec<Step>,
    now: u64,
    held: Buttons,
}

impl<'a> Writer<'a> {
    fn new(machine: &'a Machine) -> Self {
        Self {
            machine,
            steps: Vec::new(),
            now: 0,
            held: Buttons::NONE,
        }
    }

    fn wait_until(&mut self, frame: u64) {
        if frame > self.now {
            self.steps.push(Step::Wait(frame - self.now));
            self.now = frame;
        }
    }

    fn entry(&mut self, entry: &Entry) {
        match entry {
            Entry::Buttons(buttons) | Entry::KeyMapButtons(buttons) => self.set_buttons(*buttons),
            Entry::Typed(character) => self.type_character(*character),
            Entry::PowerCycle => self.steps.push(Step::Other("power-cycle".into())),
            Entry::Poke {
                at,
                times,
                bytes,
                next_frame,
            } => {
                let runs = (0..*times).map(|_| format!("run to {}", self.name(*at)));
                let poke = |(to, value): &(_, u8)| format!("poke {} ${value:02X}", self.name(*to));
                let lines: Vec<_> = runs.chain(bytes.iter().map(poke)).collect();
                self.steps.extend(lines.into_iter().map(Step::Other));
                self.now = *next_frame;
            }
        }
    }

    fn set_buttons(&mut self, buttons: Buttons) {
        let (up, down) = (self.held - buttons, buttons - self.held);
        self.held = buttons;
        match self.steps[..] {
            _ if up == Buttons::NONE => {}
            [.., Step::Hold(held), Step::Wait(frames)] if held == up && frames <= MAX_WAIT => {
                self.steps.truncate(self.steps.len() - 2);
                let line = format!("hold {up} for {}", time(frames));
                self.steps.push(Step::Other(line));
            }
            _ => self.steps.push(Step::Other(format!("release {up}"))),
        }
        match self.steps.last_mut() {
            _ if down == Buttons::NONE => {}
            Some(Step::Hold(held)) => *held |= down,
            _ => self.steps.push(Step::Hold(down)),
        }
    }

    fn press(&mut self, buttons: Buttons) {
        match self.steps.last_mut() {
            Some(Step::Press(last, times)) if *last == buttons => *times += 1,
            _ => self.steps.push(Step::Press(buttons, 1)),
        }
    }

    fn is_typing(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Type(_)))
    }

    fn type_character(&mut self, character: char) {
        match self.steps.last_mut() {
            Some(Step::Type(text)) => text.push(character),
            _ => self.steps.push(Step::Type(vec![character])),
        }
    }

    /// By label, so that the script outlives the next build.
    fn name(&self, address: Address) -> String {
        let label = self.machine.symbols().describe(address);
        label.unwrap_or_else(|| match address.bank() {
            Some(bank) => format!("{bank}:${:04X}", address.offset()),
            None => address.to_string(),
        })
    }

    fn lines(self) -> Vec<String> {
        let line = |step| match step {
            Step::Hold(buttons) => format!("hold {buttons}"),
            Step::Wait(frames) => {
                let hours = format!("wait {}\n", time(MAX_WAIT));
                let whole = (frames - 1) / MAX_WAIT;
                format!(
                    "{}wait {}",
                    hours.repeat(whole as usize),
                    time(frames - whole * MAX_WAIT)
                )
            }
            Step::Press(buttons, 1) => format!("press {buttons}"),
            Step::Press(buttons, times) => format!("press {buttons} {times}"),
            Step::Type(text) => {
                let runs = text.chunk_by(char::eq).map(|run| match run.len() {
                    length @ ..COUNTED_RUN => quoted(run[0]).repeat(length),
                    length => format!("{}({length})", quoted(run[0])),
                });
                format!("type \"{}\"", runs.collect::<String>())
            }
            Step::Other(line) => line,
        };
        self.steps.into_iter().map(line).collect()
    }
}

fn time(frames: u64) -> String {
    format!("{frames} frame{}", if frames == 1 { "" } else { "s" })
}
