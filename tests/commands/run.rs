//! `run` and `bench`, on every engine.

use std::io::{Read, Write};
use std::process::Stdio;

use brainfox_test_support::{Ran, Sandbox, checkout};

use super::ENGINES;

fn on_every_engine(program: &str, flags: &str, stdin: &[u8], check: impl Fn(Ran) -> Ran) {
    let sandbox = Sandbox::with("p.b", program);
    for engine in ENGINES {
        check(sandbox.feed(&format!("run p.b --engine {engine} {flags}"), stdin));
    }
}

/// One test for each fault that other implementations have shipped.
macro_rules! pitfalls {
    ($($name:ident: $program:expr => $output:expr;)*) => {$(
        #[test]
        fn $name() {
            on_every_engine($program, "", b"", |ran| ran.exits(0).prints($output));
        }
    )*};
}

pitfalls! {
    loops_nest: "+++[>++[>+<-]<-]>>." => [0x06];
    a_skipped_loop_ends_at_its_own_bracket: "[[]+.]++." => [0x02];
    a_loop_on_zero_does_not_run: "[.]+." => [0x01];
    punctuation_in_a_comment_does_nothing: "+ (hi: #1!) +." => [0x02];
    a_rewritten_loop_wraps_its_cell: "+[--->+<]>." => [0xAB];
    a_counter_may_count_up: "++[+>+<]>." => [0xFE];
    a_rewritten_loop_crosses_the_seam: "+++[-<+>]<." => [0x03];
    a_scan_crosses_the_seam: "+<+<+>>[<]+." => [0x01];
    mixed_moves_fold: ">>\n><<<+." => [0x01];
    end_of_input_keeps_the_cell: "+++,." => [0x03];
    an_empty_program_prints_nothing: "" => [];
}

#[test]
fn a_comment_loop_reads_nothing() {
    on_every_engine("[a, b. [c] <d>]++.,.", "", b"x", |ran| ran.prints(b"\x02x"));
}

#[test]
fn brackets_out_of_order_are_refused_before_any_output() {
    on_every_engine("\n+.][", "", b"", |ran| {
        ran.refuses("p.b:2:3: unmatched `]`")
    });
}

#[test]
fn an_endless_loop_runs_until_the_time_limit() {
    for program in ["+.[--]", "+.[>+<]"] {
        on_every_engine(program, "--timeout 0.2", b"", |ran| {
            ran.exits(1).prints([1]).says("time limit")
        });
    }
}

#[test]
fn every_byte_goes_in_and_out() {
    let bytes: Vec<u8> = (0..=255).collect();
    on_every_engine("+[>,.<+]>,.", "", &bytes, |ran| ran.exits(0).prints(&bytes));
}

#[test]
fn end_of_input_can_store_a_byte() {
    on_every_engine(",.,.", "--eof 0", b"a", |ran| ran.prints(b"a\0"));
    on_every_engine(",.,.", "--eof 255", b"a", |ran| ran.prints(b"a\xFF"));
}

#[test]
fn passes_keep_the_tape_and_the_pointer() {
    on_every_engine("+.[->+<]>", "--passes 3", b"", |ran| ran.prints([1, 2, 3]));
}

#[test]
fn the_output_limit_ends_an_endless_program() {
    on_every_engine("+[.]", "--max-output 3 --stats", b"", |ran| {
        ran.exits(0).prints([1; 3]).says("\"output_bytes\":3")
    });
    on_every_engine("+[.]", "--max-output 0", b"", |ran| ran.exits(0).prints([]));
}

#[test]
fn a_wrapped_pointer_gets_one_note() {
    on_every_engine(",[<+>-]", "", b"\x05", |ran| {
        assert_eq!(ran.stderr.matches("longer tape").count(), 1, "{ran:?}");
        ran.exits(0)
    });
    on_every_engine(",[<+>-]", "", b"\0", |ran| ran.exits(0).says_nothing());
}

#[test]
fn the_tape_length_can_be_chosen() {
    let sandbox = Sandbox::with("p.bfx", "+>(300).");
    for engine in ["compiled", "host"] {
        let line = format!("run p.bfx --engine {engine} --cells 300");
        sandbox.run(&line).exits(0).prints([1]);
    }
    sandbox.run("run p.bfx --cells 5000").exits(0).prints([0]);
    sandbox
        .run("run p.bfx --cells 300")
        .refuses("--engine host");
}

