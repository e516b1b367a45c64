//! Generated programs, seeded.

use brainfox_languages::Dialect::{self, Bfpp, Brainbox2d, Braincube};
use brainfox_languages::Options;
use brainfox_test_support::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, TestRunner};

use super::rules::SHOW_64_BITS;
use super::{assert_agree_with, on_host};

/// Each case runs the assembler and the emulator.
const CASES: u32 = 12;

fn options(passes: u64, max_steps: u64) -> Options {
    let mut options = Options::default();
    (options.passes, options.max_steps) = (passes, Some(max_steps));
    options
}

fn engines_agree(dialect: Dialect, programs: impl Strategy<Value = String>, max_steps: u64) {
    let config = Config {
        max_shrink_iters: 100,
        max_local_rejects: u32::MAX,
        ..seeded(2021, CASES)
    };
    const LINES: &[&[u8]] = &[
        b"0\n",
        b"1\n",
        b"7\r\n",
        b"-300\n",
        b" +65537 \n",
        b"10110\n",
        b"3\xFF\r\0\n",
        b"98765432109876543210987654321\n",
    ];
    let input = vec(select(LINES), 0..12).prop_map(|lines| lines.concat());
    // Most random programs fail or spin at once; those prove little.
    let cases =
        (programs, input, 1..3_u64).prop_filter("prints little", |(text, input, passes)| {
            let (mut output, _) = on_host(dialect, text, input, options(*passes, max_steps));
            let length = output.len();
            output.dedup();
            output.len() > 5 && length < 5000
        });
    let agree = |(text, input, passes): (String, Vec<u8>, u64)| {
        assert_agree_with(dialect, &text, &input, options(passes, max_steps));
        Ok(())
    };
    TestRunner::new(config).run(&cases, agree).unwrap();
}

/// Sequences of `pieces`, and of such sequences between a pair of `brackets`.
fn nested(
    pieces: impl Strategy<Value = String> + 'static,
    brackets: &'static [(&str, &str)],
) -> impl Strategy<Value = String> {
    let item = pieces.prop_recursive(3, 24, 5, move |inner| {
        (select(brackets), vec(inner, 0..6))
            .prop_map(|((open, close), body)| [open, &body.concat(), close].concat())
    });
    vec(item, 1..14).prop_map(|items| items.concat())
}

#[test]
fn brainbox_agrees() {
    let characters: Vec<char> = "++++++--....,,[[]]]dasw><^v    !".chars().collect();
    let row = vec(select(characters), 0..24).prop_map(String::from_iter);
    let grids = vec(row, 1..7).prop_map(|rows| format!("+{}", rows.join("\n")));
    // No more than 1000 positions can be saved in so few steps.
    engines_agree(Brainbox2d, grids, 1000);
}

#[test]
fn bfpp_agrees() {
    const PIECES: &[&str] = &[
        "+",
        "+++",
        "-",
        "--",
        "*",
        "*******************",
        "/",
        ">",
        "<",
        "^",
        "v",
        ".",
        ".",
        ",",
        "$",
        "0",
        "1",
        "2",
        "~",
        "|",
        ">>>>>>>>>>>>>>>>^",
        SHOW_64_BITS,
    ];
    const BRACKETS: &[(&str, &str)] = &[
        ("[", "/]"),
        ("[", "]"),
        ("(", ")"),
        ("++(>", "<)"),
        (">--(v", ".)"),
        ("{", "}"),
    ];
    let body = || nested(select(PIECES).prop_map(String::from), BRACKETS);
    let programs = (body(), body())
        .prop_map(|(function, main)| format!("{{+.>}}{{[/.1]}}{{{function}}}{main}{SHOW_64_BITS}"));
    engines_agree(Bfpp, programs, 2000);
}

#[test]
fn braincube_agrees() {
    const COMMANDS: &[&str] = &[
        "+",
        "+++",
        "-",
        "--",
        ">",
        "^",
        "><",
        "<",
        "^v",
        "X",
        "O",
        ".",
        ":",
        ":",
        "'",
        ",",
        "\"",
        ";",
        ">>>>>>>>>",
    ];
    const BRACKETS: &[(&str, &str)] = &[
        ("(a){", "}"),
        ("(b)[", "b(-)]"),
        ("(a)[", "a(>)]"),
        ("(b)(", ")"),
        ("(3)(~d~", "d(X+:))"),
        ("(2)(~a~", ")"),
        ("(0)(", ")"),
        ("(c){", "(a){!}}"),
    ];
    let list = (select(&["a", "b", "c"][..]), vec(select(COMMANDS), 0..5))
        .prop_map(|(name, commands)| format!("{name}({})", commands.concat()));
    let programs = (0..10, 0..150, nested(list, BRACKETS)).prop_map(|(narrow, wide, body)| {
        format!("~a~~b~~c~({narrow})(a(X)b(X))({wide})(c(X))a(>)c(>){body}a(:)b(:)c(:)")
    });
    engines_agree(Braincube, programs, 2000);
}
