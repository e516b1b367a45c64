//! Plays a game with no script, to find its faults.

mod dice;
mod faults;
mod gallery;
mod game;
mod html;
mod look;
mod moves;
mod report;
mod search;
mod stall;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use self::faults::{Case, Folder, Lead};
use self::gallery::Gallery;
use self::game::Game;
pub use self::report::{Exploration, Fault, FaultKind};
use self::search::Search;
use crate::trace::Reach;
use crate::{CoreError, Error, Finding, Machine, Options, Rom, Suite, files};

const PICTURE: &str = "screens.png";
/// How many frames all the faults may be shrunk for, and the least and the most for one of them.
const SHRINKING: u64 = 6 * 60 * MINUTE;
const SHRINKING_ONE: (u64, u64) = (20 * MINUTE, 180 * MINUTE);
const MINUTE: u64 = 3600;

/// How to explore. Start from the default, and change its fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExploreOptions {
    /// Where the scripts and the picture go. By default `game-explored`, for a `game.gb`.
    pub folder: Option<PathBuf>,
    /// How much emulated time to search for, on each model.
    pub budget: Duration,
    /// Chooses the presses, and the noise at power-on.
    pub seed: u64,
    /// A script at whose end the search starts.
    pub from: Option<PathBuf>,
    /// Presses at random instead, as the benchmark's baseline. Not part of the API.
    #[doc(hidden)]
    pub at_random: bool,
}

impl Default for ExploreOptions {
    fn default() -> Self {
        Self {
            folder: None,
            budget: Duration::from_secs(8 * 3600),
            seed: 0,
            from: None,
            at_random: false,
        }
    }
}

/// How far an exploration has got. It may come from any thread.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Progress {
    /// The search has played another round.
    #[non_exhaustive]
    Searching {
        /// How much of the budget has gone, over all models.
        spent: Duration,
        /// What it will come to.
        budget: Duration,
        /// How many bytes of code have run on this model.
        code_bytes: usize,
        /// How many faults it has met there, not counting hangs.
        faults: usize,
    },
    /// The search is over, and its faults are being shrunk and confirmed.
    Shrinking {
        /// How many steps of that work are done.
        done: usize,
        /// How many there are.
        total: usize,
    },
}

/// Searches for presses that reach code and screens not yet seen, and writes a script for each
/// fault that it meets. The same options give the same result on any computer.
///
/// ```
/// use brainfox_emulator::{ExploreOptions, Explorer, Options};
///
/// let mut how = ExploreOptions::default();
/// how.budget = std::time::Duration::from_secs(5);
/// # let folder = tempfile::tempdir().unwrap();
/// # how.folder = Some(folder.path().into());
/// let found = Explorer::new("examples/counter/counter.gb", &Options::default(), &how)?.run()?;
/// assert!(found.faults.is_empty(), "{found}");
/// # Ok::<(), brainfox_emulator::Error>(())
/// ```
pub struct Explorer {
    folder: Folder,
    /// One script, which ends where the search starts, with a test for each model.
    start: Suite,
    how: ExploreOptions,
    stops_searching: AtomicBool,
    hurries: AtomicBool,
}

impl Explorer {
    /// More threads than this make it no faster.
    pub const MAX_THREADS: usize = 2 * search::MAX_TRIALS as usize;

