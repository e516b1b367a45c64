//! Code for the growing tape. `rom-src/standalone/growing.asm` has the register contract.
//!
//! Any move may wrap or lengthen the tape, so moves are folded only if they go the same way.

use crate::codegen::{Condition, Listing, emit};
use crate::tape::{Code, Operator};

const RAM_BANKS: u8 = 4;

pub(crate) fn generate(code: &Code, out: &mut Listing) {
    use Operator::{Close, Decrement, Increment, Input, Left, Open, Output, Right};

    out.link("growing.asm");
    out.use_ram(RAM_BANKS);
    emit!(out, "call StartGrowingTape");
    let pass = out.here();
    emit!(out, "call GoToFirstCell");
    let mut loops = Vec::new();
    let mut is_tested = false;
    let mut rest = &code.operators[..];
    while let Some(&first) = rest.first()
        && !out.is_too_large()
    {
        let run = rest.iter().take(u8::MAX.into());
        let run = run.take_while(|&&operator| operator == first).count();
        let mut taken = 1;
        match (first, &rest[1..]) {
            (Open, [Increment | Decrement, Close, ..]) => {
                emit!(out, "xor a", "ld [hl], a");
                taken = 3;
            }
            (Open, _) => {
                let after = out.label();
                test(is_tested, out);
                out.jump_if(Condition::Zero, after);
                loops.push((out.here(), after));
            }
            (Close, _) => {
                let (body, after) = loops.pop().expect("the parser pairs brackets");
                test(is_tested, out);
                out.jump_if(Condition::NotZero, body);
                out.place(after);
            }
            (Output, _) => emit!(out, "ld a, [hl]", "rst ConsolePut"),
            (Input, _) => {
                let place = code.input_position(code.operators.len() - rest.len());
                emit!(out, "call ReadOrFail", "db \"{place}: \", 0");
            }
            (Increment | Decrement | Right | Left, _) => {
                repeat(first, run, out);
                taken = run;
            }
        }
        is_tested = matches!(first, Open | Close | Increment | Decrement);
        rest = &rest[taken..];
    }
    emit!(out, "call EndPass");
    out.jump(pass);
}

/// Sets the zero flag from the cell, unless the last operator has.
fn test(is_tested: bool, out: &mut Listing) {
    if !is_tested {
        emit!(out, "ld a, [hl]", "and a");
    }
}

fn repeat(operator: Operator, count: usize, out: &mut Listing) {
    match (operator, count) {
        (Operator::Increment, 1) => emit!(out, "inc [hl]"),
        (Operator::Decrement, 1) => emit!(out, "dec [hl]"),
        (Operator::Increment, _) => emit!(out, "ld a, [hl]", "add {count}", "ld [hl], a"),
        (Operator::Decrement, _) => emit!(out, "ld a, [hl]", "sub {count}", "ld [hl], a"),
        (Operator::Left, _) => emit!(out, "ld a, l", "sub {count}", "call c, MoveLeft", "ld l, a"),
        _ => {
            emit!(out, "ld e, {count}", "ld a, l", "sub b", "add e");
            emit!(out, "call c, MoveRight", "add hl, de");
        }
    }
}
