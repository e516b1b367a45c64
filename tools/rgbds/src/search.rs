//! Where an installation is looked for, and in what order.

use std::env;
use std::path::Path;

use crate::debian;
use crate::error::Error;
use crate::system::{self, System};
use crate::toolchain::{Rgbds, program};

impl Rgbds {
    /// Looks in `$RGBDS`, on `PATH` and in the user's cache. Failing that, on Debian, it unpacks
    /// Debian testing's package into the cache; that needs no root and leaves the system alone.
    ///
    /// `note` is told of installations that were passed over, and of the steps of the set-up.
    pub fn obtain(mut note: impl FnMut(&str)) -> Result<Self, Error> {
        if let Some(folder) = env::var_os("RGBDS").filter(|folder| !folder.is_empty()) {
            match Self::in_folder(Path::new(&folder)) {
                Ok(rgbds) => return Ok(rgbds),
                Err(reason) => note(&format!("passing over $RGBDS: {reason}")),
            }
        }
        let path = env::var_os("PATH").unwrap_or_default();
        for folder in env::split_paths(&path).filter(|folder| program(folder, "rgbasm").is_file()) {
            match Self::in_folder(&folder) {
                Ok(rgbds) => return Ok(rgbds),
                Err(reason) => note(&format!("passing over an RGBDS on PATH: {reason}")),
            }
        }
        let system = System::detect();
        let Some(cache) = system::cache_folder().filter(|_| system.is_debian()) else {
            let advice = system.advice();
            return Err(Error::NotFound { advice });
        };
        debian::obtain(&cache, system.codename(), &mut note).map_err(|cause| Error::SetUp {
            cause,
            advice: system.advice(),
        })
    }
}
