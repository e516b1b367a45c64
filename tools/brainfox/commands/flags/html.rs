//! The flag that asks for a report as a page.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use brainfox_emulator::files;

#[derive(clap::Args)]
pub(crate) struct HtmlArg {
    /// Write the results as one web page, with pictures of each failure
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl HtmlArg {
    /// Where the page goes. `--html tests/*.joy` must not cost the user a script.
    pub(crate) fn path(&self) -> Result<Option<&Path>> {
        let Some(path) = self.html.as_deref() else {
            return Ok(None);
        };
        let name = path.display();
        ensure!(
            !path.is_dir(),
            "--html needs a file, and {name} is a folder"
        );
        let is_page = files::has_extension(path, "html") || files::has_extension(path, "htm");
        if path.is_file() && !is_page {
            let old = files::read(path)?;
            ensure!(
                old.is_empty() || old.starts_with(b"<!DOCTYPE html>"),
                "--html would replace {name}, which is not a page"
            );
        }
        Ok(Some(path))
    }
}
