//! The automatic set-up on Debian, whose stable release has no RGBDS.
//!
//! The package comes from Debian testing, through the machine's own mirror and keyring, along with
//! the newer C library that it needs. apt runs on private state, and nothing is installed.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::toolchain::{Rgbds, TOOLS};

const PACKAGES: [&str; 6] = [
    "rgbds",
    "libc6",
    "libstdc++6",
    "libgcc-s1",
    "libpng16-16t64",
    "zlib1g",
];
const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";
const DRAFT_PREFIX: &str = "rgbds-draft-";

/// Settings that the command line cannot express. The hooks would act on the system's own caches.
const APT_CONFIG: &str = "\
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
APT::Update::Error-Mode \"any\";
APT::Default-Release \"\";
Acquire::http::Timeout \"30\";
Acquire::Retries \"2\";
";

/// Returns the RGBDS in `cache`, setting it up first if need be.
///
/// The work is done in a draft folder that is renamed once the tools run, so an interruption
/// leaves nothing that looks installed. A lock makes a second process wait for the first.
pub(crate) fn obtain(
    cache: &Path,
    codename: &str,
    note: &mut dyn FnMut(&str),
) -> Result<Rgbds, String> {
    let home = cache.join("rgbds");
    let installed = || Rgbds::in_folder(&home.join("bin"));
    if let Ok(rgbds) = installed() {
        return Ok(rgbds);
    }
    let in_cache = |error: io::Error| format!("cannot write in {}: {error}", cache.display());
    let _lock = lock(cache, note).map_err(in_cache)?;
    if let Ok(rgbds) = installed() {
        return Ok(rgbds);
    }

    note(&format!(
        "RGBDS was not found; unpacking Debian testing's package into {}",
        home.display()
    ));
    remove_leftovers(cache, &home).map_err(in_cache)?;
    let draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .tempdir_in(cache)
        .map_err(in_cache)?;
    let (apt, tools) = (draft.path().join("apt"), draft.path().join("rgbds"));
    download(&apt, codename, note)?;
    fs::create_dir(&tools).map_err(in_cache)?;
    for package in entries(&apt).filter(|file| file.extension() == Some(OsStr::new("deb"))) {
        output_of(Command::new("dpkg-deb").arg("-x").arg(package).arg(&tools))?;
    }
    write_launchers(&tools).map_err(in_cache)?;
    Rgbds::in_folder(&tools.join("bin"))?;
    fs::rename(&tools, &home).map_err(in_cache)?;
    installed()
}

fn lock(cache: &Path, note: &mut dyn FnMut(&str)) -> io::Result<File> {
    fs::create_dir_all(cache)?;
    let file = File::create(cache.join("rgbds.lock"))?;
    if file.try_lock().is_err() {
        note("waiting for another process that is setting up RGBDS");
        file.lock()?;
    }
    Ok(file)
}

/// Removes a damaged installation and the drafts of interrupted runs.
fn remove_leftovers(cache: &Path, home: &Path) -> io::Result<()> {
    for draft in entries(cache).filter(|entry| name_starts_with(entry, DRAFT_PREFIX)) {
        // The interrupted run's apt may still be writing there; it harms nothing.
        fs::remove_dir_all(draft).ok();
    }
    if home.exists() {
        fs::remove_dir_all(home)?;
    }
    Ok(())
}

/// Fetches the packages into `folder` from the first mirror that has them.
fn download(folder: &Path, codename: &str, note: &mut dyn FnMut(&str)) -> Result<(), String> {
    let targets = output_of(Command::new("apt-get").args([
        "indextargets",
        "--no-release-info",
        "--format",
        "$(REPO_URI) $(RELEASE) $(COMPONENT)",
    ]))?;
    let mut first_failure = None;
    for mirror in mirrors(&targets, codename) {
        note("downloading RGBDS and its libraries through this machine's Debian mirror");
        match download_from(mirror, folder) {
            Ok(()) => return Ok(()),
            Err(cause) => first_failure.get_or_insert(cause),
        };
    }
    Err(first_failure.unwrap_or_else(|| "apt knows no Debian mirror".into()))
}

