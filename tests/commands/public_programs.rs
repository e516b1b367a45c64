//! Public programs and the dialects' cases, from the folder that `BRAINFOX_SHARED` names.

use std::fs;

use brainfox_test_support::{Ran, Sandbox, shared};

/// `bench` compares every output with its `.out` file. Cycle counts are exact, so a ceiling just
/// above the measured ratio catches a regression.
fn bench_corpus(flags: &str) -> Ran {
    let corpus = shared("corpus");
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&format!("bench {flags}"));
    command.arg(&corpus);
    let index = fs::read_to_string(corpus.join("index.tsv")).unwrap();
    let count = index.lines().count() - 1;
    let verdict = format!("{count} of {count} outputs are right");
    Ran::of(command, b"").exits(0).shows(&verdict)
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn the_corpus_is_right_and_fast_on_the_cartridge() {
    let table = bench_corpus("--engine cartridge --max-ratio 0.99").text();
    let last_words = table.lines().filter_map(|row| row.rsplit(' ').next());
    let ratios: Vec<f64> = last_words.filter_map(|word| word.parse().ok()).collect();
    assert!(
        ratios.len() > 16 && ratios.iter().all(|ratio| *ratio <= 1.6),
        "{table}"
    );
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn the_corpus_is_right_and_fast_when_compiled() {
    bench_corpus("--engine compiled --max-ratio 0.9");
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn the_corpus_is_right_on_the_host() {
    bench_corpus("--engine host");
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn every_dialect_case_gives_its_bytes_and_status_on_both_engines() {
    let sandbox = Sandbox::new();
    let index = fs::read_to_string(shared("dialects/index.tsv")).unwrap();
    assert!(index.lines().count() > 1);
    for row in index.lines().skip(1) {
        let [dialect, name, ending, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let case = shared("dialects").join(dialect).join(name);
        let programs = ["b", "bb", "bcube", "bfpp"].map(|end| case.with_extension(end));
        let program = programs.iter().find(|path| path.exists()).unwrap();
        let input = fs::read(case.with_extension("in")).unwrap_or_default();
        let output = fs::read(case.with_extension("out")).unwrap();
        for engine in ["compiled --strict", "host"] {
            let mut command =
                sandbox.command(&format!("run --dialect {dialect} --engine {engine}"));
            command.arg(program);
            let status = i32::from(ending != "ok");
            Ran::of(command, &input).exits(status).prints(&output);
        }
    }
}
