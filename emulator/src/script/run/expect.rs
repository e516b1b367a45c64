//! Decides whether conditions hold, and explains why they do not.

use std::path::Path;

use super::failure::Stop;
use super::player::Player;
use super::reference::Reference;
use super::stillness::Stillness;
use crate::script::syntax::{Clause, Condition, Contents, Quantity, Span, Test};
use crate::script::syntax::{DEFAULT_TIMEOUT, SETTLE_FRAMES};

/// How many bytes of a memory mismatch are shown.
const SHOWN_BYTES: usize = 8;
/// How many frames `--update` gives a moving screen to settle before it takes it as it is.
const UPDATE_PATIENCE: u64 = 60;

impl Player<'_> {
    pub(super) fn expect(
        &mut self,
        condition: &Condition,
        within: Option<u64>,
    ) -> Result<(), Stop> {
        let is_settled = within.is_none() && self.calls.settles(condition);
        let within = within.unwrap_or(if is_settled { 0 } else { DEFAULT_TIMEOUT });
        let references = self.references(condition)?;
        if self.passes_on_a_dark_copy(condition, &references) {
            let reason = "this holds only because the ROM has not drawn yet; wait for it first";
            return Err(self.fail(reason.into()));
        }
        let updatable = self.updatable(condition, &references);
        let mut stillness = updatable.map(|_| Stillness::new(&self.machine));
        let mut new_screen = None;
        for waited in 0..=within {
            if self.holds(condition, &references) {
                self.doubt(condition);
                self.messages.mark_used(condition);
                return Ok(());
            }
            // What `--update` would write is the first settled screen, not the one at the timeout.
            let is_ripe = |stillness: &mut Stillness| {
                stillness.frames >= SETTLE_FRAMES || waited == within.min(UPDATE_PATIENCE)
            };
            if stillness.take_if(is_ripe).is_some() {
                new_screen = Some(self.machine.screen());
            }
            let is_missing = references.iter().any(|it| it.screen.is_none());
            if waited == within || is_missing && stillness.is_none() {
                break;
            }
            self.wait(1)?;
            if let Some(stillness) = &mut stillness {
                stillness.see(&self.machine);
            }
        }
        Err(match updatable.zip(new_screen) {
            Some((reference, screen)) => self.update(reference, &screen),
            None if is_settled => self.explain(condition, &references, "after the call".into()),
            None => self.explain(condition, &references, format!("within {within} frames")),
        })
    }

    pub(super) fn expect_for(&mut self, condition: &Condition, frames: u64) -> Result<(), Stop> {
        let references = self.references(condition)?;
        // Lag is a matter of the frames that this step runs, so one has to end first.
        let is_of_lag = (condition.iter().flatten()).any(|it| matches!(it.test, Test::Lag));
        let first = u64::from(is_of_lag);
        self.wait(first)?;
        let frames = frames.max(first);
        for waited in first..=frames {
            if !self.holds(condition, &references) {
                return Err(match self.updatable(condition, &references) {
                    Some(reference) if waited == 0 => {
                        self.update(reference, &self.machine.screen())
                    }
                    _ => self.explain(condition, &references, format!("after {waited} frames")),
                });
            }
            self.wait((frames - waited).min(1))?;
        }
        self.doubt(condition);
        self.messages.mark_used(condition);
        Ok(())
    }

    /// In a sweep, `expect no text "LOST"` as the first step would pass for every cut.
    fn passes_on_a_dark_copy(&self, condition: &Condition, references: &[Reference]) -> bool {
        let reads_screen =
            |clause: &Clause| matches!(clause.test, Test::Visible(_) | Test::Screen(_));
        let passes = |clauses: &Vec<Clause>| {
            clauses.iter().any(reads_screen) && self.all_hold(clauses, references)
        };
        self.knowledge.is_copy && self.machine.frames() == 0 && condition.iter().any(passes)
    }

    fn holds(&self, condition: &Condition, references: &[Reference]) -> bool {
        condition.iter().any(|it| self.all_hold(it, references))
    }

    fn all_hold(&self, clauses: &[Clause], references: &[Reference]) -> bool {
        clauses.iter().all(|it| self.clause_holds(it, references))
    }

    /// A clause about something that does not exist holds neither way round.
    fn clause_holds(&self, clause: &Clause, references: &[Reference]) -> bool {
        self.test(&clause.test, references) == Some(!clause.negated)
    }

    fn test(&self, test: &Test, references: &[Reference]) -> Option<bool> {
        let machine = &self.machine;
        Some(match test {
            Test::Visible(visible) => self.shows(visible),
            Test::Screen(name) => {
                *find(references, name)?.screen.as_ref()? == *machine.screen_ref()
            }
            Test::Serial(index) => self.serial.seen.contains(index),
            Test::Memory(alternatives) => {
                for (span, contents) in alternatives {
                    if self
                        .mismatches(*span, self.bytes(contents)?)
                        .next()
                        .is_none()
                    {
                        return Some(true);
                    }
                }
                false
            }
            Test::Number {
                quantity,
                mask,
                ordering,
                operands,
            } => {
                let value = self.measure(*quantity) & mask;
                let numbers = operands.iter().map(|it| self.bytes(it).map(little_endian));
                let numbers: Vec<u16> = numbers.collect::<Option<_>>()?;
                (numbers.iter()).any(|number| value.cmp(&(number & mask)) == *ordering)
            }
            Test::Reached(address) => self.reached.contains(address),
            Test::SramOpen => machine.sram_is_open(),
            Test::Message(texts) => self.messages.has_any(texts),
            Test::Cycles(ordering, counts) => {
                let taken = self.calls.m_cycles?;
                (counts.iter()).any(|count| taken.cmp(&u64::from(*count)) == *ordering)
            }
            Test::Lag => (machine.frames() > self.step_frame).then(|| machine.lagged())?,
            Test::Sound => machine.is_sounding(),
        })
    }

    fn bytes<'b>(&'b self, contents: &'b Contents) -> Option<&'b [u8]> {
        Some(match contents {
            Contents::Bytes(bytes) => bytes,
            Contents::Snapshot(name, index) => &self.knowledge.snapshots.get(name)?[*index],
        })
    }

    /// The distances into `span` at which memory is not `expected`, repeated.
    fn mismatches(&self, span: Span, expected: &[u8]) -> impl Iterator<Item = usize> {
        let pairs = (0..span.length).zip(expected.iter().cycle());
        pairs.filter_map(move |(distance, byte)| {
            let found = self.machine.peek(span.start.wrapping_add(distance as u16));
            (found != *byte).then_some(distance)
        })
    }

    pub(super) fn measure(&self, quantity: Quantity) -> u16 {
        let machine = &self.machine;
        match quantity {
            Quantity::Byte(address) => machine.peek(address).into(),
            Quantity::Word(address) => {
                u16::from_le_bytes([address, address.wrapping_add(1)].map(|at| machine.peek(at)))
            }
            Quantity::Register(_, get) => get(self.registers()),
        }
    }

    fn explain(&self, condition: &Condition, references: &[Reference], when: String) -> Stop {
        let clauses = condition.iter().flatten();
        let failed = clauses.filter(|clause| !self.clause_holds(clause, references));
        let reasons: Vec<_> = failed.map(|it| self.why_not(it, references)).collect();
        let mut reason = reasons.join("\n");
        if references.iter().all(|it| it.screen.is_some()) {
            reason = format!("not true {when}: {reason}");
        }
        let mut failure = self.failure(reason);
        failure.reference = references.iter().find_map(|it| it.screen.clone());
        Stop::Failed(failure.into())
    }

    fn why_not(&self, clause: &Clause, references: &[Reference]) -> String {
        let (is, has) = match clause.negated {
            true => ("is", "has"),
            false => ("is not", "has not"),
        };
        match &clause.test {
            Test::Visible(visible) => self.why_not_shown(visible, clause.negated),
            Test::Screen(name) => find(references, name)
                .map(|reference| reference.compare(&self.machine.screen_ref()))
                .unwrap_or_default(),
            Test::Serial(index) => {
                let wanted = self.run.script.watched.serial[*index].escape_ascii();
                let sent = self.serial.tail.escape_ascii();
                format!("the ROM {has} sent \"{wanted}\"; what it sent last is \"{sent}\"")
            }
            Test::Memory(alternatives) if clause.negated => {
                let (span, _) = alternatives[0];
                let found = self
                    .machine
                    .peek_bytes(span.start, span.length.min(SHOWN_BYTES));
                format!("{} holds {}", self.place(span.start), hex(&found))
            }
            Test::Memory(alternatives) => {
                let reasons = alternatives
                    .iter()
                    .map(|(span, it)| self.compare(*span, it));
                reasons.collect::<Vec<_>>().join("\n")
            }
            Test::Number {
                quantity, operands, ..
            } => {
                let name = match quantity {
                    Quantity::Byte(address) | Quantity::Word(address) => self.place(*address),
                    Quantity::Register(name, _) => name.to_uppercase(),
                };
                let mut reason = format!("{name} holds ${0:02X} ({0})", self.measure(*quantity));
                for operand in operands {
                    if let Contents::Snapshot(name, _) = operand {
                        reason += &match self.bytes(operand).map(little_endian) {
                            Some(value) => format!("; `{name}` has ${value:02X} ({value})"),
                            None => format!("; `{name}` has not been taken"),
                        };
                    }
                }
                reason
            }
            Test::Reached(address) => {
                format!("{} {has} run since the last input", self.place(*address))
            }
            Test::SramOpen => format!("SRAM {is} open"),
            Test::Message(texts) => self.describe_messages(texts),
            Test::Cycles(..) => match self.calls.m_cycles {
                Some(taken) => format!("the routine took {taken} M-cycles"),
                None => "no routine has been called".into(),
            },
            Test::Lag if self.machine.frames() == self.step_frame => "no frame has passed".into(),
            Test::Lag if clause.negated => {
                "the game did not read the joypad in the last frame".into()
            }
            Test::Lag => "the game read the joypad in the last frame".into(),
            Test::Sound if clause.negated => "there is sound".into(),
            Test::Sound => "there is no sound".into(),
        }
    }

    fn compare(&self, span: Span, contents: &Contents) -> String {
        let source = match contents {
            Contents::Bytes(_) => "expected".into(),
            Contents::Snapshot(name, _) => format!("`{name}` has"),
        };
        let Some(expected) = self.bytes(contents) else {
            return format!("{source} not been taken");
        };
        let first = self.mismatches(span, expected).next().unwrap_or_default();
        let at = span.start.wrapping_add(first as u16);
        let shown = SHOWN_BYTES.min(span.length - first);
        let wanted: Vec<u8> = (expected.iter().copied().cycle().skip(first).take(shown)).collect();
        let (place, found) = (self.place(at), self.machine.peek_bytes(at, shown));
        let mut reason = format!("{place} holds {}; {source} {}", hex(&found), hex(&wanted));
        if span.length > shown {
            let count = self.mismatches(span, expected).count();
            reason += &format!(" ({count} of {} bytes differ)", span.length);
        }
        reason
    }
}

fn find<'a>(references: &'a [Reference], name: &Path) -> Option<&'a Reference> {
    references.iter().find(|reference| reference.name == name)
}

fn little_endian(bytes: &[u8]) -> u16 {
    bytes
        .iter()
        .rfold(0, |value, &byte| value << 8 | u16::from(byte))
}

pub(super) fn hex(bytes: &[u8]) -> String {
    let bytes = bytes.iter().map(|byte| format!("${byte:02X}"));
    bytes.collect::<Vec<_>>().join(" ")
}
