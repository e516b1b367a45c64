//! The three consoles, pixel by pixel against a model of a terminal.

mod terminal;

use brainfox_emulator::{Machine, Model, Screen};
use brainfox_test_support::cases;
use fastrand::Rng;

use self::terminal::{PLACEHOLDER, Terminal};
use super::{ROM, SECOND, constant, label, start_run};

/// Lines of pixels, `true` where there is ink.
type Picture = Vec<Vec<bool>>;

/// Prints `bytes`, none of which is 0, and calls `each_frame` meanwhile. Returns the machine once
/// all is on the screen, and the bytes that it printed a second.
fn print(
    columns: usize,
    paging: bool,
    model: Model,
    bytes: &[u8],
    mut each_frame: impl FnMut(&Machine),
) -> (Machine, u64) {
    let width = match columns {
        20 => 0,
        _ => constant(&format!("SETTING_{columns}_COLUMNS")),
    };
    // Each byte is read before it is printed, so paging never waits.
    let settings = width | (usize::from(paging) * constant("SETTING_PAGING"));
    let (mut machine, _) = start_run(",[.,]+[]", settings, model, bytes.len() as u64);
    machine.set_breakpoints([label("HookInput")]);
    let mut times = Vec::new();
    for &byte in bytes.iter().chain(&[0]) {
        let frame = machine.frames();
        times.push(machine.run_to_breakpoint(60).expect("it reads on").m_cycles);
        if machine.frames() != frame {
            each_frame(&machine);
        }
        machine.poke(label("hHostInput"), 1);
        machine.poke(label("hHostByte"), byte);
    }
    machine.run_frames(3);
    assert_eq!(machine.findings(), []);
    let rate = bytes.len() as u64 * SECOND / (times[bytes.len()] - times[0]);
    (machine, rate)
}

/// One line of a glyph, leftmost pixel first, as its font's picture has it.
fn glyph_line(columns: usize, glyph: u8, line: usize) -> impl Iterator<Item = bool> {
    let (width, glyph) = (Screen::WIDTH / columns, usize::from(glyph));
    let byte_at = |font, offset| ROM.bytes()[usize::from(label(font).offset()) + offset];
    let bits = if columns == 20 {
        let tile = if glyph == usize::from(PLACEHOLDER) {
            0x1F
        } else {
            glyph
        };
        byte_at("Font", 16 * tile + 2 * line) | byte_at("Font", 16 * tile + 2 * line + 1)
    } else {
        let font = if columns == 40 { "Font40" } else { "Font80" };
        byte_at(font, (glyph - 32) * row_height(columns) + line)
    };
    (0..width).map(move |x| bits << x & 0x80 != 0)
}

fn row_height(columns: usize) -> usize {
    if columns == 80 { 4 } else { 8 }
}

fn draw(rows: &[Vec<u8>]) -> Picture {
    let columns = rows[0].len();
    let glyphs: Vec<Picture> = (b' '..=PLACEHOLDER)
        .map(|glyph| {
            let lines = 0..row_height(columns);
            lines
                .map(|line| glyph_line(columns, glyph, line).collect())
                .collect()
        })
        .collect();
    let line_of = |row: &[u8], line: usize| {
        let cells = row
            .iter()
            .map(|glyph| &glyphs[usize::from(glyph - b' ')][line][..]);
        cells.collect::<Vec<_>>().concat()
    };
    let lines = rows
        .iter()
        .flat_map(|row| (0..row_height(columns)).map(move |line| (row, line)));
    lines.map(|(row, line)| line_of(row, line)).collect()
}

fn look(machine: &Machine) -> Picture {
    let screen = machine.screen();
    // Paper is the only colour with nearly full green.
    let has_ink = |pixel: &u32| pixel >> 8 & 0xFF < 0xE0;
    let lines = screen.pixels().chunks(Screen::WIDTH);
    lines
        .map(|line| line.iter().map(has_ink).collect())
        .collect()
}

