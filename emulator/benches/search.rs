//! What searching a frame costs beside drawing it: `cargo bench -p brainfox-emulator --bench search`.
//!
//! It measures screens that are made to be hard, and each ROM in the folder `BRAINFOX_GAMES`. A call
//! takes microseconds, so the mean over frames leaves out the few that the system interrupted.

#[path = "../tests/harness/assemble.rs"]
#[allow(dead_code)]
mod assemble;
#[path = "../tests/harness/canvas.rs"]
#[allow(dead_code)]
mod canvas;

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use brainfox_emulator::{Buttons, Config, Font, Machine, Phrase, Picture, Rom};
use brainfox_test_support::games;
use image::{Rgba, RgbaImage};

use self::canvas::{Canvas, Pitch, speckle};

const FRAMES: usize = 600;
/// A call that took longer than this, in microseconds, was interrupted.
const INTERRUPTED: f64 = 1000.0;
const LCDC: u16 = 0xFF40;
const LCD_ON: u8 = 0x80;
const SENTENCE: &str = "Hello there, we told the whole world";
const HEADINGS: [&str; 5] = ["draw", "word", "sentence", "letter", "picture"];

struct Sought {
    /// In two fonts, as games have.
    phrases: [Phrase; 3],
    picture: Picture,
}

impl Sought {
    fn new(folder: &Path) -> Self {
        canvas::write_sheets(folder);
        let fonts = ["fixed.png", "variable.png"].map(|it| Font::load(folder.join(it)).unwrap());
        let sprite = RgbaImage::from_fn(16, 16, |x, y| {
            let grey = 0x55 * speckle(x as i32 / 2, y as i32 / 2);
            Rgba([grey, grey, grey, if x + y < 6 { 0 } else { 0xFF }])
        });
        sprite.save(folder.join("sprite.png")).unwrap();
        Self {
            phrases: ["Herald", SENTENCE, "O"].map(|text| Phrase::new(text, &fonts)),
            picture: Picture::load(folder.join("sprite.png")).unwrap(),
        }
    }

    /// Microseconds for each of [`HEADINGS`].
    fn time_frame(&self, machine: &Machine) -> [f64; 5] {
        // The first call draws and copies, and the second only copies.
        let draw = time(|| machine.screen()) - time(|| machine.screen());
        let [word, sentence, letter] = (self.phrases.each_ref())
            .map(|it| time(|| (machine.text().contains("Herald"), machine.find_text(it))));
        let screen = machine.screen();
        let picture = time(|| self.picture.find(&screen));
        [draw, word, sentence, letter, picture]
    }

    /// None if the fast core drew no frame. SameBoy draws as it runs, which cannot be timed apart.
    fn measure(&self, mut machine: Machine) -> Option<[f64; 5]> {
        let mut frames = Vec::new();
        for frame in 0..FRAMES {
            machine.set_buttons(match frame % 120 {
                0..8 => Buttons::START,
                60..68 => Buttons::A,
                _ => Buttons::NONE,
            });
            machine.run_frame();
            if machine.hand_over().is_none() && machine.peek(LCDC) & LCD_ON != 0 {
                frames.push(self.time_frame(&machine));
            }
        }
        frames.retain(|times| times.iter().all(|time| time.abs() < INTERRUPTED));
        (!frames.is_empty()).then(|| means(&frames))
    }
}

fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    black_box(work());
    started.elapsed().as_secs_f64() * 1e6
}

fn means(rows: &[[f64; 5]]) -> [f64; 5] {
    std::array::from_fn(|it| rows.iter().map(|row| row[it]).sum::<f64>() / rows.len() as f64)
}

fn show(name: &str, [draw, searches @ ..]: [f64; 5]) {
    let cells = searches.map(|time| format!("{time:8.1} ({:.2})", time / draw));
    println!("{name:32.32}{draw:15.1}{}", cells.concat());
}

fn hard_screens() -> Vec<(&'static str, Canvas)> {
    let page = |line| {
        let mut page = Canvas::new(|_, _| 0);
        for row in 0..18 {
            page.write(Pitch::Variable, (row, 8 * row), 3, line);
        }
        page
    };
    let mut found = Canvas::new(|x, y| if y < 104 { speckle(x, y) } else { 0 });
    found.write(Pitch::Variable, (8, 112), 3, "Hello there, we told");
    found.write(Pitch::Variable, (8, 120), 3, "the whole world");
    found.write_objects((20, 20), 0, "Hello there");
    vec![
        ("blank", Canvas::new(|_, _| 0)),
        ("dither", Canvas::new(|x, y| ((x + y) % 2) as u8)),
        ("noise", Canvas::new(speckle)),
        ("a dialogue with the sentence", found),
        (
            "18 lines of nearly the sentence",
            page("Hello there, we told the other world"),
        ),
        (
            "18 lines of its words, reordered",
            page("Hello there, we told the world whole"),
        ),
    ]
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let sought = Sought::new(folder.path());
    println!("Microseconds a frame (and as a share of drawing it)");
    println!(
        "{:32}{}",
        "",
        HEADINGS.map(|it| format!("{it:>15}")).concat()
    );
    for (name, canvas) in hard_screens() {
        show(name, sought.measure(canvas.shown()).unwrap());
    }
    let Some(paths) = games() else {
        return;
    };
    let mut games: Vec<(String, [f64; 5])> = Vec::new();
    for (rom, path) in paths
        .into_iter()
        .filter_map(|path| Some((Rom::load(&path).ok()?, path)))
    {
        let name = path.file_name().unwrap_or_default().display().to_string();
        let times = sought.measure(Machine::new(&rom, &Config::default()));
        games.extend(times.map(|times| (name, times)));
    }
    let share = |[draw, searches @ ..]: [f64; 5]| searches.into_iter().fold(0.0, f64::max) / draw;
    games.sort_by(|(_, a), (_, b)| share(*b).total_cmp(&share(*a)));
    let times: Vec<_> = games.iter().map(|(_, times)| *times).collect();
    show(&format!("mean of {} games", games.len()), means(&times));
    for (name, times) in games.iter().take(3) {
        show(&format!("worst: {name}"), *times);
    }
    let dearer = times.iter().filter(|it| share(**it) > 1.0).count();
    println!("In {dearer} of them a search costs more than drawing");
}
