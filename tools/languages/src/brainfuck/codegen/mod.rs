//! The optimising code generator for Brainfuck on a tape that wraps.
//!
//! [`fold`] rewrites the operators, and a [`Generator`] walks the result once, keeping track of
//! what it knows. In generated code `hl` is a cell near the pointer, `d` is 0 and `b` is $FF, so
//! that `e` holds a step to the right and `c` one to the left.

mod cells;
mod flow;
mod fold;
mod knowledge;
mod pointer;
mod ring;
mod spread;
mod unroll;

use self::flow::{Exit, OpenLoop};
use self::fold::{Folded, Op};
use self::knowledge::Knowledge;
use self::pointer::Access;
use self::ring::Ring;
use crate::codegen::{Listing, emit};
use crate::tape::Code;
use crate::{CompileError, CompileOptions, Eof};

pub(crate) fn generate(
    code: &Code,
    options: &CompileOptions,
    listing: &mut Listing,
) -> Result<(), CompileError> {
    let ring = Ring::new(options.cells)?;
    let program = fold::fold(&code.operators, ring)?;
    ring.declare(listing);
    emit!(listing, "call StartTape");
    let pass = listing.here();
    let mut generator = Generator {
        program: &program,
        copies: unroll::plan(&program),
        ring,
        eof: options.eof,
        listing,
        next: 0,
        known: Knowledge::at(ring.home()),
        reachable: true,
        access: None,
        loops: Vec::new(),
        exits: Vec::new(),
    };
    generator.write_pass();
    emit!(listing, "call EndPass", "call ReturnHome");
    listing.jump(pass);
    Ok(())
}

struct Generator<'a> {
    program: &'a Folded,
    /// How many times to write each loop's body.
    copies: Vec<usize>,
    ring: Ring,
    eof: Eof,
    /// Reach it through [`out`](Self::out).
    listing: &'a mut Listing,
    /// The index of the next op.
    next: usize,
    known: Knowledge,
    /// Whether execution can get to the end of the listing.
    reachable: bool,
    /// The last instruction, held back because it can move `hl` by one for nothing.
    access: Option<Access>,
    loops: Vec<OpenLoop>,
    /// Branches out of the open loops that have yet to land, the innermost loop's last.
    exits: Vec<Exit>,
}

impl Generator<'_> {
    fn write_pass(&mut self) {
        let program = self.program;
        while let Some(op) = program.ops.get(self.next)
            && !self.listing.is_too_large()
        {
            self.next += 1;
            match *op {
                Op::Close => self.close(),
                Op::Open(index) if !self.reachable => self.next = program.loops[index].end,
                _ if !self.reachable => {}
                Op::Open(index) => self.open(index),
                Op::Move(distance) => self.known.follow(distance, self.ring),
                Op::Add(amount) => self.known.add(0, amount),
                Op::Set(value) => self.known.set(0, value),
                Op::Spread(ref targets) => self.spread(targets),
                Op::Output => self.output(),
                Op::Input => self.input(),
            }
            self.limit_knowledge();
        }
        if self.reachable {
            self.settle();
        }
        self.out();
    }

    fn out(&mut self) -> &mut Listing {
        if let Some(access) = self.access.take() {
            access.write("[hl]", self.listing);
        }
        self.listing
    }
}
