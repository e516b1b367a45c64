//! The source keeps to the layers that `docs/design/architecture.md` draws.

mod imports;
mod modules;

use std::fs;
use std::path::{Path, PathBuf};

use brainfox_test_support::{Sandbox, checkout};

use self::modules::Module;

/// Every `lib.rs` and `main.rs` in the folders that hold Rust, so that a new crate is not missed.
fn crate_roots() -> Vec<PathBuf> {
    let mut roots = Vec::new();
    let mut paths = Vec::from(["emulator", "tests", "tools"].map(|name| checkout().join(name)));
    while let Some(path) = paths.pop() {
        if path.ends_with("lib.rs") || path.ends_with("main.rs") {
            roots.push(path);
        } else if path.is_dir() && !path.ends_with("target") {
            let entries = fs::read_dir(path).unwrap();
            paths.extend(entries.map(|entry| entry.unwrap().path()));
        }
    }
    roots
}

fn binary() -> PathBuf {
    checkout().join("tools/brainfox/main.rs")
}

#[test]
fn every_crate_of_the_workspace_is_read() {
    let manifest = fs::read_to_string(checkout().join("Cargo.toml")).unwrap();
    let (_, rest) = manifest.split_once("members = [").unwrap();
    let (members, _) = rest.split_once(']').unwrap();
    let members = members.split('"').skip(1).step_by(2);
    let roots = crate_roots();
    for sources in members.map(|member| checkout().join(member).join("src")) {
        let is_read = roots.iter().any(|root| root.parent() == Some(&sources));
        assert!(is_read, "{} is not read", sources.display());
    }
    assert!(roots.contains(&binary()));
}

#[test]
fn no_crate_has_a_circle_of_imports() {
    let circles_in = |root: &PathBuf| imports::circles(&modules::read(root));
    let circles: Vec<_> = crate_roots().iter().flat_map(circles_in).collect();
    assert!(circles.is_empty(), "\n{}", circles.join("\n"));
}

fn names_clap(module: &Module) -> bool {
    let is_clap = |name: &String| name == "clap" || name.starts_with("clap_");
    module.mentions.iter().any(|path| is_clap(&path[0]))
}

#[test]
fn only_the_commands_and_main_know_clap() {
    let commands = binary().with_file_name("commands");
    let all = crate_roots().into_iter();
    let users = all.flat_map(|root| modules::read(&root).into_values().filter(names_clap));
    let (allowed, others): (Vec<_>, Vec<_>) = users
        .map(|module| module.file)
        .partition(|file| file.starts_with(&commands) || *file == binary());
    assert_eq!(others, [] as [&Path; 0]);
    assert!(allowed.contains(&binary()) && allowed.contains(&commands.join("run.rs")));
}

#[test]
fn only_main_uses_the_commands() {
    let imports = imports::between_siblings(&modules::read(&binary()));
    let commands = vec!["commands".to_owned()];
    assert!(imports.contains_key(&commands));
    for used in imports.values() {
        assert_eq!(used.get(&commands), None);
    }
}

/// The circles of a crate whose `upper` uses `lower`, given the rest of `lib.rs` and `lower/leaf.rs`.
fn circles_with(lib: &str, leaf: &str) -> Vec<String> {
    let sandbox = Sandbox::with("lib.rs", format!("mod lower; mod upper; {lib}"));
    sandbox.write("upper.rs", "use crate::lower; pub struct Top;");
    sandbox.write("lower/mod.rs", "mod leaf;");
    sandbox.write("lower/leaf.rs", leaf);
    let circles = imports::circles(&modules::read(&sandbox.path("lib.rs")));
    let heading = |circle: &String| circle.lines().next().unwrap().to_owned();
    circles.iter().map(heading).collect()
}

#[test]
fn a_circle_is_found_however_it_is_spelled() {
    for (lib, leaf) in [
        ("", "use crate::upper::Top;"),
        ("", "use super::super::{upper::{self as up}};"),
        ("", "use crate::upper::*;"),
        ("", "fn f() { dbg!(x as crate::upper::Top); }"),
        ("pub use upper::Top;", "use crate::Top;"),
        ("pub use self::upper::Top as Peak;", "use crate::{Peak,};"),
        ("pub use upper::*;", "use std::io::*; use crate::Top;"),
        ("pub use upper::Top;", "struct S { field: crate::Top }"),
    ] {
        assert_eq!(
            circles_with(lib, leaf),
            ["lower -> upper -> lower"],
            "{leaf}"
        );
    }
}

#[test]
fn comments_strings_unit_tests_and_parents_make_no_circle() {
    for leaf in [
        "/// [`crate::Top`]\nfn f() {} // crate::Top",
        "const TEXT: &str = \"use crate::Top;\";",
        "#[cfg(test)] mod tests { use crate::Top; }",
        "use super::*; use other::upper::Top;",
    ] {
        let circles = circles_with("pub use upper::Top;", leaf);
        assert!(circles.is_empty(), "{leaf}: {circles:?}");
    }
}

#[test]
fn inside_a_folder_only_a_circle_through_a_folder_counts() {
    let sandbox = Sandbox::with("lib.rs", "mod room;");
    sandbox.write("room/mod.rs", "mod a; mod b;");
    sandbox.write("room/a.rs", "use super::b;");
    sandbox.write("room/b.rs", "use super::a;");
    let circles = || imports::circles(&modules::read(&sandbox.path("lib.rs")));
    assert!(circles().is_empty());
    sandbox.write("room/b.rs", "mod inner;");
    sandbox.write("room/b/inner.rs", "use crate::room::a;");
    assert!(circles()[0].starts_with("room::b -> room::a -> room::b"));
}
