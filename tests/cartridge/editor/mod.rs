//! Presses random buttons and cuts the power, under the hardware checks, and holds the cartridge to
//! a plain model of its editor.
//!
//! `BRAINFOX_MASH_SECONDS` sets the emulated time on each console, and `BRAINFOX_MASH_SEED` the seed.

mod console;
mod model;

use brainfox_emulator::{Buttons, Model};
use brainfox_languages::{Dialect, slots};
use brainfox_test_support::number_from;
use fastrand::Rng;

use self::console::Console;
use self::model::{Editor, ONCE, ROW, SLOTS, Saved};
use super::FRAME;

const DIRECTIONS: [Buttons; 4] = [Buttons::RIGHT, Buttons::LEFT, Buttons::UP, Buttons::DOWN];
const NONE: Buttons = Buttons::NONE;

#[test]
fn on_a_dmg() {
    Masher::mash(Model::Dmg, 0);
}

#[test]
fn on_a_color() {
    Masher::mash(Model::Cgb, 1);
}

struct Masher {
    console: Console,
    editor: Editor,
    rng: Rng,
}

impl Masher {
    fn mash(model: Model, stream: u64) {
        let seed = 2 * number_from("BRAINFOX_MASH_SEED", 0) + stream;
        let mut console = Console::new(model, seed);
        console.boot_to_editor();
        let editor = Editor::new(Saved {
            slots: vec![0; SLOTS],
            cursor: 0,
            settings: 0,
        });
        let rng = Rng::with_seed(seed);
        let mut masher = Self {
            console,
            editor,
            rng,
        };
        let seconds = number_from("BRAINFOX_MASH_SECONDS", 20);
        while masher.console.machine.elapsed().as_secs() < seconds {
            masher.act();
            masher.console.expect(&masher.editor.saved);
        }
    }

    fn act(&mut self) {
        // Buttons change at any point of a frame.
        let phase = self.rng.u64(..FRAME);
        self.console.machine.run_cycles(phase);
        let (name, action): (_, fn(&mut Self)) = match self.rng.u8(..20) {
            0..=9 => ("keys", Self::burst_of_keys),
            10..=12 => ("power cut", Self::cut_power_during_key),
            13 | 14 => ("menu", Self::use_menu),
            15 | 16 => ("run", Self::run),
            17 | 18 => ("another program", Self::load_another_program),
            _ => ("chaos", Self::press_anything),
        };
        println!("frame {}: {name}", self.console.machine.frames());
        action(self);
    }

    /// Picks an editor key, as a modifier and a button, and applies it to the model.
    fn choose_key(&mut self) -> (Buttons, Buttons) {
        let direction = self.rng.usize(..4);
        let (modifier, action): (_, fn(&mut Editor, usize)) = match self.rng.u8(..40) {
            0..=10 => (NONE, |editor, it| editor.type_symbol(b"><+-"[it])),
            11..=15 => (Buttons::A, |editor, it| editor.type_symbol(b"][.,"[it])),
            16..=22 => (Buttons::SELECT, |editor, it| {
                editor.move_cursor([1, -1, -(ROW as isize), ROW as isize][it]);
            }),
            23..=28 => {
                self.editor.delete();
                return (NONE, Buttons::B);
            }
            29 | 30 => {
                self.editor.type_symbol(0);
                return (Buttons::A, Buttons::B);
            }
            31..=38 => {
                self.editor.undo();
                return (Buttons::SELECT, Buttons::B);
            }
            _ => {
                self.editor.clear();
                let either_first = [Buttons::SELECT, Buttons::START].repeat(3);
                return (either_first[direction], either_first[direction + 1]);
            }
        };
        action(&mut self.editor, direction);
        (modifier, DIRECTIONS[direction])
    }

    fn burst_of_keys(&mut self) {
        for _ in 0..self.rng.u8(1..12) {
            let (modifier, button) = self.choose_key();
            self.console.tap(modifier, button);
        }
        self.console.settle();
    }

    fn cut_power_during_key(&mut self) {
        let before = self.editor.saved.clone();
        let (modifier, button) = self.choose_key();
        self.console.hold(modifier, 2);
        self.console.machine.set_buttons(modifier | button);
        // The time that a key takes grows with the program, and so does recovery.
        let busy = 2 * FRAME + 30 * before.used() as u64;
        for _ in 0..self.rng.u8(1..=3) {
            let cycles = self.rng.u64(FRAME..FRAME + busy);
            self.console.machine.run_cycles(cycles);
            self.console.switch_off_and_on();
        }
        self.console.boot_to_editor();

        let saved = self.console.saved();
        assert!(saved == before || saved == self.editor.saved);
        self.editor = Editor::new(saved);
    }

