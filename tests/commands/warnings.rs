//! A new warning in a later RGBDS stops our own checks, and no user.

use std::env;
use std::os::unix::fs::symlink;

use brainfox_rgbds::Rgbds;
use brainfox_test_support::{Ran, Sandbox, checkout};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

const WARNING: &str = "a warning of the future";
const NOTE: &str = "BRAINFOX_WERROR=1 shows them";

/// A folder with a program, and an RGBDS whose assembler warns of every file.
struct Later(Sandbox);

impl Later {
    fn new() -> Self {
        Rgbds::obtain(|_| {}).unwrap();
        let sandbox = Sandbox::with("p.b", "+.");
        sandbox.write("later/warning.inc", format!("WARN \"{WARNING}\"\n"));
        let stand_in = checkout().join("tests/commands/later-rgbds.sh");
        for tool in ["rgbasm", "rgblink", "rgbfix", "rgbgfx"] {
            symlink(&stand_in, sandbox.path("later").join(tool)).unwrap();
        }
        Self(sandbox)
    }

    fn run(&self, line: &str, werror: Option<&str>) -> Ran {
        let (named, path) = (env::var_os("RGBDS"), env::var_os("PATH").unwrap());
        let real = (named.map(Into::into).into_iter())
            .chain(choose_native_strategy().map(|it| it.cache_dir().join("brainfox/rgbds/bin")))
            .chain(env::split_paths(&path));
        let mut command = self.0.command(line);
        command
            .env("RGBDS", self.0.path("later"))
            .env("REAL_RGBDS_PATH", env::join_paths(real).unwrap())
            .env("NEW_WARNING", self.0.path("later/warning.inc"))
            .env_remove("BRAINFOX_WERROR")
            .envs(werror.map(|value| ("BRAINFOX_WERROR", value)));
        Ran::of(command, b"")
    }
}

#[test]
fn a_user_gets_the_same_cartridges_and_one_note() {
    let later = Later::new();
    for command in ["build --no-demo", "compile p.b"] {
        let ran = later.run(&format!("{command} -o later.gb"), None);
        let said = ran.exits(0).stderr;
        assert_eq!(said.matches(NOTE).count(), 1, "{said}");
        assert!(!said.contains(WARNING), "{said}");
        later.0.run(&format!("{command} -o now.gb")).exits(0);
        assert!(later.0.read("later.gb") == later.0.read("now.gb"));
    }
    for off in ["", "0"] {
        let ran = later.run("run p.b --engine compiled", Some(off));
        ran.exits(0).prints([1]);
    }
}

#[test]
fn a_checkout_shows_each_warning_and_still_builds() {
    let later = Later::new();
    let source = "SECTION \"a\", ROM0[$100]\n\tdb 1 << -1\n\tds $150 - @, 0\n";
    later.0.write("rom-src/main.asm", source);
    later.0.write("assets/none.txt", "");
    let ran = later.run("build --no-demo", None).exits(0);
    // The second is given only under -Weverything.
    ran.says(WARNING).says("-Wshift-amount");
}

#[test]
fn our_own_checks_stop_at_a_warning() {
    let later = Later::new();
    for line in ["build", "compile p.b -o p.gb"] {
        later.run(line, Some("1")).refuses(WARNING);
    }
    assert_eq!(later.0.names(), ["later", "p.b"]);

    // Every other test builds so, through its sandbox.
    let sandbox = Sandbox::with("rom-src/main.asm", "DEF N = 1 << -1\n");
    sandbox.write("assets/none.txt", "");
    sandbox.run("build").refuses("-Werror=shift-amount");
}
