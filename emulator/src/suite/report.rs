//! The results of a suite.

use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use crate::script::Story;
use crate::words::count;
use crate::{Coverage, Error, Failure, Finding, Text, Trace, files};

/// The result of one script on one model with one seed. It displays as a line that starts with
/// `ok` or `FAIL`, and under it all that there is to say.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// The script's path, with the model and the seed if it ran with several.
    pub name: String,
    /// The step that failed.
    pub failure: Option<Failure>,
    /// The screen as text when the script ended, if it started.
    pub text: Option<Text>,
    /// What the hardware checks found, but for what the script allows.
    pub findings: Vec<Finding>,
    /// What its `print` steps and the ROM's debug messages said, in order. An entry may have several
    /// lines. Of over 1000 entries, those in the middle are left out.
    pub output: Vec<String>,
    /// Why passing may prove less than it seems to. These fail no test, even a strict one.
    pub warnings: Vec<String>,
    /// The reference screens that were written.
    pub updated: Vec<PathBuf>,
    /// The files that were written to show the failure.
    pub evidence: Vec<PathBuf>,
    /// How many SRAM images its sweeps booted from.
    pub power_cuts: usize,
    /// The emulated time, over all its machines.
    pub emulated: Duration,
    /// The real time.
    pub time: Duration,
    pub(super) story: Option<Story<Vec<u8>>>,
    pub(super) is_strict: bool,
    pub(super) was_cancelled: bool,
}

impl Outcome {
    /// Whether every step held and, in a strict run, the checks found nothing.
    pub fn passed(&self) -> bool {
        self.failure.is_none() && (!self.is_strict || self.findings.is_empty())
    }

    /// Everything but the first line and the output.
    pub(super) fn details(&self) -> Vec<String> {
        let level = if self.is_strict { "error" } else { "warning" };
        let files = |verb: &str, paths: &[PathBuf]| -> Vec<String> {
            let line = |path: &PathBuf| format!("{verb} {}", path.display());
            paths.iter().map(line).collect()
        };
        (self.failure.iter().map(Failure::to_string))
            .chain(files("wrote", &self.evidence))
            .chain(files("updated", &self.updated))
            .chain(self.findings.iter().map(|it| format!("{level}: {it:#}")))
            .chain(self.warnings.iter().map(|it| format!("warning: {it}")))
            .collect()
    }

    /// Writes the screen of a failure, how it differs from its reference, and a sweep's image.
    pub(super) fn write_evidence(
        &mut self,
        script: &Path,
        variant: &[String],
        folder: Option<&Path>,
    ) {
        let Some(failure) = &mut self.failure else {
            return;
        };
        let stem = evidence_stem(script, variant, folder);
        let mut write = |suffix: &str, write: &dyn Fn(&Path) -> Result<(), Error>| {
            let mut path = stem.clone().into_os_string();
            path.push(suffix);
            match write(path.as_ref()) {
                Ok(()) => self.evidence.push(path.into()),
                Err(error) => failure.reason += &format!("\n{error}"),
            }
        };
        write(".actual.png", &|path| failure.screen.save(path));
        if let Some(reference) = &failure.reference {
            let difference = failure.screen.difference_picture(reference);
            write(".diff.png", &|path| difference.save(path));
        }
        if let Some(sram) = &failure.sram {
            write(".actual.sav", &|path| Ok(files::write(path, sram)?));
        }
    }
}

/// `tests/menu.cgb` beside the script, or `tests-menu.cgb` in the folder.
fn evidence_stem(script: &Path, variant: &[String], folder: Option<&Path>) -> PathBuf {
    let mut stem = script.with_extension("");
    if let Some(folder) = folder {
        let names = stem.components().filter_map(|component| match component {
            Component::Normal(name) => Some(name.to_string_lossy()),
            _ => None,
        });
        stem = folder.join(names.collect::<Vec<_>>().join("-"));
    }
    for part in variant {
        stem.as_mut_os_string()
            .push(format!(".{}", part.replace(' ', "")));
    }
    stem
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.passed() { "ok  " } else { "FAIL" };
        write!(f, "{verdict} {}", self.name)?;
        if self.power_cuts > 0 {
            write!(f, " [{}]", count(self.power_cuts, "power cut"))?;
        }
        let details = self.details();
        (self
            .output
            .iter()
            .chain(&details)
            .flat_map(|text| text.lines()))
        .try_for_each(|line| write!(f, "\n     {line}"))
    }
}

/// One ROM's coverage, held against the floor.
pub(super) struct Floor {
    pub(super) title: String,
    pub(super) coverage: Coverage,
    /// By how much it falls short, if it does.
    pub(super) miss: Option<String>,
}

/// The results of a suite. It displays as each outcome and then the summary.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// In order of script, model and seed, however the tests were scheduled.
    pub outcomes: Vec<Outcome>,
    /// One for each ROM, over all its tests, if [`Options::trace`](crate::Options::trace) is on.
    pub traces: Vec<Trace>,
    /// The real time.
    pub time: Duration,
    /// The share of each ROM's routines, in percent, that must have run. Set it on a report with
    /// traces, and the verdict, the page and JUnit all count it.
    pub min_coverage: Option<f64>,
}

impl Report {
    /// Whether every test passed, and coverage is not below [`Report::min_coverage`].
    pub fn passed(&self) -> bool {
        self.outcomes.iter().all(Outcome::passed) && self.missed_floors().is_empty()
    }

    /// A sentence for each ROM whose coverage is below [`Report::min_coverage`].
    pub fn missed_floors(&self) -> Vec<String> {
        self.floors().filter_map(|floor| floor.miss).collect()
    }

    /// How each ROM that has symbols stands to [`Report::min_coverage`].
    pub(super) fn floors(&self) -> impl Iterator<Item = Floor> {
        self.traces.iter().filter_map(|trace| {
            let least = self.min_coverage?;
            let (title, coverage) = (trace.rom().title(), trace.coverage());
            let percent = coverage.percent();
            let miss = (percent < least).then(|| {
                format!(
                    "{percent:.1}% of the routines of ROM \"{title}\" ran, which is below {least}%"
                )
            });
            (!coverage.run.is_empty()).then_some(Floor {
                title,
                coverage,
                miss,
            })
        })
    }

    /// One line: `12 passed, 1 failed, 2 warnings`.
    pub fn summary(&self) -> String {
        let passed = self.outcomes.iter().filter(|it| it.passed()).count();
        let mut summary = format!("{passed} passed, {} failed", self.outcomes.len() - passed);
        let lenient = self.outcomes.iter().filter(|it| !it.is_strict);
        let findings: usize = lenient.map(|it| it.findings.len()).sum();
        let doubts: usize = self.outcomes.iter().map(|it| it.warnings.len()).sum();
        let warnings = findings + doubts;
        if warnings > 0 {
            summary += &format!(", {}", count(warnings, "warning"));
        }
        summary
    }

    pub(super) fn add(&mut self, outcome: Outcome, trace: Option<Trace>) {
        self.outcomes.push(outcome);
        let Some(trace) = trace else { return };
        let is_same_rom = |old: &&mut Trace| old.rom().is_same_program(trace.rom());
        match self.traces.iter_mut().find(is_same_rom) {
            Some(old) => old.merge(&trace),
            None => self.traces.push(trace),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for outcome in &self.outcomes {
            writeln!(f, "{outcome}")?;
        }
        f.write_str(&self.summary())
    }
}
