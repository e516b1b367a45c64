//! The results of an exploration.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use crate::script::Story;
use crate::words::{self, count, grouped};
use crate::{Address, Coverage, Failure, Finding, Model, Screen};

/// What sort of fault it is, the gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FaultKind {
    /// The CPU has run an illegal opcode, or strayed into `rst $38` and not come back.
    Crash,
    /// The game has stopped answering, and not because it has ended.
    Hang,
    /// Any other fault that a [`Check`](crate::Check) finds.
    Hardware,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Crash => "crash",
            Self::Hang => "hang",
            Self::Hardware => "fault",
        })
    }
}

/// One cause of trouble, and the script that shows it. It displays as two lines.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fault {
    /// Whether it is a crash, a hang or neither.
    pub kind: FaultKind,
    /// The instruction at fault, or the start of the loop that hangs.
    pub place: Address,
    /// What a check found. Most hangs break no rule of the hardware, and have none.
    pub finding: Option<Finding>,
    /// The console on which it was met first.
    pub model: Model,
    /// The script that has been written for it.
    pub script: PathBuf,
    /// Whether that script has been run on SameBoy, and has shown the fault.
    pub is_confirmed: bool,
    pub(super) description: String,
    /// The script's text, and what came of running it.
    pub(super) text: String,
    pub(super) story: Option<Story<Vec<u8>>>,
    pub(super) failure: Option<Failure>,
}

impl Fault {
    pub(super) fn confirmation(&self) -> String {
        let not = if self.is_confirmed { "" } else { "not " };
        format!("{}, {not}confirmed on SameBoy", self.model)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, script) = (self.kind.to_string().to_uppercase(), self.script.display());
        writeln!(f, "{kind:<6} {}", self.description)?;
        write!(f, "       wrote {script} ({})", self.confirmation())
    }
}

/// What an [`Explorer`](crate::Explorer) found. It displays as the faults, the advice and what was
/// reached.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Exploration {
    /// Each cause once: crashes, then hangs, then the rest.
    pub faults: Vec<Fault>,
    /// The findings that are not faults, each cause once.
    pub advice: Vec<Finding>,
    /// How many bytes of the ROM ran as code.
    pub code_bytes: usize,
    /// How many bytes of the ROM were read as data.
    pub data_bytes: usize,
    /// The routines that ran and those that did not, if the ROM has symbols.
    pub coverage: Option<Coverage>,
    /// The screens that differ most from one another, 48 at most.
    pub screens: Vec<Screen>,
    /// The picture of all those screens that has been written.
    pub picture: PathBuf,
    /// What else a reader should know, such as that the search was cut short.
    pub notes: Vec<String>,
    /// The emulated time of the search, over all its machines.
    pub emulated: Duration,
    /// The real time.
    pub time: Duration,
    pub(super) title: String,
}

impl Exploration {
    /// One line: `2 faults and 1 piece of advice in 20 min of play`.
    pub fn summary(&self) -> String {
        let advice = match self.advice.len() {
            0 => String::new(),
            pieces => format!(" and {} of advice", count(pieces, "piece")),
        };
        let (faults, time) = (
            count(self.faults.len(), "fault"),
            words::time(self.emulated),
        );
        format!("{faults}{advice} in {time} of play")
    }
}

impl fmt::Display for Exploration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for fault in &self.faults {
            writeln!(f, "{fault}\n")?;
        }
        for advice in &self.advice {
            writeln!(f, "advice {advice}")?;
        }
        if !self.advice.is_empty() {
            writeln!(f)?;
        }
        f.write_str("reached ")?;
        if let Some(coverage) = &self.coverage {
            let (run, percent) = (coverage.run.len(), coverage.percent());
            let total = run + coverage.never_run.len();
            write!(f, "{run} of {total} routines ({percent:.1}%), ")?;
        }
        let [code, data] = [self.code_bytes, self.data_bytes].map(|it| grouped(it as u64));
        writeln!(f, "{code} bytes of code and {data} of data")?;
        let screens = count(self.screens.len(), "different screen");
        writeln!(f, "wrote {} with {screens}", self.picture.display())?;
        f.write_str(&self.summary())
    }
}
