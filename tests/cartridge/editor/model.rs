//! The editor as the user guide describes it, with no thought for speed or power cuts.

pub(super) const SLOTS: usize = 7200;
pub(super) const ROW: usize = 18;

const HISTORY: usize = 128;
const NESTING: usize = 256;
pub(super) const ONCE: u8 = 1;
const OVERWRITE: u8 = 4;
/// Room for replaced programs, which take half a byte a slot and two more.
const SCRATCH_BYTES: usize = 3840;

/// What a save holds. A space is 0.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Saved {
    pub(super) slots: Vec<u8>,
    pub(super) cursor: usize,
    pub(super) settings: u8,
}

impl Saved {
    pub(super) fn used(&self) -> usize {
        let last = self.slots.iter().rposition(|&slot| slot != 0);
        last.map_or(0, |index| index + 1)
    }

    /// The bracket for which a run is refused.
    pub(super) fn bracket_at_fault(&self) -> Option<usize> {
        let mut open = Vec::new();
        for (index, slot) in self.slots.iter().enumerate() {
            match slot {
                b'[' if open.len() == NESTING => return Some(index),
                b'[' => open.push(index),
                b']' if open.pop().is_none() => return Some(index),
                _ => {}
            }
        }
        open.pop()
    }
}

struct Earlier {
    saved: Saved,
    scratch_bytes: usize,
    /// A sample replaced it, and brought its own settings.
    restores_settings: bool,
}

pub(super) struct Editor {
    pub(super) saved: Saved,
    history: Vec<Earlier>,
    /// Replaced programs that no longer count as edits still take their room.
    scratch_used: usize,
}

impl Editor {
    pub(super) fn new(saved: Saved) -> Self {
        Self {
            saved,
            history: Vec::new(),
            scratch_used: 0,
        }
    }

    pub(super) fn move_cursor(&mut self, distance: isize) {
        self.saved.cursor = self.saved.cursor.saturating_add_signed(distance).min(SLOTS);
    }

    pub(super) fn type_symbol(&mut self, symbol: u8) {
        let (cursor, inserts) = (self.saved.cursor, self.inserts());
        if cursor == SLOTS || inserts && self.saved.used() == SLOTS {
            return;
        }
        self.remember(0);
        if inserts {
            self.saved.slots[cursor..].rotate_right(1);
        }
        self.saved.slots[cursor] = symbol;
        self.saved.cursor += 1;
    }

    pub(super) fn delete(&mut self) {
        let Some(slot) = self.saved.cursor.checked_sub(1) else {
            return;
        };
        self.remember(0);
        self.saved.slots[slot] = 0;
        if self.inserts() {
            self.saved.slots[slot..].rotate_left(1);
        }
        self.saved.cursor = slot;
    }

    pub(super) fn clear(&mut self) {
        if self.saved.used() > 0 {
            self.replace(&[]);
        }
        self.saved.cursor = 0;
    }

    pub(super) fn copy_sample(&mut self, program: &[u8], settings: u8) {
        self.replace(program);
        self.history
            .last_mut()
            .expect("just made")
            .restores_settings = true;
        self.take_run_settings(settings);
    }

    fn take_run_settings(&mut self, settings: u8) {
        self.saved.settings = self.saved.settings & OVERWRITE | settings & !OVERWRITE;
    }

    fn replace(&mut self, program: &[u8]) {
        let bytes = self.saved.used().div_ceil(2) + 2;
        if self.scratch_used + bytes > SCRATCH_BYTES {
            self.forget_replaced_programs();
        }
        self.remember(bytes);
        self.saved.slots = program.to_vec();
        self.saved.slots.resize(SLOTS, 0);
        self.saved.cursor = 0;
    }

    pub(super) fn forget_replaced_programs(&mut self) {
        let last = self.history.iter().rposition(|it| it.scratch_bytes > 0);
        self.history.drain(..last.map_or(0, |index| index + 1));
        self.scratch_used = 0;
    }

    pub(super) fn undo(&mut self) {
        if let Some(earlier) = self.history.pop() {
            self.scratch_used -= earlier.scratch_bytes;
            self.saved.slots = earlier.saved.slots;
            self.saved.cursor = earlier.saved.cursor;
            if earlier.restores_settings {
                self.take_run_settings(earlier.saved.settings);
            }
        }
    }

    fn inserts(&self) -> bool {
        self.saved.settings & OVERWRITE == 0
    }

    fn remember(&mut self, scratch_bytes: usize) {
        if self.history.len() == HISTORY {
            self.history.remove(0);
        }
        self.scratch_used += scratch_bytes;
        self.history.push(Earlier {
            saved: self.saved.clone(),
            scratch_bytes,
            restores_settings: false,
        });
    }
}
