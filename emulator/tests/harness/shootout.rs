//! The test ROMs of gbdev/GBEmulatorShootout, judged as that project judges them. They run
//! on both cores in lockstep, and on SameBoy alone after a hand-over.
//!
//! `BRAINFOX_SHOOTOUT` names a checkout of it, and `BRAINFOX_FILTER` may pick tests by their names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use brainfox_emulator::{Config, CoreChoice, Machine, Model, Rom, Screen};
use brainfox_test_support::folder_from;
use rayon::prelude::*;

/// What SameBoy 1.0.2 itself fails, with a console's own boot ROM.
const BEYOND_SAMEBOY: [&str; 9] = [
    "m3_lcdc_bg_en_change.gb",
    "m3_lcdc_bg_map_change.gb",
    "m3_lcdc_obj_size_change.gb",
    "m3_lcdc_obj_size_change_scx.gb",
    "m3_lcdc_tile_sel_change.gb",
    "m3_lcdc_tile_sel_win_change.gb",
    "m3_lcdc_win_en_change_multiple_wx.gb",
    "m3_lcdc_win_map_change.gb",
    "m3_scy_change.gb",
];

/// The Shootout waits at least this much longer than a test says, and looks ten times a second.
const GRACE_SECONDS: f64 = 8.5;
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

    /// Whether it passes, and whether without a hand-over. `None` for a ROM that is missing from the checkout, or
    /// only informs and so has no picture.
    fn run(&self, folder: &Path) -> Option<(bool, bool)> {
        let paths = self.pictures.iter().map(|name| folder.join(name));
        let pictures = paths.filter(|path| path.exists()).map(Screen::load);
        let pictures: Vec<_> = pictures.map(Result::unwrap).collect();
        pictures.first()?;

        let rom = Rom::new(fs::read(folder.join(&self.rom)).ok()?);
        let mut config = Config::default();
        (config.model, config.core) = (Some(self.model), CoreChoice::Both);
        let mut machine = Machine::new(&rom.expect(&self.name), &config);
        while machine.elapsed().as_secs_f64() < self.seconds + GRACE_SECONDS {
            machine.run_frames(FRAMES_PER_LOOK);
            if let Some(error) = machine.core_error() {
                panic!("{}: {error}", self.name);
            }
            let screen = machine.screen();
            if pictures.iter().any(|picture| look_alike(&screen, picture)) {
                return Some((true, machine.hand_over().is_none()));
            }
        }
        Some((false, false))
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
    let results: Vec<_> = cases.par_iter().map(|it| it.run(&folder)).collect();
    let (mut suites, mut failed) = (BTreeMap::new(), Vec::new());
    for (case, result) in cases.iter().zip(results) {
        let Some((passed, stayed)) = result else {
            println!("{} is left out", case.name);
            continue;
        };
        let [tests, passes, stays] = suites.entry(case.rom.split('/').next()).or_insert([0; 3]);
        (*tests, *passes, *stays) = (
            *tests + 1,
            *passes + u32::from(passed),
            *stays + u32::from(stayed),
        );
        failed.extend((!passed).then_some(&case.name));
    }
    for (suite, [tests, passes, stays]) in &suites {
        let suite = suite.unwrap_or_default();
        println!("{suite}: {passes} of {tests} pass, {stays} with no hand-over");
    }
    assert!(!suites.is_empty(), "no tests in {}", folder.display());
    failed.retain(|name| !BEYOND_SAMEBOY.iter().any(|it| name.ends_with(it)));
    assert!(failed.is_empty(), "{failed:#?}");
}
