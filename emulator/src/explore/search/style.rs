//! Random moves. Each trial plays in a style of its own, since no one mix suits a menu, a town and
//! a platform game.

use crate::Buttons;
use crate::explore::dice::Dice;
use crate::explore::moves::{BUTTONS, Move};

const DIRECTIONS: [Buttons; 4] = [Buttons::RIGHT, Buttons::LEFT, Buttons::UP, Buttons::DOWN];
/// On average. A style that does not suit the game must not spoil a long trial.
const MOVES_PER_STYLE: u64 = 40;

#[derive(Debug, Clone, Copy)]
enum Gesture {
    Tap(Buttons),
    TapDirection,
    Walk,
    /// A direction with A or B held, as for a jump, a run or a shot.
    Leap,
    Chord,
    Wait,
}

/// Each gesture, and the weights of which a style draws one.
const GESTURES: [(Gesture, &[u64]); 9] = [
    (Gesture::Tap(Buttons::A), &[6, 12, 24, 48]),
    (Gesture::Tap(Buttons::B), &[0, 2, 8]),
    (Gesture::Tap(Buttons::START), &[0, 0, 1, 6]),
    (Gesture::Tap(Buttons::SELECT), &[0, 0, 1, 4]),
    (Gesture::TapDirection, &[0, 4, 24]),
    (Gesture::Walk, &[4, 16, 32]),
    (Gesture::Leap, &[0, 4, 32]),
    (Gesture::Chord, &[0, 1, 4]),
    (Gesture::Wait, &[0, 1, 3]),
];

#[derive(Debug, Clone)]
pub(super) struct Style {
    dice: Dice,
    gestures: [u64; GESTURES.len()],
    directions: [u64; DIRECTIONS.len()],
    /// The most frames of a walk or a leap.
    stride: u64,
}

impl Style {
    pub(super) fn new(mut dice: Dice) -> Self {
        Self {
            gestures: GESTURES.map(|(_, weights)| dice.pick(weights)),
            directions: DIRECTIONS.map(|_| dice.pick(&[1, 1, 3, 9])),
            stride: dice.pick(&[16, 40, 90]),
            dice,
        }
    }

    pub(super) fn next_move(&mut self) -> Move {
        if self.dice.one_in(MOVES_PER_STYLE) {
            *self = Self::new(self.dice.split());
        }
        let dice = &mut self.dice;
        let direction = DIRECTIONS[dice.weighted(&self.directions).unwrap_or(0)];
        let frames = 4 + dice.below(self.stride) as u32;
        match GESTURES[dice.weighted(&self.gestures).unwrap_or(0)].0 {
            Gesture::Tap(button) => Move::Press(button),
            Gesture::TapDirection => Move::Press(direction),
            Gesture::Walk => Move::Hold(direction, frames),
            Gesture::Leap => {
                let button = dice.pick(&[Buttons::A, Buttons::A, Buttons::B]);
                Move::Hold(direction | button, frames)
            }
            Gesture::Chord => {
                let chord = possible(dice.pick(&BUTTONS) | dice.pick(&BUTTONS));
                dice.pick(&[Move::Press(chord), Move::Hold(chord, frames)])
            }
            Gesture::Wait => Move::Wait(2 * frames),
        }
    }
}

/// A D-pad cannot be pressed both ways at once.
fn possible(chord: Buttons) -> Buttons {
    match chord {
        _ if chord == Buttons::LEFT | Buttons::RIGHT => Buttons::LEFT,
        _ if chord == Buttons::UP | Buttons::DOWN => Buttons::UP,
        _ => chord,
    }
}
