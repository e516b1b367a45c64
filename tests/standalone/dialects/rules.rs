//! Corners of the compiled runtimes that generated programs seldom reach.

use brainfox_languages::Dialect::{Bfpp, Brainbox2d, Braincube};

use super::{assert_agree, run};

/// Prints all 64 bits of a brainfuck++ cell, as nine bytes, and spoils it.
pub(super) const SHOW_64_BITS: &str = ".////////.////////.////////.////////.////////.////////.\
    ////////.////////.";

#[test]
fn bfpp_carries_through_every_byte() {
    let mut text = String::new();
    for bits in [7, 8, 16, 31, 32, 56, 63] {
        for sign in ["+", "-"] {
            for change in ["", "-", "---++++", "+/", "-*", "$>+$"] {
                text += &format!(">{sign}{}{change}{SHOW_64_BITS}", "*".repeat(bits));
            }
        }
    }
    text += &format!("v{}{SHOW_64_BITS}", "-".repeat(700));
    text += "v+********(>+<)>./.v-********(>+<)>./.v+****************[./]";
    assert_agree(Bfpp, &text, b"");
}

#[test]
fn braincube_reads_and_writes_at_the_edges_of_its_bytes() {
    let lines = format!("-1\n {}x\r\n1\r0x0\r\n\x7F", "9".repeat(80));
    let mut text = "~p~".to_owned();
    let mut z = 0;
    let layers = [0, 1, 6, 7, 8, 15, 16, 63, 127, 128, 254, 255];
    for layer in layers {
        text += &format!("p({};:++'--;:\"',.)", "X".repeat(layer - z));
        z = layer;
    }
    text += "p(>-:+:,:\":)";
    assert_agree(Braincube, &text, lines.repeat(layers.len()).as_bytes());
}

#[test]
fn braincube_counts_past_a_byte() {
    let mut text = "~n~~sum~(63)(n(X)sum(X))sum(>)".to_owned();
    let mut input = String::new();
    for count in [0, 1, 255, 256, 257, 512, 1000] {
        text += &format!("({count})(sum(+))sum(:) n(;)(n)(sum(+))sum(:)");
        input += &format!("{count}\n");
    }
    // A count too large for a counter must not wrap round to a small one.
    text += "n(;)(n)((281474976710657)(sum(:)(n){n(;)(n){!}n(+)}))";
    assert_agree(
        Braincube,
        &text,
        (input + "281474976710656\n0\n1\n").as_bytes(),
    );
}

#[test]
fn brainbox_jumps_with_each_heading() {
    let grids = [
        "+++[.-]!",
        "+++[v\n ]-.<\n",
        "++v\n  [\n  .\n  -\n  ]\n  !",
        "^\n!\n]\n-\n.\n[\n+\n+",
        "<!]-.[+++",
        "++[v\n !-]\n  .\n  !",
    ];
    let mut options = brainfox_languages::Options::default();
    options.max_steps = Some(300);
    for grid in grids {
        super::assert_agree_with(Brainbox2d, grid, b"", options.clone());
    }
}

#[test]
fn the_programs_own_text_stays_text_in_a_message() {
    for (dialect, text, message) in [
        (Bfpp, "\n \"", "2:2: `\"` is not a command"),
        (Bfpp, "\\", "1:1: `\\` is not a command"),
        (Bfpp, "{", "1:1: unmatched `{`"),
        (Braincube, "~p~p(é)", "1:6: `U+00E9` is not a command"),
        (Braincube, &("a".repeat(500) + "()"), "`aaaaaaaaaaaaaaa...`"),
    ] {
        run(dialect, text, b"", "").exits(1).says(message);
    }
}