/// The sources that may be Debian's archive, likeliest first.
fn mirrors<'a>(targets: &'a str, codename: &str) -> Vec<&'a str> {
    let suites = [
        codename,
        "oldstable",
        "stable",
        "testing",
        "unstable",
        "sid",
    ];
    let mut mirrors = Vec::new();
    for target in targets.lines() {
        if let [uri, suite, "main"] = target.split(' ').collect::<Vec<_>>()[..]
            && suites.contains(&suite)
            && !mirrors.contains(&uri)
        {
            mirrors.push(uri);
        }
    }
    // Vendors' repositories use the same suite names, but have no suite of updates.
    mirrors.sort_by_key(|uri| {
        let has_updates = |target: &str| target.starts_with(uri) && target.contains("-updates ");
        !targets.lines().any(has_updates)
    });
    mirrors
}

fn download_from(mirror: &str, folder: &Path) -> Result<(), String> {
    let prepare = || {
        fs::create_dir_all(folder.join("lists/partial"))?;
        fs::create_dir_all(folder.join("cache/archives/partial"))?;
        fs::write(folder.join("apt.conf"), APT_CONFIG)?;
        let source = format!("deb [signed-by={KEYRING} target=Packages] {mirror} testing main\n");
        fs::write(folder.join("sources.list"), source)
    };
    prepare().map_err(|error| format!("cannot write in {}: {error}", folder.display()))?;
    let apt_get = || {
        let mut command = Command::new("apt-get");
        command.current_dir(folder).args(["-q", "-c", "apt.conf"]);
        for (option, name) in [
            ("Dir::Etc::sourcelist", "sources.list"),
            ("Dir::Etc::preferences", "none"),
            ("Dir::Etc::preferencesparts", "lists/partial"),
            ("Dir::State::lists", "lists"),
            ("Dir::Cache", "cache"),
        ] {
            command.arg(format!("-o{option}={}", folder.join(name).display()));
        }
        command.args([
            "-oDir::Etc::sourceparts=-",
            "-oDir::State::status=/dev/null",
        ]);
        command
    };
    output_of(apt_get().arg("update"))?;
    output_of(apt_get().arg("download").args(PACKAGES))?;
    Ok(())
}

/// Writes a script in `bin/` for each tool, which runs it on the unpacked C library.
fn write_launchers(root: &Path) -> io::Result<()> {
    let loader = entries(&root.join("usr/lib"))
        .flat_map(|folder| entries(&folder))
        .find(|file| name_starts_with(file, "ld"))
        .ok_or_else(|| io::Error::other("libc6 came without a loader"))?;
    let loader = loader.strip_prefix(root).map_err(io::Error::other)?;
    let libraries = loader.parent().unwrap_or(loader).display();
    fs::create_dir_all(root.join("bin"))?;
    for tool in TOOLS {
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o755);
        let path = root.join("bin").join(tool);
        write!(
            options.write(true).create_new(true).open(path)?,
            "#!/bin/sh\nroot=\"${{0%/*}}/..\"\n\
             exec \"$root/{}\" --library-path \"$root/{libraries}\" \"$root/usr/bin/{tool}\" \"$@\"\n",
            loader.display()
        )?;
    }
    Ok(())
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

fn name_starts_with(path: &Path, prefix: &str) -> bool {
    let name = path.file_name().and_then(OsStr::to_str);
    name.is_some_and(|name| name.starts_with(prefix))
}

fn output_of(command: &mut Command) -> Result<String, String> {
    let name = command.get_program().display().to_string();
    let output = command
        .stdin(Stdio::null())
        .output()
        .map_err(|error| format!("cannot run {name}: {error}"))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(format!("{name} failed:\n{}", complaint.trim_end()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn debians_archive_comes_before_vendors() {
        let targets = "\
            file:/vendor/ bookworm main\n\
            file:/other/ nodistro main\n\
            file:/security/ bookworm-security main\n\
            file:/archive/ bookworm main\n\
            file:/archive/ bookworm main\n\
            file:/archive/ bookworm-updates main\n";
        assert_eq!(
            mirrors(targets, "bookworm"),
            ["file:/archive/", "file:/vendor/"]
        );
    }
}
