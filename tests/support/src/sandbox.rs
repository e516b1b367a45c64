//! An empty folder to run the binary in.

use std::fs;
use std::path::PathBuf;
use std::process;
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin;
use tempfile::TempDir;

/// Only there so that a hang fails one test instead of the whole run.
const PATIENCE: Duration = Duration::from_secs(240);

/// A folder that is removed when it is dropped.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    /// An empty sandbox.
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, contents);
        sandbox
    }

    /// Where a file of this name is, or would be.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// The bytes of a file.
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The text of a file.
    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The names of all that is at the top of the folder, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.collect();
        names.sort();
        names
    }

    /// `brainfox` with the words of `line` as its arguments, and no display to open a window on.
    /// Any warning of the assembler's is an error.
    ///
    /// Cargo builds that binary only for the tests of the root package.
    pub fn command(&self, line: &str) -> process::Command {
        let mut command = process::Command::new(cargo_bin("brainfox"));
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path())
            .env("XDG_DATA_HOME", self.path("data"))
            .env("BRAINFOX_WERROR", "1")
            .env_remove("DISPLAY");
        command
    }

    /// Runs a [`command`](Self::command) with no input.
    pub fn run(&self, line: &str) -> Ran {
        self.feed(line, b"")
    }

    /// Runs a [`command`](Self::command) on this input.
    pub fn feed(&self, line: &str, stdin: &[u8]) -> Ran {
        Ran::of(self.command(line), stdin)
    }
}

/// A finished process.
#[derive(Debug)]
pub struct Ran {
    command: String,
    /// `None` if it was killed.
    pub status: Option<i32>,
    /// Its results.
    pub stdout: Vec<u8>,
    /// Its messages.
    pub stderr: String,
}

impl Ran {
    /// Runs a command to its end.
    pub fn of(command: process::Command, stdin: &[u8]) -> Self {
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

    /// Its stdout as text.
    pub fn text(&self) -> String {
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

    /// Checks the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        let holds = self.status == Some(status);
        self.check(holds, &format!("status {status}"))
    }

    /// Checks the whole of stdout.
    #[track_caller]
    pub fn prints(self, bytes: impl AsRef<[u8]>) -> Self {
        let holds = self.stdout == bytes.as_ref();
        self.check(holds, &format!("`{}`", bytes.as_ref().escape_ascii()))
    }

    /// Checks a part of stdout.
    #[track_caller]
    pub fn shows(self, part: &str) -> Self {
        let holds = self.text().contains(part);
        self.check(holds, &format!("`{part}` on stdout"))
    }

    /// Checks a part of stderr.
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        let holds = self.stderr.contains(part);
        self.check(holds, &format!("`{part}` on stderr"))
    }

    /// Checks that stderr is empty.
    #[track_caller]
    pub fn says_nothing(self) -> Self {
        let holds = self.stderr.is_empty();
        self.check(holds, "nothing on stderr")
    }

    /// Checks that the command could not start, and said why.
    #[track_caller]
    pub fn refuses(self, reason: &str) -> Self {
        self.exits(2).prints("").says(reason)
    }
}
