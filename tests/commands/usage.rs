//! Help, completions, colour, and `play` as far as it goes without a display.

use std::fs;

use brainfox_test_support::{Ran, Sandbox, checkout};

const COMMANDS: [&str; 11] = [
    "build",
    "rom",
    "play",
    "test",
    "explore",
    "run",
    "bench",
    "save pack",
    "save show",
    "compile",
    "completions",
];

#[test]
fn every_command_has_an_example_and_every_flag_is_in_the_manual() {
    let manual = fs::read_to_string(checkout().join("docs/command-line.md")).unwrap();
    for command in COMMANDS {
        let help = Sandbox::new().run(&format!("{command} -h")).exits(0);
        let help = help.shows("Example").text();
        let section = manual
            .split("\n## ")
            .find(|it| it.starts_with(&format!("`{command}`")));
        let section = section.unwrap_or_else(|| panic!("the manual lacks {command}"));
        let options = help.lines().filter(|line| line.trim().starts_with('-'));
        let flags = options.filter_map(|line| line.split(' ').find(|word| word.starts_with("--")));
        for flag in flags.filter(|flag| *flag != "--help") {
            assert!(section.contains(flag), "the manual lacks {command} {flag}");
        }
    }
}

#[test]
fn wrong_usage_has_status_2() {
    let sandbox = Sandbox::with("p.b", "+");
    for (line, reason) in [
        ("", "Usage"),
        ("rum p.b", "run"),
        ("run p.b --passes 0", "--passes"),
        ("run p.b --timeout nan", "seconds"),
        ("run p.b --timeout 1e99", "seconds"),
        ("run p.b --cells 0", "--cells"),
        ("run p.b --engine host --profile", "--engine cartridge"),
        ("rom -o p.b/brainfox.gb", "cannot write p.b/brainfox.gb"),
        ("play --run once", "need a program"),
        ("play p.sav", "--save p.sav"),
    ] {
        sandbox.run(line).refuses(reason);
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let ran = Sandbox::new().run(&format!("completions {shell}"));
        ran.exits(0).shows("max-output");
    }
}

#[test]
fn colour_is_off_in_a_pipe_and_with_no_color() {
    let is_coloured = |variables: &[&str]| {
        let mut command = Sandbox::new().command("run gone.b");
        command.current_dir(checkout());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.envs(variables.iter().map(|name| (name, "1")));
        Ran::of(command, b"").stderr.contains('\x1B')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[cfg(target_os = "linux")]
#[test]
fn play_without_a_display_says_so() {
    let sandbox = Sandbox::with("p.b", "+");
    sandbox.run("play p.b").refuses("display");
    assert!(!sandbox.path("data").exists());
    sandbox.run("play").refuses("display");
}
