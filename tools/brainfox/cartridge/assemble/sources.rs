//! The assembly sources and assets, from a checkout or from inside the binary.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use brainfox_emulator::files;
use brainfox_rgbds::Project;
use include_dir::{Dir, DirEntry, include_dir};

static ROM_SRC: Dir = include_dir!("$CARGO_MANIFEST_DIR/rom-src");
static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");

/// The nearest folder, from the current one upwards, that holds `rom-src/` and `assets/`.
pub(super) fn find_checkout() -> Option<PathBuf> {
    let is_checkout = |root: &&Path| root.join("rom-src").is_dir() && root.join("assets").is_dir();
    let here = env::current_dir().ok()?;
    here.ancestors().find(is_checkout).map(Path::to_owned)
}

/// A project of the embedded files that are `wanted`, with nothing to assemble yet.
///
/// Names are relative to the root, as in `rom-src/system/boot.asm`.
pub(super) fn embedded(wanted: impl Fn(&str) -> bool) -> Project {
    let mut project = Project::new();
    add_embedded(&mut project, "rom-src", &ROM_SRC, &wanted);
    add_embedded(&mut project, "assets", &ASSETS, &wanted);
    prepare(project)
}

/// Like [`embedded`], from the files of a checkout.
pub(super) fn from_checkout(root: &Path) -> Result<Project> {
    let mut project = Project::new();
    add_folder(&mut project, root, "rom-src")?;
    add_folder(&mut project, root, "assets")?;
    Ok(prepare(project))
}

/// The names of the `.asm` files that are `wanted`, in order.
pub(super) fn units(project: &Project, wanted: impl Fn(&str) -> bool) -> Vec<String> {
    names(project, |name| name.ends_with(".asm") && wanted(name))
}

/// Adds what all our cartridges share: the pictures and the assembler's options.
fn prepare(mut project: Project) -> Project {
    let is_picture = |name: &str| {
        let name = name.strip_prefix("assets/");
        name.is_some_and(|name| name.ends_with(".png") && !name.contains('/'))
    };
    for picture in names(&project, is_picture) {
        project.convert(picture);
    }
    project.assembler_options([
        "-Irom-src",
        "-Iassets",
        concat!("-DVERSION=", env!("CARGO_PKG_VERSION")),
    ]);
    project
}

fn names(project: &Project, wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let names = project.file_names().filter(|name| wanted(name));
    names.map(String::from).collect()
}

/// Editors leave hidden lock and backup files beside the sources.
fn visible_name(path: &Path) -> Option<&str> {
    let name = path.file_name()?.to_str()?;
    (!name.starts_with('.')).then_some(name)
}

fn add_embedded(project: &mut Project, name: &str, folder: &Dir, wanted: &dyn Fn(&str) -> bool) {
    for entry in folder.entries() {
        let Some(child) = visible_name(entry.path()) else {
            continue;
        };
        let child = format!("{name}/{child}");
        match entry {
            DirEntry::Dir(folder) => add_embedded(project, &child, folder, wanted),
            DirEntry::File(file) if wanted(&child) => _ = project.file(child, file.contents()),
            DirEntry::File(_) => {}
        }
    }
}

fn add_folder(project: &mut Project, root: &Path, name: &str) -> Result<()> {
    let folder = root.join(name);
    let cannot_read = || format!("cannot read {}", folder.display());
    for entry in fs::read_dir(&folder).with_context(cannot_read)? {
        let path = entry.with_context(cannot_read)?.path();
        let Some(child) = visible_name(&path) else {
            continue;
        };
        let child = format!("{name}/{child}");
        if path.is_dir() {
            add_folder(project, root, &child)?;
        } else {
            project.file(child, files::read(&path)?);
        }
    }
    Ok(())
}
