//! Code for the growing tape. `rom-src/standalone/growing.asm` has the register contract.
//!
//! Any move may wrap or lengthen the tape, so only runs of one operator are folded.

use crate::codegen::{Condition, Listing, emit};
use crate::tape::{Code, Operator};

pub(crate) fn generate(code: &Code, out: &mut Listing) {
    out.link("growing.asm");
    emit!(out, "call InitGrowing");
    let pass = out.here();
    emit!(out, "ld hl, wGrowingTape");
    let mut loops = Vec::new();
    for (index, operator) in code.operators.iter().enumerate() {
        match operator {
            Operator::Increment => emit!(out, "inc [hl]"),
            Operator::Decrement => emit!(out, "dec [hl]"),
            Operator::Right => emit!(out, "call GrowingRight"),
            Operator::Left => emit!(out, "call GrowingLeft"),
            Operator::Output => emit!(out, "ld a, [hl]", "rst ConsolePut"),
            Operator::Input => {
                let place = code.input_position(index);
                emit!(out, "call GrowingRead", "db \"{place}: \", 0");
            }
            Operator::Open => {
                let after = out.label();
                emit!(out, "ld a, [hl]", "and a");
                out.jump_if(Condition::Zero, after);
                loops.push((out.here(), after));
            }
            Operator::Close => {
                let (body, after) = loops.pop().expect("the parser pairs brackets");
                emit!(out, "ld a, [hl]", "and a");
                out.jump_if(Condition::NotZero, body);
                out.place(after);
            }
        }
    }
    emit!(out, "call EndPass");
    out.jump(pass);
}
