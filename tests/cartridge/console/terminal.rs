//! A plain model of what the user guide says each byte does.

use std::ops::Range;

pub(super) const PLACEHOLDER: u8 = 0x80;

pub(super) struct Terminal {
    /// Every row so far. The screen is the last `height` of them.
    pub(super) rows: Vec<Vec<u8>>,
    width: usize,
    height: usize,
    row: usize,
    column: usize,
}

impl Terminal {
    pub(super) fn after(width: usize, mut bytes: &[u8]) -> Self {
        let height = if width == 80 { 36 } else { 18 };
        let rows = vec![vec![b' '; width]; height];
        let mut it = Self {
            rows,
            width,
            height,
            row: 0,
            column: 0,
        };
        while let Some(&byte) = bytes.split_off_first() {
            if let (27, [b'[', rest @ ..]) = (byte, bytes) {
                let length = rest
                    .iter()
                    .take_while(|byte| (32..64).contains(*byte))
                    .count();
                bytes = &rest[length..];
                if let [letter @ 64..=126, after @ ..] = bytes {
                    it.run_sequence(&rest[..length], *letter);
                    bytes = after;
                }
            } else {
                it.put(byte);
            }
        }
        it
    }

    pub(super) fn screen(&self) -> &[Vec<u8>] {
        &self.rows[self.rows.len() - self.height..]
    }

    fn put(&mut self, byte: u8) {
        if self.column == self.width && !matches!(byte, 8 | 10 | 12 | 13) {
            self.put(b'\n');
        }
        match byte {
            8 => self.column = self.column.saturating_sub(1),
            9 => self.column = self.column / 4 * 4 + 4,
            10 if self.row + 1 < self.height => (self.row, self.column) = (self.row + 1, 0),
            10 => {
                self.rows.push(vec![b' '; self.width]);
                self.column = 0;
            }
            12 => {
                self.erase(0..self.width * self.height);
                (self.row, self.column) = (0, 0);
            }
            13 => self.column = 0,
            _ => {
                *self.cell(self.row * self.width + self.column) = byte.clamp(b' ', PLACEHOLDER);
                self.column += 1;
            }
        }
    }

    fn run_sequence(&mut self, parameters: &[u8], letter: u8) {
        if !parameters
            .iter()
            .all(|byte| byte.is_ascii_digit() || *byte == b';')
        {
            return;
        }
        let add_digit =
            |number: usize, digit: &u8| 999.min(number * 10 + usize::from(digit - b'0'));
        let mut numbers = parameters
            .split(|byte| *byte == b';')
            .map(|digits| digits.iter().fold(0, add_digit));
        let [first, second] = [(); 2].map(|()| numbers.next().unwrap_or(0));
        let (row, column, count) = (self.row, self.column.min(self.width - 1), first.max(1));
        let (row, column) = match letter {
            b'H' | b'f' => (count - 1, second.max(1) - 1),
            b'A' => (row.saturating_sub(count), column),
            b'B' => (row + count, column),
            b'C' => (row, column + count),
            b'D' => (row, column.saturating_sub(count)),
            b'J' | b'K' => {
                let line = row * self.width;
                let all = match letter {
                    b'J' => 0..self.width * self.height,
                    _ => line..line + self.width,
                };
                return self.erase(match first {
                    0 => line + self.column..all.end,
                    1 => all.start..line + column + 1,
                    2 => all,
                    _ => 0..0,
                });
            }
            _ => return,
        };
        (self.row, self.column) = (row.min(self.height - 1), column.min(self.width - 1));
    }

    fn erase(&mut self, cells: Range<usize>) {
        cells.for_each(|index| *self.cell(index) = b' ');
    }

    fn cell(&mut self, index: usize) -> &mut u8 {
        let top = self.rows.len() - self.height;
        &mut self.rows[top + index / self.width][index % self.width]
    }
}
