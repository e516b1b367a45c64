//! A folder of programs, with their inputs, outputs and `index.tsv`.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use brainfox_emulator::files::{self, FileError};
use brainfox_languages::Dialect;

use super::Row;
use crate::engines::{Engine, Job, Report};
use crate::program::{Program, is_program};

pub(crate) struct Case {
    name: String,
    pub(crate) program: Program,
    input: Vec<u8>,
    expected: Option<Vec<u8>>,
    stop_after_bytes: Option<u64>,
    baseline: Option<u64>,
}

/// `stop_after_bytes` and `baseline_m_cycles`, by name.
type Index = HashMap<String, [Option<u64>; 2]>;

/// The programs in `folder` whose names contain `filter`, in order of name.
pub(crate) fn load_all(folder: &Path, filter: &str, dialect: Option<Dialect>) -> Result<Vec<Case>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths: Vec<PathBuf> = entries.iter().map(fs::DirEntry::path).collect();
    paths.retain(|path| is_program(path) && name_of(path).contains(filter));
    paths.sort();
    let matching = if filter.is_empty() { "" } else { " that match" };
    ensure!(
        !paths.is_empty(),
        "there are no programs{matching} in {}",
        folder.display()
    );
    let index = load_index(&folder.join("index.tsv"))?;
    paths
        .iter()
        .map(|path| Case::load(path, dialect, &index))
        .collect()
}

impl Case {
    fn load(path: &Path, dialect: Option<Dialect>, index: &Index) -> Result<Self> {
        let name = name_of(path);
        let [stop_after_bytes, baseline] = index.get(&name).copied().unwrap_or_default();
        Ok(Self {
            name,
            program: Program::load(path, dialect)?,
            input: optional(files::read(&path.with_extension("in")))?.unwrap_or_default(),
            expected: optional(files::read(&path.with_extension("out")))?,
            stop_after_bytes,
            baseline: baseline.filter(|m_cycles| *m_cycles > 0),
        })
    }

    /// After how many bytes to stop it: `usual`, unless its files say more.
    pub(crate) fn output_limit(&self, usual: u64) -> u64 {
        let expected_bytes = self.expected.as_ref().map_or(0, Vec::len) as u64;
        self.stop_after_bytes
            .unwrap_or(usual.max(expected_bytes + 1))
    }

    /// Runs `job`, which is of this case's program, on its input. A wrong output is a failure.
    pub(crate) fn measure(&self, mut job: Job) -> Result<(Row, Report)> {
        let (started, mut output) = (Instant::now(), Vec::new());
        let mut report = job.execute(&self.input[..], &mut output)?;
        let nanoseconds = started.elapsed().as_nanos() as u64;
        let mut reference = output.clone();
        // Only the host counts steps.
        if report.failure.is_none() && job.engine != Engine::Host {
            job.engine = Engine::Host;
            reference.clear();
            report.steps = job.execute(&self.input[..], &mut reference)?.steps;
        }
        report.failure = report.failure.or_else(|| self.check(&output, &reference));
        let row = Row {
            name: self.name.clone(),
            steps: report.steps.unwrap_or_default(),
            cost: report.m_cycles.unwrap_or(nanoseconds),
            baseline: self.baseline.filter(|_| report.m_cycles.is_some()),
        };
        Ok((row, report))
    }

    /// Says how `output` is wrong, if it is. The host's output stands in for a missing `.out`.
    fn check(&self, output: &[u8], hosts_output: &[u8]) -> Option<String> {
        let (right, source) = match &self.expected {
            Some(expected) => (&expected[..], format!("{}.out", self.name)),
            None => (hosts_output, "the host engine's".into()),
        };
        let same = output.iter().zip(right).take_while(|(a, b)| a == b).count();
        (output != right).then(|| format!("the output differs from {source} after {same} bytes"))
    }
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().display().to_string()
}

fn optional<T>(file: Result<T, FileError>) -> Result<Option<T>, FileError> {
    match file {
        Err(error) if error.is_not_found() => Ok(None),
        file => file.map(Some),
    }
}

fn load_index(path: &Path) -> Result<Index> {
    let Some(text) = optional(files::read_text(path))? else {
        return Ok(Index::new());
    };
    let mut rows = (1..)
        .zip(text.lines())
        .filter(|(_, row)| !row.trim().is_empty());
    let header = rows.next().map_or("", |(_, header)| header);
    let column = |name: &str| {
        let mut titles = header.split('\t');
        titles.position(|title| title.trim().eq_ignore_ascii_case(name))
    };
    ensure!(
        column("name").is_some(),
        "{}: the first line must give the columns, between tabs, and one must be `name`",
        path.display()
    );
    rows.map(|(line, row)| {
        let field = |name| Some(row.split('\t').nth(column(name)?)?.trim());
        let number = |name| {
            let text = field(name).filter(|text| !matches!(*text, "" | "-"));
            let number = text.map(str::parse).transpose();
            number.with_context(|| format!("{}:{line}: {name} is no whole number", path.display()))
        };
        let numbers = [number("stop_after_bytes")?, number("baseline_m_cycles")?];
        Ok((field("name").unwrap_or_default().to_owned(), numbers))
    })
    .collect()
}
