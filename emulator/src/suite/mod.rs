//! Runs many scripts at once and reports on them.

mod discover;
mod html;
mod junit;
mod replay;
mod report;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use indexmap::IndexSet;
use rayon::prelude::*;

pub use self::html::PageOptions;
pub use self::report::{Outcome, Report};
use crate::script::{self, Roms, Run, Script, Source, Stop, Watcher};
use crate::{Config, Error, Model, Options, Symbols, Trace};

/// News from a suite that is running. It may come from any thread.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A test is over. These come in the order of the report, one at a time.
    Finished(&'a Outcome),
    /// A power-cut sweep has tried another image.
    Sweep {
        /// The test's name.
        name: &'a str,
        /// How many images it has tried.
        done: usize,
        /// How many it will try.
        total: usize,
    },
}

/// Scripts that have been parsed, and are ready to run.
pub struct Suite {
    scripts: Vec<Script>,
    options: Options,
}

/// One script on one model with one seed.
struct Test<'a> {
    script: &'a Script,
    model: Model,
    seed: u64,
    /// What tells it from the script's other tests, if there are any: `cgb`, `seed 3`.
    variant: Vec<String>,
    is_first: bool,
    is_first_on_model: bool,
}

impl Suite {
    /// Parses the scripts at `paths`, searching folders. Finding none is an error.
    pub fn load(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self, Error> {
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        Ok(Self {
            scripts: discover::scripts(&paths, options)?,
            options: options.clone(),
        })
    }

    /// Parses one script from text, as if it were in a file at `path`.
    pub fn from_text(path: impl AsRef<Path>, text: &str, options: &Options) -> Result<Self, Error> {
        let source = Source::new(path.as_ref(), text)?;
        Ok(Self {
            scripts: vec![script::parse_test(&source, options, &mut Roms::default())?],
            options: options.clone(),
        })
    }

    /// The path of each script, in the order of the report.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.scripts.iter().map(|script| script.path.as_path())
    }

    /// What was wrong with the ROMs' symbol files, each once.
    pub fn warnings(&self) -> Vec<&str> {
        let symbols = self.scripts.iter().map(|script| script.setup.rom.symbols());
        let warnings = symbols.flat_map(Symbols::warnings).map(String::as_str);
        IndexSet::<_>::from_iter(warnings).into_iter().collect()
    }

    /// How many tests there are: one for each script, model and seed.
    pub fn test_count(&self) -> usize {
        self.tests().len()
    }

    /// Runs every test, on all cores.
    pub fn run(&self) -> Report {
        self.run_with(|_| {})
    }

    /// The same, with news of its progress.
    pub fn run_with(&self, tell: impl Fn(Event) + Sync) -> Report {
        let started = Instant::now();
        let tests: Vec<_> = self.tests().into_iter().enumerate().collect();
        // While references are being written, a script's tests must take turns.
        let groups = tests.chunk_by(|_, (_, next)| self.options.update && !next.is_first);
        let state = Mutex::new((Report::default(), BTreeMap::new()));
        // The bridge hands out tests in order, so that results can be told as they come.
        groups
            .par_bridge()
            .flatten_iter()
            .for_each(|(number, test)| {
                let (outcome, trace) = self.run_test(test, &tell, None);
                let (report, early) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
                early.insert(*number, (outcome, trace));
                while let Some((outcome, trace)) = early.remove(&report.outcomes.len()) {
                    tell(Event::Finished(&outcome));
                    report.add(outcome, trace);
                }
            });
        let (mut report, _) = state.into_inner().unwrap_or_else(PoisonError::into_inner);
        report.time = started.elapsed();
        report
    }

    /// Runs the tests one after another on this thread, until the watcher cancels one.
    pub(crate) fn run_watched(&self, watcher: Watcher) -> Report {
        let started = Instant::now();
        let mut report = Report::default();
        for test in self.tests() {
            let (outcome, trace) = self.run_test(&test, &|_| {}, Some(&mut *watcher));
            if outcome.was_cancelled {
                break;
            }
            report.add(outcome, trace);
        }
        report.time = started.elapsed();
        report
    }

    /// Whether every step of every test holds. A failure leaves no files.
    pub(crate) fn passes(&self) -> bool {
        let passes = |test| self.plan(test, &|_, _| {}).play(None).0.is_ok();
        self.tests().iter().all(passes)
    }

    fn plan<'a>(&self, test: &Test<'a>, progress: &'a (dyn Fn(usize, usize) + Sync)) -> Run<'a> {
        let options = &self.options;
        Run {
            script: test.script,
            config: Config {
                model: Some(test.model),
                seed: test.seed,
                bounce: test.script.setup.bounce.unwrap_or(options.bounce),
                checks: options.checks || options.strict,
                trace: options.trace,
                core: options.core,
                ..Config::default()
            },
            update: options.update && test.is_first_on_model,
            writes_files: test.is_first,
            tells_story: false,
            is_heard: false,
            sample: options.sample,
            progress,
        }
    }

    fn tests(&self) -> Vec<Test<'_>> {
        let mut tests = Vec::new();
        for script in &self.scripts {
            let setup = &script.setup;
            let models = choices(setup.model, &self.options.models, setup.rom.default_model());
            let seeds = choices(setup.seed, &self.options.seeds, 0);
            for &model in &models {
                tests.extend(seeds.iter().map(|&seed| {
                    let variant = [
                        (models.len() > 1).then(|| model.to_string()),
                        (seeds.len() > 1).then(|| format!("seed {seed}")),
                    ];
                    Test {
                        script,
                        model,
                        seed,
                        variant: variant.into_iter().flatten().collect(),
                        is_first: (model, seed) == (models[0], seeds[0]),
                        is_first_on_model: seed == seeds[0],
                    }
                }));
            }
        }
        tests
    }

    fn run_test(
        &self,
        test: &Test,
        tell: &(dyn Fn(Event) + Sync),
        watcher: Option<Watcher>,
    ) -> (Outcome, Option<Trace>) {
        let options = &self.options;
        let started = Instant::now();
        let mut name = test.script.path.display().to_string();
        if !test.variant.is_empty() {
            name += &format!(" ({})", test.variant.join(", "));
        }
        let progress = |done, total| {
            let name = &name;
            tell(Event::Sweep { name, done, total });
        };
        let mut run = self.plan(test, &progress);
        run.is_heard = watcher.is_some();
        let (result, record) = run.play(watcher);
        let mut outcome = Outcome {
            name: name.clone(),
            was_cancelled: matches!(result, Err(Stop::Cancelled)),
            failure: match result {
                Err(Stop::Failed(failure)) => Some(*failure),
                _ => None,
            },
            text: record.text,
            findings: record.findings,
            output: record.output.into_entries(),
            warnings: record.legibility.into_warnings(),
            is_strict: options.strict,
            updated: record.updated,
            evidence: Vec::new(),
            power_cuts: record.power_cuts,
            emulated: record.emulated,
            time: started.elapsed(),
            story: None,
        };
        if options.pictures && !outcome.passed() {
            outcome.story = Some(self.story_of(test));
        }
        let folder = options.failure_folder.as_deref();
        outcome.write_evidence(&test.script.path, &test.variant, folder);
        (outcome, record.trace)
    }
}

/// What the script insists on, or else each distinct one that was asked for, or else the default.
fn choices<T: Copy + Ord>(pinned: Option<T>, asked: &[T], default: T) -> Vec<T> {
    if pinned.is_some() || asked.is_empty() {
        return vec![pinned.unwrap_or(default)];
    }
    let mut choices = asked.to_vec();
    choices.sort_unstable();
    choices.dedup();
    choices
}
