//! Code for BrainCube. `rom-src/standalone/braincube/` has the layouts and register contracts.

use std::fmt::Display;

use super::{Axis, Code, Command, Head, Pointer, Statement};
use crate::codegen::{Condition, Label, Listing, emit, fault, fault_on_carry};
use crate::{Position, RunErrorKind};

const RAM_BANKS: u8 = 16;
const MAX_POINTERS: u32 = 256;
const POINTER_BYTES: u32 = 6;
const MAX_COUNTERS: usize = 256;
const COUNTER_BYTES: usize = 6;
/// Larger counts are cut to this, which takes over fifty years.
const MAX_COUNT: u64 = 1 << (8 * COUNTER_BYTES);
/// Counts up to this need only a counter's lowest byte.
const MAX_SHORT_COUNT: u64 = 256;
/// A longer name would not fit in a row of the error screen.
const NAME_SHOWN: usize = 15;

pub(crate) fn generate(code: &Code, out: &mut Listing) {
    out.link("braincube/memory.asm");
    out.link("braincube/numbers.asm");
    out.use_ram(RAM_BANKS);
    out.export("PROGRAM_POINTERS_SIZE", MAX_POINTERS * POINTER_BYTES);
    out.export("PROGRAM_COUNTERS_SIZE", MAX_COUNTERS * COUNTER_BYTES);
    emit!(out, "call InitCube");
    let (pass, stop) = (out.here(), out.label());
    let mut generator = Generator {
        statements: &code.statements,
        out,
        stop,
        bodies: Vec::new(),
        counters: 0,
        selected: None,
    };
    let mut index = 0;
    while index < code.statements.len() {
        index = generator.statement(index);
    }
    out.place(stop);
    emit!(out, "call EndPass");
    out.jump(pass);
}

/// A body that is being generated.
struct Body {
    start: Label,
    after: Label,
    /// The index of its `End`.
    end: usize,
}

struct Generator<'a> {
    statements: &'a [(Statement, Position)],
    out: &'a mut Listing,
    stop: Label,
    bodies: Vec<Body>,
    /// How many of the bodies are counted loops.
    counters: usize,
    /// The pointer whose cell is in `hl`.
    selected: Option<Pointer>,
}

