//! Tests of everything behind the window's glass, with the example game.

use std::collections::VecDeque;
use std::fs;

use minifb::Key;
use tempfile::TempDir;

use super::keys::Input::{self, Character, Down, Up};
use super::*;
use crate::{Address, Config, Hit, Options, Rom};

const KEY_MAP: &str = "key \"+\" up";

fn machine() -> Machine {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/counter/counter.gb");
    Machine::new(&Rom::load(path).unwrap(), &Config::default())
}

fn label(name: &str) -> Address {
    machine().symbols().address(name).unwrap()
}

/// Pokes each typed character into the count.
struct Typist {
    keyboard: Keyboard,
    count: Address,
    taken: String,
}

impl Host for Typist {
    fn notice(&mut self, notice: Notice) {
        panic!("{notice}");
    }

    fn keyboard(&mut self, _: &Machine) -> Keyboard {
        self.keyboard
    }

    fn breakpoints(&self) -> Vec<Address> {
        vec![label("ShowCount")]
    }

    fn on_breakpoint(
        &mut self,
        _: &Machine,
        _: Hit,
        typed: &mut VecDeque<char>,
    ) -> Vec<(Address, u8)> {
        let next = typed.pop_front();
        self.taken.extend(next);
        Vec::from_iter(next.map(|character| (self.count, character as u8)))
    }
}

/// A session that is being recorded, on the game's title screen.
struct Player {
    session: Session,
    host: Typist,
    folder: TempDir,
}

impl Player {
    fn new(machine: Machine) -> Self {
        let folder = TempDir::new().unwrap();
        let window = Window {
            key_map: KEY_MAP.into(),
            ..Window::default()
        };
        let recording = Recording::start(&folder.path().join("my game.joy"), &window, &machine);
        let key_map = script::parse_keys(KEY_MAP, machine.rom()).unwrap();
        let host = Typist {
            keyboard: Keyboard::KeyMap,
            count: label("wCount"),
            taken: String::new(),
        };
        let session = Session::new(machine, key_map, Some(recording.unwrap()), &host);
        let mut player = Self {
            session,
            host,
            folder,
        };
        player.play([], 20);
        player
    }

    fn play(&mut self, input: impl IntoIterator<Item = Input>, frames: u32) {
        self.session.queue(input);
        (0..frames).for_each(|_| self.session.frame(&mut self.host));
    }

    fn shows(&self, text: &str) -> bool {
        self.session.machine.text().contains(text)
    }

    /// Checks that the exact recording and the final one both replay, and returns the latter.
    fn recording(mut self) -> String {
        let path = self.folder.path().join("my game.joy");
        let options = Options {
            default_rom: Some(self.session.machine.rom().clone()),
            prelude: KEY_MAP.into(),
            ..Options::default()
        };
        let mut recording = self.session.recording.take().unwrap();
        recording.write(&self.session.machine).unwrap();
        let exact = fs::read_to_string(&path).unwrap();
        let on_the_frame = format!("{} within 0 frames", exact.trim_end());
        recording.finish(&self.session.machine).unwrap();
        let last = fs::read_to_string(&path).unwrap();
        for script in [&on_the_frame, &last] {
            let report = Suite::from_text(&path, script, &options).unwrap().run();
            assert!(report.passed(), "{script}\n{report}");
        }
        last
    }
}

fn tap(key: Key) -> [Input; 2] {
    [Down(key), Up(key)]
}

#[test]
fn taps_and_typing_within_one_frame_all_arrive_in_order() {
    let mut player = Player::new(machine());
    let typing = "++x+++".chars().map(Character);
    let chord = [Down(Key::X), Down(Key::Down), Up(Key::Down), Up(Key::X)];
    let taps = [tap(Key::Up), tap(Key::Up)].concat();
    player.play(
        tap(Key::Enter)
            .into_iter()
            .chain(typing)
            .chain(taps)
            .chain(chord),
        80,
    );
    assert!(player.shows("COUNT  06"));
    assert_eq!(player.session.machine.take_serial(), [7]);
    let expected = "model dmg\n\npress start\ntype \"+(5)\"\npress up 2\npress a+down\n\
                    expect screen \"my game.png\"\n";
    assert_eq!(player.recording().split_once('\n').unwrap().1, expected);
}

#[test]
fn a_recording_replaces_only_a_recording() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("game.joy");
    let record = || Recording::start(&path, &Window::default(), &machine()).map(drop);
    record().and(record()).unwrap();
    fs::write(&path, "press a").unwrap();
    assert!(
        record()
            .unwrap_err()
            .to_string()
            .contains("not a recording")
    );
    assert_eq!(fs::read(&path).unwrap(), b"press a");
}

#[test]
fn text_goes_to_the_host_and_is_recorded_as_pokes() {
    let mut player = Player::new(machine());
    player.play(tap(Key::Enter), 10);
    player.host.keyboard = Keyboard::Text;
    player.play([Down(Key::X), Character('x'), Up(Key::X)], 5);
    player.play(tap(Key::Enter).into_iter().chain([Character('B')]), 5);
    player.play(tap(Key::Up), 10);
    assert_eq!(player.host.taken, "x\nB");
    assert!(player.shows("COUNT  43") && player.session.machine.take_serial().is_empty());
    assert!(
        player
            .recording()
            .contains("run to ShowCount\npoke wCount $0A\n")
    );
}

