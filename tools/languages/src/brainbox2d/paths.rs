//! The paths that a program can take over its rectangle, found without running it.
//!
//! Only `]` has more than one way on, so the rest of a path is straight-line code however it
//! winds. Where `]` leads is known only at run time: to any `[` or the origin, with its heading.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Code, Command, Direction, Place};
use crate::CompileError;

/// The most visits that a program may have; their code would fill a cartridge.
const MAX_VISITS: usize = 1 << 22;

/// A command, and the heading with which the program leaves it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Visit {
    pub(super) place: Place,
    pub(super) heading: Direction,
}

pub(super) struct Paths<'a> {
    code: &'a Code,
    /// The commands as (row, column) and as (column, row), sorted, for skipping blanks.
    by_row: Vec<(u32, u32)>,
    by_column: Vec<(u32, u32)>,
    /// The headings with which some `]` can be reached.
    pub(super) jump_headings: BTreeSet<Direction>,
    /// The visits that are reached other than by running on from a single one.
    pub(super) joins: BTreeSet<Visit>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(code: &'a Code) -> Result<Self, CompileError> {
        let mut by_row = Vec::new();
        for row in 0..code.height() {
            let commands = (0..).zip(code.row(row));
            let commands = commands.filter(|(_, command)| **command != Command::Nothing);
            by_row.extend(commands.map(|(column, _)| (row, column)));
        }
        let mut by_column: Vec<_> = by_row.iter().map(|&(row, column)| (column, row)).collect();
        by_column.sort_unstable();
        let mut paths = Self {
            code,
            by_row,
            by_column,
            jump_headings: BTreeSet::new(),
            joins: BTreeSet::new(),
        };
        paths.explore()?;
        Ok(paths)
    }

    pub(super) fn command(&self, visit: Visit) -> Command {
        self.code.at(visit.place)
    }

    /// The first visit from the origin on, or `None` if that line is blank for ever.
    pub(super) fn first(&self, heading: Direction) -> Option<Visit> {
        let origin = Place::default();
        match self.code.at(origin) {
            Command::Nothing => self.find_next(origin, heading),
            _ => Some(self.visit(origin, heading)),
        }
    }

    /// The visit after the command at `place`, which may be that command again.
    pub(super) fn next(&self, place: Place, heading: Direction) -> Visit {
        let next = self.find_next(place, heading);
        next.expect("a command's own line is not blank")
    }

    fn find_next(&self, Place { row, column }: Place, heading: Direction) -> Option<Visit> {
        let forward = matches!(heading, Direction::Right | Direction::Down);
        let (row, column) = match heading {
            Direction::Right | Direction::Left => {
                (row, next_in_line(&self.by_row, row, column, forward)?)
            }
            Direction::Down | Direction::Up => {
                (next_in_line(&self.by_column, column, row, forward)?, column)
            }
        };
        Some(self.visit(Place { row, column }, heading))
    }

    fn visit(&self, place: Place, heading: Direction) -> Visit {
        match self.code.at(place) {
            Command::Head(heading) => Visit { place, heading },
            _ => Visit { place, heading },
        }
    }

    fn explore(&mut self) -> Result<(), CompileError> {
        let mut seen = FxHashSet::default();
        let mut opens = BTreeSet::new();
        // Each of these is a join.
        let mut starts = Vec::from_iter(self.first(Direction::Right));
        while let Some(mut visit) = starts.pop() {
            self.joins.insert(visit);
            loop {
                if !seen.insert(visit) {
                    self.joins.insert(visit);
                    break;
                }
                if seen.len() > MAX_VISITS {
                    let (limit, unit) = (MAX_VISITS, "commands on its paths");
                    return Err(CompileError::TooLarge { limit, unit });
                }
                let Visit { place, heading } = visit;
                let next = self.next(place, heading);
                match self.command(visit) {
                    Command::Stop => break,
                    Command::Open if opens.insert(place) => {
                        let headings = self.jump_headings.iter();
                        starts.extend(headings.map(|&heading| self.next(place, heading)));
                    }
                    Command::Close => {
                        self.joins.insert(next);
                        if self.jump_headings.insert(heading) {
                            starts.extend(self.first(heading));
                            starts.extend(opens.iter().map(|&open| self.next(open, heading)));
                        }
                    }
                    _ => {}
                }
                visit = next;
            }
        }
        Ok(())
    }
}

/// The index that comes after or before `index` in one line of `sorted`, wrapping round.
fn next_in_line(sorted: &[(u32, u32)], line: u32, index: u32, forward: bool) -> Option<u32> {
    let from_line = &sorted[sorted.partition_point(|entry| entry.0 < line)..];
    let entries = &from_line[..from_line.partition_point(|entry| entry.0 == line)];
    let found = if forward {
        let beyond = entries.partition_point(|entry| entry.1 <= index);
        entries.get(beyond).or(entries.first())
    } else {
        let before = entries.partition_point(|entry| entry.1 < index);
        entries[..before].last().or(entries.last())
    };
    found.map(|entry| entry.1)
}
