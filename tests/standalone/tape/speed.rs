//! Emulated cycle counts, which are exact, held against regression.

use brainfox_test_support::moves;

use super::run;

fn m_cycles(text: &str) -> u64 {
    let stats = run(text, "--stats", b"").exits(0).stderr;
    let (_, rest) = stats.split_once("\"m_cycles\":").unwrap();
    rest.split([',', '}']).next().unwrap().parse().unwrap()
}

#[test]
fn each_kind_of_loop_keeps_its_speed() {
    let start_up = m_cycles("");
    assert!(start_up < 52_000, "starting takes {start_up} M-cycles");
    let twice_round = format!("-[[-{0}+{1}]{0}-]", moves(40), moves(-40));
    let cases = [
        (
            "multiply",
            "-[>-[>+++[->+>+++<<]>>[-<<+>>]<<[-]<-]<-]",
            1_030_000,
        ),
        ("scan", ">>-[[->+<]+>-]<[<]<-[>>[>]<[<]<-]", 760_000),
        ("branch", "++++[>-[>+>+<[>-]>[->]<<<-]<-]", 38_000),
        (
            "ladder",
            "-[[->+>+<<]>[-<+>]>[->+<[->+<[->+<[->+<[-]]]]]<<-]",
            11_200,
        ),
        ("turn", &twice_round, 320_000),
    ];
    for (name, text, most) in cases {
        let cost = m_cycles(text) - start_up;
        assert!(cost <= most, "{name} takes {cost} M-cycles");
    }
}
