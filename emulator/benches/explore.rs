//! The explorer beside random presses: `cargo bench -p brainfox-emulator --bench explore`.
//!
//! It plays each ROM in the folder `BRAINFOX_GAMES` both ways, for `BRAINFOX_MINUTES` of emulated
//! time, and prints a table. Nothing in it depends on the computer. The scripts and reports stay in
//! `target/tmp/explored`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use brainfox_emulator::{Exploration, ExploreOptions, Explorer, Options};
use brainfox_test_support::{folder_from, number_from};

fn explore(rom: &Path, at_random: bool) -> Exploration {
    let way = if at_random { "random" } else { "search" };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("explored")
        .join(way);
    let folder = folder.join(rom.file_stem().unwrap());
    let mut how = ExploreOptions::default();
    how.folder = Some(folder.clone());
    how.budget = Duration::from_secs(60 * number_from("BRAINFOX_MINUTES", 60));
    how.at_random = at_random;
    let explorer = Explorer::new(rom, &Options::default(), &how).unwrap();
    let found = explorer.run().unwrap();
    fs::write(folder.join("report.txt"), format!("{found}\n")).unwrap();
    found
}

fn main() {
    let Some(folder) = folder_from("BRAINFOX_GAMES") else {
        return println!("BRAINFOX_GAMES names no folder of ROMs");
    };
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let is_rom = |path: &Path| path.extension().is_some_and(|it| it == "gb" || it == "gbc");
    let mut roms: Vec<_> = paths.filter(|path| is_rom(path)).collect();
    roms.sort();

    println!("| Game | Code | At random | Data | At random | Faults | At random |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut log_ratios = [0.0; 2];
    for rom in &roms {
        let [ours, random] = [false, true].map(|at_random| {
            let found = explore(rom, at_random);
            [found.code_bytes, found.data_bytes, found.faults.len()]
        });
        print!("| {} |", rom.file_stem().unwrap_or_default().display());
        (ours.iter().zip(random)).for_each(|(ours, random)| print!(" {ours} | {random} |"));
        println!();
        for (column, sum) in log_ratios.iter_mut().enumerate() {
            *sum += (ours[column].max(1) as f64 / random[column].max(1) as f64).ln();
        }
    }
    let [code, data] = log_ratios.map(|sum| (sum / roms.len() as f64).exp());
    println!("\nGeometric means: {code:.2} times the code, and {data:.2} times the data");
}
