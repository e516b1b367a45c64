//! brainfuck++ text to commands. Nothing is refused here: every fault waits until it is reached.

use std::sync::Arc;

use super::{Code, Command};
use crate::brackets::Partners;
use crate::{Position, source};

pub(crate) fn parse(text: &str) -> Code {
    let text = significant(text);
    let partners = Partners::new(&text);
    let mut commands = Vec::with_capacity(text.len());
    // The bodies now open: where each one's closing bracket is, and what that bracket does.
    let mut open: Vec<(usize, Command)> = Vec::new();
    for (index, &(character, position)) in text.iter().enumerate() {
        let end = open.last().map_or(text.len(), |body| body.0);
        let command = if let Some((_, closing)) = open.pop_if(|body| body.0 == index) {
            closing
        } else if let Some(closer) = partners.closer(index, end) {
            let (body, after) = (index as u32 + 1, closer as u32 + 1);
            let (opening, closing) = match character {
                '[' => (Command::While { after }, Command::EndWhile { body }),
                '(' => (Command::Count { after }, Command::EndCount { body }),
                _ => (Command::Define { after }, Command::Return),
            };
            open.push((closer, closing));
            opening
        } else {
            simple_command(character)
        };
        commands.push((command, position));
    }
    Code(Arc::new(commands))
}

/// The text without comments and white space.
fn significant(text: &str) -> Vec<(char, Position)> {
    let mut in_comment = false;
    let kept = |&(character, _): &(char, Position)| {
        in_comment ^= character == '#';
        !in_comment && !matches!(character, '#' | ' ' | '\t' | '\n')
    };
    source::characters(text).filter(kept).collect()
}

fn simple_command(character: char) -> Command {
    match character {
        '>' => Command::Right,
        '<' => Command::Left,
        'v' => Command::Down,
        '^' => Command::Up,
        '+' => Command::Increment,
        '-' => Command::Decrement,
        '*' => Command::Double,
        '/' => Command::Halve,
        '.' => Command::Output,
        '~' => Command::OutputRow,
        '|' => Command::OutputColumn,
        ',' => Command::Input,
        '$' => Command::Register,
        '0'..='9' => Command::Call(character as u8 - b'0'),
        '[' | ']' | '(' | ')' | '{' | '}' => Command::Unmatched(character),
        _ => Command::Unknown(character),
    }
}
