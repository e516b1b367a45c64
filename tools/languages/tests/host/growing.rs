use brainfox_languages::Dialect::Growing;

use crate::{after, assert_starts, load_error, output, run_error};

fn state(text: &str) -> (Vec<u8>, i64) {
    let machine = after(Growing, text);
    (machine.tape().to_vec(), machine.pointer().x)
}

#[test]
fn the_tape_starts_with_one_cell_and_grows_to_the_right() {
    assert_eq!(state(""), (vec![0], 0));
    assert_eq!(state("<<-"), (vec![255], 0));
    assert_eq!(state(">+>++"), (vec![0, 1, 2], 2));
}

#[test]
fn left_of_cell_0_is_the_last_cell_so_far() {
    assert_eq!(state(">><<<+"), (vec![0, 0, 1], 2));
}

#[test]
fn moves_do_not_cancel() {
    assert_eq!(state("><"), (vec![0, 0], 0));
    assert_eq!(state("<>"), (vec![0, 0], 1));
}

#[test]
fn only_a_loop_that_runs_grows_the_tape() {
    assert_eq!(state("[->>+<<]"), (vec![0], 0));
    assert_eq!(state("++[->>+<<]"), (vec![0, 0, 2], 0));
}

#[test]
fn brackets_nest_and_have_to_pair() {
    assert_eq!(output(Growing, "++[>+++[>+<-]<-]>>.<[[].]", b""), [6]);
    assert_starts(&load_error(Growing, ".]["), "1:2: unmatched `]`");
}

#[test]
fn input_is_bytes_and_its_end_is_an_error() {
    let (printed, message) = run_error(Growing, ",.,.\n,. ,.", b"a\n\xFF");
    assert_eq!(printed, b"a\n\xFF");
    assert_eq!(message, "2:4: `,` reached the end of the input");
}

#[test]
fn execute_keeps_the_tape_and_starts_on_cell_0() {
    let mut machine = after(Growing, "+>++>");
    machine.execute("+", &b""[..], Vec::new()).unwrap();
    assert_eq!((machine.tape(), machine.pointer().x), (&[2, 2, 0][..], 0));
    machine.reset();
    assert_eq!(machine.tape(), [0]);
}
