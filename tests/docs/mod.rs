//! The commands, scripts and links in the README and the manual work.

mod toolchains;

use std::fs;
use std::path::{Path, PathBuf};

use brainfox_test_support::{Sandbox, checkout};

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(checkout().join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path())
}

/// Each page's path and text.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let files = files_in("docs").chain(files_in("docs/design"));
    let manual = files.filter(|path| path.extension().unwrap_or_default() == "md");
    let paths = manual.chain(["README.md", "licenses/README.md"].map(|it| checkout().join(it)));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Each fenced block's language and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap())
}

/// A folder with the files that the examples take for granted.
fn readers_folder() -> Sandbox {
    let sandbox = Sandbox::with("hello.b", "++++++++[>+++++++++<-]>.+.");
    let copy = |from: &str, to: &str| {
        for path in files_in(from) {
            let name = Path::new(to).join(path.file_name().unwrap());
            sandbox.write(name.to_str().unwrap(), fs::read(path).unwrap());
        }
    };
    copy("assets/samples", "assets/samples");
    copy("assets/examples", "assets/examples");
    copy("emulator/examples/counter", "");
    sandbox.write("tests/scripts/boot.joy", "expect text \"PRESS START\"");
    sandbox.write("played.joy", "rom counter.gb\npress start");
    sandbox.write("GBCSYS/SAVE/brainfox.SRM", [0; 0x8000]);
    sandbox
}

/// Runs a line of a shell block if it is one of ours, and says whether it was.
fn run_line(sandbox: &Sandbox, line: &str) -> bool {
    let (input, command) = match line.strip_prefix("echo ") {
        Some(piped) => piped.split_once(" | ").unwrap(),
        None => ("", line.trim_start_matches("$ ")),
    };
    let Some(command) = command.strip_prefix("brainfox ") else {
        return false;
    };
    let arguments = command.split(" > ").next().unwrap();
    let ran = sandbox.feed(arguments, input.as_bytes());
    // The sandbox has no display, which `play` finds out after it has loaded everything.
    if arguments.starts_with("play") {
        ran.refuses("display");
    } else {
        ran.exits(0);
    }
    true
}

#[test]
fn every_command_and_script_runs() {
    let (mut commands, mut scripts) = (0, 0);
    for (_, page) in pages() {
        let sandbox = readers_folder();
        for (language, block) in blocks(&page) {
            if language == "joy" {
                sandbox.write("first.joy", block);
                let line = "test first.joy --rom counter.gb --strict --update";
                sandbox.run(line).exits(0);
                scripts += 1;
            } else {
                let ran = block.lines().filter(|line| run_line(&sandbox, line));
                commands += ran.count();
            }
        }
    }
    assert!(commands >= 20 && scripts >= 5, "{commands}, {scripts}");
}

#[test]
fn every_link_leads_somewhere() {
    for (path, page) in pages() {
        let after_openers = page.split("](").skip(1).chain(page.split("src=\"").skip(1));
        let targets = after_openers.map(|rest| rest.split([')', '"']).next().unwrap());
        let is_local = |target: &&str| !target.contains("://");
        for target in targets.filter(is_local) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = match file {
                "" => path.clone(),
                _ => path.with_file_name(file),
            };
            assert!(file.exists(), "{path:?} links to {target}");
            let has_heading = || {
                let text = fs::read_to_string(&file).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|line| anchor(line) == heading)
            };
            assert!(
                heading.is_empty() || has_heading(),
                "{path:?} links to {target}"
            );
        }
    }
}

fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().replace(' ', "-");
    let is_kept = |letter: &char| letter.is_alphanumeric() || *letter == '-';
    words.to_lowercase().chars().filter(is_kept).collect()
}
