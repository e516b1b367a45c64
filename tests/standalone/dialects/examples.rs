//! The programs in `assets/examples/`.

use brainfox_languages::Dialect::{Bfpp, Brainbox2d, Braincube, Growing};

use super::assert_agree;

#[test]
fn countdown() {
    let text = include_str!("../../../assets/examples/countdown.bb");
    assert_eq!(assert_agree(Brainbox2d, text, b""), b"9 8 7 6 5 4 3 2 1 \n");
}

#[test]
fn layers() {
    let largest = (0..8).rev().map(|n| format!("{}\n", u128::MAX >> (16 * n)));
    let counted = (1..8).map(|n| format!("{n:03b}\n"));
    let expected: String = largest.chain(counted).collect();
    let text = include_str!("../../../assets/examples/layers.bcube");
    assert_eq!(assert_agree(Braincube, text, b""), expected.as_bytes());
}

#[test]
fn binary() {
    let expected: String = (1..=12).map(|n| format!("{n:b}\n")).collect();
    let text = include_str!("../../../assets/examples/binary.bfpp");
    assert_eq!(assert_agree(Bfpp, text, b""), expected.as_bytes());
}

#[test]
fn ring() {
    let text = include_str!("../../../assets/examples/ring.b");
    assert_eq!(assert_agree(Growing, text, b""), b"fox\n");
}