impl Generator<'_> {
    /// Generates the statement at `index`, and returns the index of the next one to generate.
    fn statement(&mut self, index: usize) -> usize {
        let (ref statement, position) = self.statements[index];
        match *statement {
            Statement::Create(MAX_POINTERS..) => {
                let cause = format!("more than {MAX_POINTERS} pointers are visible");
                return self.fail(position, cause);
            }
            Statement::Create(pointer) => {
                let offset = pointer * POINTER_BYTES;
                emit!(self.out, "ld hl, wPointers + {offset}", "call CubeCreate");
                self.selected = None;
            }
            Statement::Apply(_, Command::Unknown(character)) => {
                return self.fail(position, RunErrorKind::UnknownCommand(character));
            }
            Statement::Apply(pointer, command) => {
                let run = self.statements[index..].iter().take(u8::MAX.into());
                let repeats = run.take_while(|(next, _)| next == statement).count();
                return index + usize::from(self.apply(pointer, command, repeats as u8, position));
            }
            Statement::Begin { head, end } => match head {
                Head::Times(0) => return end as usize + 1,
                Head::Times(_) | Head::Repeat(_) if self.counters == MAX_COUNTERS => {
                    let cause = format!("counted loops are nested more than {MAX_COUNTERS} deep");
                    return self.fail(position, cause);
                }
                _ => self.begin(head, end as usize),
            },
            Statement::End { head, .. } => self.end(head),
            Statement::Stop => {
                self.out.jump(self.stop);
                return self.end_of_body();
            }
            Statement::UnknownPointer(ref name) => {
                let shown = match name.get(..NAME_SHOWN) {
                    Some(start) if start.len() < name.len() => format!("{start}..."),
                    _ => name.to_string(),
                };
                return self.fail(position, RunErrorKind::UnknownPointer(shown));
            }
        }
        index + 1
    }

    fn end_of_body(&self) -> usize {
        self.bodies
            .last()
            .map_or(self.statements.len(), |body| body.end)
    }

    /// Ends the run, and returns the index of the next statement that can be reached.
    fn fail(&mut self, position: Position, cause: impl Display) -> usize {
        fault(self.out, position, cause);
        self.end_of_body()
    }

    fn select(&mut self, pointer: Pointer) {
        if self.selected.replace(pointer) != Some(pointer) {
            let offset = pointer * POINTER_BYTES;
            emit!(self.out, "ld de, wPointers + {offset}", "call CubeSelect");
        }
    }

    /// Sets the zero flag if the pointer's cell is 0.
    fn test(&mut self, pointer: Pointer) {
        self.select(pointer);
        emit!(self.out, "ld a, [hl]", "and a", "call z, CubeTest");
    }

    /// Generates a command that stands `repeats` times in a row; returns how many that covers.
    fn apply(&mut self, pointer: Pointer, command: Command, repeats: u8, position: Position) -> u8 {
        if let Command::Forward(axis) | Command::Back(axis) = command {
            let back = command == Command::Back(axis);
            self.shift(pointer, axis, back, repeats, position);
            return repeats;
        }
        self.select(pointer);
        let out = &mut *self.out;
        match command {
            Command::Increment => emit!(out, "ld a, {repeats}", "call CubeAdd"),
            Command::Decrement => emit!(out, "ld a, {repeats}", "call CubeSubtract"),
            Command::WriteByte => emit!(out, "ld a, [hl]", "rst ConsolePut"),
            Command::WriteBinary => emit!(out, "call CubeWriteBinary"),
            Command::WriteDecimal => emit!(out, "call CubeWriteDecimal"),
            Command::ReadByte => emit!(out, "call CubeReadByte"),
            Command::ReadBinary => emit!(out, "call CubeReadBinary"),
            Command::ReadDecimal => {
                emit!(out, "call CubeReadDecimal");
                fault_on_carry(out, |out| {
                    emit!(out, "call CubeNoNumber", "db \"{position}: \", 0");
                });
            }
            Command::Forward(_) | Command::Back(_) | Command::Unknown(_) => {
                unreachable!("these touch no cell")
            }
        }
        match command {
            Command::Increment | Command::Decrement => repeats,
            _ => 1,
        }
    }

    fn shift(&mut self, pointer: Pointer, axis: Axis, back: bool, distance: u8, at: Position) {
        // Odd weights make any straight line of cells use the whole cache; these also keep
        // small squares and cubes free of conflicts.
        let (axis, weight) = match axis {
            Axis::X => ('X', 1),
            Axis::Y => ('Y', 9),
            Axis::Z => ('Z', 37),
        };
        let hash = distance.wrapping_mul(weight);
        let hash = if back { hash.wrapping_neg() } else { hash };
        let offset = pointer * POINTER_BYTES;
        let out = &mut *self.out;
        emit!(
            out,
            "ld hl, wPointers + {offset}",
            "ld de, {hash} << 8 | {distance}"
        );
        if back {
            emit!(out, "call CubeBack{axis}");
            fault_on_carry(out, |out| {
                emit!(out, "call CubeBelowZero{axis}", "db \"{at}: \", 0");
            });
        } else {
            emit!(out, "call CubeForward{axis}");
        }
        self.selected = None;
    }

    fn begin(&mut self, head: Head, end: usize) {
        let after = self.out.label();
        let counter = self.counters * COUNTER_BYTES;
        match head {
            Head::If(pointer) | Head::While(pointer) => {
                self.test(pointer);
                self.out.jump_if(Condition::Zero, after);
            }
            Head::Repeat(pointer) => {
                self.select(pointer);
                emit!(
                    self.out,
                    "ld de, wCounters + {counter}",
                    "call CubeStartCounter"
                );
                self.out.jump_if(Condition::Zero, after);
            }
            Head::Times(count) => {
                let mut bytes = (count.min(MAX_COUNT) - 1).to_le_bytes();
                bytes[0] = bytes[0].wrapping_add(1);
                let length = if count <= MAX_SHORT_COUNT {
                    1
                } else {
                    COUNTER_BYTES
                };
                emit!(self.out, "ld hl, wCounters + {counter}");
                for byte in &bytes[..length] {
                    emit!(self.out, "ld a, {byte}", "ld [hli], a");
                }
            }
        }
        if let Head::Repeat(_) | Head::Times(_) = head {
            self.counters += 1;
            self.selected = None;
        }
        let start = self.out.here();
        self.bodies.push(Body { start, after, end });
    }

    fn end(&mut self, head: Head) {
        let body = self.bodies.pop().expect("the parser pairs brackets");
        match head {
            // Where the body was skipped, the head's pointer is the one selected.
            Head::If(pointer) => self.selected = self.selected.filter(|&last| last == pointer),
            Head::While(pointer) => {
                self.test(pointer);
                self.out.jump_if(Condition::NotZero, body.start);
            }
            Head::Repeat(_) | Head::Times(_) => {
                self.counters -= 1;
                let counter = self.counters * COUNTER_BYTES;
                emit!(self.out, "ld hl, wCounters + {counter}", "dec [hl]");
                if !matches!(head, Head::Times(..=MAX_SHORT_COUNT)) {
                    emit!(self.out, "call z, CubeRefillCounter");
                }
                self.out.jump_if(Condition::NotZero, body.start);
                self.selected = None;
            }
        }
        self.out.place(body.after);
    }
}
