use brainfox_languages::Dialect::Brainfuck;
use brainfox_languages::{Eof, Interpreter};

use crate::{after, assert_starts, bounded, load_error, output, run_error};

#[test]
fn loops_nest_and_are_skipped_whole() {
    assert_eq!(output(Brainfuck, "+++[>++[>+<-]<-]>>.", b""), [6]);
    assert_eq!(output(Brainfuck, "[[]+.]++.", b""), [2]);
    assert_eq!(output(Brainfuck, "[.]+.", b""), [1]);
}

#[test]
fn comments_do_nothing() {
    assert_eq!(output(Brainfuck, "[a, b. [c] <d>]++.,.", b"x"), b"\x02x");
    assert_eq!(output(Brainfuck, "+ (hi: #1!) +.", b""), [2]);
    // The low byte of U+4E2B is that of `+`.
    assert_eq!(output(Brainfuck, "\u{FEFF}+ \u{4E2B}.", b""), [1]);
}

#[test]
fn the_first_unmatched_bracket_is_named() {
    assert_starts(&load_error(Brainfuck, "+.]["), "1:3: unmatched `]`");
    assert_starts(&load_error(Brainfuck, "[]\n é[[]["), "2:3: unmatched `[`");
    assert_starts(&load_error(Brainfuck, "\r\n\r\r\n\t]"), "4:2: unmatched");
}

#[test]
fn rewritten_loops_wrap_their_counter() {
    assert_eq!(output(Brainfuck, "+[--->+<]>.", b""), [0xAB]);
    assert_eq!(output(Brainfuck, "++[+>+<]>.", b""), [0xFE]);
}

#[test]
fn endless_loops_stay_endless() {
    for text in ["+[--]", "+[>+<]", "+[]"] {
        let (_, message) = run_error(Brainfuck, text, b"");
        assert_starts(&message, "the program is still running");
    }
}

#[test]
fn rewritten_loops_cross_the_seam() {
    let machine = after(Brainfuck, "+++[-<+>]<");
    assert_eq!((machine.tape()[4999], machine.pointer().x), (3, 4999));
    let machine = after(Brainfuck, "+<+<+>>[<]+");
    assert_eq!((machine.tape()[4997], machine.pointer().x), (1, 4997));
}

#[test]
fn mixed_moves_fold_across_lines() {
    let machine = after(Brainfuck, ">>\n><<<+");
    assert_eq!(machine.tape()[..4], [1, 0, 0, 0]);
}

#[test]
fn only_a_move_that_happens_counts_as_a_wrap() {
    assert!(after(Brainfuck, "<>").pointer_wrapped());
    assert!(after(Brainfuck, &">".repeat(5000)).pointer_wrapped());
    assert!(!after(Brainfuck, &">".repeat(4999)).pointer_wrapped());
    assert!(!after(Brainfuck, "[-<+>]").pointer_wrapped());
}

#[test]
fn end_of_input_follows_the_option() {
    for (eof, expected) in [(Eof::Keep, 3), (Eof::Store(0), 0), (Eof::Store(255), 255)] {
        let mut options = bounded();
        options.eof = eof;
        let mut machine = Interpreter::with_options(Brainfuck, options);
        machine.execute("+++,", &b""[..], Vec::new()).unwrap();
        assert_eq!(machine.tape()[0], expected);
    }
}

#[test]
fn every_byte_passes_through() {
    let bytes: Vec<u8> = (0..=255).collect();
    assert_eq!(output(Brainfuck, &",.".repeat(256), &bytes), bytes);
}

#[test]
fn passes_keep_the_tape_and_the_pointer() {
    let mut options = bounded();
    (options.passes, options.cells) = (5, 3);
    let mut machine = Interpreter::with_options(Brainfuck, options);
    let mut printed = Vec::new();
    machine.execute("+.>", &b""[..], &mut printed).unwrap();
    assert_eq!(printed, [1, 1, 1, 2, 2]);
}

#[test]
fn an_impossible_tape_is_refused() {
    for cells in [0, usize::MAX] {
        let mut options = bounded();
        options.cells = cells;
        let mut machine = Interpreter::with_options(Brainfuck, options);
        let error = machine.execute("+", &b""[..], Vec::new()).unwrap_err();
        assert_starts(&error.to_string(), &format!("a tape of {cells} cells"));
    }
}
