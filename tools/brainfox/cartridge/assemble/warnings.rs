//! Running RGBDS, and what becomes of its warnings.
//!
//! A later RGBDS may warn of something new, and that must stop no user. Our own tests set
//! `BRAINFOX_WERROR`, so that the sources stay free of every warning that there is today.

use std::env;

use anyhow::Result;
use brainfox_rgbds::{Built, Project, Rgbds};

use crate::terminal;

const STRICT: &str = "BRAINFOX_WERROR";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Warnings {
    /// The user has the sources, and can mend them.
    Show,
    /// The sources are inside the binary, so one note is enough.
    Mention,
}

/// Builds a project with RGBDS, setting that up first if need be.
pub(super) fn build(mut project: Project, warnings: Warnings) -> Result<Built> {
    let is_strict = env::var_os(STRICT).is_some_and(|value| !value.is_empty() && value != "0");
    let shows_all = is_strict || warnings == Warnings::Show;
    project.assembler_options(shows_all.then_some("-Weverything"));
    project.assembler_options(is_strict.then_some("-Werror"));

    let rgbds = Rgbds::obtain(|message| terminal::note(message))?;
    let built = rgbds.build(&project)?;
    match built.warnings.trim_end() {
        "" => {}
        said if shows_all => terminal::say(said),
        _ => terminal::note(format_args!(
            "RGBDS {} has warnings about BrainFox's own sources, and built them all the same; \
             {STRICT}=1 shows them",
            rgbds.version()
        )),
    }
    Ok(built)
}
