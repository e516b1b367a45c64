//! P1. A low bit selects a row, and a pressed button pulls its line low.

const DIRECTIONS: u8 = 0x10;
const BUTTONS: u8 = 0x20;
const ROWS: u8 = DIRECTIONS | BUTTONS;
/// For how many ticks a DMG's row still pulls its lines after it has been let go.
const DIRECTIONS_LINGER: u64 = 48;
const BUTTONS_LINGER: u64 = 24;

#[derive(Debug, Clone, Default)]
pub(crate) struct Joypad {
    /// Bits 0 to 7 are Right, Left, Up, Down, A, B, Select and Start.
    pub(crate) keys: u8,
    /// The rows as they were written.
    written: u8,
    /// The rows that pull the lines until the tick `settles_at`.
    lingering: u8,
    settles_at: u64,
}

impl Joypad {
    fn rows(&self, ticks: u64) -> u8 {
        if ticks < self.settles_at {
            self.lingering
        } else {
            self.written
        }
    }

    pub(crate) fn lines(&self, ticks: u64) -> u8 {
        let rows = self.rows(ticks);
        let row = |bit: u8, keys: u8| if rows & bit == 0 { keys } else { 0 };
        !(row(DIRECTIONS, self.keys) | row(BUTTONS, self.keys >> 4)) & 0x0F
    }

    pub(crate) fn read(&self, ticks: u64) -> u8 {
        0xC0 | self.written | self.lines(ticks)
    }

    /// Like a read, but with the rows that really pull the lines.
    pub(crate) fn peek(&self, ticks: u64) -> u8 {
        0xC0 | self.rows(ticks) | self.lines(ticks)
    }

    /// Makes a change, and returns whether a line fell, which asks for an interrupt.
    fn change(&mut self, ticks: u64, change: impl FnOnce(&mut Self)) -> bool {
        let before = self.lines(ticks);
        change(self);
        before & !self.lines(ticks) != 0
    }

    pub(crate) fn set_keys(&mut self, ticks: u64, keys: u8) -> bool {
        self.change(ticks, |joypad| joypad.keys = keys)
    }

    pub(crate) fn write(&mut self, ticks: u64, value: u8, lingers: bool) -> bool {
        let rows = value & ROWS;
        if rows == self.rows(ticks) {
            return false;
        }
        self.change(ticks, |joypad| {
            let linger = match rows & !joypad.written {
                released if released & DIRECTIONS != 0 && lingers => DIRECTIONS_LINGER,
                BUTTONS if lingers => BUTTONS_LINGER,
                _ => 0,
            };
            joypad.settles_at = joypad.settles_at.max(ticks + linger);
            joypad.lingering = rows & joypad.written;
            joypad.written = rows;
        })
    }
}
