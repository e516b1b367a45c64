//! The test ROMs of gbdev/GBEmulatorShootout, judged as that project judges them.
//!
//! `BRAINFOX_SHOOTOUT` names a checkout of it, and `BRAINFOX_FILTER` may pick tests by their names.

use std::path::{Path, PathBuf};
use std::{env, fs};

use brainfox_emulator::{Config, Machine, Model, Rom, Screen};
use brainfox_test_support::folder_from;
use rayon::prelude::*;

/// What SameBoy itself fails, with a console's own boot ROMs.
const BEYOND_SAMEBOY: [&str; 0] = [];

/// The Shootout waits this much longer than a test says, and looks ten times a second.
const GRACE_SECONDS: f64 = 5.0;
const FRAMES_PER_LOOK: u64 = 6;
const GREY_TOLERANCE: u32 = 50;

struct Case {
    name: String,
    rom: String,
    model: Model,
    seconds: f64,
    /// The screens that are a pass.
    pictures: Vec<String>,
}

impl Case {
    /// Reads one line of a suite's Python file. The Super Game Boy's tests give nothing.
    fn parse(line: &str) -> Option<Self> {
        let (function, arguments) = line.trim().split_once('(')?;
        let name = strings(arguments).next()?;
        if function == "dmg" {
            // Mealybug's own shorthand. Its Color tests are not in the Shootout.
            let rom = format!("mealybug-tearoom-tests/{name}");
            return Some(Self {
                name: rom.clone(),
                pictures: vec![rom.replace(".gb", "_dmg_blob.png")],
                rom,
                model: Model::Dmg,
                seconds: 0.5,
            });
        }
        let argument = |key: &str| {
            let (_, rest) = arguments.split_once(&format!(" {key}="))?;
            let end = match rest.chars().next()? {
                '[' => rest.find(']'),
                '"' => rest[1..].find('"').map(|end| end + 2),
                _ => rest.find([',', ')']),
            };
            Some(&rest[..end?])
        };
        let model = match (function, argument("model")) {
            ("Test", None | Some("DMG")) => Model::Dmg,
            ("Test", Some("CGB")) => Model::Cgb,
            _ => return None,
        };
        let rom = argument("rom").and_then(|text| strings(text).next());
        let rom = rom.unwrap_or_else(|| name.clone());
        let pictures = match argument("result") {
            Some(text) => strings(text).collect(),
            None => vec![format!("{}.png", rom.rsplit_once('.')?.0)],
        };
        let seconds = argument("runtime").and_then(|text| text.parse().ok());
        Some(Self {
            name,
            rom,
            model,
            seconds: seconds.unwrap_or_else(|| panic!("no runtime in {line}")),
            pictures,
        })
    }

    /// `None` for a ROM that is missing from the checkout, or only informs and so has no picture.
    fn passes(&self, folder: &Path) -> Option<bool> {
        let paths = self.pictures.iter().map(|name| folder.join(name));
        let pictures = paths.filter(|path| path.exists()).map(Screen::load);
        let pictures: Vec<_> = pictures.map(Result::unwrap).collect();
        pictures.first()?;

        let rom = Rom::new(fs::read(folder.join(&self.rom)).ok()?);
        let mut config = Config::default();
        config.model = Some(self.model);
        let mut machine = Machine::new(&rom.expect(&self.name), &config);
        while machine.elapsed().as_secs_f64() < self.seconds + GRACE_SECONDS {
            machine.run_frames(FRAMES_PER_LOOK);
            let screen = machine.screen();
            if pictures.iter().any(|picture| look_alike(&screen, picture)) {
                return Some(true);
            }
        }
        Some(false)
    }
}

/// What stands between double quotes.
fn strings(text: &str) -> impl Iterator<Item = String> {
    text.split('"').skip(1).step_by(2).map(str::to_owned)
}

fn look_alike(one: &Screen, other: &Screen) -> bool {
    let grey = |pixel: &u32| {
        let [_, red, green, blue] = pixel.to_be_bytes().map(u32::from);
        (299 * red + 587 * green + 114 * blue) / 1000
    };
    let mut pairs = one.pixels().iter().zip(other.pixels());
    pairs.all(|(one, other)| grey(one).abs_diff(grey(other)) <= GREY_TOLERANCE)
}

fn cases(folder: &Path) -> Vec<Case> {
    let entries = fs::read_dir(folder).unwrap();
    let mut suites: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    suites.retain(|path| path.extension().is_some_and(|it| it == "py"));
    suites.sort();
    let texts = suites.iter().map(|path| fs::read_to_string(path).unwrap());
    let text: String = texts.collect();
    text.lines().filter_map(Case::parse).collect()
}

#[test]
#[ignore = "needs BRAINFOX_SHOOTOUT"]
fn passes_all_that_sameboy_passes() {
    let Some(checkout) = folder_from("BRAINFOX_SHOOTOUT") else {
        return;
    };
    let folder = checkout.join("testroms");
    let filter = env::var("BRAINFOX_FILTER").unwrap_or_default();
    let mut cases = cases(&folder);
    cases.retain(|case| case.name.contains(&filter));
    let judge = |case: &Case| Some((case.name.clone(), case.passes(&folder)?));
    let results: Vec<_> = cases.par_iter().filter_map(judge).collect();
    assert!(!results.is_empty(), "no tests in {}", folder.display());

    let failures = results.iter().filter(|(_, passed)| !passed);
    let mut failed: Vec<_> = failures.map(|(name, _)| name.as_str()).collect();
    let passed = results.len() - failed.len();
    let (judged, listed) = (results.len(), cases.len());
    println!("{passed} of {judged} pass, of {listed} listed; not {failed:#?}");
    failed.retain(|name| !BEYOND_SAMEBOY.contains(name));
    assert!(failed.is_empty(), "{failed:#?}");
}
