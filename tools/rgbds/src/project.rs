//! A cartridge's sources and options, and the steps from them to a ROM.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Component, Path};

use crate::error::Error;
use crate::toolchain::Rgbds;

/// Everything that goes into a cartridge.
///
/// Files are held in memory and built in a scratch folder under their own relative names. So errors
/// name them as the user knows them, and no path or date of this machine can reach the ROM.
#[derive(Clone, Debug, Default)]
pub struct Project {
    files: BTreeMap<String, Vec<u8>>,
    pictures: Vec<String>,
    units: Vec<String>,
    assembler_options: Vec<String>,
    link_options: Vec<String>,
    fix_options: Vec<String>,
}

/// A cartridge and what the linker says about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// The ROM image.
    pub rom: Vec<u8>,
    /// The text of the `.sym` file.
    pub symbols: String,
    /// The text of the `.map` file.
    pub map: String,
    /// Whatever the tools printed; usually nothing.
    pub warnings: String,
}

/// How full one kind of memory is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The linker's name for it, such as `ROM0` or `HRAM`.
    pub region: String,
    /// Bytes in sections.
    pub used: usize,
    /// Bytes left in the banks that are in use.
    pub free: usize,
}

impl Project {
    /// An empty project.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds or replaces a file. Its name is a relative path with `/` between folders.
    pub fn file(&mut self, name: impl Into<String>, contents: impl Into<Vec<u8>>) -> &mut Self {
        self.files.insert(name.into(), contents.into());
        self
    }

    /// The names of all files, sorted.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    /// Has `rgbgfx` turn the file `NAME.png` into `NAME.2bpp` beside it, with the options in the
    /// file `NAME.flags` if there is one.
    pub fn convert(&mut self, name: impl Into<String>) -> &mut Self {
        self.pictures.push(name.into());
        self
    }

    /// Has `rgbasm` assemble a file by itself. Objects are linked in the order of these calls.
    pub fn assemble(&mut self, name: impl Into<String>) -> &mut Self {
        self.units.push(name.into());
        self
    }

    /// Adds options for `rgbasm`.
    pub fn assembler_options(&mut self, options: impl IntoIterator<Item: ToString>) -> &mut Self {
        self.assembler_options.extend(strings(options));
        self
    }

    /// Adds options for `rgblink`.
    pub fn link_options(&mut self, options: impl IntoIterator<Item: ToString>) -> &mut Self {
        self.link_options.extend(strings(options));
        self
    }

    /// Adds options for `rgbfix`, which does not run if there are none.
    pub fn fix_options(&mut self, options: impl IntoIterator<Item: ToString>) -> &mut Self {
        self.fix_options.extend(strings(options));
        self
    }
}

impl Rgbds {
    /// Converts, assembles, links and fixes a project in a scratch folder.
    pub fn build(&self, project: &Project) -> Result<Built, Error> {
        let scratch = tempfile::tempdir().map_err(Error::io(&std::env::temp_dir()))?;
        let folder = scratch.path();
        for (name, contents) in &project.files {
            unpack(folder, Path::new(name), contents).map_err(Error::io(Path::new(name)))?;
        }

        let mut warnings = String::new();
        let mut run = |tool, options: &[String], rest: &[&str]| {
            let arguments = options.iter().map(String::as_str).chain(rest.to_vec());
            self.run(tool, folder, arguments)
                .map(|said| warnings += &said)
        };
        for picture in &project.pictures {
            let stem = picture
                .rsplit_once('.')
                .map_or(&**picture, |(stem, _)| stem);
            let flags = format!("{stem}.flags");
            let options = project
                .files
                .contains_key(&flags)
                .then(|| format!("@{flags}"));
            let tiles = format!("{stem}.2bpp");
            run("rgbgfx", options.as_slice(), &["-o", &tiles, "--", picture])
                .map_err(|error| blame(picture, error))?;
        }
        let objects: Vec<_> = project
            .units
            .iter()
            .map(|unit| format!("{unit}.o"))
            .collect();
        for (unit, object) in project.units.iter().zip(&objects) {
            run(
                "rgbasm",
                &project.assembler_options,
                &["-o", object, "--", unit],
            )?;
        }
        let mut link = vec!["-o", "out.gb", "-n", "out.sym", "-m", "out.map", "--"];
        link.extend(objects.iter().map(String::as_str));
        run("rgblink", &project.link_options, &link)?;
        if !project.fix_options.is_empty() {
            run("rgbfix", &project.fix_options, &["out.gb"])?;
        }

        let bytes = |name| fs::read(folder.join(name)).map_err(Error::io(Path::new(name)));
        let text = |name| Ok(String::from_utf8_lossy(&bytes(name)?).replace('\r', ""));
        Ok(Built {
            rom: bytes("out.gb")?,
            symbols: text("out.sym")?,
            map: text("out.map")?,
            warnings,
        })
    }
}

impl Built {
    /// The summary at the top of the map file.
    pub fn usage(&self) -> Vec<Usage> {
        let summary = self.map.lines().skip(1);
        summary.map_while(Usage::parse).collect()
    }
}

impl Usage {
    /// Reads `ROM0: 103 bytes used / 32665 free`.
    fn parse(line: &str) -> Option<Self> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [region, used, _, "used", "/", free, "free", ..] => Some(Self {
                region: region.trim_end_matches(':').to_owned(),
                used: used.parse().ok()?,
                free: free.parse().ok()?,
            }),
            _ => None,
        }
    }
}

fn strings(options: impl IntoIterator<Item: ToString>) -> impl Iterator<Item = String> {
    options.into_iter().map(|option| option.to_string())
}

fn unpack(folder: &Path, name: &Path, contents: &[u8]) -> io::Result<()> {
    if !name
        .components()
        .all(|part| matches!(part, Component::Normal(_)))
    {
        return Err(io::Error::other("the name leads out of the project"));
    }
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap_or(folder))?;
    fs::write(path, contents)
}

/// `rgbgfx` seldom says which picture it was given.
fn blame(picture: &str, mut error: Error) -> Error {
    if let Error::Rejected { message, .. } = &mut error {
        *message = format!("{picture}: {message}");
    }
    error
}