#[test]
fn the_cartridge_takes_7200_operators_and_no_more() {
    let sandbox = Sandbox::with("full.bfx", "+(7199).");
    sandbox.write("over.bfx", "+(7200).");
    sandbox.run("run full.bfx").exits(0).prints([31]);
    let refusal = sandbox.run("run over.bfx").refuses("7201 operators");
    refusal.says("7200").says("--engine host");
    sandbox.run("run over.bfx --engine host").prints([32]);
}

#[test]
fn nesting_past_the_cartridges_limit_is_refused() {
    let sandbox = Sandbox::with("p.bfx", "+.[(256)\n [(3000)](3256)");
    sandbox.run("run p.bfx").refuses("p.bfx:2:2").says("256");
}

#[test]
fn a_run_error_keeps_the_output_and_fails() {
    let sandbox = Sandbox::with("p.b", "+.,.");
    for engine in ["compiled", "host"] {
        let ran = sandbox.run(&format!("run p.b --dialect growing --engine {engine}"));
        ran.exits(1).prints([1]).says("error: p.b");
    }
    let line = "run p.b --dialect growing --engine cartridge";
    sandbox.run(line).refuses("only Brainfuck");
}

#[test]
fn stats_come_last_and_count_exactly() {
    let sandbox = Sandbox::with("p.b", "<+.");
    let stats = || {
        let ran = sandbox.run("run p.b --stats --profile").says("ConsolePut");
        ran.stderr.lines().last().unwrap().to_owned()
    };
    let first = stats();
    let cycles = first.strip_prefix("{\"m_cycles\":").unwrap();
    let cycles = cycles.strip_suffix(",\"output_bytes\":1}").unwrap();
    assert!(cycles.parse::<u32>().unwrap() > 0);
    assert_eq!(stats(), first);
}

#[test]
fn bytes_stream_both_ways_and_a_closed_pipe_is_silent() {
    let sandbox = Sandbox::with("p.b", "+.,.,[.]");
    for engine in ENGINES {
        let mut child = sandbox
            .command(&format!("run p.b --engine {engine} --timeout 60"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut byte = [0];
        for (expected, answer) in [(1, b'a'), (b'a', b'b')] {
            stdout.read_exact(&mut byte).unwrap();
            assert_eq!(byte, [expected], "{engine}");
            stdin.write_all(&[answer]).unwrap();
        }
        drop(stdout);
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
    }
}

#[test]
fn the_hosts_time_limit_holds_while_input_is_awaited() {
    let sandbox = Sandbox::with("p.b", ",");
    let mut command = sandbox.command("run p.b --engine host --timeout 0.1");
    command.stdin(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let _held_open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn bench_reports_cost_ratio_and_wrong_output() {
    let sandbox = Sandbox::with("echo.b", "+[,.]");
    sandbox.write("echo.in", "abcdef");
    sandbox.write("echo.out", "abc");
    let index = "name\tstop_after_bytes\tbaseline_m_cycles\necho\t3\t1\n";
    sandbox.write("index.tsv", index);
    let table = sandbox
        .run("bench .")
        .exits(0)
        .shows("geometric mean")
        .text();
    let row = table.lines().find(|row| row.starts_with("echo")).unwrap();
    let row: Vec<f64> = row.split_whitespace().flat_map(str::parse).collect();
    let [steps, cycles, per_step, ratio] = row[..] else {
        panic!("{table}");
    };
    assert_eq!((steps, ratio), (10.0, cycles));
    assert!((per_step - cycles / steps).abs() < 0.01);

    sandbox.run("bench . --max-ratio 2").exits(1).says("above");
    sandbox.write("echo.out", "abd");
    sandbox.run("bench .").exits(1).says("echo.out");
    Sandbox::new().run("bench .").refuses("no programs");
}

#[test]
fn bench_runs_the_samples() {
    let mut command = Sandbox::new().command("bench assets/samples");
    command.current_dir(checkout());
    Ran::of(command, b"").exits(0).shows("geometric mean");
}
