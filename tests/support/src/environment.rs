//! Where tests find their files, and the variables that steer them.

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
