//! `--columns`, `--paging` and `--cell-bits`.

use brainfox_test_support::Sandbox;

/// Prints the lines A to `|`.
const LINES: &str = "++++++++[->++++++++<]>>++++++++++>>++++++[-<++++++++++>]<[-<<+.>.>]";

#[test]
fn a_save_keeps_columns_and_paging() {
    let sandbox = Sandbox::with("p.b", LINES);
    sandbox
        .run("save pack p.b -o p.sav --columns 80 --paging on")
        .exits(0);
    sandbox
        .run("save show p.sav")
        .says("--columns 80 --paging on");
    sandbox
        .run("save pack p.b -o p.sav --columns 64")
        .refuses("20, 40, 80");
    sandbox.run("play --columns 40").refuses("need a program");
}

#[test]
fn a_program_line_takes_them_bare_or_by_name() {
    let sandbox = Sandbox::with("p.b", LINES);
    let check = "expect memory sSettings == SETTING_ONCE+SETTING_TEXT+SETTING_40_COLUMNS";
    for (words, paging) in [
        ("40 paging", "+SETTING_PAGING"),
        ("columns 40 paging off", ""),
        ("--paging on --columns 40", "+SETTING_PAGING"),
    ] {
        sandbox.write("p.joy", format!("program p.b {words}\n{check}{paging}"));
        sandbox.run("test p.joy").exits(0);
    }
    sandbox.write("p.joy", format!("program p.b columns\n{check}"));
    sandbox
        .run("test p.joy")
        .refuses("`columns` takes 20, 40 or 80");
}

#[test]
fn a_compiled_cartridge_has_them_built_in() {
    let sandbox = Sandbox::with("p.b", LINES);
    for (columns, pages) in [(20, 3), (40, 3), (80, 1)] {
        let flags = format!("--columns {columns} --paging on");
        sandbox
            .run(&format!("compile p.b -o {columns}.gb {flags}"))
            .exits(0);
        let page = "expect text \"MORE\"\nwait 4 frames\npress a\n";
        let run = page.repeat(pages) + "expect text \"FINISHED\"\npress start\n";
        sandbox.write(
            &format!("{columns}.joy"),
            format!("rom {columns}.gb\n{run}{run}"),
        );
    }
    sandbox.run("test . --strict --model dmg,cgb").exits(0);
}

#[test]
fn only_the_host_has_wide_cells() {
    // Prints 1 if 16 times 16 is not 0.
    let sixteen = "+".repeat(16);
    let text = format!("{sixteen}[>{sixteen}<-]>[[-]<+>]<{}.", sixteen.repeat(3));
    let sandbox = Sandbox::with("p.b", text);
    for (bits, answer) in [(8, "0"), (16, "1"), (32, "1")] {
        sandbox
            .run(&format!("run p.b --engine host --cell-bits {bits}"))
            .prints(answer);
    }
    for engine in ["cartridge", "compiled"] {
        let line = format!("run p.b --engine {engine} --cell-bits 16");
        sandbox
            .run(&line)
            .refuses("use --cell-bits with --engine host");
    }
    sandbox
        .run("run p.b --dialect growing --cell-bits 16")
        .refuses("is for brainfuck and brainfox");
}
