//! The cases in the folder that `BRAINFOX_SHARED` names, among them each author's own examples.

use std::{env, fs, path::PathBuf};

use brainfox_languages::Dialect;

use crate::{COMPILED, run};

fn check_every_case(flags: &[&str]) {
    let shared = env::var_os("BRAINFOX_SHARED").expect("BRAINFOX_SHARED is set");
    let folder = PathBuf::from(shared).join("dialects");
    let index = fs::read_to_string(folder.join("index.tsv")).unwrap();
    assert!(index.lines().count() > 1);
    for row in index.lines().skip(1) {
        let fields: Vec<_> = row.split('\t').collect();
        let dialect: Dialect = fields[0].parse().unwrap();
        let case = folder.join(fields[0]).join(fields[1]);
        let file = |extension| fs::read(case.with_extension(extension));
        let text = file(*dialect.extensions().first().unwrap_or(&"b")).unwrap();
        let input = file("in").unwrap_or_default();
        let result = run(dialect, str::from_utf8(&text).unwrap(), &input, flags);
        let status = i32::from(fields[2] == "run-error");
        assert_eq!(result.status, Some(status), "{row}: {}", result.messages);
        assert_eq!(result.output, file("out").unwrap(), "{row}");
    }
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn every_case_on_the_host() {
    check_every_case(&["--engine", "host"]);
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn every_case_compiled() {
    check_every_case(&COMPILED);
}
