//! A parsed script. Every name in it has been resolved, and every file but screens read.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;

use super::line::Line;
use super::visible::{Fonts, Visible};
use crate::checks::Allowance;
use crate::hardware::Rtc;
use crate::machine::Chord;
use crate::{Address, Buttons, Fill, Finding, Model, Registers, Rom};

/// Five seconds.
pub(super) const DEFAULT_TIMEOUT: u64 = 299;
/// How long a screen must stay the same to have settled.
pub(super) const SETTLE_FRAMES: u64 = 10;

/// The presses that type each character.
pub(crate) type KeyMap = BTreeMap<char, Arc<[Chord]>>;

#[derive(Debug)]
pub(crate) struct Script {
    pub(crate) path: PathBuf,
    pub(crate) setup: Setup,
    pub(super) steps: Vec<Step>,
    pub(super) watched: Watched,
    /// The key map at the end of the script.
    pub(super) keys: KeyMap,
}

/// The machine that a script asks for. What is `None` is left to whoever runs it.
#[derive(Debug)]
pub(crate) struct Setup {
    pub(crate) rom: Rom,
    pub(crate) model: Option<Model>,
    pub(crate) seed: Option<u64>,
    pub(crate) bounce: Option<bool>,
    pub(super) save: Option<Vec<u8>>,
    /// The clock in that save's footer.
    pub(super) rtc: Option<Rtc>,
    /// The true path of a `save` line's file.
    pub(super) save_path: Option<PathBuf>,
    pub(super) ram: Fill,
    pub(super) sram: Fill,
    pub(super) stack: Option<RangeInclusive<u16>>,
    pub(super) allowed: Vec<Allowance>,
}

impl Setup {
    /// Whether the script, or the options that it was read with, say to ignore a finding.
    pub(crate) fn allows(&self, finding: &Finding) -> bool {
        (self.allowed.iter()).any(|allowance| allowance.covers(finding, self.rom.symbols()))
    }
}

/// What later conditions will ask about, so that a run keeps that and no more.
#[derive(Debug, Default)]
pub(super) struct Watched {
    pub(super) instructions: Vec<Address>,
    pub(super) serial: IndexSet<Vec<u8>>,
    pub(super) messages: IndexSet<String>,
    /// Whether the machine must make sound.
    pub(super) sound: bool,
    /// The memory that the snapshots of each name hold.
    pub(super) spans: HashMap<String, IndexSet<Span>>,
}

#[derive(Debug)]
pub(super) struct Step {
    pub(super) line: Arc<Line>,
    pub(super) action: Action,
}

/// Times are in frames.
#[derive(Debug)]
pub(super) enum Action {
    /// Sequences of presses, each some number of times.
    Press(Vec<(Arc<[Chord]>, u32)>),
    Hold(Buttons, Option<u64>),
    Release(Buttons),
    Send(Vec<u8>),
    Poke(Address, Vec<u8>),
    PowerCycle,
    Clock(Rtc),
    Set(Argument),
    Call {
        routine: Address,
        within: u64,
    },
    Wait(u64),
    Settle {
        still: u64,
        within: u64,
    },
    RunTo {
        address: Address,
        within: u64,
    },
    Expect {
        condition: Condition,
        within: Option<u64>,
    },
    ExpectFor {
        condition: Condition,
        frames: u64,
    },
    Charmap(u8, String),
    Fonts(Fonts),
    Print(Vec<Printed>),
    Snapshot(String),
    Screenshot(Picture),
    StartGif(Picture),
    EndGif,
    StartWav(PathBuf),
    EndWav,
    Dump(PathBuf),
    Repeat(u32, Vec<Step>),
    On(Model, Vec<Step>),
    Sweep(Sweep),
}

pub(super) type Setter = fn(&mut Registers, u16);

/// What a `set` step gives.
#[derive(Debug, Clone, Copy)]
pub(super) enum Argument {
    Register(Setter, u16),
    Interrupts(bool),
}

#[derive(Debug, Clone)]
pub(super) struct Picture {
    pub(super) path: PathBuf,
    pub(super) scale: usize,
}

#[derive(Debug)]
pub(super) struct Sweep {
    pub(super) sample: Option<usize>,
    pub(super) during: Vec<Step>,
    pub(super) after_cut: Vec<Step>,
}

/// Holds if all the clauses of any one alternative hold.
pub(super) type Condition = Vec<Vec<Clause>>;

#[derive(Debug)]
pub(super) struct Clause {
    pub(super) negated: bool,
    pub(super) test: Test,
}

/// Where there is a list, any of its values will do.
#[derive(Debug)]
pub(super) enum Test {
    Visible(Visible),
    Screen(PathBuf),
    /// An index into [`Watched::serial`].
    Serial(usize),
    Memory(Vec<(Span, Contents)>),
    Number {
        quantity: Quantity,
        /// The bits that count, on both sides.
        mask: u16,
        ordering: Ordering,
        /// Little-endian.
        operands: Vec<Contents>,
    },
    Reached(Address),
    SramOpen,
    /// Indices into [`Watched::messages`].
    Message(Vec<usize>),
    /// How the last call's M-cycles compare with a number.
    Cycles(Ordering, Vec<u32>),
    Lag,
    Sound,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub(super) start: Address,
    pub(super) length: usize,
}

#[derive(Debug)]
pub(super) enum Contents {
    /// Repeated to fill the span.
    Bytes(Vec<u8>),
    /// A snapshot's name, and an index into its [`Watched::spans`].
    Snapshot(String, usize),
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Quantity {
    Byte(Address),
    Word(Address),
    /// Its name, and how to get it.
    Register(&'static str, fn(Registers) -> u16),
}

#[derive(Debug)]
pub(super) enum Printed {
    Number(Quantity),
    Memory(Span),
    Text,
    Tiles,
    Objects,
}

/// Where a Color's reference screen is, if it has one of its own.
pub(super) fn color_variant(path: &Path) -> PathBuf {
    path.with_extension("cgb.png")
}
