//! A compiled cartridge under each provocation that docs/checks.md recommends.

use brainfox_test_support::Sandbox;

use crate::cartridge::flash_carts::ignoring_a12;

const PROVOCATIONS: [&str; 7] = [
    "rom out.gb\nram zeros\nsram zeros",
    "rom out.gb\nram ones\nsram ones",
    "rom out.gb\nseed 7\nbounce on\nsram noise",
    "rom out.gb\npoke $2000 0\npoke $3000 1\npoke $4000 3",
    "rom out.gb\nmapper mbc1\npoke $2000 0",
    "rom out.gb\nmapper mbc3\npoke $2000 0",
    "rom a12.gb\npoke $2000 0",
];

const VISIT: &str = r#"
repeat 2
    expect text "A " at 0 0 and text "abcdefghijklm"
    hold left+right for 4 frames
    wait 4 frames
    press b
    expect text "AJ " at 0 0 and text "FINISHED"
    press start
end
"#;

#[test]
fn it_runs_whatever_the_console_and_the_cart_hold() {
    // The loop never runs, but its code fills more than a ROM bank.
    let filler = format!(">[{}]<", ",[>]".repeat(1500));
    let text = format!("++++++++[>++++++++<-]>+.>,[-<+>]{filler}<-.");
    let sandbox = Sandbox::with("program.b", text);
    sandbox
        .run("compile program.b -o out.gb --cells 8000")
        .exits(0);
    sandbox.write("a12.gb", ignoring_a12(&sandbox.read("out.gb")));
    for (number, provocation) in PROVOCATIONS.iter().enumerate() {
        sandbox.write(&format!("{number}.joy"), format!("{provocation}{VISIT}"));
    }
    sandbox.run("test . --strict --model dmg,cgb").exits(0);
}
