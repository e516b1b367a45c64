//! The three languages that have a tape.

mod limits;
mod programs;
mod properties;
mod screens;
mod speed;

use brainfox_languages::{Dialect, Eof, Interpreter, Options};
use brainfox_test_support::{Ran, Sandbox};

/// Runs a program on the `compiled` engine.
fn run(text: &str, flags: &str, input: &[u8]) -> Ran {
    let line = format!("run program.b --engine compiled --timeout 60 {flags}");
    Sandbox::with("program.b", text).feed(&line, input)
}

/// A run that both engines can be given.
#[derive(Clone, Debug, Default)]
struct Job {
    dialect: Dialect,
    options: Options,
    text: String,
    input: Vec<u8>,
    model: Option<&'static str>,
}

impl Job {
    fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            text,
            ..Self::default()
        }
    }

    fn on_host(&self) -> (Interpreter, Vec<u8>, Result<(), brainfox_languages::Error>) {
        let mut interpreter = Interpreter::with_options(self.dialect, self.options.clone());
        let mut output = Vec::new();
        let ended = interpreter.execute(&self.text, &self.input[..], &mut output);
        (interpreter, output, ended.map(drop))
    }

    /// The compiled program must print and end as on the host, and pass the hardware checks.
    #[track_caller]
    fn assert_engines_agree(&self) {
        let Options { cells, passes, .. } = self.options;
        let (dialect, model) = (self.dialect, self.model.unwrap_or("dmg"));
        let mut flags = format!("--strict --model {model} --dialect {dialect} --passes {passes}");
        if dialect != Dialect::Growing {
            flags += &format!(" --cells {cells}");
        }
        if let Eof::Store(byte) = self.options.eof {
            flags += &format!(" --eof {byte}");
        }
        let (_, expected, ended) = self.on_host();
        let compiled = run(&self.text, &flags, &self.input);
        let said = &compiled.stderr;
        let ended_alike = match &ended {
            Ok(()) => compiled.status == Some(0),
            Err(error) => compiled.status == Some(1) && said.contains(&error.to_string()),
        };
        assert!(
            ended_alike && compiled.stdout == expected,
            "{flags}\nprogram: {}\ninput: {:?}\nhost: {ended:?} {expected:?}\ncompiled: {said} {:?}",
            self.text,
            self.input,
            compiled.stdout,
        );
    }
}
