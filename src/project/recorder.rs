//! Noting all that a compilation asks of its files, so that the same can be asked again.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use crate::algorithms::IndirectSort;
use crate::files::{FileKind, Files};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Query {
    Read,
    Kind,
    List,
    Canonical,
}

/// A query, and the hash of its answer. That a file is not there counts too.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Observation(Query, PathBuf, u128);

pub(crate) struct Recorder {
    files: Arc<dyn Files>,
    observations: Mutex<Vec<Observation>>,
}

impl Recorder {
    pub(crate) fn new(files: Arc<dyn Files>) -> Self {
        Self { files, observations: Mutex::default() }
    }

    pub(super) fn observations(&self) -> Vec<Observation> {
        self.observations.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Whether the files still answer as they did. It asks in the same order, and stops at the first
    /// change, so it never opens what has become a pipe.
    pub(super) fn replay(&self, earlier: &[Observation]) -> bool {
        earlier.iter().all(|Observation(query, path, hash)| {
            let answer = match query {
                Query::Read => hash_content(&self.files.read(path)),
                Query::Kind => hash_debug(&self.files.kind(path)),
                Query::List => hash_debug(&sorted(self.files.list(path))),
                Query::Canonical => hash_debug(&self.files.canonical(path)),
            };
            self.note(*query, path, answer);
            answer == *hash
        })
    }

    /// Each once, in the order first read.
    pub(crate) fn paths_read(&self) -> Vec<PathBuf> {
        let mut seen = hashbrown::HashSet::new();
        let reads = self.observations().into_iter().filter(|each| each.0 == Query::Read);
        reads.map(|each| each.1).filter(|path| seen.insert(path.clone())).collect()
    }

    fn note(&self, query: Query, path: &Path, hash: u128) {
        let mut observations = self.observations.lock().unwrap_or_else(PoisonError::into_inner);
        observations.push(Observation(query, path.to_owned(), hash));
    }
}

fn hash_content(content: &io::Result<Vec<u8>>) -> u128 {
    content.as_ref().map_or(0, |bytes| xxh3_128(bytes))
}

fn hash_debug(answer: &impl std::fmt::Debug) -> u128 {
    xxh3_128(format!("{answer:?}").as_bytes())
}

fn sorted(names: io::Result<Vec<OsString>>) -> io::Result<Vec<OsString>> {
    let mut names = names?;
    names.indirect_sort();
    Ok(names)
}

impl Files for Recorder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let content = self.files.read(path);
        self.note(Query::Read, path, hash_content(&content));
        content
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let kind = self.files.kind(path);
        self.note(Query::Kind, path, hash_debug(&kind));
        kind
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let names = sorted(self.files.list(folder));
        self.note(Query::List, folder, hash_debug(&names));
        names
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        let canonical = self.files.canonical(path);
        self.note(Query::Canonical, path, hash_debug(&canonical));
        canonical
    }
}
