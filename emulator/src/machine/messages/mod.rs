//! Debug messages, which a ROM sends to the emulator with `ld d, d`.
//!
//! The instruction is followed by a `jr` over the word $6464, a word for the kind of message, and
//! the message. A console runs the two instructions, and nothing else.

mod expression;
mod printf;

use std::collections::VecDeque;

use super::Machine;
use crate::Address;
use crate::cores::Bus;
use crate::hardware::time::{TICKS_PER_FRAME, TICKS_PER_LINE};
use crate::hardware::{SCREEN_HEIGHT, io};

const JR: u8 = 0x18;
const SIGNATURE: u8 = 0x64;
/// The length of the signature and the kind.
const HEADER: u8 = 4;

/// The text follows, up to where the `jr` goes.
const INLINE: u16 = 0x0000;
/// The address and the bank of a text that ends in a zero byte follow.
const POINTER: u16 = 0x0001;
/// HL points at a format for `printf`, and DE at its arguments.
const PRINTF: u16 = 0x0200;

/// The most bytes of a message, and of any string in it.
const MAX_LENGTH: usize = 1024;
/// The most messages that wait to be taken. It is more than fit in a frame.
const MAX_WAITING: usize = 10_000;
const LINES_PER_FRAME: u64 = TICKS_PER_FRAME / TICKS_PER_LINE;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Messages {
    /// The `ld d, d` that has just run, if a message follows it.
    sender: Option<u16>,
    waiting: VecDeque<String>,
    /// When the power came on, and when a message last said `%ZEROCLKS%`, in ticks.
    powered_at: u64,
    zeroed_at: u64,
}

impl Messages {
    pub(super) fn power_on(&mut self, now: u64) {
        (self.powered_at, self.zeroed_at) = (now, now);
    }

    /// Takes the place of another core's, with the messages that wait there.
    pub(super) fn inherit(&mut self, old: &mut Self) {
        self.waiting = std::mem::take(&mut old.waiting);
    }

    /// Notes an `ld d, d` at `pc`. Returns whether a message follows, for the machine to read.
    pub(super) fn notice(&mut self, bus: &impl Bus, pc: u16) -> bool {
        let byte = |distance| {
            let (memory, index) = bus.locate(pc.wrapping_add(distance).into())?;
            Some(bus.byte(memory, index))
        };
        let is_message = matches!(
            [1, 2, 3, 4].map(byte),
            [
                Some(JR),
                Some(HEADER..0x80),
                Some(SIGNATURE),
                Some(SIGNATURE)
            ]
        );
        self.sender = is_message.then_some(pc);
        is_message
    }
}

impl Machine {
    /// Takes the debug messages that the ROM has sent since the last call, up to the last 10,000.
    ///
    /// They are those of BGB, Emulicious and GBDK's `EMU_MESSAGE` and `EMU_printf`, with their
    /// expressions and arguments filled in. Control characters other than `\n` and `\t` are
    /// written as `\xNN`.
    pub fn take_messages(&mut self) -> Vec<String> {
        if let Some(referee) = &mut self.standing.referee {
            referee.take_messages();
        }
        std::mem::take(&mut self.probe.watch.get_mut().messages.waiting).into()
    }

    /// Reads the message of the `ld d, d` that has just run, if there is one.
    pub(super) fn read_message(&mut self) {
        let Some(pc) = self.probe.watch.get_mut().messages.sender.take() else {
            return;
        };
        let at = |distance| Address::from(pc.wrapping_add(distance));
        let word = |distance: u16| u16::from_le_bytes([0, 1].map(|n| self.peek(at(distance + n))));
        let (length, registers) = (self.peek(at(2)) - HEADER, self.registers());
        let mut text = match word(5) {
            INLINE => self.expand(pc, &self.string_at(at(7), length.into())),
            POINTER if length >= 4 => {
                let text = self.string_at(Address::new(word(9), word(7)), MAX_LENGTH);
                self.expand(pc, &text)
            }
            PRINTF => {
                let format = self.string_at(registers.hl.into(), MAX_LENGTH);
                printf::format(self, &format, registers.de)
            }
            _ => return,
        };
        text.truncate(MAX_LENGTH);
        let waiting = &mut self.probe.watch.get_mut().messages.waiting;
        if waiting.len() == MAX_WAITING {
            waiting.pop_front();
        }
        waiting.push_back(printable(&text));
    }