fn random_output(rng: &mut Rng) -> Vec<u8> {
    let mut bytes = Vec::new();
    let calm = rng.u8(..3) * 8;
    for _ in 0..rng.usize(20..160) {
        let mut number = || match rng.u8(..8) {
            0 | 1 => String::new(),
            2 => rng.u32(..3000).to_string(),
            3 | 4 => rng.u8(..45).to_string(),
            _ => rng.u8(..3).to_string(),
        };
        let (first, second) = (number(), number());
        let letter = char::from(*rng.choice(b"HHfJKKAABCDm").expect("a letter"));
        match rng.u8(..12 + calm) {
            0 | 1 => bytes.extend(format!("\x1B[{first}{letter}").bytes()),
            2 | 3 => bytes.extend(format!("\x1B[{first};{second}{letter}").bytes()),
            4 => {
                let odd = [
                    "\x1B[?2J",
                    "\x1B[2;3;4H",
                    "\x1B[1 A",
                    "\x1B",
                    "\x1B[3",
                    "\x0C",
                ];
                bytes.extend(rng.choice(odd).expect("several").bytes());
            }
            5 => bytes.push(rng.u8(1..)),
            6 | 7 => bytes.push(*rng.choice(b"\x08\t\r").expect("three")),
            8 => bytes.extend((0..rng.usize(..90)).map(|_| rng.u8(32..=128))),
            turn if turn % 2 == 0 => bytes.push(b'\n'),
            _ => bytes.extend((0..rng.usize(..9)).map(|_| rng.u8(32..=128))),
        }
    }
    bytes.extend(b"\x18!");
    bytes
}

#[test]
fn text_controls_and_escapes_show_as_on_a_terminal() {
    for seed in 0..cases(24) {
        let bytes = random_output(&mut Rng::with_seed(seed.into()));
        let columns = [20, 40, 80][seed as usize % 3];
        let model = [Model::Dmg, Model::Cgb][seed as usize % 2];
        let (machine, _) = print(columns, seed % 4 == 3, model, &bytes, |_| ());
        let terminal = Terminal::after(columns, &bytes);
        assert!(
            look(&machine) == draw(terminal.screen()),
            "seed {seed}, {columns} columns: {}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn no_frame_of_a_scrolling_wide_console_is_torn() {
    let mut rng = Rng::with_seed(1);
    for (columns, longest) in [(40, 1), (40, 45), (80, 1), (80, 20)] {
        for model in [Model::Dmg, Model::Cgb] {
            let mut bytes = Vec::new();
            while bytes.len() < 1200 {
                bytes.extend((0..rng.usize(..=longest)).map(|_| rng.u8(33..127)));
                bytes.push(b'\n');
            }
            let whole = draw(&Terminal::after(columns, &bytes).rows);
            let (mut top, mut scrolled_frames) = (0, 0);
            print(columns, false, model, &bytes, |machine| {
                // The last row may be half written, and so may any until the first scroll.
                let finished = &look(machine)[..Screen::HEIGHT - row_height(columns)];
                let found = whole[top..]
                    .windows(finished.len())
                    .position(|it| it == finished);
                assert!(found.is_some() || top == 0, "{columns} columns, line {top}");
                top += found.unwrap_or(0);
                scrolled_frames += usize::from(top > 0);
            });
            assert!(scrolled_frames > 5, "{columns} columns");
        }
    }
}

#[test]
fn the_wide_consoles_take_2000_bytes_a_second() {
    let units: [&[u8]; 12] = [
        b"\x1B[2J\x1B[HFrame 1\n",
        b"\x1B[9;9H*",
        b"\x0CA",
        b"W",
        b"Words of a line\n",
        b"1\n",
        b"\n",
        b"\t",
        b"\x0C",
        b"\xC8",
        b"Over\r",
        b"\x1B[HA frame\x1B[K\nof two lines\x1B[K",
    ];
    for (columns, paging) in [(40, false), (40, true), (80, false), (80, true)] {
        let rates = units.map(|unit| {
            let bytes = unit.repeat(1500 / unit.len());
            print(columns, paging, Model::Dmg, &bytes, |_| ()).1
        });
        assert!(
            rates.iter().all(|rate| *rate >= 2000),
            "{columns}, {paging}: {rates:?}"
        );
    }
}

#[test]
fn at_80_columns_a_heavier_glyph_leaves_a_darker_mark() {
    let ink = |glyph| {
        (0..4)
            .flat_map(|line| glyph_line(80, glyph, line))
            .filter(|it| *it)
            .count()
    };
    assert_eq!(ink(b' '), 0);
    assert!((b'!'..=PLACEHOLDER).all(|glyph| ink(glyph) > 0));
    assert!(
        b".:+*%&#"
            .map(ink)
            .is_sorted_by(|light, heavy| light < heavy)
    );
}

#[test]
fn at_40_columns_no_two_glyphs_are_alike() {
    let shape = |glyph| {
        (0..8)
            .flat_map(|line| glyph_line(40, glyph, line))
            .collect::<Vec<_>>()
    };
    let shapes: std::collections::HashSet<_> = (b' '..=PLACEHOLDER).map(shape).collect();
    assert_eq!(shapes.len(), 97);
}
