//! A test's output, and the `print` steps that add to it.

use std::collections::VecDeque;

use super::expect::hex;
use super::player::Player;
use crate::script::line::Line;
use crate::script::syntax::{Printed, Quantity, Span};

/// Of a long output, this many entries are kept from the start, and as many from the end.
const KEPT: usize = 500;
const BYTES_IN_A_ROW: usize = 16;

/// What a run has printed and its ROM has said, in order.
#[derive(Debug, Default)]
pub(crate) struct Output {
    opening: Vec<String>,
    omitted: usize,
    ending: VecDeque<String>,
}

impl Output {
    /// An entry may have several lines.
    pub(super) fn push(&mut self, entry: String) {
        match self.opening.len() {
            ..KEPT => self.opening.push(entry),
            _ => self.ending.push_back(entry),
        }
        if self.ending.len() > KEPT {
            self.ending.pop_front();
            self.omitted += 1;
        }
    }

    pub(super) fn append(&mut self, sequel: Self) {
        self.omitted += sequel.omitted;
        let entries = sequel.opening.into_iter().chain(sequel.ending);
        entries.for_each(|entry| self.push(entry));
    }

    pub(crate) fn into_entries(mut self) -> Vec<String> {
        let gap = (self.omitted > 0).then(|| format!("({} more left out)", self.omitted));
        self.opening.extend(gap.into_iter().chain(self.ending));
        self.opening
    }
}

impl Player<'_> {
    pub(super) fn print(&mut self, values: &[Printed]) {
        for value in values {
            let shown = match value {
                Printed::Number(quantity) => self.number(*quantity),
                Printed::Memory(span) => self.rows_of(*span),
                Printed::Objects => self.list_objects(),
                Printed::Tiles => self.tile_numbers(),
                Printed::Text => {
                    let tiles = self.machine.text_with(&self.knowledge.charmap);
                    let in_fonts = self.list_readings().map(|list| list + "\n");
                    format!("{}the tiles read:\n{tiles}", in_fonts.unwrap_or_default())
                }
            };
            let entry = format!("{}: {shown}", self.here());
            self.record.output.push(entry);
        }
    }

    /// `level.joy:12`.
    pub(super) fn here(&self) -> String {
        let name = |line: &Line| {
            line.path
                .file_name()
                .unwrap_or_default()
                .display()
                .to_string()
        };
        (self.line).map_or_else(String::new, |line| {
            format!("{}:{}", name(line), line.number)
        })
    }

    fn number(&self, quantity: Quantity) -> String {
        let (name, bits) = match quantity {
            Quantity::Byte(address) => (self.place(address), 8),
            Quantity::Word(address) => (self.place(address), 16),
            Quantity::Register(name, _) => (name.to_uppercase(), 8 * name.len()),
        };
        let (value, digits) = (i32::from(self.measure(quantity)), bits / 4);
        let negative = (value >> (bits - 1) != 0).then(|| format!(" or {}", value - (1 << bits)));
        let negative = negative.unwrap_or_default();
        format!("{name} holds ${value:0digits$X} ({value}{negative})")
    }

    fn tile_numbers(&self) -> String {
        let number = |tile: Option<u8>| tile.map_or("--".into(), |tile| format!("{tile:02X}"));
        let rows = self.machine.tiles().map(|row| row.map(number).join(" "));
        format!("the tiles' numbers, in hex:\n  {}", rows.join("\n  "))
    }

    fn rows_of(&self, span: Span) -> String {
        let bytes = self.machine.peek_bytes(span.start, span.length);
        let mut shown = format!("{} holds", self.place(span.start));
        if span.length <= BYTES_IN_A_ROW {
            return format!("{shown} {}", hex(&bytes));
        }
        for (row, bytes) in bytes.chunks(BYTES_IN_A_ROW).enumerate() {
            let start = span.start.wrapping_add((row * BYTES_IN_A_ROW) as u16);
            shown += &format!("\n  {start}  {}", hex(bytes));
        }
        shown
    }
}
