//! `build` and `rom`.

use std::fs;

use brainfox_test_support::{Ran, Sandbox, checkout};

const STALE: &str = "is stale: run `cargo run -- build -o assets/brainfox.gb`";

#[test]
fn the_embedded_cartridge_is_what_the_embedded_sources_build() {
    let sandbox = Sandbox::new();
    let ran = sandbox.run("build").exits(0);
    ran.shows("ROM0").shows("WRAM0").shows("Hello");
    sandbox.run("rom -o embedded.gb").exits(0).prints("");
    let (built, embedded) = (
        sandbox.read("build/brainfox.gb"),
        sandbox.read("embedded.gb"),
    );
    assert!(built == embedded, "assets/brainfox.gb {STALE}");
    assert!(sandbox.read_text("build/brainfox.map").contains("SECTION"));
}

#[test]
fn the_committed_cartridge_is_what_the_checkout_builds() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("build --no-demo -o");
    command.arg(sandbox.path("brainfox.gb"));
    command.current_dir(checkout().join("tests"));
    Ran::of(command, b"").exits(0);
    for name in ["brainfox.gb", "brainfox.sym"] {
        let committed = fs::read(checkout().join("assets").join(name)).unwrap();
        assert!(sandbox.read(name) == committed, "assets/{name} {STALE}");
    }
}

#[test]
fn an_assembly_error_has_file_and_line_and_keeps_the_old_cartridge() {
    let sandbox = Sandbox::with("rom-src/a/b.asm", "SECTION \"a\", ROM0\n\tld q, 1\n");
    sandbox.write("assets/none.txt", "");
    sandbox.write("build/brainfox.gb", "old");
    sandbox.run("build").refuses("rom-src/a/b.asm:2");
    assert_eq!(sandbox.read("build/brainfox.gb"), b"old");
}

#[test]
fn a_cartridge_that_does_not_work_fails_the_demonstration() {
    let source = "SECTION \"a\", ROM0[$100]\n\tjr @\n\tds $150 - @, 0\n";
    let sandbox = Sandbox::with("rom-src/main.asm", source);
    sandbox.write("assets/none.txt", "");
    sandbox.run("build --no-demo").exits(0);
    sandbox.run("build").exits(1).says("PRESS START");
}

#[test]
fn without_rgbds_only_build_and_compile_are_refused() {
    let sandbox = Sandbox::with("p.b", "+.");
    let run = |line| {
        let mut command = sandbox.command(line);
        command.env_remove("RGBDS").env("PATH", sandbox.path("bin"));
        command.env("XDG_CACHE_HOME", sandbox.path("cache"));
        Ran::of(command, b"")
    };
    run("build").refuses("install RGBDS");
    run("compile p.b -o p.gb").refuses("install RGBDS");
    run("rom -o brainfox.gb").exits(0);
    run("save pack p.b -o p.sav").exits(0);
    run("run p.b").exits(0).prints([1]);
}

#[cfg(unix)]
#[test]
fn an_old_rgbds_is_passed_over_with_the_reason() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::new();
    for tool in ["old/rgbasm", "old/rgblink", "old/rgbfix", "old/rgbgfx"] {
        sandbox.write(tool, "#!/bin/sh\necho rgbasm v0.6.1\n");
        fs::set_permissions(sandbox.path(tool), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = sandbox.command("build");
    command.env("RGBDS", "old").env("PATH", sandbox.path("bin"));
    command.env("XDG_CACHE_HOME", sandbox.path("cache"));
    Ran::of(command, b"").refuses("0.6.1, which is older than 1.0");
}
