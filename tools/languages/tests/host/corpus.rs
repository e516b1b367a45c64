//! Public Brainfuck programs, in the folder that `BRAINFOX_SHARED` names.

use std::fs;

use brainfox_languages::{Dialect, Interpreter, Options};
use brainfox_test_support::shared;

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn the_corpus_gives_its_output_in_its_number_of_steps() {
    let corpus = shared("corpus");
    let index = fs::read_to_string(corpus.join("index.tsv")).unwrap();
    assert!(index.lines().count() > 1);
    for row in index.lines().skip(1) {
        let fields: Vec<_> = row.split('\t').collect();
        let file = |extension| fs::read(corpus.join(fields[0]).with_extension(extension));
        let mut options = Options::default();
        options.max_output = fields[3].parse().ok();
        let mut interpreter = Interpreter::with_options(Dialect::Brainfuck, options);
        let (program, input) = (file("b").unwrap(), file("in").unwrap_or_default());
        let mut output = Vec::new();
        let text = String::from_utf8_lossy(&program);
        interpreter.execute(&text, &input[..], &mut output).unwrap();
        assert_eq!(output, file("out").unwrap(), "{}", fields[0]);
        assert_eq!(interpreter.steps().to_string(), fields[2], "{}", fields[0]);
    }
}
