use brainfox_languages::Dialect::Braincube;

use crate::{assert_starts, load_error, output, run_error};

fn printed(text: &str) -> String {
    String::from_utf8(output(Braincube, text, b"")).unwrap()
}

/// What `commands` print in a cell of `width` bits.
fn at_width(width: u32, commands: &str, input: &str) -> String {
    let text = format!("~p~({})(p(X))p({commands})", width - 1);
    String::from_utf8(output(Braincube, &text, input.as_bytes())).unwrap()
}

#[test]
fn cells_wrap_at_their_width() {
    assert_eq!(at_width(1, "+:+:-:", ""), "1\n0\n1\n");
    assert_eq!(at_width(5, "-:+++'", ""), "31\n00010\n");
    assert_eq!(at_width(128, "-:+:", ""), format!("{}\n0\n", u128::MAX));
    assert_eq!(at_width(16, ";.", "321"), "A");
}

#[test]
fn the_three_axes_lead_to_different_cells() {
    assert_eq!(printed("~p~p(XX+>:^:X:Ov<:)"), "0\n0\n0\n1\n");
}

#[test]
fn no_coordinate_goes_below_zero() {
    for (command, axis) in [('<', 'x'), ('v', 'y'), ('O', 'z')] {
        let (printed, message) = run_error(Braincube, &format!("~p~p(:{command})"), b"");
        assert_eq!(printed, b"0\n");
        assert_starts(&message, &format!("1:7: the pointer's {axis} coordinate"));
    }
}

#[test]
fn comments_and_space_vanish_everywhere() {
    assert_eq!(printed("~a b~ (1\x0B/*x*/0)(a/*/b(\r\n.))").len(), 10);
    assert_eq!(printed("/* /* */ ~p~ / * p(:) * /"), "0\n");
}

#[test]
fn names_are_case_sensitive_and_may_start_with_a_digit() {
    assert_eq!(printed("~1a~~1A~1a(XX)1A(')"), "0\n");
}

#[test]
fn heads_decide_how_often_a_body_runs() {
    assert_eq!(printed("~p~(p){p(:)}p(+)(p){p(:)}"), "1\n");
    assert_eq!(printed("~p~p(+>+>><<<)(p)[p(:>)]"), "1\n1\n");
    assert_eq!(printed("~p~p(XXX++)(p)(p(+:))"), "3\n4\n");
    assert_eq!(printed("~p~(010)(p(.))(0)(p(.))").len(), 10);
    assert_eq!(printed("~p~(99999999999999999999999)(p(:)!)p(:)"), "0\n");
}

#[test]
fn a_pointer_lives_to_the_end_of_its_body() {
    assert_eq!(printed("(2)(~p~p(XX+:))~p~p(XX:)"), "1\n2\n2\n");
    assert_eq!(printed("~p~p(X)(1)(~p~p(X))p(')"), "000\n");
    let (_, message) = run_error(Braincube, "(1)(~p~)p()", b"");
    assert_eq!(message, "1:9: no pointer named `p` is visible here");
}

#[test]
fn faults_wait_until_they_are_reached() {
    assert_eq!(printed("~p~p(+)?#]})(0)(q(+)p(x)(7){})p(:)"), "1\n");
    for (text, start) in [
        ("~p~p(:x)", "1:7: `x` is not a command"),
        ("~p~p(:)(12){}", "1:9: no pointer named `12`"),
        ("~p~p(:)(q)()", "1:9: no pointer named `q`"),
        ("~p~p(:)12(+)", "1:8: no pointer named `12`"),
        ("~p~p(:;)", "1:7: `;` found no number"),
    ] {
        let (printed, message) = run_error(Braincube, text, b"");
        assert_eq!(printed, b"0\n");
        assert_starts(&message, start);
    }
}

#[test]
fn a_body_counts_its_own_kind_of_bracket() {
    assert_eq!(printed("~p~(p){ ] { } p(:) }p(+:)"), "1\n");
}

#[test]
fn malformed_text_is_refused_at_its_place() {
    for (text, start) in [
        ("~p~\n /* ", "2:2: this comment is never closed"),
        ("~p", "1:1: this declaration is never closed"),
        ("~p~(p){~q}~", "1:8: this declaration is never closed"),
        ("~p~p(+", "1:5: this command list is never closed"),
        ("~p~(p){p(+})", "1:9: this command list is never closed"),
        ("(p", "1:1: this head is never closed"),
        ("(p)[", "1:4: this body is never closed"),
        ("(p){(p)[}]", "1:8: this body is never closed"),
        ("~~", "1:2: expected a name with at least one letter"),
        ("~1_~", "1:4: expected a name with at least one letter"),
        ("~a-b~", "1:3: expected a name of letters"),
        ("word!", "1:5: expected `(` after a name"),
        ("word", "1:4: expected `(` after a name"),
        ("(){}", "1:2: expected a name or a count"),
        ("(a+){}", "1:3: expected a name or a count"),
        ("(a)!", "1:4: expected `{`, `[` or `(`"),
    ] {
        assert_starts(&load_error(Braincube, text), start);
    }
}

#[test]
fn a_byte_is_read_as_it_is_and_the_end_as_255() {
    assert_eq!(at_width(12, ",:,:", "\n"), "10\n255\n");
    assert_eq!(at_width(3, ",:,:", "A"), "1\n7\n");
}

#[test]
fn binary_lines_fill_from_the_low_end() {
    let input = "101\r\n\n1111x0000\n1\r";
    assert_eq!(at_width(8, &"\":".repeat(5), input), "5\n0\n240\n3\n0\n");
}

#[test]
fn decimal_lines_are_exact_at_any_width() {
    let input = " \t+300 apples\n-1\r\n-0\n";
    assert_eq!(at_width(8, ";:;:;:", input), "44\n255\n0\n");
    let large = "123456789012345678901234567890123456789012345678901234567890\n";
    assert_eq!(at_width(200, ";:", large), large);
    assert_eq!(at_width(16, ";:", large), "2770\n");
    for line in ["\n1", "- 1", "x1", "+-1"] {
        let (_, message) = run_error(Braincube, "~p~p(;)", line.as_bytes());
        assert_starts(&message, "1:6: `;` found no number");
    }
}

#[test]
fn small_values_may_lie_past_the_widest_value() {
    let (printed, message) = run_error(Braincube, "~p~(1048576)(p(X))p(+:--)", b"");
    assert_eq!(printed, b"1\n");
    assert_starts(&message, "1:24: the value is wider");
}
