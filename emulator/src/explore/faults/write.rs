//! Writing a fault's script, and trying it on SameBoy.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Case, Cause};
use crate::explore::moves::steps;
use crate::explore::report::{Fault, FaultKind};
use crate::files::{self, FileError};
use crate::script::Stop;
use crate::{Address, Allow, CoreChoice, Error, Finding, Model, Options, Rom, Suite, Symbols};

/// Only a file that starts with this is ever replaced.
const SIGNATURE: &str = "# Found by `brainfox explore`";
const HANG_STEP: &str = "expect no lag within 10s";
/// The most characters of a label that go into a file's name.
const NAME_LENGTH: usize = 40;
const COMMENT_WIDTH: usize = 96;

/// Where the scripts go, and the lines that take each of them to the start of the search.
pub(in crate::explore) struct Folder {
    pub(in crate::explore) path: PathBuf,
    /// The `rom` and `symbols` lines.
    rom_lines: Vec<String>,
    /// The `include` line, and the `release` that follows it.
    from_lines: Vec<String>,
    seed: u64,
    options: Options,
    /// The symbols that `brainfox test` finds for a script from here.
    symbols: Symbols,
    /// Whether the included script names another ROM, so that `test` needs `--rom`.
    pub(in crate::explore) needs_rom_flag: bool,
}

impl Folder {
    /// `options` must hold the ROM that is at `rom_path`.
    pub(in crate::explore) fn new(
        path: PathBuf,
        rom_path: &Path,
        from: Option<&Path>,
        seed: u64,
        options: Options,
    ) -> Result<Self, Error> {
        fs::create_dir_all(&path).map_err(|cause| FileError::Write {
            path: path.clone(),
            cause,
        })?;
        let line = |step: &str, file| Ok::<_, Error>(format!("{step} {}", reference(file, &path)?));
        let symbols = options.symbols.iter().map(|file| line("symbols", file));
        let rom_lines = [line("rom", rom_path)].into_iter().chain(symbols);
        let from_lines = from.map(|file| [line("include", file), Ok("release".into())]);
        let mut folder = Self {
            rom_lines: rom_lines.collect::<Result<_, _>>()?,
            from_lines: from_lines.into_iter().flatten().collect::<Result<_, _>>()?,
            path,
            seed,
            options,
            symbols: Symbols::default(),
            needs_rom_flag: false,
        };
        // A script may name its ROM only once, and the included one may have done so.
        if folder.start(&folder.options).is_err() && from.is_some() {
            folder.rom_lines.remove(0);
        }
        let mut as_test_would = folder.options.clone();
        let rom = as_test_would.rom.take();
        let is_ours = |named: &&Rom| rom.iter().all(|rom| rom.is_same_program(named));
        let start = folder.start(&as_test_would).ok();
        match start.as_ref().map(|it| &it.setup().rom).filter(is_ours) {
            Some(rom) => folder.symbols = rom.symbols().clone(),
            None => folder.needs_rom_flag = true,
        }
        Ok(folder)
    }

    /// The script that ends where the search starts.
    pub(in crate::explore) fn suite(&self) -> Result<Suite, Error> {
        self.start(&self.options)
    }

    fn start(&self, options: &Options) -> Result<Suite, Error> {
        let lines = [&self.rom_lines[..], &self.from_lines, &["release".into()]].concat();
        Suite::from_text(self.path.join("start.joy"), &lines.join("\n"), options)
    }

    /// A path for a fault's script that is not `taken`, and holds no file of the user's.
    pub(in crate::explore) fn name(
        &self,
        case: &Case,
        rom: &Rom,
        taken: &mut HashSet<String>,
    ) -> PathBuf {
        let check = case.cause.finding().map_or("hang", |it| it.check.name());
        let place = case.cause.place();
        let has_symbol = case.cause.finding().is_none_or(|it| it.symbol.is_some());
        let routine = rom.symbols().routine_at(place).filter(|_| has_symbol);
        let place = routine.map_or(place.to_string().replace(':', "-"), str::to_owned);
        let is_plain = |it: &char| it.is_ascii_alphanumeric() || matches!(it, '_' | '-');
        let place: String = place.chars().filter(is_plain).take(NAME_LENGTH).collect();
        let is_ours =
            |path: &Path| files::read(path).is_ok_and(|it| it.starts_with(SIGNATURE.as_bytes()));
        let included = self.from_lines.first();
        let mut suffix = String::new();
        for number in 2.. {
            let name = format!("{check}-{place}{suffix}.joy");
            let path = self.path.join(&name);
            let is_free = (!path.exists() || is_ours(&path))
                && included.is_none_or(|line| !line.ends_with(&format!(" {name}")));
            // Some file systems ignore case.
            if is_free && taken.insert(name.to_lowercase()) {
                return path;
            }
            suffix = format!("-{number}");
        }
        unreachable!("a folder holds only so many files")
    }

    /// Writes the script, and runs it until there is a `hurry`.
    pub(in crate::explore) fn write(
        &self,
        case: Case,
        (model, rom): (Model, &Rom),
        path: PathBuf,
        hurry: &AtomicBool,
    ) -> Result<Fault, Error> {
        let place = case.cause.place();
        let mut fault = Fault {
            kind: case.kind,
            place,
            finding: case.cause.finding().cloned(),
            model,
            script: path,
            is_confirmed: false,
            description: match (&case.cause, rom.symbols().describe(place)) {
                (Cause::Found(sighting), _) => sighting.finding.to_string(),
                (Cause::Stall(_), symbol) => format!(
                    "hang at PC {place}{}: {}, and the joypad is not read for a minute",
                    symbol.map(|name| format!(" ({name})")).unwrap_or_default(),
                    case.symptom
                ),
            },
            text: String::new(),
            story: None,
            failure: None,
        };
        fault.text = self.script(&case, &fault);
        files::write(&fault.script, fault.text.as_bytes())?;
        self.confirm(&case.cause, &mut fault, hurry)?;
        Ok(fault)
    }

