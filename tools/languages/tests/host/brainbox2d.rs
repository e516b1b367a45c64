use brainfox_languages::Address;
use brainfox_languages::Dialect::Brainbox2d;

use crate::{after, assert_starts, load_error, output, run_error};

fn printed(text: &str) -> Vec<u8> {
    output(Brainbox2d, text, b"")
}

#[test]
fn a_file_of_line_ends_is_refused() {
    for text in ["", "\n\n", "\r\n"] {
        assert_starts(&load_error(Brainbox2d, text), "1:1: the program is empty");
    }
}

#[test]
fn only_the_stop_command_ends_a_program() {
    let (_, message) = run_error(Brainbox2d, " ", b"");
    assert_starts(&message, "the program is still running");
}

#[test]
fn every_side_leads_to_the_opposite_one() {
    assert_eq!(printed("<!.+"), [1]);
    assert_eq!(printed("^\n!\n.\n+"), [1]);
    assert_eq!(printed("  v\n.!>+"), [1]);
    assert_eq!(printed("v.\n !\n>v\n +"), [1]);
}

#[test]
fn short_and_empty_rows_are_padded() {
    assert_eq!(printed("++v\n\n!\r\n  .\n  !"), [2]);
}

#[test]
fn a_character_is_one_column() {
    assert_eq!(printed("é\t🦊v\n!.+<"), [1]);
}

#[test]
fn cells_saturate() {
    assert_eq!(printed("--+.!"), [1]);
    assert_eq!(output(Brainbox2d, ",+++-.!", &[254]), [254]);
}

#[test]
fn the_plane_extends_in_all_four_directions() {
    let machine = after(Brainbox2d, "aw+ddss++WASDV!");
    assert_eq!(machine.cell(Address { x: -1, y: -1, z: 0 }), 1.into());
    assert_eq!(machine.pointer(), Address { x: 1, y: 1, z: 0 });
    assert_eq!(machine.cell(machine.pointer()), 2.into());
}

#[test]
fn end_of_input_leaves_the_cell_and_escape_is_a_byte() {
    assert_eq!(output(Brainbox2d, ",.,.,.!", &[200, 27]), [200, 27, 27]);
}

#[test]
fn an_opening_bracket_on_zero_neither_skips_nor_pushes() {
    assert_eq!(printed("[.]!"), [0]);
    assert_eq!(printed("++[.d[a-]!"), [2, 1]);
}

#[test]
fn a_jump_keeps_the_heading_and_does_not_push_again() {
    assert_eq!(printed("+[v\n .\n !\n  ]\n"), [1]);
    assert_eq!(printed("+[d+++[.-]a-.]!"), [3, 2, 1, 0]);
}

#[test]
fn with_nothing_saved_a_jump_goes_to_the_origin() {
    assert_eq!(output(Brainbox2d, ",.]!", b"ab\0"), b"ab\0");
    assert_eq!(printed("+v\n.]\n!"), [2]);
}

#[test]
fn a_closing_bracket_on_zero_pops_whatever_is_on_top() {
    assert_eq!(output(Brainbox2d, ",.[d]a,]!", b"abc\0"), b"ac");
}
