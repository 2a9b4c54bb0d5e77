//! Files in memory, laid over others.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FileKind, Files};
use crate::algorithms::IndirectSort;

/// Files held in memory, such as an editor's unsaved text, in front of other files.
#[derive(Clone)]
#[must_use]
pub struct Overlay {
    base: Arc<dyn Files>,
    /// By canonical path.
    held: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl Overlay {
    /// So far with no file of its own.
    pub fn new(base: impl Files + 'static) -> Self {
        Self { base: Arc::new(base), held: BTreeMap::new() }
    }

    /// Adds a file, which hides the one that `path` names in the base, by whatever path it is reached.
    pub fn with(mut self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Self {
        self.held.insert(self.base.canonical(path.as_ref()), content.as_ref().into());
        self
    }

    pub(crate) fn without(mut self, path: &Path) -> Self {
        self.held.remove(&self.base.canonical(path));
        self
    }

    fn held(&self, path: &Path) -> Option<&[u8]> {
        if self.held.is_empty() {
            return None;
        }
        self.held.get(&self.base.canonical(path)).map(|content| &**content)
    }

    fn names_in(&self, folder: &Path) -> impl Iterator<Item = OsString> {
        let folder = self.base.canonical(folder);
        self.held
            .keys()
            .filter_map(move |path| Some(path.strip_prefix(&folder).ok()?.iter().next()?.into()))
    }
}

impl Files for Overlay {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.held(path).map_or_else(|| self.base.read(path), |content| Ok(content.to_vec()))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let kind = self.held(path).map(|_| FileKind::File).or_else(|| self.base.kind(path));
        kind.or_else(|| self.names_in(path).next().map(|_| FileKind::Folder))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let mut names: Vec<OsString> = self.names_in(folder).collect();
        match self.base.list(folder) {
            Err(cause) if names.is_empty() => return Err(cause),
            listed => names.extend(listed.unwrap_or_default()),
        }
        names.indirect_sort();
        names.dedup();
        Ok(names)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.base.canonical(path)
    }

    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        match self.held(path) {
            Some(content) => Ok(content[..length.min(content.len())].to_vec()),
            None => self.base.read_head(path, length),
        }
    }
}
