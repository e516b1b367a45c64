//! What the harness costs beside the bare core: `cargo bench -p brainfox-emulator`.
//!
//! The contenders take turns, and each one's best time counts, so that a busy machine matters less.

#[path = "../tests/harness/assemble.rs"]
mod assemble;

use std::fs;
use std::time::{Duration, Instant};

use brainfox_emulator::{Config, Machine, Options, Rom, Suite};

const FRAMES: u64 = 120;
const ROUNDS: usize = 15;
const MACHINES: usize = 100;

/// Never halts, and reads or writes WRAM in most instructions: the worst case for the hooks.
const BUSY: &str = "fill $C000, 256, 0; .pass; ld hl, $C000;
                    .cell; ld a, [hl]; add l; ld [hli], a; inc [hl]; bit 7, l; jr z, .cell;
                    put P1, $10; ldh a, [P1]; put P1, $20; ldh a, [P1]; jr .pass";

fn best_times<const N: usize>(contenders: [&dyn Fn(); N]) -> [Duration; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..ROUNDS {
        for (run, best) in contenders.iter().zip(&mut best) {
            let started = Instant::now();
            run();
            *best = started.elapsed().min(*best);
        }
    }
    best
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
    let [bare, times @ ..] = best_times([&bare_core, &|| run(0), &|| run(1), &|| run(2)]);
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
    let [one, two] = best_times([&|| one.install(run), &|| two.install(run)]);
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
