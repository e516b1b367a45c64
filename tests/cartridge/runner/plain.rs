//! The language of the cartridge, in the plainest way that it can be written.

pub(super) const CELLS: usize = 5000;

#[derive(Clone)]
pub(super) struct Plain<'a> {
    pub(super) tape: Vec<u8>,
    pub(super) pointer: usize,
    pub(super) output: Vec<u8>,
    pub(super) steps: u64,
    input: &'a [u8],
}

impl<'a> Plain<'a> {
    pub(super) fn new(input: &'a [u8]) -> Self {
        Self {
            tape: vec![0; CELLS],
            pointer: 0,
            output: Vec::new(),
            steps: 0,
            input,
        }
    }

    /// The state after one more pass over `program`, unless that takes over `max_steps`.
    pub(super) fn after(&self, program: &str, max_steps: u64) -> Option<Self> {
        let program = program.as_bytes();
        let partner = pair_brackets(program);
        let mut next = self.clone();
        let mut at = 0;
        while let Some(&operator) = program.get(at) {
            let cell = &mut next.tape[next.pointer];
            match operator {
                b'+' => *cell = cell.wrapping_add(1),
                b'-' => *cell = cell.wrapping_sub(1),
                b'>' => next.pointer = (next.pointer + 1) % CELLS,
                b'<' => next.pointer = (next.pointer + CELLS - 1) % CELLS,
                b'.' => next.output.push(*cell),
                b',' => *cell = *next.input.split_off_first().unwrap_or(cell),
                b'[' if *cell == 0 => at = partner[at],
                b']' if *cell != 0 => at = partner[at],
                _ => {}
            }
            at += 1;
            next.steps += u64::from(operator != b' ');
            if next.steps - self.steps > max_steps {
                return None;
            }
        }
        Some(next)
    }
}

fn pair_brackets(program: &[u8]) -> Vec<usize> {
    let mut partner = vec![0; program.len()];
    let mut open = Vec::new();
    for (at, operator) in program.iter().enumerate() {
        match operator {
            b'[' => open.push(at),
            b']' => {
                let start = open.pop().expect("test programs are balanced");
                (partner[start], partner[at]) = (at, start);
            }
            _ => {}
        }
    }
    partner
}
