//! What differs between operating systems.

use std::fs;
use std::path::PathBuf;

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

/// The operating system, as far as installing RGBDS goes.
pub(crate) struct System {
    os_release: String,
}

impl System {
    pub(crate) fn detect() -> Self {
        Self {
            os_release: fs::read_to_string("/etc/os-release").unwrap_or_default(),
        }
    }

    pub(crate) fn is_debian(&self) -> bool {
        self.field("ID") == "debian"
    }

    pub(crate) fn codename(&self) -> &str {
        self.field("VERSION_CODENAME")
    }

    /// Says how to install RGBDS by hand.
    pub(crate) fn advice(&self) -> String {
        let manual = "install RGBDS from https://rgbds.gbdev.io/install, \
            and put it on PATH or set RGBDS to its folder";
        match self.install_command() {
            Some(command) => format!("help: run {command}, or {manual}"),
            None => format!("help: {manual}"),
        }
    }

    /// Only where the system's own packages are known to have RGBDS: its maintainers list them in
    /// <https://github.com/gbdev/rgbds/issues/1688>, and Homebrew and Alpine in their indexes.
    fn install_command(&self) -> Option<&'static str> {
        if cfg!(target_os = "macos") {
            return Some("`brew install rgbds`");
        }
        let mut family = [self.field("ID"), self.field("ID_LIKE")]
            .into_iter()
            .flat_map(str::split_whitespace);
        family.find_map(|id| match id {
            "alpine" => Some("`apk add rgbds` (Alpine 3.23 or later, from community)"),
            "arch" => Some("`sudo pacman -S rgbds`"),
            "debian" => Some("`sudo apt install rgbds` (Debian testing)"),
            "fedora" => Some("`sudo dnf install rgbds`"),
            "ubuntu" => Some("`sudo apt install rgbds` (Ubuntu 26.04 or later)"),
            _ => None,
        })
    }

    fn field(&self, name: &str) -> &str {
        self.os_release
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix('='))
            .unwrap_or_default()
            .trim_matches('"')
    }
}

/// The folder in the user's cache that the automatic set-up fills.
pub(crate) fn cache_folder() -> Option<PathBuf> {
    Some(choose_native_strategy().ok()?.cache_dir().join("brainfox"))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn advice_names_the_systems_own_command() {
        for (os_release, expected) in [
            ("ID=manjaro\nID_LIKE=arch\n", "pacman -S rgbds"),
            ("ID=pop\nID_LIKE=\"ubuntu debian\"\n", "Ubuntu 26.04"),
            ("VERSION_ID=43\nID=fedora\n", "dnf install rgbds"),
            ("ID=alpine\n", "apk add rgbds` (Alpine 3.23"),
            ("", "help: install RGBDS from"),
        ] {
            let os_release = os_release.to_owned();
            assert!(System { os_release }.advice().contains(expected));
        }
    }
}
