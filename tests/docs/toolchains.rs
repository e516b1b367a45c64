//! Public games of each toolchain can be tested as the manual says.
//!
//! `BRAINFOX_PROJECTS` names a folder that has a checkout of each repository below, under its name.

use std::fs;
use std::path::Path;

use brainfox_emulator::{Options, Suite};
use brainfox_test_support::{checkout, folder_from};

use super::blocks;

/// Runs a script as if it lay in that folder of `BRAINFOX_PROJECTS`.
fn passes_in(folder: &str, script: &str) {
    let Some(projects) = folder_from("BRAINFOX_PROJECTS") else {
        return;
    };
    let failures = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.failure_folder = Some(failures.path().into());
    let path = projects.join(folder).join("test.joy");
    let suite = Suite::from_text(path, script, &options).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(suite.warnings(), [""; 0]);
    let outcome = suite.run().outcomes.remove(0);
    assert!(outcome.passed() && outcome.warnings.is_empty(), "{outcome}");
}

/// Runs the manual's example for a repository.
fn example_passes(repository: &str) {
    let page = fs::read_to_string(checkout().join("docs/toolchains.md")).unwrap();
    let title = format!("# {repository}");
    let (_, script) = (blocks(&page).find(|(_, block)| block.starts_with(&title))).unwrap();
    let name = Path::new(repository).file_name().unwrap();
    passes_in(name.to_str().unwrap(), script);
}

#[test]
#[ignore = "needs BRAINFOX_PROJECTS"]
fn rgbds_with_a_variable_width_font() {
    example_passes("pinobatch/libbet");
}

#[test]
#[ignore = "needs BRAINFOX_PROJECTS"]
fn gbdk() {
    example_passes("Flewd/spooky-traveler-gb");
}

#[test]
#[ignore = "needs BRAINFOX_PROJECTS"]
fn gb_studio_4() {
    example_passes("HippasusTwo/GameboyCatchMonsters");
}

/// In gbdev/gbcompo21. Its text is light on dark, beside a portrait.
#[test]
#[ignore = "needs BRAINFOX_PROJECTS"]
fn gb_studio_2() {
    let script = r#"
        rom "../Sherlock - A Study in Scarlet.gb"
        symbols build/rom/game.noi
        font assets/ui/ascii.png
        wait 6s
        press start
        expect text "Hey man, lemme get a whiskey straight." within 10s
        expect no text "man, get" and no text "lemme straight"
        expect text "get a" at 3 15 and objects > 0
        expect memory script_variables == 0 and memory text_drawn == 1
    "#;
    passes_in("gbcompo21/entries/Sherlock_ A Study in Scarlet/src", script);
}

/// In gbdev/gbcompo21. A game in C with a shadowed font, of which it has no picture.
#[test]
#[ignore = "needs BRAINFOX_PROJECTS"]
fn a_screenshot_serves_as_a_font() {
    let scratch = tempfile::tempdir().unwrap();
    let (game, title) = (
        "gbcompo21/entries/G-ZERO GB",
        scratch.path().join("title.png"),
    );
    let start = "rom GZERO_V1_0_0.gb\nwait 4s";
    passes_in(game, &format!("{start}\nscreenshot {title:?}"));
    let script = format!(
        r#"{start}
        font {title:?} chars " " " " "  DEVELOPED BY 7FH" "  FOR GBCOMPO 2021"
        expect text "000000"
        press start
        expect text "PEED" and no text "DEVELOPED"
        "#
    );
    passes_in(game, &script);
}