    fn use_menu(&mut self) {
        let item = self.rng.usize(..7);
        self.console.tap(Buttons::SELECT, Buttons::A);
        for _ in 0..item {
            self.console.tap(NONE, Buttons::DOWN);
        }
        self.console.tap(NONE, Buttons::A);
        let saved = &mut self.editor.saved;
        match item {
            0..=2 => {
                saved.settings ^= 1 << item;
                self.console.tap(NONE, Buttons::B);
            }
            3 => self.debug(),
            4 => self.copy_first_sample(),
            5 => saved.cursor = 0,
            _ => saved.cursor = saved.used(),
        }
        self.console.settle();
    }

    fn debug(&mut self) {
        if let Some(slot) = self.editor.saved.bracket_at_fault() {
            self.editor.saved.cursor = slot;
            return;
        }
        self.console.tap(NONE, Buttons::DOWN);
        self.console.tap(NONE, Buttons::B);
    }

    fn copy_first_sample(&mut self) {
        self.console.tap(NONE, Buttons::SELECT);
        self.console.tap(NONE, Buttons::A);
        let text = include_str!("../../../assets/samples/hello.bfx");
        let hello = slots::from_text(Dialect::Brainfox, text).expect("it has slots");
        let mut hello = hello.expect("it parses");
        hello
            .iter_mut()
            .filter(|it| **it == b' ')
            .for_each(|it| *it = 0);
        self.editor.copy_sample(&hello, ONCE);
    }

    fn run(&mut self) {
        self.console.hold(Buttons::START, 4);
        self.console.machine.set_buttons(NONE);
        assert!(self.console.reaches("HookRunStart", 3));
        if let Some(slot) = self.editor.saved.bracket_at_fault() {
            self.editor.saved.cursor = slot;
        } else {
            let sram = self.console.machine.sram().to_vec();
            for _ in 0..self.rng.u8(4..90) {
                let all_but_start = Buttons::from_bits(self.rng.u8(..0x80));
                self.console.machine.set_buttons(all_but_start);
                self.watch_run();
            }
            self.console.machine.set_buttons(NONE);
            self.watch_run();
            self.console.machine.set_buttons(Buttons::START);
            (0..4).for_each(|_| self.watch_run());
            self.console.hold(NONE, 2);
            assert!(sram == self.console.machine.sram(), "a run wrote to SRAM");
        }
        self.console.settle();
    }

    /// One frame, in which the runner may take the memory that undo had.
    fn watch_run(&mut self) {
        while self.console.reaches("ForgetScratch", 1) {
            self.editor.forget_replaced_programs();
        }
    }

    /// Random keys would never reach the far end of the slots, nor often pair their brackets.
    fn load_another_program(&mut self) {
        let rng = &mut self.rng;
        let lengths = [rng.usize(..600), rng.usize(..SLOTS), SLOTS - rng.usize(..4)];
        let used = lengths[rng.usize(..3)];
        let mut slots = Vec::new();
        let pieces: [&[u8]; 9] = [b"+", b"-", b"<", b">", b".", b",", b"\0", b"[-]", b"[.>]"];
        while slots.len() < used {
            let piece = pieces[rng.usize(..pieces.len())];
            if slots.len() + piece.len() <= used {
                slots.extend(piece);
            }
        }
        slots.resize(SLOTS, 0);
        let cursor = [0, used, SLOTS, rng.usize(..SLOTS) & !0xFF][rng.usize(..4)];

        self.console.switch_off_and_on();
        self.console.write_slots(&slots, cursor);
        self.console.boot_to_editor();
        self.editor = Editor::new(Saved {
            slots,
            cursor,
            settings: self.editor.saved.settings,
        });
    }

    /// No model follows this. The cartridge must come back, and must have saved what it shows.
    fn press_anything(&mut self) {
        let mut held = 0;
        for _ in 0..self.rng.u8(10..80) {
            held = (held ^ (1 << self.rng.u8(..8))) & (self.rng.u8(..) | self.rng.u8(..));
            let frames = [1, 1, 2, 3, 5, 8][self.rng.usize(..6)];
            self.console.hold(Buttons::from_bits(held), frames);
        }
        self.console.find_editor();
        self.editor = Editor::new(self.console.saved());
        self.console.expect(&self.editor.saved);
        self.console.switch_off_and_on();
        self.console.boot_to_editor();
    }
}
