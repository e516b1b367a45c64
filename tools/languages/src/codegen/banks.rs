//! Cuts a listing into ROM banks, and gives each jump its shortest form.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use super::CompileError;
use super::listing::{Item, Label, Listing};

const BANK_SIZE: usize = 0x4000;
/// Bank 0 holds the runtime, and a bank's number is one byte.
const MAX_BANKS: usize = 255;
pub(super) const CAPACITY: usize = MAX_BANKS * BANK_SIZE;

pub(super) const SHORT_JUMP: usize = 2;
const LONG_JUMP: usize = 3;
/// `rst FarJump` and a pointer.
const FAR_JUMP: usize = 4;
/// Shortening one jump may bring another within reach; later rounds find next to none.
const SHORTENING_ROUNDS: usize = 4;

/// Appends the listing's sections to `text`.
pub(super) fn lay_out(listing: &Listing, text: &mut String) -> Result<(), CompileError> {
    let too_large = CompileError::TooLarge {
        limit: CAPACITY,
        unit: "bytes of code",
    };
    if listing.is_too_large() {
        return Err(too_large);
    }
    let layout = Layout::new(listing);
    let mut start = 0;
    for bank in 1..=MAX_BANKS {
        let end = layout.end_of_bank(start).ok_or(CompileError::TooLarge {
            limit: BANK_SIZE,
            unit: "bytes of data in one piece",
        })?;
        layout.write_bank(bank, start..end, text);
        if end == listing.items.len() {
            return Ok(());
        }
        start = end;
    }
    Err(too_large)
}

struct Layout<'a> {
    items: &'a [Item],
    lines: &'a str,
    /// The index of each label's item.
    places: Vec<usize>,
    /// For each item, how many backward jumps a cut before it would sever.
    loop_depths: Vec<i32>,
}

impl<'a> Layout<'a> {
    fn new(listing: &'a Listing) -> Self {
        let items = &listing.items[..];
        let mut places = vec![usize::MAX; listing.labels as usize];
        let mut loop_depths = vec![0; items.len() + 1];
        for (index, item) in items.iter().enumerate() {
            match *item {
                Item::Label(label) => places[label.0 as usize] = index,
                Item::Jump(_, target) if places[target.0 as usize] < index => {
                    loop_depths[places[target.0 as usize] + 1] += 1;
                    loop_depths[index + 1] -= 1;
                }
                _ => {}
            }
        }
        for index in 1..loop_depths.len() {
            loop_depths[index] += loop_depths[index - 1];
        }
        let lines = &listing.lines;
        Self {
            items,
            lines,
            places,
            loop_depths,
        }
    }

    fn place(&self, label: Label) -> usize {
        self.places[label.0 as usize]
    }

    /// Where the bank that starts at the item `start` ends: inside as few loops as can be
    /// without leaving much of it empty, because a change of bank is slow.
    fn end_of_bank(&self, start: usize) -> Option<usize> {
        let mut size = FAR_JUMP;
        let mut exits = BTreeSet::new();
        let mut best = None;
        for (index, item) in self.items.iter().enumerate().skip(start) {
            if index > start && self.may_cut_before(index) {
                let depth = |index: usize| self.loop_depths[index];
                let is_early = size < BANK_SIZE * 3 / 4;
                let rank = if is_early { i32::MAX } else { depth(index) };
                if best.is_none_or(|(best_rank, _)| rank <= best_rank) {
                    best = Some((rank, index));
                }
            }
            size += longest_size(item);
            match *item {
                Item::Label(label) => _ = exits.remove(&label),
                Item::Jump(_, target) if !(start..index).contains(&self.place(target)) => {
                    exits.insert(target);
                }
                _ => {}
            }
            if size + exits.len() * FAR_JUMP > BANK_SIZE {
                return best.map(|(_, index)| index);
            }
        }
        Some(self.items.len())
    }

    fn may_cut_before(&self, index: usize) -> bool {
        !matches!(self.items[index], Item::Line { is_data: true, .. })
            && !matches!(self.items[index - 1], Item::Label(_))
    }

    /// The size of each item of a bank, with every jump that can be short made so.
    fn sizes(&self, bank: Range<usize>) -> Vec<usize> {
        let items = &self.items[bank.clone()];
        let mut sizes: Vec<_> = items.iter().map(longest_size).collect();
        for _ in 0..SHORTENING_ROUNDS {
            let ends = sizes.iter().scan(0, |end, size| {
                *end += *size as isize;
                Some(*end)
            });
            let ends: Vec<_> = ends.collect();
            for (index, item) in items.iter().enumerate() {
                if let Item::Jump(_, target) = *item
                    && bank.contains(&self.place(target))
                    && i8::try_from(ends[self.place(target) - bank.start] - ends[index]).is_ok()
                {
                    sizes[index] = SHORT_JUMP;
                }
            }
        }
        sizes
    }

    fn write_bank(&self, number: usize, bank: Range<usize>, text: &mut String) {
        let name = |number| match number {
            1 => "Program".to_owned(),
            _ => format!("ProgramBank{number}"),
        };
        let own_name = name(number);
        _ = writeln!(text, "\nSECTION \"{own_name}\", ROMX, BANK[{number}]");
        _ = writeln!(text, "{own_name}::");
        let sizes = self.sizes(bank.clone());
        let mut exits = BTreeSet::new();
        for (item, &size) in self.items[bank.clone()].iter().zip(&sizes) {
            _ = match item {
                Item::Label(label) => writeln!(text, "{label}:"),
                Item::Line { text: line, .. } => {
                    let line = &self.lines[line.start as usize..line.end as usize];
                    writeln!(text, "\t{line}")
                }
                Item::Jump(condition, target) => {
                    let mnemonic = if size == SHORT_JUMP { "jr" } else { "jp" };
                    let condition = condition.map(|condition| format!("{condition}, "));
                    let condition = condition.unwrap_or_default();
                    if bank.contains(&self.place(*target)) {
                        writeln!(text, "\t{mnemonic} {condition}{target}")
                    } else {
                        exits.insert(target);
                        writeln!(text, "\tjp {condition}{own_name}To{target}")
                    }
                }
            };
        }
        let total: usize = sizes.iter().sum();
        _ = writeln!(text, "\tassert @ - {own_name} == {total}");
        let far_jump =
            |target: String| format!("\trst FarJump\n\tdw {target}\n\tdb BANK({target})\n");
        if bank.end < self.items.len() {
            *text += &far_jump(name(number + 1));
        }
        for target in exits {
            _ = writeln!(text, "{own_name}To{target}:");
            *text += &far_jump(target.to_string());
        }
    }
}

fn longest_size(item: &Item) -> usize {
    match *item {
        Item::Label(_) => 0,
        Item::Jump(..) => LONG_JUMP,
        Item::Line { size, .. } => size.into(),
    }
}
