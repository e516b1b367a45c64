//! Compiled programs are right up to each stated limit, and stop with its message past it.

use brainfox_languages::Dialect::{Bfpp, Brainbox2d, Braincube};

use super::{assert_agree, assert_stops};

/// Bytes that are not 0 and do not repeat with any period of the caches.
fn varied(length: usize) -> Vec<u8> {
    (0..length).map(|n| (n * n / 7 % 251 + 1) as u8).collect()
}

#[test]
fn brainbox_holds_2048_cells_and_reuses_their_room() {
    // Read a row of cells, print and clear it backwards, then fill a diagonal for ever.
    let text = ",[d,]a[.[-]a]+[.ds+]";
    let output = assert_stops(Brainbox2d, text, &varied(2048), "the limit is 2048");
    assert!(output.len() > 2 * 2048);
}

#[test]
fn brainbox_goes_32767_cells_each_way() {
    for (out, back) in [("d", "a"), ("a", "d"), ("w", "s"), ("s", "w")] {
        let (there, home) = (out.repeat(32767), back.repeat(32767));
        let text = format!("+{there}++.{home}.{there}.{out}{out}.!");
        assert_eq!(
            assert_stops(Brainbox2d, &text, b"", "32767 cells"),
            [2, 1, 2]
        );
    }
}

#[test]
fn brainbox_saves_1000_positions() {
    assert_eq!(
        assert_stops(Brainbox2d, "+[.", b"", "more than 1000").len(),
        1000
    );
    let text = format!("+{}d{}a.-]!", "[".repeat(1000), "]".repeat(999));
    assert_eq!(assert_agree(Brainbox2d, &text, b""), [1]);
}

#[test]
fn bfpp_holds_2048_cells_and_reuses_their_room() {
    // Functions 0 and 1 fill, and print and clear, 128 cells, some of them negative.
    let (fill, empty) = (">,/--------".repeat(128), ".[/]<".repeat(128));
    let rows = format!(
        "{{{fill}}}{{{empty}}}{}{}",
        "0v".repeat(16),
        "^1".repeat(16)
    );
    let output = assert_stops(
        Bfpp,
        &(rows + "+[.>[v]+]"),
        &varied(2048),
        "the limit is 2048",
    );
    assert!(output.len() > 2 * 2048);
}

#[test]
fn bfpp_nests_1000_deep() {
    assert_eq!(
        assert_stops(Bfpp, "{.0}0", b"", "more than 1000").len(),
        1000
    );
    assert!(assert_stops(Bfpp, "{+(.0)}0", b"", "more than 1000").len() >= 500);
    let output = assert_agree(Bfpp, "{-[$>+(v$0^)<[-]].}+++++++++++++++****0", b"");
    assert_eq!(output.len(), 240);
}

#[test]
fn braincube_holds_2720_wide_cells_and_reuses_their_room() {
    // At the end of input, `"` clears a cell.
    let text = "~p~(127)(p(X))(2720)(p(,-->))(2720)(p(<.\"))p(:)(9999)(p(-.^))";
    let output = assert_stops(Braincube, text, &varied(2720), "the limit is 2720");
    assert!(output.len() > 2 * 2720);
}

#[test]
fn braincube_coordinates_end_at_their_limits() {
    for (command, limit) in [(">", 65535), ("^", 65535), ("X", 255)] {
        let moves = command.repeat(limit);
        let text = format!("~p~p(+{moves}:{command}:)");
        let output = assert_stops(Braincube, &text, b"", &format!("past {limit}"));
        assert_eq!(output, b"0\n");
    }
}

#[test]
fn braincube_nests_256_loops_and_pointers() {
    let nested = |level: fn(usize) -> String| {
        let levels: String = (1..256).map(level).collect();
        format!("~p~p(+)(p)({levels}p(:)~q~(p)(){})", ")".repeat(255))
    };
    let text = nested(|_| "(p)(".into());
    assert_eq!(
        assert_stops(Braincube, &text, b"", "more than 256 deep"),
        b"1\n"
    );
    let text = nested(|n| format!("(p)(~p{n}~p{n}(>)"));
    assert_eq!(assert_stops(Braincube, &text, b"", "256 pointers"), b"1\n");
}

#[test]
fn loops_and_calls_cross_rom_banks() {
    let long = |piece: &str| piece.repeat(2500);
    let text = format!("+++[[d{}.a-]]!", long("+s+w"));
    assert_eq!(assert_agree(Brainbox2d, &text, b"").len(), 3);
    let text = format!(
        "{{{}.1}}{{.}}++(>0{}1<)++[>0<-]",
        long("+>-<"),
        long("+v+^")
    );
    assert_eq!(assert_agree(Bfpp, &text, b"").len(), 10);
    let text = format!(
        "~p~~q~p(XXXXXXX++)q(XXXX)(p)((p){{{}}}q(:))",
        long("q(+>+<)")
    );
    assert_eq!(assert_agree(Braincube, &text, b""), b"4\n8\n");
}
