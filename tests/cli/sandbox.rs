//! An empty folder to run the binary in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

pub(crate) const ENGINES: [&str; 3] = ["cartridge", "compiled", "host"];

/// Only there so that a hang fails one test instead of the whole run.
const PATIENCE: Duration = Duration::from_secs(240);

pub(crate) fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox that holds one file.
    pub(crate) fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, contents);
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// `brainfox` with the words of `line` as its arguments, and no display to open a window on.
    pub(crate) fn command(&self, line: &str) -> process::Command {
        let mut command = process::Command::new(env!("CARGO_BIN_EXE_brainfox"));
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path())
            .env("XDG_DATA_HOME", self.path("data"))
            .env_remove("DISPLAY");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.feed(line, b"")
    }

    pub(crate) fn feed(&self, line: &str, stdin: &[u8]) -> Ran {
        Ran::of(self.command(line), stdin)
    }
}

/// A finished process.
#[derive(Debug)]
pub(crate) struct Ran {
    command: String,
    pub(crate) status: Option<i32>,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: String,
}

impl Ran {
    pub(crate) fn of(command: process::Command, stdin: &[u8]) -> Self {
        let description = format!("{command:?}");
        let mut command = Command::from_std(command);
        let output = command.write_stdin(stdin).timeout(PATIENCE).output();
        let output = output.unwrap();
        Self {
            command: description,
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    #[track_caller]
    fn check(self, holds: bool, expected: &str) -> Self {
        let (command, status, stderr) = (&self.command, self.status, &self.stderr);
        let stdout = self.text();
        assert!(
            holds,
            "expected {expected} from {command}\nstatus {status:?}\n{stdout}\n{stderr}"
        );
        self
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        let holds = self.status == Some(status);
        self.check(holds, &format!("status {status}"))
    }

    /// Checks the whole of stdout.
    #[track_caller]
    pub(crate) fn prints(self, bytes: impl AsRef<[u8]>) -> Self {
        let holds = self.stdout == bytes.as_ref();
        self.check(holds, &format!("`{}`", bytes.as_ref().escape_ascii()))
    }

    /// Checks a part of stdout.
    #[track_caller]
    pub(crate) fn shows(self, part: &str) -> Self {
        let holds = self.text().contains(part);
        self.check(holds, &format!("`{part}` on stdout"))
    }

    /// Checks a part of stderr.
    #[track_caller]
    pub(crate) fn says(self, part: &str) -> Self {
        let holds = self.stderr.contains(part);
        self.check(holds, &format!("`{part}` on stderr"))
    }

    #[track_caller]
    pub(crate) fn says_nothing(self) -> Self {
        let holds = self.stderr.is_empty();
        self.check(holds, "nothing on stderr")
    }

    /// Checks that the command could not start, and said why.
    #[track_caller]
    pub(crate) fn refuses(self, reason: &str) -> Self {
        self.exits(2).prints("").says(reason)
    }
}
