//! The lines of a script with its includes spliced in, and errors that point at them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cursor::Cursor;
use crate::files::true_path;
use crate::script::lexer;
use crate::script::line::Line;
use crate::{Error, files};

pub(super) const MAX_DEPTH: usize = 16;
const MAX_LINES: usize = 100_000;
/// All the text that one script may read, however often it includes the same file.
const MAX_BYTES: usize = files::MAX_SIZE as usize;
/// A script that has been read but not parsed.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(super) lines: Vec<Arc<Line>>,
    /// The true paths of the files that it includes.
    pub(crate) included: Vec<PathBuf>,
    lines_read: usize,
    bytes_read: usize,
}

impl Source {
    pub(crate) fn load(path: &Path) -> Result<Self, Error> {
        Self::new(path, &files::read_text(path)?)
    }

    pub(crate) fn new(path: &Path, text: &str) -> Result<Self, Error> {
        let mut source = Self {
            path: path.to_owned(),
            lines: Vec::new(),
            included: Vec::new(),
            lines_read: 0,
            bytes_read: 0,
        };
        source.add(text, &mut vec![(path.to_owned(), true_path(path))])?;
        Ok(source)
    }

    /// Whether it has no steps, and only declares things for the scripts that include it.
    pub(crate) fn only_declares(&self) -> bool {
        (self.lines.iter())
            .all(|line| Cursor::new(line).sees(0, &["key", "charmap", "font", "allow"]))
    }

    /// `open` is the files being read, from the script down to the one that `text` is from, each by
    /// its name and its true path.
    fn add(&mut self, text: &str, open: &mut Vec<(PathBuf, PathBuf)>) -> Result<(), Error> {
        let path: Arc<Path> = open.last().map_or(&*self.path, |(name, _)| name).into();
        for (text, number) in text.lines().zip(1..) {
            let mut line = Line {
                path: Arc::clone(&path),
                number,
                text: text.to_owned(),
                tokens: Vec::new(),
            };
            self.lines_read += 1;
            self.bytes_read += text.len();
            if self.lines_read > MAX_LINES || self.bytes_read > MAX_BYTES {
                let limit = format!("{MAX_LINES} lines or {} MiB", MAX_BYTES >> 20);
                return Err(line.error(
                    0..0,
                    format!("with its includes, the script is over {limit}"),
                ));
            }
            line.tokens = lexer::tokens(text).map_err(|(span, fault)| line.error(span, fault))?;
            let mut cursor = Cursor::new(&line);
            if cursor.take("include") {
                self.include(cursor, open)?;
            } else if !line.tokens.is_empty() {
                self.lines.push(Arc::new(line));
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        mut cursor: Cursor,
        open: &mut Vec<(PathBuf, PathBuf)>,
    ) -> Result<(), Error> {
        let path = cursor.path()?;
        cursor.finish()?;
        let text = cursor.blame(files::read_text(&path))?;
        let included = true_path(&path);
        if let Some(first) = open.iter().position(|(_, file)| *file == included) {
            let names = open[first..].iter().map(|(name, _)| name).chain([&path]);
            let names: Vec<_> = names.map(|file| file.display().to_string()).collect();
            return Err(cursor.error(format!("include cycle: {}", names.join(" -> "))));
        }
        if open.len() > MAX_DEPTH {
            return Err(cursor.error(format!("includes are nested over {MAX_DEPTH} deep")));
        }
        self.included.push(included.clone());
        open.push((path, included));
        self.add(&text, open)?;
        open.pop();
        Ok(())
    }
}