    /// The bytes up to a zero, or `limit` of them.
    fn string_at(&self, start: Address, limit: usize) -> Vec<u8> {
        let bytes = (0..limit).map(|distance| self.peek(start.wrapping_add(distance as u16)));
        bytes.take_while(|byte| *byte != 0).collect()
    }

    /// Fills in each `%EXPRESSION%`. What is no expression stays as it is.
    fn expand(&self, pc: u16, text: &[u8]) -> Vec<u8> {
        let (mut expanded, mut rest) = (Vec::new(), text);
        while let Some((before, after)) = split_at(rest, b'%') {
            expanded.extend(before);
            let field = split_at(after, b'%');
            let filled = field.and_then(|(field, after)| self.fill_in(pc, field, after));
            let text;
            (text, rest) = filled.unwrap_or((b"%".into(), after));
            expanded.extend(text);
        }
        [&expanded, rest].concat()
    }

    /// What stands for a field, and what is left of the text `after` it.
    fn fill_in<'a>(&self, pc: u16, field: &[u8], after: &'a [u8]) -> Option<(Vec<u8>, &'a [u8])> {
        let field = str::from_utf8(field).ok()?;
        let text = if field.is_empty() {
            "%".into()
        } else if field.eq_ignore_ascii_case("zeroclks") {
            self.watch_mut().messages.zeroed_at = self.clock.now.ticks;
            String::new()
        } else if field.eq_ignore_ascii_case("allregs") {
            let pair = |name| Some(format!("{name}={}", expression::evaluate(self, pc, name)?));
            let pairs = ["AF", "BC", "DE", "HL", "SP", "PC"].map(pair);
            Vec::from_iter(pairs.into_iter().flatten()).join(" ")
        } else {
            let value = expression::evaluate(self, pc, field)?;
            // `%A>9%big;small;` chooses one of two texts.
            if let Some(truth) = value.truth()
                && let Some((if_true, others)) = split_at(after, b';')
                && let Some((if_false, after)) = split_at(others, b';')
            {
                let chosen = if truth { if_true } else { if_false };
                return Some((self.expand(pc, chosen), after));
            }
            value.to_string()
        };
        Some((text.into(), after))
    }

    /// To within an instruction, or a line in the frame in which the LCD came on.
    fn ticks_to_vblank(&self) -> u64 {
        let by_clock =
            (self.clock.frame_start + TICKS_PER_FRAME).saturating_sub(self.clock.now.ticks);
        let last_drawn = SCREEN_HEIGHT as u64 - 1;
        let lines =
            (LINES_PER_FRAME + last_drawn - u64::from(self.core.ppu().line)) % LINES_PER_FRAME;
        let by_line = lines * TICKS_PER_LINE + TICKS_PER_LINE / 2;
        let is_on = self.core.io(io::LCDC) & io::LCDC_ON != 0;
        match is_on && by_line.abs_diff(by_clock) > TICKS_PER_LINE {
            true => by_line,
            false => by_clock,
        }
    }
}

fn split_at(text: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    let index = text.iter().position(|byte| *byte == separator)?;
    Some((&text[..index], &text[index + 1..]))
}

/// The bytes as text that cannot steer a terminal, without the line break that may end them.
fn printable(bytes: &[u8]) -> String {
    let escaped = |code: u32| format!("\\x{code:02X}");
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().replace("\r\n", "\n").chars() {
            match character.is_control() && !matches!(character, '\n' | '\t') {
                true => text += &escaped(character.into()),
                false => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| escaped((*byte).into())));
    }
    text.truncate(text.trim_end_matches('\n').len());
    text
}
