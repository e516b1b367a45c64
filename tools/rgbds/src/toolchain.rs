//! An installation of the four programs, and running them.

use std::env;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use crate::error::{Error, Location};

pub(crate) const TOOLS: [&str; 4] = ["rgbasm", "rgblink", "rgbfix", "rgbgfx"];

/// `rgblink` makes and frees a small list for each of 65,536 possible banks, which is nearly all of
/// its time. These settings for glibc's allocator cut that to a third, and mean nothing elsewhere.
const LINKER_TUNING: (&str, &str) = (
    "GLIBC_TUNABLES",
    "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=50000000:glibc.malloc.tcache_count=65535",
);

/// An installation of RGBDS 1.0 or later.
#[derive(Clone, Debug)]
pub struct Rgbds {
    folder: PathBuf,
    version: String,
}

impl Rgbds {
    /// The version, such as `1.0.4`.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// The installation in `folder`, or the reason why it will not do.
    pub(crate) fn in_folder(folder: &Path) -> Result<Self, String> {
        // The tools run in a scratch folder, where a relative path would mean something else.
        let folder = path::absolute(folder).map_err(|error| error.to_string())?;
        let place = folder.display();
        if let Some(tool) = TOOLS.iter().find(|tool| !program(&folder, tool).is_file()) {
            return Err(format!("there is no {tool} in {place}"));
        }
        let output = Command::new(program(&folder, "rgbasm"))
            .arg("--version")
            .output()
            .map_err(|error| format!("rgbasm in {place} does not run: {error}"))?;
        match parse_version(&String::from_utf8_lossy(&output.stdout)) {
            Some((0, version)) => Err(format!("{place} has {version}, which is older than 1.0")),
            Some((_, version)) => Ok(Self { folder, version }),
            None => Err(format!("rgbasm in {place} does not tell its version")),
        }
    }

    /// Runs a tool in `folder` and returns its warnings.
    pub(crate) fn run(
        &self,
        tool: &'static str,
        folder: &Path,
        arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    ) -> Result<String, Error> {
        let program = program(&self.folder, tool);
        let is_tuned = tool == "rgblink" && env::var_os(LINKER_TUNING.0).is_none();
        let output = Command::new(&program)
            .args(arguments)
            .envs(is_tuned.then_some(LINKER_TUNING))
            .current_dir(folder)
            .env_remove("FORCE_COLOR")
            .stdin(Stdio::null())
            .output()
            .map_err(Error::io(&program))?;
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        if output.status.success() {
            return Ok(said);
        }
        Err(Error::Rejected {
            tool,
            location: Location::first_in(&said),
            message: match said.trim_end() {
                "" => output.status.to_string(),
                message => message.to_owned(),
            },
        })
    }
}

pub(crate) fn program(folder: &Path, tool: &str) -> PathBuf {
    folder.join(format!("{tool}{}", env::consts::EXE_SUFFIX))
}

/// Splits `rgbasm v1.0.4` into its major number and the whole version.
fn parse_version(banner: &str) -> Option<(u32, String)> {
    let version = banner.split_whitespace().nth(1)?.trim_start_matches('v');
    Some((version.split('.').next()?.parse().ok()?, version.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_read_from_the_banner() {
        assert_eq!(parse_version("rgbasm v1.0.4\n"), Some((1, "1.0.4".into())));
        assert_eq!(parse_version("rgbasm 0.9.1"), Some((0, "0.9.1".into())));
        assert_eq!(parse_version("Usage: rgbasm"), None);
    }
}
