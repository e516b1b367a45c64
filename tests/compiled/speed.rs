//! Emulated cycle counts, which are exact, held against regression.

use crate::{Source, go, stderr};

fn m_cycles(text: &str) -> u64 {
    let output = Source::new(text).run("--stats", b"");
    assert!(output.status.success(), "{}", stderr(&output));
    let stats = stderr(&output);
    let (_, rest) = stats.split_once("\"m_cycles\":").unwrap();
    rest.split([',', '}']).next().unwrap().parse().unwrap()
}

#[test]
fn each_kind_of_loop_keeps_its_speed() {
    let start_up = m_cycles("");
    assert!(start_up < 52_000, "starting takes {start_up} M-cycles");
    let twice_round = format!("-[[-{0}+{1}]{0}-]", go(40), go(-40));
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
