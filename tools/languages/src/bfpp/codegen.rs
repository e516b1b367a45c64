//! Code for brainfuck++. `rom-src/standalone/bfpp/runtime.asm` has the register contract.

use super::{Code, Command, SIDE};
use crate::codegen::{Condition, Label, Listing, emit, fault, fault_on_carry};
use crate::{Position, RunErrorKind};

const RAM_BANKS: u8 = 4;
/// What the runtime's row register grows by for each row.
const ROW_STEP: usize = 16;

/// How far the pointer moves right and down, modulo the grid's side.
#[derive(Clone, Copy, Default, PartialEq)]
struct Shift {
    x: usize,
    y: usize,
}

impl Shift {
    fn of(command: Command) -> Option<Self> {
        let (x, y) = match command {
            Command::Right => (1, 0),
            Command::Left => (SIDE - 1, 0),
            Command::Down => (0, 1),
            Command::Up => (0, SIDE - 1),
            _ => return None,
        };
        Some(Self { x, y })
    }

    fn then(self, next: Self) -> Self {
        let (x, y) = ((self.x + next.x) % SIDE, (self.y + next.y) % SIDE);
        Self { x, y }
    }
}

fn addend(command: Command) -> Option<i64> {
    match command {
        Command::Increment => Some(1),
        Command::Decrement => Some(-1),
        _ => None,
    }
}

/// For each opening bracket, whether its body is sure to end on the cell where it starts. A
/// counted loop of that kind finds its counter under the pointer, and needs no binding.
fn find_stationary(commands: &[(Command, Position)]) -> Vec<bool> {
    let mut stationary = vec![false; commands.len()];
    // `None` once the shift depends on the run.
    let mut shift = Some(Shift::default());
    let mut outer = Vec::new();
    for (index, &(command, _)) in commands.iter().enumerate() {
        match command {
            Command::While { .. } | Command::Count { .. } | Command::Define { .. } => {
                outer.push((index, shift.replace(Shift::default())));
            }
            Command::EndWhile { .. } | Command::EndCount { .. } | Command::Return => {
                let (opener, before) = outer.pop().expect("the parser pairs brackets");
                stationary[opener] = shift == Some(Shift::default());
                shift = before.filter(|_| stationary[opener] || command == Command::Return);
            }
            Command::Call(_) => shift = None,
            _ => shift = shift.map(|shift| shift.then(Shift::of(command).unwrap_or_default())),
        }
    }
    stationary
}

/// A body that is being generated.
struct Body {
    start: Label,
    after: Label,
    /// The index of its closing bracket.
    closer: usize,
    stationary: bool,
}

pub(crate) fn generate(code: &Code, out: &mut Listing) {
    out.link("bfpp/runtime.asm");
    out.use_ram(RAM_BANKS);
    emit!(out, "ld sp, wFrames.end", "call InitGrid");
    let pass = out.here();
    let commands = &code.0[..];
    let stationary = find_stationary(commands);
    let mut bodies: Vec<Body> = Vec::new();
    let mut index = 0;
    while let Some(&(command, position)) = commands.get(index) {
        let rest = commands[index..].iter().map(|&(command, _)| command);
        let mut next = index + 1;
        match command {
            Command::Right | Command::Left | Command::Down | Command::Up => {
                let run = rest.map_while(Shift::of);
                next = index + run.clone().count();
                shift(out, run.fold(Shift::default(), Shift::then));
            }
            Command::Increment | Command::Decrement => {
                let run = rest.map_while(addend);
                next = index + run.clone().count();
                add(out, run.sum());
            }
            Command::Double => emit!(out, "call GridDouble"),
            Command::Halve => emit!(out, "call GridHalve"),
            Command::Output => emit!(out, "call GridWrite"),
            Command::OutputRow => emit!(out, "call GridWriteRow"),
            Command::OutputColumn => emit!(out, "call GridWriteColumn"),
            Command::Input => emit!(out, "call GridRead"),
            Command::Register => emit!(out, "call GridUseRegister"),
            Command::While { after } | Command::Count { after } | Command::Define { after } => {
                let body = Body {
                    start: out.label(),
                    after: out.label(),
                    closer: after as usize - 1,
                    stationary: stationary[index],
                };
                open(out, command, position, &body);
                bodies.push(body);
            }
            Command::EndWhile { .. } | Command::EndCount { .. } | Command::Return => {
                close(
                    out,
                    command,
                    &bodies.pop().expect("the parser pairs brackets"),
                );
            }
            Command::Call(slot) => {
                emit!(out, "ld a, {slot}", "call GridCall", "db BANK(@)");
                let undefined = RunErrorKind::UndefinedFunction(slot);
                fault_on_carry(out, |out| fault(out, position, undefined));
            }
            Command::Unmatched(character) | Command::Unknown(character) => {
                let cause = match command {
                    Command::Unmatched(_) => RunErrorKind::Unmatched(character),
                    _ => RunErrorKind::UnknownCommand(character),
                };
                fault(out, position, cause);
                // The rest of this body cannot be reached.
                next = bodies.last().map_or(commands.len(), |body| body.closer);
            }
        }
        index = next;
    }
    emit!(out, "call EndPass");
    out.jump(pass);
}

fn shift(out: &mut Listing, Shift { x, y }: Shift) {
    if x != 0 {
        emit!(out, "ld a, {x}", "call GridRight");
    }
    if y != 0 {
        let step = y * ROW_STEP % SIDE;
        emit!(out, "ld a, {step}", "call GridDown");
    }
}

fn add(out: &mut Listing, mut amount: i64) {
    while amount != 0 {
        let part = amount.clamp(-255, 255);
        amount -= part;
        let size = part.abs();
        match part {
            1 => emit!(out, "inc [hl]", "call z, GridCarry"),
            2.. => emit!(
                out,
                "ld a, [hl]",
                "add {size}",
                "ld [hl], a",
                "call c, GridCarry"
            ),
            _ => emit!(
                out,
                "ld a, [hl]",
                "sub {size}",
                "ld [hl], a",
                "call c, GridBorrow"
            ),
        }
    }
}

/// Sets the zero flag if the cell is 0.
fn test(out: &mut Listing) {
    emit!(out, "ld a, [hl]", "and a", "call z, GridTestHigher");
}

fn open(out: &mut Listing, bracket: Command, position: Position, body: &Body) {
    if let Command::Define { .. } = bracket {
        emit!(out, "call GridDefine");
        out.pointer(body.start);
        out.jump_if(Condition::NoCarry, body.after);
        fault(out, position, RunErrorKind::TooManyFunctions);
    } else {
        test(out);
        out.jump_if(Condition::Zero, body.after);
        if matches!(bracket, Command::Count { .. }) && !body.stationary {
            emit!(out, "call GridBind");
        }
    }
    out.place(body.start);
}

fn close(out: &mut Listing, bracket: Command, body: &Body) {
    match bracket {
        Command::Return => emit!(out, "jp GridReturn"),
        Command::EndCount { .. } if !body.stationary => {
            emit!(out, "call GridCountDownBound");
            out.jump_if(Condition::NotZero, body.start);
            emit!(out, "pop bc");
        }
        Command::EndCount { .. } => {
            emit!(out, "call GridCountDown");
            out.jump_if(Condition::NotZero, body.start);
        }
        _ => {
            test(out);
            out.jump_if(Condition::NotZero, body.start);
        }
    }
    out.place(body.after);
}
