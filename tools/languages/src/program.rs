//! Ties each dialect to its parser, its interpreter and its code generator.

use crate::codegen::Listing;
use crate::memory::Memory;
use crate::session::{Halt, Session};
use crate::source::MAX_SOURCE_BYTES;
use crate::tape::TapeMachine;
use crate::{
    Assembly, CellBits, CompileError, CompileOptions, Dialect, ParseError, ParseErrorKind, Position,
};
use crate::{bfpp, brainbox2d, braincube, brainfox, brainfuck, growing, tape};

impl Dialect {
    /// Checks a program and prepares it for running or compiling.
    pub fn parse(self, text: &str) -> Result<Program, ParseError> {
        if text.len() > MAX_SOURCE_BYTES {
            let (limit, unit) = (MAX_SOURCE_BYTES, "bytes");
            return Err(ParseErrorKind::TooLarge { limit, unit }.at(Position::START));
        }
        let code = match self {
            Self::Brainfuck => Code::Tape(brainfuck::parse(text)?),
            Self::Brainfox => Code::Tape(brainfox::parse(text)?),
            Self::Brainbox2d => Code::Brainbox2d(brainbox2d::parse(text)?),
            Self::Braincube => Code::Braincube(braincube::parse(text)?),
            Self::Bfpp => Code::Bfpp(bfpp::parse(text)),
            Self::Growing => Code::Tape(brainfuck::parse(text)?),
        };
        let dialect = self;
        Ok(Program { dialect, code })
    }
}

/// A program that has passed its dialect's parser.
#[derive(Clone, Debug)]
pub struct Program {
    dialect: Dialect,
    code: Code,
}

impl Program {
    /// The dialect it was parsed as.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Translates it for the Game Boy.
    pub fn compile(&self, options: &CompileOptions) -> Result<Assembly, CompileError> {
        let mut listing = Listing::default();
        match (&self.code, self.dialect) {
            (Code::Tape(code), Dialect::Growing) => growing::generate(code, &mut listing),
            (Code::Tape(code), _) => brainfuck::generate(code, options, &mut listing)?,
            (Code::Brainbox2d(code), _) => brainbox2d::generate(code, &mut listing)?,
            (Code::Braincube(code), _) => braincube::generate(code, &mut listing),
            (Code::Bfpp(code), _) => bfpp::generate(code, &mut listing),
        }
        listing.finish(options)
    }
}

/// The parsed forms. All are flat, so that no depth of nesting can overflow the stack.
#[derive(Clone, Debug)]
enum Code {
    Tape(tape::Code),
    Brainbox2d(brainbox2d::Code),
    Braincube(braincube::Code),
    Bfpp(bfpp::Code),
}

/// The interpreter of one dialect, with its state.
pub(crate) enum Machine {
    Wrapping8(TapeMachine<brainfuck::Wrapping<u8>>),
    Wrapping16(TapeMachine<brainfuck::Wrapping<u16>>),
    Wrapping32(TapeMachine<brainfuck::Wrapping<u32>>),
    Growing(TapeMachine<growing::Growing>),
    Brainbox2d(Box<brainbox2d::Plane>),
    Braincube(Box<braincube::Cube>),
    Bfpp(Box<bfpp::Grid>),
}

impl Machine {
    pub(crate) fn new(dialect: Dialect, cell_bits: CellBits) -> Self {
        match dialect {
            Dialect::Brainfuck | Dialect::Brainfox => match cell_bits {
                CellBits::Eight => Self::Wrapping8(brainfuck::machine()),
                CellBits::Sixteen => Self::Wrapping16(brainfuck::machine()),
                CellBits::ThirtyTwo => Self::Wrapping32(brainfuck::machine()),
            },
            Dialect::Brainbox2d => Self::Brainbox2d(Box::default()),
            Dialect::Braincube => Self::Braincube(Box::default()),
            Dialect::Bfpp => Self::Bfpp(Box::default()),
            Dialect::Growing => Self::Growing(growing::machine()),
        }
    }

    /// Makes the session's passes over `program`, which is of this machine's dialect.
    pub(crate) fn run(&mut self, program: &Program, session: &mut Session) -> Result<(), Halt> {
        match (self, &program.code) {
            (Self::Wrapping8(machine), Code::Tape(code)) => machine.run(code, session),
            (Self::Wrapping16(machine), Code::Tape(code)) => machine.run(code, session),
            (Self::Wrapping32(machine), Code::Tape(code)) => machine.run(code, session),
            (Self::Growing(machine), Code::Tape(code)) => machine.run(code, session),
            (Self::Brainbox2d(machine), Code::Brainbox2d(code)) => machine.run(code, session),
            (Self::Braincube(machine), Code::Braincube(code)) => machine.run(code, session),
            (Self::Bfpp(machine), Code::Bfpp(code)) => machine.run(code, session),
            _ => unreachable!("the interpreter checks the dialect"),
        }
    }

    pub(crate) fn memory(&self) -> &dyn Memory {
        match self {
            Self::Wrapping8(machine) => machine,
            Self::Wrapping16(machine) => machine,
            Self::Wrapping32(machine) => machine,
            Self::Growing(machine) => machine,
            Self::Brainbox2d(machine) => &**machine,
            Self::Braincube(machine) => &**machine,
            Self::Bfpp(machine) => &**machine,
        }
    }
}
