//! The machine's own files.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{FileKind, Files, without_dots};

/// The files on disk. By default a relative path starts from the process's working folder.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    folder: PathBuf,
}

impl Disk {
    /// With relative paths starting from `folder`.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    fn locate(&self, path: &Path) -> PathBuf {
        Path::new(".").join(&self.folder).join(path)
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(self.locate(path))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let about = self.locate(path).metadata().ok()?;
        let other = if about.is_dir() { FileKind::Folder } else { FileKind::Stream };
        Some(if about.is_file() { FileKind::File } else { other })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(self.locate(folder))?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        let path = self.locate(path);
        let resolved = path.ancestors().find_map(|existing| {
            Some(existing.canonicalize().ok()?.join(path.strip_prefix(existing).ok()?))
        });
        without_dots(&resolved.unwrap_or(path))
    }

    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        let mut head = Vec::new();
        fs::File::open(self.locate(path))?.take(length as u64).read_to_end(&mut head)?;
        Ok(head)
    }
}
