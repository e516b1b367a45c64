//! brainbox 2D: the program is a rectangle to walk over, and memory is a plane of bytes.

mod codegen;
mod interpreter;
mod paths;

pub(crate) use codegen::generate;
pub(crate) use interpreter::Plane;

use crate::{ParseError, ParseErrorKind, Position, source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Direction {
    Right,
    Left,
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Command {
    Head(Direction),
    Move(Direction),
    Increment,
    Decrement,
    Output,
    Input,
    Open,
    Close,
    Stop,
    Nothing,
}

impl Command {
    fn new(character: char) -> Self {
        match character {
            '>' => Self::Head(Direction::Right),
            '<' => Self::Head(Direction::Left),
            '^' => Self::Head(Direction::Up),
            'v' => Self::Head(Direction::Down),
            'd' => Self::Move(Direction::Right),
            'a' => Self::Move(Direction::Left),
            'w' => Self::Move(Direction::Up),
            's' => Self::Move(Direction::Down),
            '+' => Self::Increment,
            '-' => Self::Decrement,
            '.' => Self::Output,
            ',' => Self::Input,
            '[' => Self::Open,
            ']' => Self::Close,
            '!' => Self::Stop,
            _ => Self::Nothing,
        }
    }
}

/// A place in the rectangle, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    row: u32,
    column: u32,
}

impl Place {
    fn position(self) -> Position {
        Position {
            line: self.row + 1,
            column: self.column + 1,
        }
    }
}

/// The rectangle. Its padding is not stored: one long row above many empty ones would make
/// that quadratic in the size of the file.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    commands: Vec<Command>,
    /// Where each row starts in `commands`, and then where the last one ends.
    row_starts: Vec<u32>,
    width: u32,
}

impl Code {
    fn height(&self) -> u32 {
        self.row_starts.len() as u32 - 1
    }

    fn row(&self, row: u32) -> &[Command] {
        let bounds = &self.row_starts[row as usize..];
        &self.commands[bounds[0] as usize..bounds[1] as usize]
    }

    fn at(&self, place: Place) -> Command {
        let command = self.row(place.row).get(place.column as usize);
        command.copied().unwrap_or(Command::Nothing)
    }

    /// The next place, re-entering at the opposite side.
    fn advance(&self, Place { row, column }: Place, heading: Direction) -> Place {
        let on = |index: u32, size: u32| if index + 1 == size { 0 } else { index + 1 };
        let back = |index: u32, size: u32| index.checked_sub(1).unwrap_or(size - 1);
        let (row, column) = match heading {
            Direction::Right => (row, on(column, self.width)),
            Direction::Left => (row, back(column, self.width)),
            Direction::Up => (back(row, self.height()), column),
            Direction::Down => (on(row, self.height()), column),
        };
        Place { row, column }
    }
}

pub(crate) fn parse(text: &str) -> Result<Code, ParseError> {
    let (mut commands, mut row_starts, mut width) = (Vec::new(), vec![0], 0);
    for (character, position) in source::characters(text) {
        if character == '\n' {
            row_starts.push(commands.len() as u32);
        } else {
            commands.push(Command::new(character));
            width = position.column.max(width);
        }
    }
    if commands.is_empty() {
        return Err(ParseErrorKind::Empty.at(Position::START));
    }
    if row_starts.last() != Some(&(commands.len() as u32)) {
        row_starts.push(commands.len() as u32);
    }
    Ok(Code {
        commands,
        row_starts,
        width,
    })
}
