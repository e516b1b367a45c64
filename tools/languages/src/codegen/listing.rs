//! A program as a row of instructions, labels and jumps, before it has addresses.

use std::fmt::{self, Display, Write};
use std::ops::{Not, Range};

use super::{Assembly, Columns, CompileError, CompileOptions, InputMode, banks, size};

/// The sizes of RAM that MBC5 boards have, in banks.
const RAM_SIZES: [u8; 4] = [0, 1, 4, 16];

/// Adds lines to a [`Listing`], each a format string: `emit!(code, "ld a, {n}", "ld [hl], a")`.
macro_rules! emit {
    ($listing:expr, $($line:literal),+ $(,)?) => {{
        $($listing.line(format_args!($line));)+
    }};
}
pub(crate) use emit;

/// A place in a [`Listing`]. It displays as its name in the assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub(super) u32);

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Zero,
    NotZero,
    Carry,
    NoCarry,
}

impl Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Zero => Self::NotZero,
            Self::NotZero => Self::Zero,
            Self::Carry => Self::NoCarry,
            Self::NoCarry => Self::Carry,
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Zero => "z",
            Self::NotZero => "nz",
            Self::Carry => "c",
            Self::NoCarry => "nc",
        })
    }
}

pub(super) enum Item {
    Label(Label),
    Jump(Option<Condition>, Label),
    Line {
        /// Where it is in [`Listing::lines`].
        text: Range<u32>,
        size: u16,
        is_data: bool,
    },
}

/// Generated code of any length. It is entered at its start, and must not run off its end.
///
/// [`finish`](Self::finish) cuts it into banks. A cut may fall anywhere but after a label or
/// before `db` or `dw`, so data stays with the `call` or the label before it. Neither a cut nor a
/// jump across one changes a register or a flag, but each needs 8 bytes of stack.
#[derive(Default)]
pub(crate) struct Listing {
    pub(super) items: Vec<Item>,
    pub(super) lines: String,
    pub(super) labels: u32,
    declarations: String,
    runtime: Vec<&'static str>,
    ram_banks: u8,
    least_size: usize,
}

impl Listing {
    /// Has a file of `rom-src/standalone/` linked in. Its sections must be `ROM0`.
    pub(crate) fn link(&mut self, file: &'static str) {
        if !self.runtime.contains(&file) {
            self.runtime.push(file);
        }
    }

    /// Asks for cartridge RAM, at most 16 banks. It is open, on bank 0, when the code is entered.
    pub(crate) fn use_ram(&mut self, banks: u8) {
        let size = RAM_SIZES.into_iter().find(|&size| size >= banks);
        self.ram_banks = size.expect("a cartridge has at most 16 banks of RAM");
    }

    /// Exports a constant, for the runtime and the `.sym` file.
    pub(crate) fn export(&mut self, name: &'static str, value: impl Display) {
        self.declare(format_args!("EXPORT DEF {name} EQU {value}"));
    }

    /// Adds a line ahead of the code, outside any bank: an `INCLUDE`, or part of a section.
    pub(crate) fn declare(&mut self, line: impl Display) {
        _ = writeln!(self.declarations, "{line}");
    }

    /// A label that is still to be [placed](Self::place).
    pub(crate) fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub(crate) fn place(&mut self, label: Label) {
        self.push(Item::Label(label), 0);
    }

    /// A new label, placed here.
    pub(crate) fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// Adds one instruction, `db` or `dw`; see [`emit!`]. Only jumps may lead to a [`Label`].
    pub(crate) fn line(&mut self, line: impl Display) {
        if self.is_too_large() {
            return;
        }
        let start = self.lines.len();
        _ = write!(self.lines, "{line}");
        let line = &self.lines[start..];
        let (size, is_data) = (size::of_line(line), size::is_data(line));
        let text = start as u32..self.lines.len() as u32;
        let item = Item::Line {
            text,
            size,
            is_data,
        };
        self.push(item, size.into());
    }

    /// Adds three bytes of data: a label's address, then its bank.
    pub(crate) fn pointer(&mut self, target: Label) {
        emit!(self, "dw {target}", "db BANK({target})");
    }

    /// Jumps by `jr`, `jp` or a change of bank, whichever is the quickest that reaches.
    pub(crate) fn jump(&mut self, target: Label) {
        self.push(Item::Jump(None, target), banks::SHORT_JUMP);
    }

    pub(crate) fn jump_if(&mut self, condition: Condition, target: Label) {
        self.push(Item::Jump(Some(condition), target), banks::SHORT_JUMP);
    }

    /// Whether no cartridge can hold the code. Whatever is added from then on is dropped.
    pub(crate) fn is_too_large(&self) -> bool {
        self.least_size > banks::CAPACITY
    }

    fn push(&mut self, item: Item, least_size: usize) {
        if !self.is_too_large() {
            self.items.push(item);
            self.least_size += least_size;
        }
    }

    pub(crate) fn finish(mut self, options: &CompileOptions) -> Result<Assembly, CompileError> {
        let input = match options.input {
            InputMode::Text => "INPUT_TEXT",
            InputMode::Pad => "INPUT_PAD",
        };
        let columns = match options.columns {
            Columns::Twenty => "0",
            Columns::Forty => "SETTING_40_COLUMNS",
            Columns::Eighty => "SETTING_80_COLUMNS",
        };
        let paging = if options.paging {
            " | SETTING_PAGING"
        } else {
            ""
        };
        self.link("main.asm");
        self.link("banks.asm");
        self.export("PROGRAM_INPUT", input);
        self.export("PROGRAM_CONSOLE", format_args!("{columns}{paging}"));
        self.export("PROGRAM_RAM_BANKS", self.ram_banks);
        let mut text = format!(
            "; Generated by `brainfox compile`.\n\nINCLUDE \"include/system.inc\"\n\n{}",
            self.declarations
        );
        banks::lay_out(&self, &mut text)?;
        Ok(Assembly {
            text,
            runtime: self.runtime,
            ram_banks: self.ram_banks,
        })
    }
}
