//! Reading users' files and writing ours.
//!
//! Every program and script comes in through [`read_text`], so they all accept the same encodings
//! and line ends. Every file goes out through [`write`], so none is ever left half-written.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The size of the largest file that is read, in bytes.
pub const MAX_SIZE: u64 = 16 << 20;

/// How many symbolic links [`write`] follows before it takes them for a cycle.
const MAX_LINKS: usize = 40;

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The system refused the read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The system refused the write. Whatever the file held before, it still holds.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file is larger than [`MAX_SIZE`].
    #[error("{} is larger than the limit of {} MB", path.display(), MAX_SIZE >> 20)]
    TooLarge {
        /// The file.
        path: PathBuf,
    },
    /// Text was expected.
    #[error("{} is a binary file; give a plain text file instead", path.display())]
    Binary {
        /// The file.
        path: PathBuf,
    },
}

impl FileError {
    /// Whether the file to be read does not exist.
    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Read { cause, .. } if cause.kind() == io::ErrorKind::NotFound)
    }
}

/// Reads a file of at most [`MAX_SIZE`] bytes.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|cause| FileError::Read {
        path: path.into(),
        cause,
    })?;
    read_from(file, path)
}

/// Reads a text file of at most [`MAX_SIZE`] bytes, with every line end turned into `\n`.
///
/// The text may be UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken for
/// Windows-1252, which gets the ASCII part of every single-byte code page right.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    decode(&read(path)?, path)
}

/// Like [`read_text`], for a stream such as standard input. Errors call it `name`.
pub fn read_text_from(stream: impl Read, name: &Path) -> Result<String, FileError> {
    decode(&read_from(stream, name)?, name)
}

/// Whether `path` ends in `.extension`, in either case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Writes a file whole or not at all, creating its folder if need be.
///
/// An existing file keeps its permissions, a read-only one is refused, and a symbolic link keeps
/// pointing at the file. Devices and pipes are written in place.
pub fn write(path: &Path, contents: &[u8]) -> Result<(), FileError> {
    replace(path, contents).map_err(|cause| FileError::Write {
        path: path.into(),
        cause,
    })
}

fn read_from(stream: impl Read, path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    match stream.take(MAX_SIZE + 1).read_to_end(&mut bytes) {
        Ok(size) if size as u64 > MAX_SIZE => Err(FileError::TooLarge { path: path.into() }),
        Ok(_) => Ok(bytes),
        Err(cause) => Err(FileError::Read {
            path: path.into(),
            cause,
        }),
    }
}

fn decode(bytes: &[u8], path: &Path) -> Result<String, FileError> {
    let text = if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        encoding.decode_without_bom_handling(&bytes[mark..]).0
    } else if let Some(encoding) = unmarked_utf16(bytes) {
        encoding.decode_without_bom_handling(bytes).0
    } else if let Ok(text) = str::from_utf8(bytes) {
        text.into()
    } else {
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    };
    // Careless tools add a second mark, and DOS ends a file with Ctrl+Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    if is_binary(text) {
        return Err(FileError::Binary { path: path.into() });
    }
    // A CRLF file that is converted to CRLF once more has CR CR LF.
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// Other text has no zero bytes. In UTF-16 each ASCII character has one, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, []) = bytes.as_chunks::<2>() else {
        return None;
    };
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let lopsided = |many: usize, few: usize| many > few * 4 && many * 8 >= units.len();
    if lopsided(second, first) {
        Some(UTF_16LE)
    } else if lopsided(first, second) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Text may hold a stray control character, but no NUL. A tenth of random bytes are controls.
fn is_binary(text: &str) -> bool {
    let is_odd = |byte: &u8| byte.is_ascii_control() && !b"\t\n\x0B\x0C\r\x1B".contains(byte);
    let odd = text.bytes().filter(is_odd).count();
    text.contains('\0') || (odd > 2 && odd * 32 > text.len())
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let permissions = match fs::metadata(path) {
        Ok(existing) if !existing.is_file() => return fs::write(path, contents),
        Ok(existing) if existing.permissions().readonly() => {
            let reason = "the file is read-only";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, reason));
        }
        Ok(existing) => Some(existing.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path)?;
    let folder = match target.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    fs::create_dir_all(folder)?;
    // Opened by hand so that a new file gets the usual permissions, not a temporary file's.
    let mut draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(permissions) = permissions {
        // Memory cards are FAT, which has no permissions and may refuse to set them.
        draft.as_file().set_permissions(permissions).ok();
    }
    draft.as_file_mut().write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
}

/// Unlike `fs::canonicalize`, this follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// The one name that a file has, however it is reached.
pub(crate) fn true_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> Result<String, FileError> {
        read_text_from(bytes, Path::new("input"))
    }

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn every_encoding_reads_the_same() {
        let plain = "+[é]\n.\n";
        let marked = format!("\u{FEFF}{plain}");
        for bytes in [
            plain.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            utf16(plain, u16::to_le_bytes),
            utf16(plain, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            b"+[\xE9]\r\n.\r\n\x1A".to_vec(),
            b"+[\xE9]\r.\r\r\n".to_vec(),
        ] {
            assert_eq!(text(&bytes).unwrap(), plain, "{bytes:02X?}");
        }
    }

    #[test]
    fn half_of_a_utf16_character_is_not_an_operator() {
        assert_eq!(text(b"\xFF\xFE+\0 \0+N.\0").unwrap(), "+ \u{4E2B}.");
        assert_eq!(text(b"+\0 \0+N.\0").unwrap(), "+ \u{4E2B}.");
    }

    #[test]
    fn binary_files_are_refused() {
        let no_zeros: Vec<u8> = (1..=255).collect();
        for bytes in [&b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"[..], &[0; 64], &no_zeros] {
            assert!(matches!(text(bytes), Err(FileError::Binary { .. })));
        }
    }

    #[test]
    fn an_endless_stream_is_refused() {
        let result = read_text_from(io::repeat(b'+'), Path::new("input"));
        assert!(matches!(result, Err(FileError::TooLarge { .. })));
    }

    #[test]
    fn a_write_creates_folders_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/file");
        write(&path, b"one").unwrap();
        write(&path, b"two").unwrap();
        assert_eq!(read(&path).unwrap(), b"two");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_write_respects_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let (link, file) = (folder.path().join("link"), folder.path().join("file"));
        symlink("file", &link).unwrap();
        write(&link, b"one").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        write(&link, b"two").unwrap();
        assert!(link.is_symlink());
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);

        fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
        assert!(write(&link, b"three").is_err());
        assert_eq!(read(&file).unwrap(), b"two");
    }
}