    /// Loads the ROM and any script to start from, and makes the folder. Of `options`, the models,
    /// the symbols, what is allowed and what is needed to read that script count.
    pub fn new(
        rom: impl AsRef<Path>,
        options: &Options,
        how: &ExploreOptions,
    ) -> Result<Self, Error> {
        let rom = rom.as_ref();
        let mut options = options.clone();
        options.rom = Some(options.rom.take().map_or_else(|| Rom::load(rom), Ok)?);
        (options.seeds, options.filter) = (vec![how.seed], None);
        (options.checks, options.bounce) = (true, false);
        (options.trace, options.update) = (false, false);
        // These are read by themselves first, so that an error names the file at fault.
        match &how.from {
            Some(from) if from.is_dir() => {
                let reason = "this is a folder; give one script to start from";
                return Err(Error::Unusable(reason.into()).in_file(from));
            }
            Some(from) => drop(Suite::load(&[from], &options)?),
            None => drop(Suite::from_text(rom, "release", &options)?),
        }
        let folder = how.folder.clone().unwrap_or_else(|| {
            let mut name = rom.file_stem().unwrap_or_default().to_owned();
            name.push("-explored");
            name.into()
        });
        let folder = Folder::new(folder, rom, how.from.as_deref(), how.seed, options)?;
        Ok(Self {
            start: folder.suite()?,
            folder,
            how: how.clone(),
            stops_searching: AtomicBool::new(false),
            hurries: AtomicBool::new(false),
        })
    }

    /// What was wrong with the ROM's symbol files.
    pub fn warnings(&self) -> Vec<&str> {
        self.start.warnings()
    }

    /// Ends the search soon, and keeps what it has found. Once the search is over, it has the
    /// scripts written as they are, with no more shrinking or confirming. Any thread may call it.
    pub fn interrupt(&self) {
        if self.stops_searching.swap(true, Ordering::Relaxed) {
            self.hurries.store(true, Ordering::Relaxed);
        }
    }

    /// Explores, on all cores.
    pub fn run(&self) -> Result<Exploration, Error> {
        self.run_with(|_| {})
    }

    /// The same, with news of its progress.
    pub fn run_with(&self, tell: impl Fn(Progress) + Sync) -> Result<Exploration, Error> {
        let started = Instant::now();
        let setup = self.start.setup();
        let machines = self.start.machines().map_err(|failure| {
            Error::Unusable(format!("the script to start from fails at {failure}"))
        })?;
        let starts: Vec<_> = machines
            .into_iter()
            .map(|it| Game::new(it, setup))
            .collect();

        let mut found = Found::new(&setup.rom);
        for start in &starts {
            self.search(start, starts.len() as u32, &mut found, &tell);
        }
        if self.stops_searching.swap(true, Ordering::Relaxed) {
            let note = "the search was interrupted before its budget was spent";
            found.notes.push(note.into());
        }
        let faults = self.write_faults(found.leads, &tell);
        let was_hurried = self.hurries.swap(false, Ordering::Relaxed);
        self.stops_searching.store(false, Ordering::Relaxed);
        let faults = faults?;
        if was_hurried && !faults.is_empty() {
            let note =
                "some scripts may be longer than they need be, since shrinking was interrupted";
            found.notes.push(note.into());
        }
        if self.folder.needs_rom_flag && !faults.is_empty() {
            let note =
                "the script to start from names another ROM, so run these scripts with --rom";
            found.notes.push(note.into());
        }

        let (screens, picture) = (found.gallery.into_screens(), self.folder.path.join(PICTURE));
        files::write(&picture, &gallery::contact_sheet(&screens))?;
        let (code_bytes, data_bytes) = found.reach.bytes(&setup.rom);
        let coverage = found.reach.to_trace(&setup.rom).coverage();
        Ok(Exploration {
            faults,
            advice: found.advice,
            code_bytes,
            data_bytes,
            coverage: (!coverage.run.is_empty()).then_some(coverage),
            screens,
            picture,
            notes: found.notes,
            emulated: found.emulated,
            time: started.elapsed(),
            title: setup.rom.title(),
        })
    }

