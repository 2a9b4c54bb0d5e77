//! The files under `lexicons/`, built into the program.
//!
//! They lie under a root of their own, so they hide no file of the user's and none hides them.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FileKind, Files, without_dots};

/// By their paths from the crate's root.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/sample_files.rs"));

const ROOT: &str = "<built-in>";

pub(crate) fn folder(sample: &str) -> PathBuf {
    [ROOT, "lexicons", sample].iter().collect()
}

pub(crate) fn is_built_in(path: &Path) -> bool {
    path.starts_with(ROOT)
}

/// What messages call a file. A sample's is named as in morfa's own repository.
pub(crate) fn shown(path: &Path) -> PathBuf {
    path.strip_prefix(ROOT).map_or_else(|_| path.to_owned(), without_dots)
}

/// Each file at any depth in a built-in `folder`, by its path from there.
pub(crate) fn within(
    folder: &Path,
) -> impl Iterator<Item = (&'static Path, &'static [u8])> + use<> {
    let folder = shown(folder);
    FILES.iter().filter_map(move |&(path, content)| {
        Some((Path::new(path).strip_prefix(&folder).ok()?, content))
    })
}

/// The caller's files, and the samples beside them.
pub(crate) struct WithSamples(pub(crate) Arc<dyn Files>);

fn content(path: &Path) -> Option<&'static [u8]> {
    within(path).find(|(rest, _)| rest.as_os_str().is_empty()).map(|(_, content)| content)
}

impl Files for WithSamples {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match is_built_in(path) {
            true => content(path).map(<[u8]>::to_vec).ok_or(io::ErrorKind::NotFound.into()),
            false => self.0.read(path),
        }
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        match is_built_in(path) {
            true if content(path).is_some() => Some(FileKind::File),
            true => within(path).next().map(|_| FileKind::Folder),
            false => self.0.kind(path),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        if !is_built_in(folder) {
            return self.0.list(folder);
        }
        let names = within(folder).filter_map(|(path, _)| path.iter().next());
        let mut names: Vec<OsString> = names.map(OsString::from).collect();
        names.dedup();
        Ok(names)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        if is_built_in(path) { without_dots(path) } else { self.0.canonical(path) }
    }

    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        match is_built_in(path) {
            true => self.read(path).map(|bytes| bytes.into_iter().take(length).collect()),
            false => self.0.read_head(path, length),
        }
    }
}
