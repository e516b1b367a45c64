//! Parsers, interpreters and Game Boy code generators for Brainfuck and its dialects.
//!
//! ```
//! use brainfox_languages::{Dialect, Interpreter};
//!
//! let mut interpreter = Interpreter::new(Dialect::Growing);
//! interpreter.execute("++[->+++<]>", std::io::empty(), std::io::stdout())?;
//! assert_eq!((interpreter.tape(), interpreter.pointer().x), (&[0, 6][..], 1));
//! # Ok::<(), brainfox_languages::Error>(())
//! ```
//!
//! Each language is one module, named in `dialect.rs` and tied in by `program.rs`. Sources are
//! text that is already decoded; a byte-order mark is skipped, and LF, CR LF and CR all end a line.

mod brackets;
mod codegen;
mod dialect;
mod error;
mod interpreter;
mod memory;
mod options;
mod program;
mod session;
pub mod slots;
mod source;
mod sparse;
mod tape;

mod bfpp;
mod brainbox2d;
mod braincube;
mod brainfox;
mod brainfuck;
mod growing;

pub use codegen::{Assembly, Columns, CompileError, CompileOptions, InputMode};
pub use dialect::{Dialect, UnknownDialect};
pub use error::{Error, ParseError, ParseErrorKind, RunError, RunErrorKind};
pub use interpreter::{Ending, Interpreter};
pub use memory::Address;
pub use num_bigint::BigInt;
pub use options::{CellBits, Eof, Options};
pub use program::Program;
pub use source::Position;
