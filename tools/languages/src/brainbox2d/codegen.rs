//! Code for brainbox 2D. `rom-src/standalone/brainbox2d/runtime.asm` has the register contract.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::paths::{Paths, Visit};
use super::{Code, Command, Direction};
use crate::CompileError;
use crate::codegen::{Condition, Label, Listing, emit};

const RAM_BANKS: u8 = 4;
/// The order of the pointers in a saved position.
const HEADINGS: [Direction; 4] = [
    Direction::Right,
    Direction::Left,
    Direction::Up,
    Direction::Down,
];
const POINTER_BYTES: usize = 3;
/// The longest loop that gets a quick copy of its own. This bounds how the code can grow.
const MAX_QUICK_LOOP: usize = 64;

pub(crate) fn generate(code: &Code, out: &mut Listing) -> Result<(), CompileError> {
    let paths = Paths::new(code)?;
    out.link("brainbox2d/runtime.asm");
    out.use_ram(RAM_BANKS);
    emit!(out, "call InitBox");
    let mut generator = Generator {
        labels: paths
            .joins
            .iter()
            .map(|&join| (join, out.label()))
            .collect(),
        paths: &paths,
        done: FxHashSet::default(),
        blank: out.label(),
        stop: out.label(),
        out,
    };
    generator.frame();
    for &join in paths.first(Direction::Right).iter().chain(&paths.joins) {
        if !generator.done.contains(&join) {
            generator.path(join);
        }
    }
    Ok(())
}

struct Generator<'a> {
    paths: &'a Paths<'a>,
    out: &'a mut Listing,
    labels: BTreeMap<Visit, Label>,
    /// The joins whose code has been generated.
    done: FxHashSet<Visit>,
    /// A line with no command, which the program runs along for ever.
    blank: Label,
    stop: Label,
}

impl Generator<'_> {
    /// The start and the end of a pass.
    fn frame(&mut self) {
        let pass = self.out.here();
        emit!(self.out, "ld sp, wSaved.end");
        let paths = self.paths;
        self.save("BoxSave", |heading| paths.first(heading));
        self.out.jump(self.label(paths.first(Direction::Right)));
        self.out.place(self.blank);
        self.out.jump(self.blank);
        self.out.place(self.stop);
        emit!(self.out, "call EndPass");
        self.out.jump(pass);
    }

    fn label(&self, join: Option<Visit>) -> Label {
        join.map_or(self.blank, |join| self.labels[&join])
    }

    /// Saves a position, from which the program would go on to `next` with a given heading.
    fn save(&mut self, routine: &str, next: impl Fn(Direction) -> Option<Visit>) {
        emit!(self.out, "call {routine}");
        for heading in HEADINGS {
            let is_used = self.paths.jump_headings.contains(&heading);
            self.out
                .pointer(self.label(next(heading).filter(|_| is_used)));
        }
        emit!(self.out, "db BANK(@)");
    }

    /// Generates from a join on, until the path stops or meets code that exists.
    fn path(&mut self, mut visit: Visit) {
        let mut straight = Vec::new();
        loop {
            if let Some(&label) = self.labels.get(&visit) {
                straight_line(self.out, &mut straight);
                if !self.done.insert(visit) {
                    return self.out.jump(label);
                }
                self.out.place(label);
            }
            let command = self.paths.command(visit);
            if matches!(command, Command::Open | Command::Close | Command::Stop) {
                straight_line(self.out, &mut straight);
            }
            match command {
                Command::Stop => return self.out.jump(self.stop),
                Command::Open => self.open(visit),
                Command::Close => self.close(visit.heading),
                Command::Head(_) => {}
                _ => straight.push(command),
            }
            visit = self.paths.next(visit.place, visit.heading);
        }
    }

    fn open(&mut self, open: Visit) {
        let paths = self.paths;
        let Some((mut body, after)) = self.quick_loop(open) else {
            return self.save("BoxSaveUnlessZero", |heading| {
                Some(paths.next(open.place, heading))
            });
        };
        // On a zero cell nothing is saved, and the ordinary code that follows takes over.
        let ordinary = self.out.label();
        emit!(self.out, "ld a, [hl]", "and a");
        self.out.jump_if(Condition::Zero, ordinary);
        let again = self.out.here();
        straight_line(self.out, &mut body);
        emit!(self.out, "ld a, [hl]", "and a");
        self.out.jump_if(Condition::NotZero, again);
        self.out.jump(self.labels[&after]);
        self.out.place(ordinary);
    }

    /// The body of the loop that starts at `open`, and what follows it, if the next bracket on
    /// the path is a `]` with the same heading. Such a loop need not save its position.
    fn quick_loop(&self, open: Visit) -> Option<(Vec<Command>, Visit)> {
        let mut body = Vec::new();
        let mut visit = open;
        for _ in 0..MAX_QUICK_LOOP {
            visit = self.paths.next(visit.place, visit.heading);
            match self.paths.command(visit) {
                Command::Close if visit.heading == open.heading => {
                    return Some((body, self.paths.next(visit.place, visit.heading)));
                }
                Command::Open | Command::Close | Command::Stop => return None,
                Command::Head(_) => {}
                command => body.push(command),
            }
        }
        None
    }

    fn close(&mut self, heading: Direction) {
        let earlier = HEADINGS.iter().take_while(|&&other| other != heading);
        let offset = earlier.count() * POINTER_BYTES;
        emit!(self.out, "ld a, [hl]", "and a", "ld a, {offset}");
        emit!(self.out, "jp nz, BoxJump", "call BoxDrop");
    }
}

/// Generates commands that do not steer the program, and empties the list.
fn straight_line(out: &mut Listing, commands: &mut Vec<Command>) {
    let fold = |a: &Command, b: &Command| match a {
        Command::Move(_) => matches!(b, Command::Move(_)),
        Command::Increment | Command::Decrement => a == b,
        _ => false,
    };
    for run in commands.chunk_by(fold) {
        let count = |direction| {
            run.iter()
                .filter(|&&it| it == Command::Move(direction))
                .count()
        };
        let amount = run.len().min(u8::MAX.into());
        match run[0] {
            Command::Move(_) => {
                let distance = |on, back| count(on) as i64 - count(back) as i64;
                let across = distance(Direction::Right, Direction::Left);
                shift(out, across, "BoxRight", "BoxLeft");
                shift(
                    out,
                    distance(Direction::Down, Direction::Up),
                    "BoxDown",
                    "BoxUp",
                );
            }
            Command::Increment => saturate(out, "add", amount, u8::MAX),
            Command::Decrement => saturate(out, "sub", amount, 0),
            Command::Output => emit!(out, "call BoxWrite"),
            Command::Input => emit!(out, "call BoxRead"),
            _ => unreachable!("the caller keeps back the commands that steer"),
        }
    }
    commands.clear();
}

fn shift(out: &mut Listing, mut distance: i64, forward: &str, back: &str) {
    while distance != 0 {
        let part = distance.clamp(-255, 255);
        distance -= part;
        let (byte, routine) = (part as u8, if part > 0 { forward } else { back });
        emit!(out, "ld a, {byte}", "call {routine}");
    }
}

fn saturate(out: &mut Listing, operation: &str, amount: usize, bound: u8) {
    let within = out.label();
    emit!(out, "ld a, [hl]", "{operation} {amount}");
    out.jump_if(Condition::NoCarry, within);
    emit!(out, "ld a, {bound}");
    out.place(within);
    emit!(out, "ld [hl], a");
}
