//! Where tests find their files, and the variables that steer them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The root of the repository.
pub fn checkout() -> &'static Path {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    here.ancestors().nth(2).expect("this is tests/support")
}

/// The whole number in an environment variable, or `default` if that is not set.
pub fn number_from(variable: &str, default: u64) -> u64 {
    let Ok(text) = env::var(variable) else {
        return default;
    };
    text.parse()
        .unwrap_or_else(|_| panic!("{variable} is `{text}`, which is no whole number"))
}

/// The folder that an environment variable names, if it is set. A relative path starts at the
/// [`checkout`], whichever crate the test is in.
pub fn folder_from(variable: &str) -> Option<PathBuf> {
    let folder = checkout().join(env::var_os(variable)?);
    let found = fs::canonicalize(&folder);
    Some(found.unwrap_or_else(|error| panic!("{variable} is {}: {error}", folder.display())))
}

/// A path in the folder of public programs, which `BRAINFOX_SHARED` must name.
pub fn shared(name: &str) -> PathBuf {
    let folder = folder_from("BRAINFOX_SHARED").expect("BRAINFOX_SHARED is not set");
    folder.join(name)
}

/// The distinct ROMs below the folder `BRAINFOX_GAMES`, in order, if that is set. `BRAINFOX_FILTER`
/// keeps only those whose path holds its text.
pub fn games() -> Option<Vec<PathBuf>> {
    fn find(path: PathBuf, found: &mut BTreeMap<Vec<u8>, PathBuf>) {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if let Ok(entries) = fs::read_dir(&path) {
            let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
            paths.sort();
            paths.into_iter().for_each(|path| find(path, found));
        } else if extension == "gb" || extension == "gbc" {
            found.entry(fs::read(&path).unwrap()).or_insert(path);
        }
    }
    let (folder, mut found) = (folder_from("BRAINFOX_GAMES")?, BTreeMap::new());
    find(folder.clone(), &mut found);
    let filter = env::var("BRAINFOX_FILTER").unwrap_or_default();
    let mut paths = Vec::from_iter(found.into_values());
    paths.retain(|path| path.to_string_lossy().contains(&filter));
    paths.sort();
    assert!(!paths.is_empty(), "no ROMs in {}", folder.display());
    Some(paths)
}
