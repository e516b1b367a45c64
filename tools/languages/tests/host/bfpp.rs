use brainfox_languages::Dialect::Bfpp;
use brainfox_languages::{Address, BigInt};

use crate::{after, assert_starts, output, run_error};

fn printed(text: &str) -> Vec<u8> {
    output(Bfpp, text, b"")
}

fn value(text: &str) -> BigInt {
    let machine = after(Bfpp, text);
    machine.cell(machine.pointer())
}

#[test]
fn coordinates_wrap_at_255_within_their_row_and_column() {
    let at = |x, y| Address { x, y, z: 0 };
    assert_eq!(after(Bfpp, "v<").pointer(), at(254, 1));
    assert_eq!(after(Bfpp, ">^").pointer(), at(1, 254));
    assert_eq!(after(Bfpp, &">v".repeat(255)).pointer(), at(0, 0));
}

#[test]
fn cells_are_64_bits_and_wrap() {
    let doubled = |times| format!("+{}", "*".repeat(times));
    assert_eq!(value(&doubled(63)), i64::MIN.into());
    assert_eq!(value(&(doubled(63) + "-")), i64::MAX.into());
    assert_eq!(value(&doubled(64)), 0.into());
    assert_eq!(printed(&(doubled(63) + "[.*]")), [0]);
}

#[test]
fn halving_rounds_towards_zero() {
    for (text, half) in [("---/", -1), ("-/", 0), ("----/", -2), ("+++/", 1)] {
        assert_eq!(value(text), half.into(), "{text}");
    }
}

#[test]
fn rows_and_columns_are_255_bytes() {
    let mut line = [0; 255];
    (line[0], line[254]) = (1, 0xFF);
    assert_eq!(printed("v+<-~"), line);
    assert_eq!(printed(">+^-|"), line);
}

#[test]
fn input_is_unsigned_and_its_end_is_minus_one() {
    assert_eq!(output(Bfpp, ",/.", &[255]), [127]);
    assert_eq!(value(","), (-1).into());
}

#[test]
fn the_register_copies_in_and_moves_out() {
    assert_eq!(printed("+++$.>+$.>+$."), [3, 3, 1]);
    assert_eq!(printed("$>+$.<$."), [1, 1]);
}

#[test]
fn a_counted_loop_follows_its_live_cell() {
    assert_eq!(printed("+++(.)"), [3, 2, 1]);
    assert_eq!(printed("--(.)"), [254, 255]);
    assert_eq!(printed("++++(.-)"), [4, 2]);
    assert_eq!(after(Bfpp, "+++(>)").pointer().x, 3);
    let (_, message) = run_error(Bfpp, "+([-+-])", b"");
    assert_starts(&message, "the program is still running");
}

#[test]
fn each_entry_has_its_own_binding() {
    assert_eq!(printed("{$>$-(.0)<}+++0"), [2, 1, 1]);
}

#[test]
fn a_definition_takes_a_slot_each_time_it_is_reached() {
    assert_eq!(printed("[{-}]{+}0."), [1]);
    assert_eq!(printed("++({+})01."), [2]);
    assert_eq!(printed("{1}{++}0."), [2]);
    assert_eq!(printed("{{+}}0012."), [2]);
    let (_, message) = run_error(Bfpp, "+++++++++++({})", b"");
    assert_starts(&message, "1:13: an eleventh function");
}

#[test]
fn comments_hide_brackets_and_may_be_left_open() {
    assert_eq!(printed("+[#]\n(#-]\r\n\t+.#."), [1]);
}

#[test]
fn faults_wait_until_they_are_reached() {
    assert_eq!(printed("[x(7]+."), [1]);
    for (text, start) in [
        (".\n x", "2:2: `x` is not a command"),
        (".{}1", "1:4: function 1 is not defined"),
        (".[", "1:2: unmatched `[`"),
        (".}", "1:2: unmatched `}`"),
        (".+([)]", "1:4: unmatched `[`"),
        (".([)]", "1:5: unmatched `]`"),
    ] {
        let (printed, message) = run_error(Bfpp, text, b"");
        assert_eq!(printed, [0]);
        assert_starts(&message, start);
    }
}

#[test]
fn functions_and_the_register_carry_over() {
    let mut machine = after(Bfpp, "{+1}+++$>");
    let mut printed = Vec::new();
    let text = "{*}$0.";
    machine.execute(text, &b""[..], &mut printed).unwrap();
    assert_eq!(printed, [8]);
}
