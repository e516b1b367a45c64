//! Other people's ROMs, with random presses.
//!
//! `BRAINFOX_GAMES` names a folder to search, and `BRAINFOX_FILTER` may pick ROMs by their paths.
//! `BRAINFOX_SECONDS` is how long each is played for.

use std::path::PathBuf;

use brainfox_emulator::{Buttons, CoreChoice, CoreError, Machine, Model, Rom};
use brainfox_test_support::{games, number_from};
use fastrand::Rng;
use rayon::prelude::*;

use crate::{is_in_step, machine};

const COLOR_FLAG: usize = 0x143;
const COLOR_ONLY: u8 = 0xC0;

/// The runs of one game, by its name.
type Runs = Vec<(String, Machine)>;

/// Each distinct ROM that loads, by name.
fn roms() -> Option<Vec<(String, Rom)>> {
    let load = |path: PathBuf| {
        Some((
            path.file_name()?.display().to_string(),
            Rom::load(&path).ok()?,
        ))
    };
    Some(games()?.into_iter().filter_map(load).collect())
}

/// Mostly A, Start and a direction, which get a player into most games.
fn play(machine: &mut Machine, rng: &mut Rng, seconds: u64) {
    while machine.elapsed().as_secs() < seconds && is_in_step(machine) {
        let direction = Buttons::from_bits(1 << rng.u8(..4));
        machine.set_buttons(match rng.u8(..12) {
            0..4 => Buttons::NONE,
            4..6 => Buttons::A,
            6 => Buttons::START,
            7 => Buttons::from_bits(1 << rng.u8(4..7)) | direction,
            _ => direction,
        });
        machine.run_frames(rng.u64(2..16));
    }
}

/// Plays each game on each model that it allows. Gives how many there are, and the runs that did
/// not stay on the fast core.
fn play_all(core: CoreChoice, usual_seconds: u64) -> Option<(usize, Vec<Runs>)> {
    let (roms, seconds) = (roms()?, number_from("BRAINFOX_SECONDS", usual_seconds));
    let play_game = |(name, rom): &(String, Rom)| {
        let models = [Model::Dmg, Model::Cgb].into_iter();
        let models = models.skip((rom.bytes()[COLOR_FLAG] == COLOR_ONLY).into());
        let play_on = |model| {
            let seed = name.bytes().map(u64::from).sum::<u64>() + model as u64;
            let seed = seed + number_from("BRAINFOX_FIRST_SEED", 0);
            let mut machine = machine(rom, core, model, seed);
            play(&mut machine, &mut Rng::with_seed(seed), seconds);
            let why = (machine.core_error().map(|it| it.to_string())).or(machine
                .hand_over()
                .map(|it| format!("handed over for {it}")))?;
            println!("{name}, {model}: {why}");
            Some((name.clone(), machine))
        };
        models.filter_map(play_on).collect::<Vec<_>>()
    };
    let left = roms.par_iter().map(play_game).filter(|it| !it.is_empty());
    Some((roms.len(), left.collect()))
}

#[test]
#[ignore = "needs BRAINFOX_GAMES"]
fn every_game_runs_the_same_on_both_cores() {
    let Some((count, left)) = play_all(CoreChoice::Both, 20) else {
        return;
    };
    println!(
        "{} of {count} ran in lockstep to the end",
        count - left.len()
    );
    let differs =
        |(_, it): &&(String, Machine)| matches!(it.core_error(), Some(CoreError::Differ { .. }));
    let names: Vec<_> = left
        .iter()
        .flatten()
        .filter(differs)
        .map(|it| &it.0)
        .collect();
    assert!(names.is_empty(), "{names:#?}");
}

#[test]
#[ignore = "needs BRAINFOX_GAMES"]
fn nineteen_games_in_twenty_never_hand_over() {
    let Some((count, left)) = play_all(CoreChoice::Fast, 120) else {
        return;
    };
    println!("{} of {count} never handed over", count - left.len());
    assert!(20 * left.len() <= count);
}