    /// Searches on one of several `models`, and adds to what the earlier ones have found.
    fn search<'a>(
        &'a self,
        start: &Game<'a>,
        models: u32,
        found: &mut Found<'a>,
        tell: &impl Fn(Progress),
    ) {
        let budget = Machine::frames_in(self.how.budget);
        let mut search = Search::new(start.clone(), self.how.seed, budget, &self.stops_searching);
        if self.how.at_random {
            search.play_at_random();
        }
        let time = |frames: u64| Machine::FRAME.mul_f64(frames as f64);
        while !search.is_over() {
            search.round();
            tell(Progress::Searching {
                spent: found.spent + time(search.spent),
                budget: self.how.budget.saturating_mul(models),
                code_bytes: search.reach().bytes(start.machine.rom()).0,
                faults: search.leads.certain(),
            });
        }
        found.spent += time(search.spent);
        found.emulated += time(search.played);
        let model = start.machine.model();
        let slow = |it| {
            format!("on the {model}, the search does less where it needs SameBoy, first for {it}")
        };
        found.notes.extend(match search.obstacle.take() {
            Some(CoreError::FastOnly(it)) if search.may_hand_over => Some(slow(it)),
            Some(error) => Some(format!(
                "on the {model}, some of the game is out of reach: {error}"
            )),
            None => start.machine.hand_over().map(slow),
        });
        found.reach.merge(search.reach());
        found.gallery.merge(search.lore.gallery);
        for advice in search.leads.advice {
            advice.add_to(&mut found.advice);
        }
        for lead in search.leads.faults {
            if !(found.leads.iter()).any(|(_, old)| old.cause.is_same(&lead.cause)) {
                found.leads.push((start.clone(), lead));
            }
        }
    }

    fn write_faults(
        &self,
        leads: Vec<(Game, Lead)>,
        tell: &(impl Fn(Progress) + Sync),
    ) -> Result<Vec<Fault>, Error> {
        // The others need little of it.
        let long = leads.iter().filter(|(_, lead)| lead.is_long()).count();
        let allowance = SHRINKING / long.max(1) as u64;
        let allowance = allowance.clamp(SHRINKING_ONE.0, SHRINKING_ONE.1);
        let (done, total) = (AtomicUsize::new(0), 2 * leads.len());
        let advance = |steps| {
            let done = done.fetch_add(steps, Ordering::Relaxed) + steps;
            tell(Progress::Shrinking { done, total });
        };
        advance(0);
        let follow = |(start, lead): (Game, Lead)| {
            let case = lead.follow(&start, allowance, &self.hurries);
            advance(if case.is_some() { 1 } else { 2 });
            Some((case?, start.machine.model()))
        };
        let leads = leads.into_par_iter().with_max_len(1);
        let mut cases = Vec::<(Case, _)>::new();
        for (case, model) in leads.filter_map(follow).collect::<Vec<_>>() {
            // Two leads may turn out to have one cause once they are shrunk.
            if cases.iter().any(|(old, _)| old.cause.is_same(&case.cause)) {
                advance(1);
            } else {
                cases.push((case, model));
            }
        }
        cases.sort_by_key(|(case, _)| case.kind);

        let (rom, mut taken) = (&self.start.setup().rom, HashSet::new());
        let name = |(case, _): &(_, _)| self.folder.name(case, rom, &mut taken);
        let paths: Vec<_> = cases.iter().map(name).collect();
        let write = |((case, model), path)| {
            let fault = self.folder.write(case, (model, rom), path, &self.hurries);
            advance(1);
            fault
        };
        let cases = cases.into_par_iter().zip(paths).with_max_len(1);
        cases.map(write).collect()
    }
}

/// What the searches on all models have found.
struct Found<'a> {
    /// Each with the start of the search that met it.
    leads: Vec<(Game<'a>, Lead)>,
    advice: Vec<Finding>,
    reach: Reach,
    gallery: Gallery,
    notes: Vec<String>,
    emulated: Duration,
    /// Of the budget, which time on SameBoy uses up sooner.
    spent: Duration,
}

impl Found<'_> {
    fn new(rom: &Rom) -> Self {
        Self {
            leads: Vec::new(),
            advice: Vec::new(),
            reach: Reach::new(rom),
            gallery: Gallery::default(),
            notes: Vec::new(),
            emulated: Duration::ZERO,
            spent: Duration::ZERO,
        }
    }
}
