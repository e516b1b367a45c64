//! Pictures and objects on the screen, and `print`.

use brainfox_emulator::{Model, Outcome, Picture, Screen, Suite};
use brainfox_test_support::seeded;
use image::{Rgba, RgbaImage};
use proptest::prelude::*;
use tempfile::TempDir;

use crate::canvas::{Canvas, Pitch, easel};
use crate::{assert_has, assert_passes, counter, folder, options, run, run_in};

const CLEAR: Rgba<u8> = Rgba([0; 4]);

/// A part of a screen. It is transparent where it reaches off it.
fn cut(screen: &Screen, (left, top): (i32, i32), (width, height): (u32, u32)) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        colour(screen, left + x as i32, top + y as i32).unwrap_or(CLEAR)
    })
}

fn colour(screen: &Screen, x: i32, y: i32) -> Option<Rgba<u8>> {
    let is_on = (0..160).contains(&x) && (0..144).contains(&y);
    is_on.then(|| Rgba((screen.pixels()[(y * 160 + x) as usize] << 8 | 0xFF).to_be_bytes()))
}

fn play(folder: &TempDir, canvas: &Canvas, script: &str) -> Outcome {
    run_in(folder, &options(&easel()), &(canvas.steps() + script))
}

/// Each condition must hold, or else fail for the reason given.
#[track_caller]
fn assert_conditions(folder: &TempDir, canvas: &Canvas, cases: &[(&str, Option<&str>)]) {
    for (condition, reason) in cases {
        let outcome = play(
            folder,
            canvas,
            &format!("expect {condition} within 0 frames"),
        );
        assert_eq!(outcome.failure.is_some(), reason.is_some(), "{condition}");
        assert_has(outcome, reason.unwrap_or_default());
    }
}

proptest! {
    #![proptest_config(seeded(2, 24))]

    #[test]
    fn the_search_finds_what_trying_every_place_does(
        tile in prop::collection::vec(0..4u8, 1..40),
        corner in (0..160, 0..144),
        size in prop_oneof![(1..12u32, 1..12u32), (1..=160u32, 1..=144u32)],
        holes in prop::collection::vec(any::<u32>(), 0..20),
        is_spoiled: bool,
    ) {
        let canvas = Canvas::new(|x, y| tile[(x + x * y / 50 + 7 * y) as usize % tile.len()]);
        let screen = canvas.shown().screen();
        let mut part = cut(&screen, corner, size);
        let kept = if is_spoiled { Rgba([0x55, 0x55, 0x55, 0xFF]) } else { part[(0, 0)] };
        for hole in holes {
            part.put_pixel(hole % size.0, hole / 160 % size.1, CLEAR);
        }
        part.put_pixel(0, 0, kept);
        let folder = folder(&[]);
        part.save(folder.path().join("part.png")).unwrap();

        let opaque: Vec<_> = part.enumerate_pixels().filter(|it| *it.2 != CLEAR).collect();
        let mut places = (0..144).flat_map(|y| (0..160).map(move |x| (x, y)));
        let expected = places.find(|(left, top)| {
            let at = |x: u32, y: u32| colour(&screen, left + x as i32, top + y as i32);
            opaque.iter().all(|(x, y, pixel)| at(*x, *y) == Some(**pixel))
        });
        let picture = Picture::load(folder.path().join("part.png")).unwrap();
        prop_assert_eq!(picture.find(&screen), expected);
    }
}

#[test]
fn a_picture_is_anywhere_or_at_a_place() {
    let mut canvas = Canvas::new(|_, _| 1);
    canvas.write(Pitch::Variable, (41, 60), 3, "Oh");
    canvas.write(Pitch::Variable, (0, 0), 2, "w");
    let (screen, folder) = (canvas.shown().screen(), folder(&[]));
    let save = |name: &str, part: &RgbaImage| part.save(folder.path().join(name)).unwrap();
    let mut part = cut(&screen, (40, 59), (12, 9));
    save("oh.png", &part);
    save("edge.png", &cut(&screen, (-3, -2), (9, 9)));
    part.pixels_mut().for_each(|pixel| pixel[0] ^= 1);
    save("tinted.png", &part);
    part = cut(&screen, (40, 59), (12, 9));
    part.put_pixel(0, 0, Rgba([0xFF; 4]));
    save("spot.png", &part);
    part.put_pixel(0, 0, Rgba([0xFF, 0xFF, 0xFF, 0]));
    save("hole.png", &part);

    let cases = [
        ("picture oh.png", None),
        ("picture oh.png at 40 59", None),
        ("picture oh.png at 30..41 59..60", None),
        ("picture hole.png at 40 59 and no picture spot.png", None),
        ("picture edge.png at -3 -2", None),
        (
            "picture oh.png at 30..40 59",
            Some("not at 30..40 59; it is at 40 59"),
        ),
        ("no picture oh.png", Some("oh.png is at 40 59")),
        (
            "picture spot.png",
            Some("at 40 59, 1 of its 108 pixels differ"),
        ),
        ("picture spot.png at 155 0", Some("would not fit")),
        ("picture tinted.png", Some("at 40 59 in other colours")),
    ];
    assert_conditions(&folder, &canvas, &cases);
}

#[test]
fn a_color_has_a_picture_of_its_own() {
    let (folder, mut options) = (folder(&[]), options(&counter()));
    let red = RgbaImage::from_pixel(2, 2, Rgba([0xFE, 1, 2, 0xFF]));
    let white = RgbaImage::from_pixel(2, 2, Rgba([0xFF; 4]));
    white.save(folder.path().join("a.png")).unwrap();
    red.save(folder.path().join("a.cgb.png")).unwrap();
    let script = "expect picture a.png within 5 frames";
    assert!(run_in(&folder, &options, script).passed());
    options.models = vec![Model::Cgb];
    assert_has(run_in(&folder, &options, script), "a.cgb.png is not on");
}

