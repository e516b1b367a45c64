//! Keeps track of the debug messages that a script asks about.

use super::player::Player;
use crate::script::syntax::{Condition, Test};

#[derive(Debug, Default)]
pub(super) struct MessageLog {
    /// For each of the script's texts.
    states: Vec<State>,
    last: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    Awaited,
    Sent,
    /// An expectation has been met by it, so that after the next input it must be sent again.
    Used,
}

impl MessageLog {
    pub(super) fn has_any(&self, texts: &[usize]) -> bool {
        let has = |text: &usize| {
            self.states
                .get(*text)
                .is_some_and(|it| *it != State::Awaited)
        };
        texts.iter().any(has)
    }

    /// Notes that a condition has held.
    pub(super) fn mark_used(&mut self, condition: &Condition) {
        for clause in condition.iter().flatten() {
            let Test::Message(texts) = &clause.test else {
                continue;
            };
            for text in texts {
                if let Some(state @ State::Sent) = self.states.get_mut(*text) {
                    *state = State::Used;
                }
            }
        }
    }

    pub(super) fn forget_used(&mut self) {
        let used = self.states.iter_mut().filter(|it| **it == State::Used);
        used.for_each(|state| *state = State::Awaited);
    }
}

impl Player<'_> {
    pub(super) fn log_messages(&mut self) {
        let (texts, log) = (&self.run.script.watched.messages, &mut self.messages);
        for message in self.machine.take_messages() {
            log.states.resize(texts.len(), State::Awaited);
            for (text, state) in texts.iter().zip(&mut log.states) {
                if *state == State::Awaited && message.contains(text) {
                    *state = State::Sent;
                }
            }
            self.record.output.push(format!("message: {message}"));
            log.last = Some(message);
        }
    }

    /// What has come of the messages that hold these texts.
    pub(super) fn describe_messages(&self, texts: &[usize]) -> String {
        let quoted = |text: &usize| format!("{:?}", self.run.script.watched.messages[*text]);
        let wanted = Vec::from_iter(texts.iter().map(quoted)).join(" or ");
        match &self.messages.last {
            _ if self.messages.has_any(texts) => format!("a message has held {wanted}"),
            Some(last) => format!("no new message has held {wanted}; the last was {last:?}"),
            None => format!("no message has held {wanted}; the ROM has sent none"),
        }
    }
}
