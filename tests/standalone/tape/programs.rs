//! Pieces of programs, rich in what the compiler rewrites and in what makes it turn the tape.

use brainfox_test_support::moves;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn add(amount: i8) -> String {
    if amount < 0 { "-" } else { "+" }.repeat(amount.unsigned_abs().into())
}

/// Does something at an offset, and comes back.
fn at(offset: isize, action: &str) -> String {
    format!("{}{action}{}", moves(offset), moves(-offset))
}

fn amount() -> impl Strategy<Value = i8> {
    prop_oneof![6 => select(&[1, -1][..]), 3 => -4..=4_i8, 1 => any::<i8>()]
}

fn near() -> impl Strategy<Value = isize> {
    prop_oneof![6 => -2..=2_isize, 2 => -5..=5_isize, 1 => -20..=20_isize]
}

/// Mostly near, but also about a page, and about half or all of the way round the tape.
fn distance(cells: isize) -> impl Strategy<Value = isize> {
    let far = (
        select(vec![96, 256, -256, cells / 2, cells, -cells]),
        near(),
    );
    let far = far.prop_map(|(far, near)| far % 8192 + near);
    prop_oneof![40 => near(), 1 => far, 1 => -700..700_isize]
}

fn multiply(cells: isize) -> impl Strategy<Value = String> {
    let action = prop_oneof![8 => amount().prop_map(add), 1 => Just("[-]++".to_owned())];
    let targets = vec((distance(cells), action), 0..6);
    let count = prop_oneof![4 => Just(-1), 1 => amount()];
    (count, targets).prop_map(|(count, targets)| {
        let body = targets.iter().map(|(offset, action)| at(*offset, action));
        format!("[{}{}]", add(count), body.collect::<String>())
    })
}

fn copy() -> impl Strategy<Value = String> {
    (near(), near()).prop_map(|(to, spare)| {
        let back = format!("[-{}]", at(-spare, "+"));
        format!("[-{}{}]{}", at(to, "+"), at(spare, "+"), at(spare, &back))
    })
}

fn ladder() -> impl Strategy<Value = String> {
    let ending = select(&["[-]", "[->+<]", "[>]", ".[-]>"][..]);
    (vec((near(), amount(), amount()), 1..6), ending).prop_map(|(rungs, ending)| {
        rungs.iter().fold(ending.into(), |inner, &(to, by, count)| {
            format!("[{}{}{inner}]", at(to, &add(by)), add(count))
        })
    })
}

/// Carries a counter a long way, perhaps leaving a trail, which it may then follow back.
fn journey() -> impl Strategy<Value = String> {
    let stride = prop_oneof![near(), -130..130_isize];
    (any::<i8>(), stride, 0..3).prop_map(|(steps, stride, kind)| {
        let (trail, back) = (add((kind > 0).into()), moves(-stride));
        let carry = format!("[-{}]", at(stride, "+"));
        let next = at(stride, "[-]");
        let out = format!("{}[{next}{carry}{trail}{}-]", add(steps), moves(stride));
        match kind {
            2 => format!("{out}{back}[{back}]"),
            _ => out,
        }
    })
}

pub(super) fn piece(cells: usize) -> impl Strategy<Value = String> {
    let cells = cells as isize;
    let simple = prop_oneof![
        8 => amount().prop_map(add),
        8 => distance(cells).prop_map(moves),
        2 => select(&[".", ".", ",", "[-]", "[->]", "><", "<>"][..]).prop_map(String::from),
        2 => near().prop_map(|stride| format!("[{}]", moves(stride))),
        3 => multiply(cells),
        1 => copy(),
        1 => ladder(),
    ];
    let nested = simple.prop_recursive(3, 24, 5, |inner| {
        let balanced = vec((near(), inner.clone()), 0..4).prop_map(|parts| {
            let parts = parts.iter().map(|(offset, part)| at(*offset, part));
            parts.collect::<String>()
        });
        let body = prop_oneof![
            vec(inner.clone(), 0..6).prop_map(|body| body.concat()),
            balanced
        ];
        let ending = select(&["", "-", "[-]"][..]);
        let looped = (body, ending).prop_map(|(body, ending)| format!("[{body}{ending}]"));
        prop_oneof![2 => looped, 1 => inner]
    });
    let nested = (amount(), nested).prop_map(|(amount, piece)| add(amount) + &piece);
    prop_oneof![10 => nested, 3 => near().prop_map(moves), 1 => journey()]
}
