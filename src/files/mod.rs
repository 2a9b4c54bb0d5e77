//! Where files come from. The compiler reads nothing but what a [`Files`] gives it.
//!
//! ```
//! use morfa::files::{Disk, Overlay};
//!
//! // An editor's unsaved text stands in for the file of that name.
//! let files = Overlay::new(Disk::default()).with("nouns.lexc", "LEXICON Root\ncat # ;");
//! let nouns = morfa::Compiler::new().files(files).source("nouns.lexc").compile()?;
//! assert!(!nouns.analyzer()?.analyze("cat").is_empty());
//! # Ok::<(), morfa::Error>(())
//! ```

mod atomic;
mod commit;
mod disk;
mod glob;
mod overlay;
pub(crate) mod samples;

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

pub(crate) use atomic::write_atomically;
pub use commit::Commit;
pub use disk::Disk;
pub(crate) use glob::{files_under, matching_paths};
pub use overlay::Overlay;

/// The name of the file that makes a folder a project.
pub const MANIFEST: &str = "morfa.toml";

/// A tree of files to read from. The implementation says what a relative path starts from.
pub trait Files: Send + Sync {
    /// The whole content of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// What is at `path`, if anything. A link counts as what it leads to.
    fn kind(&self, path: &Path) -> Option<FileKind>;

    /// The names in a folder, in any order. The empty path is the folder that relative paths start from.
    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>>;

    /// One name for a file however it is reached, be it there or not.
    fn canonical(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }

    /// The first `length` bytes of a plain file, or all of a shorter one.
    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = self.read(path)?;
        bytes.truncate(length);
        Ok(bytes)
    }
}

/// What a path names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A plain file, which may be read again and again.
    File,
    /// A folder.
    Folder,
    /// A pipe or a device. It is read once, and only if the caller names it as a source.
    Stream,
}

impl<F: Files + ?Sized> Files for Arc<F> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        (**self).read(path)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        (**self).kind(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        (**self).list(folder)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        (**self).canonical(path)
    }

    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        (**self).read_head(path, length)
    }
}

/// `path` with no `.`, and each `..` cancelled. Right only where no folder is a link.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// `path` with no `.`, which never changes what it names.
pub(crate) fn tidied(path: &Path) -> PathBuf {
    path.components().filter(|&part| part != Component::CurDir).collect()
}
