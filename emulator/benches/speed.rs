//! What the harness costs beside the bare core: `cargo bench -p brainfox-emulator`.
//!
//! The contenders take many short turns, so that whatever else the machine does falls on all alike.

#[path = "../tests/harness/assemble.rs"]
mod assemble;

use std::fs;
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use brainfox_emulator::{Config, Machine, Options, Rom, Suite};

const FRAMES: u64 = 60;
const ROUNDS: u32 = 15;
const MACHINES: usize = 100;

/// Never halts, and reads or writes WRAM in most instructions: the worst case for the hooks.
const BUSY: &str = "fill $C000, 256, 0; .pass; ld hl, $C000;
                    .cell; ld a, [hl]; add l; ld [hli], a; inc [hl]; bit 7, l; jr z, .cell;
                    put P1, $10; ldh a, [P1]; put P1, $20; ldh a, [P1]; jr .pass";

fn real_time() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

/// The CPU time of all threads on Linux, and real time elsewhere.
fn cpu_time() -> Duration {
    // The count for a running thread is only brought up to date when it is rescheduled.
    thread::sleep(Duration::from_micros(1));
    let nanoseconds = |task: fs::DirEntry| {
        let counts = fs::read_to_string(task.path().join("schedstat")).ok()?;
        counts.split(' ').next()?.parse::<u64>().ok()
    };
    let tasks = fs::read_dir("/proc/self/task").into_iter().flatten();
    match tasks.flatten().filter_map(nanoseconds).sum() {
        0 => real_time(),
        total => Duration::from_nanos(total),
    }
}

fn mean_times<const N: usize>(clock: fn() -> Duration, runs: [&dyn Fn(); N]) -> [Duration; N] {
    let mut totals = [Duration::ZERO; N];
    for _ in 0..ROUNDS {
        for (run, total) in runs.iter().zip(&mut totals) {
            let started = clock();
            run();
            *total += clock() - started;
        }
    }
    totals.map(|total| total / ROUNDS)
}

/// A script that looks at the screen's text after every frame.
fn suite(rom: &Rom, change: impl FnOnce(&mut Options)) -> Suite {
    let mut options = Options::default();
    options.rom = Some(rom.clone());
    change(&mut options);
    let script = format!("expect no text \"GAME OVER\" for {FRAMES} frames");
    Suite::from_text("bench.joy", &script, &options).unwrap()
}

fn overhead(name: &str, rom: &Rom) {
    let suites = [
        suite(rom, |options| options.checks = false),
        suite(rom, |_| {}),
        suite(rom, |options| options.trace = true),
    ];
    let run = |index: usize| assert!(suites[index].run().passed());
    let bare_core = || Machine::new(rom, &Config::default()).run_bare_core(FRAMES);
    let [bare, times @ ..] = mean_times(cpu_time, [&bare_core, &|| run(0), &|| run(1), &|| run(2)]);
    let speed = (Machine::FRAME * FRAMES as u32).div_duration_f64(bare);
    let [script, checks, profile] = times.map(|time| 100.0 * (time.div_duration_f64(bare) - 1.0));
    println!(
        "{name}: bare core {speed:.1}x real time; script {script:+.0}%, \
         with checks {checks:+.0}%, and profiler {profile:+.0}%"
    );
}

fn scaling(rom: &Rom) {
    let suite = suite(rom, |options| options.seeds = (0..4).collect());
    let pool = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
    };
    let (one, two) = (pool(1), pool(2));
    let run = || assert!(suite.run().passed());
    let [one, two] = mean_times(real_time, [&|| one.install(run), &|| two.install(run)]);
    println!("two threads: {:.2}x one", one.div_duration_f64(two));
}

/// In KiB. Only Linux has this file.
fn resident_memory() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    line.split_whitespace().next()?.parse().ok()
}

fn memory(rom: &Rom) {
    let mut config = Config::default();
    config.trace = true;
    let before = resident_memory();
    let mut machines: Vec<_> = (0..MACHINES).map(|_| Machine::new(rom, &config)).collect();
    machines.iter_mut().for_each(|it| it.run_frames(10));
    if let Some((before, after)) = before.zip(resident_memory()) {
        println!("memory: {} KiB a machine", (after - before) / MACHINES);
    }
}

fn main() {
    let game = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/counter/counter.gb");
    let (idle, busy) = (Rom::load(game).unwrap(), assemble::rom(BUSY));
    memory(&idle);
    overhead("mostly halted", &idle);
    overhead("never halted", &busy);
    scaling(&busy);
}
