use brainfox_languages::Dialect::{Brainfox, Brainfuck, Growing};
use brainfox_languages::{Dialect, slots};

use crate::{assert_starts, load_error, output};

fn slots_of(dialect: Dialect, text: &str) -> Vec<u8> {
    slots::from_text(dialect, text).unwrap().unwrap()
}

#[test]
fn brainfox_keeps_spaces_and_expands_counts() {
    assert_eq!(slots_of(Brainfox, "+(3) >\r\n\t-(0) (2)."), b"+++ >  .");
    assert_eq!(slots_of(Brainfox, "+\n(1\n0)"), b"++++++++++");
    assert_eq!(output(Brainfox, "+(65)[(3).[-]](3)", b""), b"A");
}

#[test]
fn brainfuck_keeps_operators_only() {
    assert_eq!(slots_of(Brainfuck, "+(3) a >"), b"+>");
    assert!(slots::from_text(Growing, "+").is_none());
}

#[test]
fn slots_may_hold_unfinished_loops() {
    assert_eq!(slots_of(Brainfox, "][(2)"), b"][[");
    assert_starts(&load_error(Brainfox, "[(2)](3)"), "1:5: unmatched `]`");
    assert_starts(&load_error(Brainfox, "[(0) [(2)]"), "1:6: unmatched `[`");
}

#[test]
fn malformed_brainfox_is_refused_at_its_place() {
    for (text, start) in [
        ("++\n+x", "2:2: expected an operator or a space"),
        ("(3)", "1:1: expected an operator"),
        ("+(3)(4)", "1:5: expected an operator"),
        ("+()", "1:3: expected a repeat count"),
        ("+(-1)", "1:3: expected a repeat count"),
        ("+(1 0)", "1:4: expected a repeat count"),
        ("+(12", "1:2: this repeat count is never closed"),
    ] {
        assert_starts(&load_error(Brainfox, text), start);
    }
    assert!(load_error(Brainfox, "\u{A0}").ends_with("found U+00A0"));
}

#[test]
fn absurd_counts_are_refused() {
    for text in [">+(16777216)", ">+(99999999999999999999999999999)"] {
        assert_starts(&load_error(Brainfox, text), "1:2: the program is too large");
        assert!(slots::from_text(Brainfox, text).unwrap().is_err());
    }
}

#[test]
fn text_is_tidy() {
    assert_eq!(slots::to_text(b""), "");
    assert_eq!(slots::to_text(b"++++>-----\0 . "), "++++>-(5)  . (1)\n");
}

#[test]
fn repeat_counts_in_brainfuck_are_found() {
    let found = |text| slots::find_repeat_count(text).map(|at| at.to_string());
    assert_eq!(found("+(a)\n >(10)").as_deref(), Some("2:2"));
    for text in ["Copyright (2020)", "+()", "+(1a)", "+(1"] {
        assert_eq!(found(text), None, "{text}");
    }
}
