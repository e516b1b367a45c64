//! What the explorer does with the joypad. Each move is one step of a script, to the frame.

use std::fmt;

use crate::Buttons;

/// Every button, with those that most often lead on first.
pub(super) const BUTTONS: [Buttons; 8] = [
    Buttons::START,
    Buttons::A,
    Buttons::B,
    Buttons::RIGHT,
    Buttons::DOWN,
    Buttons::LEFT,
    Buttons::UP,
    Buttons::SELECT,
];

/// The most frames that one step of a script may wait.
const LONGEST_WAIT: u32 = 200_000;

/// Times are in frames. No button is down between two moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Press(Buttons),
    Hold(Buttons, u32),
    Wait(u32),
    PowerCycle,
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = |frames: u32| crate::words::count(frames as usize, "frame");
        match *self {
            Self::Press(buttons) => write!(f, "press {buttons}"),
            Self::Hold(buttons, frames) => write!(f, "hold {buttons} for {}", time(frames)),
            Self::Wait(frames) => write!(f, "wait {}", time(frames)),
            Self::PowerCycle => f.write_str("power-cycle"),
        }
    }
}

/// The same moves, with waits in a row as one.
pub(super) fn join_waits(moves: impl IntoIterator<Item = Move>) -> Vec<Move> {
    let mut joined = Vec::new();
    for next in moves {
        match (joined.last_mut(), next) {
            (_, Move::Wait(0)) => {}
            (Some(Move::Wait(frames)), Move::Wait(more)) if *frames + more <= LONGEST_WAIT => {
                *frames += more;
            }
            _ => joined.push(next),
        }
    }
    joined
}

/// The moves as a script's lines.
pub(super) fn steps(moves: &[Move]) -> impl Iterator<Item = String> {
    let is_repeat = |one: &Move, next: &Move| one == next && matches!(one, Move::Press(_));
    moves.chunk_by(is_repeat).map(|run| match run.len() {
        1 => run[0].to_string(),
        times => format!("{} {times}", run[0]),
    })
}
