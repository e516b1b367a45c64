//! The three ways to run a program from a stream of bytes to another.

mod emulated;
mod host;
pub(crate) mod stdin;
pub(crate) mod wrap_note;

use std::io::{Read, Write};

use anyhow::Result;
use brainfox_emulator::{Config, Coverage, Finding, Profile, Rom};
use brainfox_languages::Options;

use crate::choices::Choices;
use crate::program::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Cartridge,
    Compiled,
    Host,
}

impl Engine {
    pub(crate) const CHOICES: Choices<Self> = Choices(&[
        (
            Self::Cartridge,
            "cartridge",
            "The BrainFox cartridge, in the emulator",
        ),
        (
            Self::Compiled,
            "compiled",
            "What `compile` makes, in the emulator; needs RGBDS",
        ),
        (Self::Host, "host", "An interpreter on this computer"),
    ]);

    pub(crate) fn default_for(program: &Program) -> Self {
        if program.has_slots() {
            Self::Cartridge
        } else {
            Self::Host
        }
    }
}

/// A program and how to run it.
pub(crate) struct Job<'a> {
    pub(crate) program: &'a Program,
    pub(crate) engine: Engine,
    /// The host interpreter's options, which the other engines follow too.
    pub(crate) options: Options,
    pub(crate) machine: Config,
    /// Takes the place of the embedded cartridge.
    pub(crate) cartridge: Option<Rom>,
}

/// How a run went.
#[derive(Default)]
pub(crate) struct Report {
    /// The run error or time limit that ended it, if one did.
    pub(crate) failure: Option<String>,
    pub(crate) output_bytes: u64,
    /// Counted by the emulated engines.
    pub(crate) m_cycles: Option<u64>,
    /// Counted by the host.
    pub(crate) steps: Option<u64>,
    pub(crate) findings: Vec<Finding>,
    /// Known to the host.
    pointer_wrapped: bool,
    pub(crate) trace: Option<(Profile, Coverage)>,
}

impl Job<'_> {
    /// An error means that the program could not start, or that a stream failed.
    pub(crate) fn execute(&self, input: impl Read, output: impl Write) -> Result<Report> {
        match self.engine {
            Engine::Host => host::run(self.program, &self.options, input, output),
            Engine::Cartridge => emulated::run_on_cartridge(self, input, output),
            Engine::Compiled => emulated::run_compiled(self, input, output),
        }
    }
}

impl Report {
    pub(crate) fn succeeded(&self) -> bool {
        self.failure.is_none() && self.findings.is_empty()
    }

    /// A message for each thing that went wrong.
    pub(crate) fn faults(&self, program: &Program) -> impl Iterator<Item = String> {
        let name = &program.name;
        let findings = self
            .findings
            .iter()
            .map(move |finding| format!("{name}: {finding:#}"));
        findings.chain(self.failure.as_ref().map(|failure| {
            // A message that starts with its line and column joins up with the name.
            let is_located = failure.starts_with(|first: char| first.is_ascii_digit());
            let gap = if is_located { "" } else { " " };
            format!("{name}:{gap}{failure}")
        }))
    }
}
