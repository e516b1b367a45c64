//! Runs programs on the committed cartridge, under the hardware checks.

use brainfox_emulator::{Hit, Machine, Model};

use super::plain::CELLS;
use crate::cartridge::{constant, label, start_run};

const PATIENCE_FRAMES: u64 = 3600;

/// A run in progress, with `REPEAT` and `TEXT` set.
pub(super) struct Run<'a> {
    pub(super) machine: Machine,
    pub(super) output: Vec<u8>,
    /// Whether the interpreter has had to take over.
    pub(super) interpreted: bool,
    input: &'a [u8],
    start: u64,
}

/// The state at the end of a pass.
pub(super) struct Pass {
    pub(super) tape: Vec<u8>,
    pub(super) pointer: usize,
    pub(super) m_cycles: u64,
}

impl<'a> Run<'a> {
    /// Boots with `program` in the save, and presses Start until it runs.
    pub(super) fn start(program: &str, input: &'a [u8], model: Model, seed: u64) -> Self {
        Self::with_settings(program, input, 0, model, seed)
    }

    pub(super) fn with_settings(
        program: &str,
        input: &'a [u8],
        settings: usize,
        model: Model,
        seed: u64,
    ) -> Self {
        let (mut machine, start) = start_run(program, settings, model, seed);
        let hooks = ["HookOutput", "HookInput", "HookPassEnd", "Interpret"];
        machine.set_breakpoints(hooks.map(label));
        Self {
            machine,
            output: Vec::new(),
            interpreted: false,
            input,
            start,
        }
    }

    /// M-cycles from the start of the run to its next byte of output.
    pub(super) fn next_output(&mut self) -> u64 {
        self.run_to("HookOutput").m_cycles - self.start
    }

    pub(super) fn next_pass(&mut self) -> Pass {
        let hit = self.run_to("HookPassEnd");
        // The tape is stored right to left, and is all zero below the pages in use.
        let bottom = constant("TAPE_BOTTOM");
        let in_use = usize::from(self.machine.peek(label("hSafeFloor")) - 1) << 8;
        let turn = usize::from(self.machine.peek(label("hTapeTurned"))) * CELLS / 2;
        let cell_at = |address| (constant("FIRST_CELL") + turn + CELLS - address) % CELLS;
        let start = bottom.max(in_use);
        let stored = self
            .machine
            .peek_bytes(start as u16, constant("TAPE_TOP") - start);
        let mut tape = vec![0; CELLS];
        let first = cell_at(start) + CELLS;
        for (index, value) in stored.into_iter().enumerate() {
            tape[(first - index) % CELLS] = value;
        }
        Pass {
            tape,
            pointer: cell_at(usize::from(hit.registers.hl)),
            m_cycles: hit.m_cycles - self.start,
        }
    }

    fn run_to(&mut self, goal: &str) -> Hit {
        loop {
            let hit = self.machine.run_to_breakpoint(PATIENCE_FRAMES);
            let hit = hit.unwrap_or_else(|| panic!("stuck at {:x?}", self.machine.registers()));
            assert!(hit.address == label("Interpret") || !self.machine.sram_is_open());
            if hit.address == label("HookOutput") {
                self.output.push(hit.registers.a());
            } else if hit.address == label("HookInput") {
                let byte = self.input.split_off_first().copied();
                self.machine
                    .poke(label("hHostInput"), byte.map_or(2, |_| 1));
                self.machine.poke(label("hHostByte"), byte.unwrap_or(0));
            } else if hit.address == label("Interpret") {
                self.interpreted = true;
            }
            if hit.address == label(goal) {
                let findings = self.machine.findings();
                assert!(findings.is_empty(), "{findings:?}");
                return hit;
            }
        }
    }
}
