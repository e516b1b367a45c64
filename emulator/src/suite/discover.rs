//! Finds scripts and parses them all before any runs.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::files::true_path;
use crate::script::{self, Roms, Script, Source};
use crate::{Error, Options, files};

struct Found {
    path: PathBuf,
    /// Whether it was named itself, not found in a folder.
    is_named: bool,
}

pub(super) fn scripts(paths: &[&Path], options: &Options) -> Result<Vec<Script>, Error> {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    for path in paths {
        search(path, true, &mut seen, &mut found)?;
    }
    let sources: Vec<_> = found.iter().map(|it| Source::load(&it.path)).collect();
    let included = sources.iter().flatten().flat_map(|it| it.included.clone());
    let included: HashSet<PathBuf> = included.collect();

    let (mut scripts, mut errors, mut roms) = (Vec::new(), Vec::new(), Roms::default());
    let mut messages = HashSet::new();
    for (Found { path, is_named }, source) in found.iter().zip(sources) {
        let filter = options.filter.as_deref().unwrap_or_default();
        let is_helper =
            included.contains(&true_path(path)) || source.as_ref().is_ok_and(Source::only_declares);
        if is_helper && !is_named || !path.to_string_lossy().contains(filter) {
            continue;
        }
        match source.and_then(|source| script::parse_test(&source, options, &mut roms)) {
            Ok(script) => scripts.push(script),
            // A fault in an included file is met once for each script that includes it.
            Err(error) if !messages.insert(error.to_string()) => {}
            Err(error) => errors.push(error),
        }
    }

    if errors.len() > 1 {
        return Err(Error::Several(errors));
    } else if let Some(error) = errors.pop() {
        return Err(error);
    }
    if scripts.is_empty() {
        let places: Vec<_> = paths.iter().map(|it| it.display().to_string()).collect();
        let filter = options.filter.as_ref();
        let which = filter.map_or("with steps".into(), |text| {
            format!("with `{text}` in their path")
        });
        let places = places.join(", ");
        return Err(Error::NoScripts(format!(
            "found no .joy scripts {which} in {places}"
        )));
    }
    Ok(scripts)
}

/// `seen` keeps a file that is named twice, or a cycle of links, from being visited again.
fn search(
    path: &Path,
    is_named: bool,
    seen: &mut HashSet<PathBuf>,
    found: &mut Vec<Found>,
) -> Result<(), Error> {
    if !path.is_dir() {
        if (is_named || files::has_extension(path, "joy")) && seen.insert(true_path(path)) {
            let path = path.to_owned();
            found.push(Found { path, is_named });
        }
        return Ok(());
    }
    if !seen.insert(true_path(path)) {
        return Ok(());
    }
    let entries = fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| {
        Error::Unusable(format!("cannot search this folder: {error}")).in_file(path)
    })?;
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    entries.sort_by_key(fs::DirEntry::file_name);
    (entries.iter()).try_for_each(|entry| search(&entry.path(), false, seen, found))
}