    fn script(&self, case: &Case, fault: &Fault) -> String {
        let mut lines = vec![format!(
            "{SIGNATURE}. It fails under `brainfox test --strict`:"
        )];
        lines.extend(comment(&fault.description));
        lines.extend(self.rom_lines.iter().cloned());
        lines.push(format!("model {}", fault.model));
        lines.push(format!("seed {}", self.seed));
        lines.extend(self.allow_lines(case));
        lines.extend(self.from_lines.iter().cloned());
        lines.push(String::new());
        lines.extend(steps(&case.moves));
        if fault.kind == FaultKind::Hang {
            lines.push(format!(
                "{HANG_STEP}  # The game must go on reading the joypad."
            ));
        } else if case.moves.is_empty() {
            lines.push("wait 1 frame".into());
        }
        lines.join("\n") + "\n"
    }

    /// Allows all else that the script meets, so that it passes once its own fault is mended.
    fn allow_lines(&self, case: &Case) -> Vec<String> {
        let check = case.cause.finding().map(|finding| finding.check);
        let (alike, others): (Vec<&Finding>, Vec<_>) =
            (case.on_the_way.iter()).partition(|it| Some(it.check) == check);
        let names = ([Allow::Advice].iter().chain(&self.options.allow).copied())
            .chain(others.iter().map(|it| Allow::Check(it.check)));
        let names = BTreeSet::from_iter(names.map(Allow::name));
        let mut lines = vec![format!("allow {}", Vec::from_iter(names).join(" "))];
        let places = alike.iter().map(|it| self.place(it.pc, case.cause.place()));
        let places = Vec::from_iter(BTreeSet::from_iter(places));
        let line = |places: &[String]| format!("allow {} at {}", alike[0].check, places.join(" "));
        lines.extend(places.chunks(6).map(line));
        lines
    }

    /// By its routine, which outlives the next build, unless that holds `spared` too.
    fn place(&self, place: Address, spared: Address) -> String {
        let routine = |place| self.symbols.routine_at(place);
        let is_plain = |name: &str| {
            name.chars()
                .all(|it| it.is_ascii_alphanumeric() || it == '_')
                && !name.starts_with(|it: char| it.is_ascii_digit())
        };
        match (routine(place), place.bank()) {
            (Some(name), _) if Some(name) != routine(spared) && is_plain(name) => name.into(),
            (_, Some(bank)) => format!("{bank}:${:04X}", place.offset()),
            (_, None) => place.to_string(),
        }
    }

    fn confirm(&self, cause: &Cause, fault: &mut Fault, hurry: &AtomicBool) -> Result<(), Error> {
        let mut options = self.options.clone();
        options.core = CoreChoice::SameBoy;
        let suite = Suite::from_text(&fault.script, &fault.text, &options)?;
        let (result, record) = suite.replay(|| !hurry.load(Ordering::Relaxed));
        match result {
            Err(Stop::Cancelled) => return Ok(()),
            Err(Stop::Failed(failure)) => fault.failure = Some(*failure),
            _ => {}
        }
        fault.is_confirmed = match cause.finding() {
            Some(finding) => record.findings.iter().any(|it| it.has_same_cause(finding)),
            None => (fault.failure.iter()).any(|failure| failure.step == HANG_STEP),
        };
        fault.story = options.pictures.then(|| record.story.compress());
        Ok(())
    }
}

/// Text from a ROM's symbols, as comment lines.
fn comment(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(|it: char| it.is_whitespace() || it.is_control()) {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < COMMENT_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("# {word}")),
        }
    }
    lines
}

/// How a script in `folder` names `file`: by a relative path if the two have a folder in common.
fn reference(file: &Path, folder: &Path) -> Result<String, Error> {
    // The file itself may be a link, beside which its symbols lie.
    let parent = files::true_path(Path::new(".").join(file).parent().unwrap_or(file));
    let folder = files::true_path(folder);
    let pairs = parent.components().zip(folder.components());
    let common: Vec<_> = pairs.take_while(|(one, other)| one == other).collect();
    let mut path = parent.clone();
    if (common.iter()).any(|(it, _)| matches!(it, Component::Normal(_))) {
        let up = folder
            .components()
            .skip(common.len())
            .map(|_| Component::ParentDir);
        path = up.chain(parent.components().skip(common.len())).collect();
    }
    path.extend(file.file_name());

    let is_writable = |it: char| !it.is_control() && (it != '\\' || cfg!(windows));
    let Some(name) = path.to_str().filter(|name| name.chars().all(is_writable)) else {
        let reason = "a script cannot name this file; give it a plainer path";
        return Err(Error::Unusable(reason.into()).in_file(file));
    };
    let name = name.replace('\\', "/");
    let is_plain = |it: char| it.is_alphanumeric() || "./_-".contains(it);
    Ok(if name.chars().all(is_plain) {
        name
    } else {
        format!("\"{}\"", name.replace('"', "\\\""))
    })
}
