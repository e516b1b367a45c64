//! How fast scripts run on real games, beside SameBoy and PyBoy in the same run:
//! `BRAINFOX_GAMES=FOLDER cargo bench -p brainfox-emulator --bench speed`.
//!
//! Without the variable it runs the example game, and without PyBoy it leaves those columns empty.
//! `BRAINFOX_FILTER` picks ROMs by their paths, and `BRAINFOX_SECONDS` is the length of a script.
//! Arguments pick columns by their headings, which helps in profiling.

use std::io::{BufRead, BufReader, Lines, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use brainfox_emulator::{Buttons, Config, CoreChoice, Machine, Model, Options, Rom, Suite};
use brainfox_test_support::{games, number_from};
use cpu_time::ProcessTime;
use image::{Rgb, RgbImage};

/// A press every two seconds, of Start and A in turn.
const FRAMES_DOWN: u64 = 8;
const FRAMES_UP: u64 = 112;
/// SameBoy is so slow that it gets only this many.
const PRESSES_ON_SAMEBOY: u64 = 2;
const MACHINES: usize = 100;
const COLOR_FLAG: usize = 0x143;

const HEADINGS: [&str; 6] = ["waiting", "text", "pixels", "SameBoy", "PyBoy", "drawing"];

struct Game {
    path: PathBuf,
    rom: Rom,
    model: Model,
}

/// Times real time.
fn speed(presses: u64, spent: f64) -> f64 {
    Machine::FRAME.as_secs_f64() * (presses * (FRAMES_DOWN + FRAMES_UP)) as f64 / spent
}

impl Game {
    /// Runs a whole script with the checks on, from power-on and with any hand-over. `step` and a
    /// time make the line with which it waits.
    fn script_speed(&self, step: &str, presses: u64, core: CoreChoice) -> f64 {
        let press = |number: u64| {
            let button = ["start", "a"][number as usize % 2];
            format!(
                "hold {button}\n{step} {FRAMES_DOWN} frames\nrelease\n{step} {FRAMES_UP} frames\n"
            )
        };
        let script: String = (0..presses).map(press).collect();
        let mut options = Options::default();
        (options.rom, options.models) = (Some(self.rom.clone()), vec![self.model]);
        options.core = core;
        let suite = Suite::from_text("bench.joy", &script, &options).unwrap();
        let started = ProcessTime::now();
        let report = suite.run();
        let spent = started.elapsed();
        // A game that has crashed ends its script early.
        match report.passed() {
            true => speed(presses, spent.as_secs_f64()),
            false => f64::NAN,
        }
    }
}

/// PyBoy, in a process of its own.
struct Peer {
    process: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Peer {
    fn start() -> Option<Self> {
        let mut process = Command::new("python3")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peer.py"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        let answers = BufReader::new(process.stdout.take()?).lines();
        let mut peer = Self { process, answers };
        println!("The peer is {}", peer.answer()?);
        Some(peer)
    }

    /// PyBoy prints lines of its own, too.
    fn answer(&mut self) -> Option<String> {
        let mut lines = self.answers.by_ref().map_while(Result::ok);
        lines.find_map(|line| Some(line.strip_prefix("peer ")?.to_owned()))
    }

    fn speed(&mut self, game: &Game, presses: u64, draws: bool) -> Option<f64> {
        let (model, path) = (game.model, game.path.display());
        let job = format!("{FRAMES_DOWN} {FRAMES_UP} {presses} {draws} {model} {path}");
        writeln!(self.process.stdin.as_ref()?, "{job}").ok()?;
        Some(speed(presses, self.answer()?.parse().ok()?))
    }
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let logs: Vec<_> = values.filter(|it| it.is_finite()).map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

fn show(name: &str, speeds: [f64; 6]) {
    let cells = speeds.map(|it| format!("{it:9.1}").replace("NaN", "  -"));
    println!("{name:44.44}{}", cells.concat());
}

fn compare(games: &[Game]) {
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent.png");
    let pattern = |x, y| Rgb([(x * 31) as u8, (y * 29) as u8, 7]);
    RgbImage::from_fn(8, 8, pattern).save(&absent).unwrap();
    let look_at_pixels = format!("expect no picture {absent:?} at 0 0 for");
    let presses = number_from("BRAINFOX_SECONDS", 60).div_ceil(2);
    let mut peer = Peer::start();

    let headings = HEADINGS.map(|it| format!("{it:>9}")).concat();
    println!("{:44}{headings}", "Times real time, in CPU time");
    let picked = Vec::from_iter(env::args().filter(|it| HEADINGS.contains(&it.as_str())));
    let mut measure = |game: &Game| {
        let ours = |step, presses, core| game.script_speed(step, presses, core);
        let speeds = HEADINGS.map(|heading| match heading {
            _ if !picked.is_empty() && !picked.iter().any(|it| it == heading) => f64::NAN,
            "waiting" => ours("wait", presses, CoreChoice::Auto),
            "text" => ours("expect no text \"~|~|\" for", presses, CoreChoice::Auto),
            "pixels" => ours(&look_at_pixels, presses, CoreChoice::Auto),
            "SameBoy" => ours("wait", PRESSES_ON_SAMEBOY, CoreChoice::SameBoy),
            _ => (peer.as_mut())
                .and_then(|peer| peer.speed(game, presses, heading == "drawing"))
                .unwrap_or(f64::NAN),
        });
        show(&game.path.file_name().unwrap().to_string_lossy(), speeds);
        speeds
    };
    let rows: Vec<_> = games.iter().map(&mut measure).collect();
    let means = std::array::from_fn(|it| geometric_mean(rows.iter().map(|row| row[it])));
    show(&format!("Geometric mean of {}", rows.len()), means);
    for (ours, theirs) in [(0, 3), (0, 4), (1, 5), (2, 5)] {
        let ratios = || rows.iter().map(|row| row[ours] / row[theirs]);
        let (mean, count) = (
            geometric_mean(ratios()),
            ratios().filter(|it| it.is_finite()).count(),
        );
        if count > 0 {
            let (ours, theirs) = (HEADINGS[ours], HEADINGS[theirs]);
            println!("{ours} / {theirs}: {mean:.2} over {count} ROMs");
        }
    }
}

/// In KiB. Only Linux has this file.
fn resident_memory() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mut lines = status.lines();
    let line = lines.find_map(|line| line.strip_prefix("VmRSS:"))?;
    line.split_whitespace().next()?.parse().ok()
}

fn memory(rom: &Rom) -> Option<()> {
    let new = || {
        let mut machine = Machine::new(rom, &Config::default());
        machine.run_frames(120);
        machine.screen();
        machine
    };
    let before = resident_memory()?;
    let mut machines: Vec<_> = (0..MACHINES).map(|_| new()).collect();
    let after = resident_memory()?;
    println!("A machine takes {} KiB", (after - before) / MACHINES);
    let (machine, mut changes) = (&mut machines[0], 0);
    while machine.elapsed() < Duration::from_secs(3600) {
        machine.set_buttons([Buttons::A, Buttons::NONE][changes % 2]);
        machine.run_frames(30);
        changes += 1;
    }
    let growth = resident_memory()?.saturating_sub(after);
    println!("An hour with {changes} changes of the buttons adds {growth} KiB");
    Some(())
}

fn main() {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/counter/counter.gb");
    memory(&Rom::load(&example).unwrap());
    let load = |path: PathBuf| {
        let rom = Rom::load(&path).ok()?;
        let is_color = rom.bytes()[COLOR_FLAG] & 0x80 != 0;
        let model = if is_color { Model::Cgb } else { Model::Dmg };
        Some(Game { path, rom, model })
    };
    let paths = games().unwrap_or(vec![example]);
    compare(&Vec::from_iter(paths.into_iter().filter_map(load)));
}