#[test]
fn objects_are_found_in_screen_pixels() {
    let mut canvas = Canvas::new(|_, _| 0);
    let on_screen = [(40, 50), (-7, -7), (159, 143)];
    for place in on_screen
        .into_iter()
        .chain([(-8, 9), (160, 9), (9, -8), (9, 144)])
    {
        canvas.write_objects(place, 0, "H");
    }
    let objects = canvas.shown().objects();
    assert_eq!(Vec::from_iter(objects.map(|it| (it.x, it.y))), on_screen);

    let list = "the screen has 3 objects\n       tile $F0 at 40 50 (slot 0, 8x8, attributes $00)";
    let cases = [
        ("object", None),
        ("object tile $F0 at 40 50 and object at -7 -7", None),
        ("object tile $F2 and no object tile $F3", None),
        ("object at 33..41 50..144", None),
        ("objects == 3 and objects > 2 and objects <= 3", None),
        ("objects == 1 or 3", None),
        ("objects == 1 or objects tile $F1 == 1", None),
        ("objects at 0..160 0..144 == 2", None),
        ("object at 33..40 50", Some("found no object at 33..40 50")),
        ("object tile $F1 at 40 50", Some(list)),
        ("objects != 3", Some("found 3 objects on the screen")),
        ("no object tile $F0", Some("found 1 object with tile $F0")),
    ];
    assert_conditions(&folder(&[]), &canvas, &cases);
}

#[test]
fn objects_count_as_lcdc_has_them_on_their_own_lines() {
    let mut canvas = Canvas::new(|_, _| 0);
    for y in [-12, 20, 92, 120] {
        canvas.write_objects((30, y), 0, "H");
    }
    for (bits, expected) in [
        ([0, 0], vec![]),
        ([2, 0], vec![20, 92]),
        ([0, 2], vec![92, 120]),
        ([6, 6], vec![-12, 20, 92, 120]),
    ] {
        canvas.object_bits = bits;
        let tops: Vec<_> = canvas.shown().objects().map(|it| it.y).collect();
        assert_eq!(tops, expected);
    }
    let cases = [
        (
            "object tile $F0 at 30 20 and object tile $F1 at 30 20",
            None,
        ),
        ("object tile $F2 at 30 20", Some("8x16")),
    ];
    assert_conditions(&folder(&[]), &canvas, &cases);
    let outcome = play(&folder(&[]), &canvas, "poke $FF80 6 6\nexpect no object");
    assert!(outcome.failure.is_none(), "with the LCD off: {outcome}");
}

#[test]
fn bad_pictures_and_places_are_refused() {
    let folder = folder(&[("text.png", "not a picture")]);
    let path = |name: &str| folder.path().join(name);
    RgbaImage::new(8, 8).save(path("clear.png")).unwrap();
    RgbaImage::new(161, 8).save(path("wide.png")).unwrap();
    for (step, cause) in [
        ("expect picture absent.png", "cannot read"),
        ("expect picture text.png", "not a whole PNG file"),
        ("expect no picture clear.png", "all transparent"),
        (
            "expect picture wide.png",
            "161x8 pixels, and the screen is only",
        ),
        ("expect object at 160 0", "expected -7 to 159"),
        ("expect object at 8..8 0", "must end after it starts"),
        ("expect object at 0 144..150", "off the screen"),
        ("expect object at 5", "expected a number of pixels"),
        ("expect object tile 256", "expected 0 to 255"),
        ("expect objects == 41", "expected 0 to 40"),
        ("expect objects", "expected `==`"),
        ("print", "expected `memory`"),
        ("print memory", "expected an address"),
        ("print text now", "the end of the line"),
    ] {
        let suite = Suite::from_text(path("a.joy"), step, &options(&counter()));
        assert_has(suite.err().unwrap(), cause);
    }
}

#[test]
fn a_snapshot_may_have_the_name_of_a_newer_condition() {
    let script = "press start\nsnapshot objects\nexpect memory wCount == 9 or objects for 1 frame";
    assert_passes(&counter(), script);
}

#[test]
fn print_shows_values_in_order_even_before_a_failure() {
    let script = "press start\npress up 3\npoke $D000 $FE $FF\nprint memory wCount $D000..$D002\n\
                  print word $D000\nrun to Main.play\nprint register pc\nprint objects\n\
                  print text\nprint tiles\nprint memory $D000..$D011\nexpect sram open within 0s";
    let outcome = run(&counter(), script);
    let expected = [
        "test.joy:4: $C000 (wCount) holds $03 (3)",
        "holds $FE $FF",
        "holds $FFFE (65534 or -2)",
        "test.joy:7: PC holds $01",
        "test.joy:8: the screen has 0 objects",
        "COUNT  03",
        "43 4F 55 4E 54",
        "\n  $D010  $",
    ];
    assert_eq!(outcome.output.len(), expected.len());
    for (entry, part) in outcome.output.iter().zip(expected) {
        assert_has(entry, part);
    }
    let shown = outcome.to_string();
    assert!(shown.find(expected[0]).unwrap() < shown.find("not true").unwrap());

    let outcome = run(&counter(), "repeat 1200\nprint register a\nend");
    assert!(outcome.passed());
    assert_eq!(outcome.output.len(), 1001);
    assert_eq!(outcome.output[500], "(200 more left out)");
}
