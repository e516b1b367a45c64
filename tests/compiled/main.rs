//! `brainfox compile` and the `compiled` engine, for the three languages that have a tape.

mod command;
mod limits;
mod programs;
mod properties;
mod screens;
mod speed;

use std::path::PathBuf;
use std::process::Output;

use assert_cmd::Command;
use brainfox_languages::{Dialect, Eof, Interpreter, Options};
use tempfile::TempDir;

/// A program in a folder of its own.
struct Source {
    folder: TempDir,
}

impl Source {
    const NAME: &str = "program.b";

    fn new(text: &str) -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join(Self::NAME), text).unwrap();
        Self { folder }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn brainfox(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_brainfox"));
        command.current_dir(&self.folder);
        command.args(arguments.split_whitespace());
        command
    }

    fn run(&self, flags: &str, input: &[u8]) -> Output {
        let arguments = format!("run {} --engine compiled --timeout 60 {flags}", Self::NAME);
        let mut command = self.brainfox(&arguments);
        command.write_stdin(input).output().unwrap()
    }

    fn compile(&self, flags: &str) -> Output {
        let arguments = format!("compile {} -o out.gb {flags}", Self::NAME);
        self.brainfox(&arguments).output().unwrap()
    }
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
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
        let compiled = Source::new(&self.text).run(&flags, &self.input);
        let said = stderr(&compiled);
        let ended_alike = match &ended {
            Ok(()) => compiled.status.success(),
            Err(error) => compiled.status.code() == Some(1) && said.contains(&error.to_string()),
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

/// Moves by a distance, negative to the left.
fn go(distance: isize) -> String {
    if distance < 0 { "<" } else { ">" }.repeat(distance.unsigned_abs())
}