#[test]
fn a_recording_keeps_the_first_save_holds_and_resets() {
    let mut machine = machine();
    machine
        .load_save(&[[0, 0x41, !0x41, 0]; 0x800].concat())
        .unwrap();
    let mut player = Player::new(machine);
    player.play(tap(Key::Escape), 10);
    player.play([Down(Key::Up)], 40);
    player.play([Up(Key::Up)], 5);
    player.session.reset();
    player.play([], 20);
    player.play(tap(Key::F4), 10);
    assert!(player.shows("COUNT  42"));
    let script = player.recording();
    let steps = "save \"my game.start.sav\"\n\npress start\nhold up for 40 frames\npower-cycle\n";
    assert!(script.contains(steps), "{script}");
}

#[test]
fn the_exact_recording_stays_if_the_tidy_one_ends_elsewhere() {
    // This Start comes before the game reads the pad, and is lost. A `press` would wait for it.
    let mut player = Player::new(machine());
    player.session.reset();
    player.play(tap(Key::Enter), 20);
    assert!(player.shows("PRESS START"));
    assert!(player.recording().contains("hold start for 3 frames"));
}

#[test]
fn a_save_file_follows_sram_and_keeps_its_tail() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("game.sav");
    let mut machine = machine();
    SaveFile::open(&path, &mut machine)
        .unwrap()
        .finish(&machine)
        .unwrap();
    assert!(!path.exists());

    fs::write(&path, [5; 8240]).unwrap();
    let mut save = SaveFile::open(&path, &mut machine).unwrap();
    machine.poke(0xA001, 6);
    // SRAM stays open, and yet the change is handed over by the second call.
    machine.poke(0x0000, 0x0A);
    (0..2).for_each(|_| save.follow(&machine).unwrap());
    save.scribe.finish().unwrap();
    assert_eq!(fs::read(&path).unwrap(), [&[5, 6][..], &[5; 8238]].concat());
}

/// The example game, on a cartridge with a clock.
fn machine_with_clock() -> Machine {
    let rom = machine().rom().clone();
    let mut bytes = rom.bytes().to_vec();
    // The checksum falls by what the type rises.
    bytes[0x14D] = bytes[0x14D].wrapping_add(bytes[0x147]).wrapping_sub(0x10);
    bytes[0x147] = 0x10;
    let rom = Rom::new(bytes).unwrap().with_symbols(rom.symbols().clone());
    Machine::new(&rom, &Config::default())
}

#[test]
fn the_clock_keeps_real_time_between_two_sessions() {
    const DAY: u64 = 24 * 3600;
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("game.sav");
    let session = |then: &dyn Fn(&mut Machine)| {
        let mut machine = machine_with_clock();
        let mut save = SaveFile::open(&path, &mut machine).unwrap();
        let hours = machine.clock().unwrap().as_secs() / 3600;
        then(&mut machine);
        save.finish(&machine).unwrap();
        hours
    };
    let redate = |length: usize, date: u64| {
        let mut file = fs::read(&path).unwrap();
        file.splice(
            8192 + 40..,
            date.to_le_bytes().into_iter().take(length - 40),
        );
        fs::write(&path, file).unwrap();
    };
    let now = save_file::unix_time();

    assert_eq!(
        session(&|it| it.set_clock(Duration::from_secs(36_000)).unwrap()),
        0
    );
    assert_eq!(fs::read(&path).unwrap().len(), 8192 + 48);
    assert_eq!(session(&|_| {}), 10);
    redate(44, now - 3 * DAY);
    assert_eq!(session(&|it| it.poke(0xA000, 1)), 82);
    assert_eq!(fs::read(&path).unwrap().len(), 8192 + 44);
    // Neither a date to come nor the 0 of a `dump` moves it.
    for date in [u64::MAX, 0] {
        redate(48, date);
        assert_eq!(session(&|_| {}), 82);
    }
    // A clock that the game halts stays so, with no change to SRAM to prompt a write.
    session(&|machine| {
        machine.poke(0x4000, 0x0C);
        machine.poke(0xA000, 0x40);
    });
    redate(48, now - DAY);
    assert_eq!(session(&|_| {}), 82);
}

#[test]
fn a_recording_starts_with_the_clock_that_the_session_did() {
    let mut machine = machine_with_clock();
    machine.set_clock(Duration::from_secs(59)).unwrap();
    let player = Player::new(machine);
    let start = fs::read(player.folder.path().join("my game.start.sav")).unwrap();
    assert_eq!((start.len(), start[8192]), (8192 + 48, 59));
    assert!(player.recording().contains("save \"my game.start.sav\""));
}

#[test]
fn a_write_that_fails_is_tried_again() {
    let folder = TempDir::new().unwrap();
    let obstacle = folder.path().join("saves");
    fs::write(&obstacle, "a file where the folder should be").unwrap();
    let mut scribe = scribe::Scribe::default();
    scribe.add(obstacle.join("game.sav"), vec![1]);
    scribe.start().unwrap();
    assert!(scribe.finish().is_err());
    fs::remove_file(&obstacle).unwrap();
    scribe.finish().unwrap();
    assert_eq!(fs::read(obstacle.join("game.sav")).unwrap(), [1]);
}

#[test]
fn a_save_file_that_does_not_fit_is_refused_before_the_window_opens() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("game.sav");
    fs::write(&path, "short").unwrap();
    let window = Window {
        save: Some(path.clone()),
        ..Window::default()
    };
    let error = window
        .play(machine(), &mut Player::new(machine()).host)
        .unwrap_err();
    assert!(error.to_string().contains("game.sav: the save has 5 bytes"));
    assert_eq!(fs::read(path).unwrap(), b"short");
}
