//! Compiled programs are right up to each stated limit, and stop with its message past it.

use brainfox_languages::Dialect::{Bfpp, Brainbox2d, Braincube};

use crate::{assert_agree, assert_stops};

/// Bytes that are not 0 and do not repeat with any period of the caches.
fn varied(length: usize) -> Vec<u8> {
    (0..length).map(|n| (n * n / 7 % 251 + 1) as u8).collect()
}

#[test]
fn brainbox_holds_2048_cells_and_reuses_their_room() {
    let input = [varied(2048), vec![0]].concat();
    // Read a line of cells; print and clear them backwards; and again along a diagonal.
    let text = ",[d,]a[.[-]a]s,[ds,]aw[.aw]!";
    let output = assert_agree(Brainbox2d, text, &input.repeat(2));
    assert_eq!(output.len(), 2 * 2048);
    assert!(assert_stops(Brainbox2d, "+.d", "the limit is 2048").len() > 2048);
}

#[test]
fn brainbox_goes_32767_cells_each_way() {
    for (out, back) in [("d", "a"), ("a", "d"), ("w", "s"), ("s", "w")] {
        let (there, home) = (out.repeat(32767), back.repeat(32767));
        let text = format!("+{there}++.{home}.{there}.{out}{out}.!");
        assert_eq!(assert_stops(Brainbox2d, &text, "32767 cells"), [2, 1, 2]);
    }
}

#[test]
fn brainbox_saves_1000_positions() {
    assert_eq!(
        assert_stops(Brainbox2d, "+[.", "more than 1000").len(),
        1000
    );
    let text = format!("+{}d{}a.-]!", "[".repeat(1000), "]".repeat(999));
    assert_eq!(assert_agree(Brainbox2d, &text, b""), [1]);
}

#[test]
fn bfpp_holds_2048_full_cells_and_reuses_their_room() {
    let (up, down) = ("*".repeat(55), "/".repeat(55));
    // Functions 0 and 1 fill and empty 8 cells; 2 and 3, a run of 128.
    let (fill, empty) = (
        format!(",{up}+>").repeat(8),
        format!("<.{down}.[-]").repeat(8),
    );
    let text = format!(
        "{{{fill}}}{{{empty}}}{{{}}}{{{}}}",
        "0".repeat(16),
        "1".repeat(16)
    );
    let round = "2v".repeat(16) + &"^3".repeat(16);
    let output = assert_agree(Bfpp, &format!("{text}{round}^^>{round}"), &varied(4096));
    assert_eq!(output.len(), 4 * 2048);
    let text = "+[.>[v]+]";
    assert!(assert_stops(Bfpp, text, "the limit is 2048").len() > 2048);
}

#[test]
fn bfpp_nests_1000_deep() {
    assert_eq!(assert_stops(Bfpp, "{.0}0", "more than 1000").len(), 1000);
    assert!(assert_stops(Bfpp, "{+(.0)}0", "more than 1000").len() >= 500);
    let output = assert_agree(Bfpp, "{-[$>+(>$0<)<[-]].}+++++++++++++++****0", b"");
    assert_eq!(output.len(), 240);
}

#[test]
fn braincube_holds_2720_wide_cells_and_reuses_their_room() {
    let round = "(68)((40)(p(,>))(40)(p(<))p(^)) (68)(p(v)(40)(p(.\">))(40)(p(<)))";
    let text = format!("~p~(255)(p(X)){round}p(OO>){round}");
    let input = [varied(2720), vec![b'\n'; 2720]].concat();
    assert_eq!(
        assert_agree(Braincube, &text, &input.repeat(2)).len(),
        2 * 2720
    );
    let text = "~p~(200)(p(X))(2720)(p(->))(2720)(p(<))(4)(p(:)(679)(p(>)))(999)(p(-^))";
    assert_eq!(
        assert_stops(Braincube, text, "the limit is 2720").len(),
        4 * 62
    );
}

#[test]
fn braincube_coordinates_end_at_their_limits() {
    for (command, limit) in [('>', 65535), ('^', 65535), ('X', 255)] {
        let text = format!("~p~p(+)({limit})(p({command}))p(:{command}:)");
        assert_eq!(
            assert_stops(Braincube, &text, &format!("past {limit}")),
            b"0\n"
        );
    }
}

#[test]
fn braincube_nests_256_loops_and_pointers() {
    let nested = |level: fn(usize) -> String| {
        let levels: String = (1..256).map(level).collect();
        format!("~p~p(+)(p)({levels}p(:)~q~(p)(){})", ")".repeat(255))
    };
    let text = nested(|_| "(p)(".into());
    assert_eq!(assert_stops(Braincube, &text, "more than 256 deep"), b"1\n");
    let text = nested(|n| format!("(p)(~p{n}~p{n}(>)"));
    assert_eq!(assert_stops(Braincube, &text, "256 pointers"), b"1\n");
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
