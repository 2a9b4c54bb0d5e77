//! What was compiled on the spot, kept for the next run.
//!
//! A grammar with its options has one file: the net, a record in JSON of its warnings and of all that
//! was read for it, the record's length, and a checksum of all these. The file is used only if every
//! source has the content that is recorded, so no clock or size is trusted. It is replaced by renaming,
//! so no lock is needed, and any failure is only a miss.

use std::fs::{self, File};
use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::time::SystemTime;

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_64, xxh3_128};

use super::recorder::Observation;
use super::{Project, Recorder};
use crate::algorithms::IndirectSort;
use crate::report::{Edit, Fix, Label, Location, Message, Severity};

const EXTENSION: &str = "cached";
const MAX_ENTRIES: usize = 1_000;

/// A folder that keeps compiled grammars by the content of all that was read for them.
///
/// It is bounded, and any number of processes may share it. If it is damaged or cannot be written,
/// the grammar is compiled as if there were none.
#[derive(Clone, Debug)]
#[must_use]
pub struct Cache {
    folder: PathBuf,
    max_bytes: u64,
}

impl Cache {
    /// In a folder of the caller's choice, which is made when it is first needed.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), max_bytes: 1 << 30 }
    }

    /// The user's own, `$XDG_CACHE_HOME/morfa` or its like, unless `MORFA_CACHE` is `off`.
    pub fn of_user() -> Option<Self> {
        if std::env::var_os("MORFA_CACHE").is_some_and(|value| value == "off") {
            return None;
        }
        Some(Self::in_folder(etcetera::choose_base_strategy().ok()?.cache_dir().join("morfa")))
    }

    /// The most that it holds, after which the nets used longest ago are dropped. The default is 1 GiB.
    pub fn max_bytes(self, max_bytes: u64) -> Self {
        Self { max_bytes, ..self }
    }

    /// The place for one `product` of a grammar, such as its analyzer.
    pub(crate) fn entry(&self, project: &Project, product: &str) -> Entry<'_> {
        let places = Vec::from_iter(
            project.sources.iter().map(|path| (path, project.files.canonical(path))),
        );
        let key = (env!("MORFA_FINGERPRINT"), product, places, project.options.cache_key());
        let key = xxh3_128(format!("{key:?}").as_bytes());
        Entry { cache: self, key, path: self.folder.join(format!("{key:032x}.{EXTENSION}")) }
    }

    fn evict(&self) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.folder)?.flatten() {
            // Another process may be dropping the same files.
            if let Ok(about) = entry.metadata()
                && entry.path().extension().is_some_and(|extension| extension == EXTENSION)
            {
                entries.push((std::cmp::Reverse(about.modified()?), about.len(), entry.path()));
            }
        }
        entries.indirect_sort();
        let mut total = 0;
        for (position, (_, bytes, path)) in entries.into_iter().enumerate() {
            total += bytes;
            if total > self.max_bytes || position >= MAX_ENTRIES {
                let _ = fs::remove_file(path);
            }
        }
        Ok(())
    }
}

pub(crate) struct Entry<'a> {
    cache: &'a Cache,
    key: u128,
    path: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Record {
    key: u128,
    observations: Vec<Observation>,
    warnings: Vec<StoredMessage>,
}

impl Entry<'_> {
    /// The net and its warnings, if `files` still give all that they were made from.
    pub(crate) fn load(&self, files: &Recorder) -> Option<(Vec<u8>, Vec<Message>)> {
        let mut bytes = self.path.is_file().then(|| fs::read(&self.path))?.ok()?;
        let (body, &checksum) = bytes.split_last_chunk()?;
        let (rest, &length) = body.split_last_chunk()?;
        let net_length = rest.len().checked_sub(u64::from_le_bytes(length).try_into().ok()?)?;
        let is_whole = u64::from_le_bytes(checksum) == xxh3_64(body);
        let record: Record = serde_json::from_slice(is_whole.then(|| &rest[net_length..])?).ok()?;
        if record.key != self.key || !files.replay(&record.observations) {
            return None;
        }
        let _ = File::open(&self.path).and_then(|file| file.set_modified(SystemTime::now()));
        bytes.truncate(net_length);
        Some((bytes, record.warnings.into_iter().map(Message::from).collect()))
    }

    /// Not synced: the checksum shows up a file that a crash has cut.
    pub(crate) fn store(
        &self,
        net: &[u8],
        warnings: &[Message],
        files: &Recorder,
    ) -> io::Result<()> {
        if net.len() as u64 > self.cache.max_bytes {
            return Ok(());
        }
        let warnings = warnings.iter().map(StoredMessage::from).collect();
        let record = serde_json::to_vec(&Record {
            key: self.key,
            observations: files.observations(),
            warnings,
        })?;
        fs::create_dir_all(&self.cache.folder)?;
        // What a killed process leaves has the extension too, and so is evicted in time.
        let mut file = tempfile::Builder::new()
            .suffix(&format!(".{EXTENSION}"))
            .tempfile_in(&self.cache.folder)?;
        let mut checksum = Xxh3::new();
        for part in [net, &record, &(record.len() as u64).to_le_bytes()] {
            checksum.update(part);
            file.write_all(part)?;
        }
        file.write_all(&checksum.digest().to_le_bytes())?;
        file.persist(&self.path)?;
        self.cache.evict()
    }
}

/// A warning. These types are apart from the public ones, which would otherwise promise a format.
#[derive(Serialize, Deserialize)]
struct StoredMessage {
    name: Option<String>,
    text: String,
    place: Option<StoredLabel>,
    related: Vec<StoredLabel>,
    notes: Vec<String>,
    help: Option<String>,
    fixes: Vec<StoredFix>,
}

type StoredFix = (String, Vec<(StoredLocation, String)>, bool);

type StoredLabel = (StoredLocation, String, String, Range<usize>);
type StoredLocation = (PathBuf, [usize; 6]);

impl From<&Message> for StoredMessage {
    fn from(message: &Message) -> Self {
        let Message { severity: _, name, text, place, related, notes, help, fixes } =
            message.clone();
        let location =
            |Location { path, line, column, offset, end_line, end_column, end_offset }| {
                (path, [line, column, offset, end_line, end_column, end_offset])
            };
        let label =
            |label: Label| (location(label.location), label.text, label.excerpt, label.marked);
        let edit = |edit: Edit| (location(edit.location), edit.replacement);
        let fix = |fix: Fix| (fix.title, fix.edits.into_iter().map(edit).collect(), fix.is_certain);
        let fixes = fixes.into_iter().map(fix).collect();
        let related = related.into_iter().map(label).collect();
        Self { name, text, place: place.map(label), related, notes, help, fixes }
    }
}

impl From<StoredMessage> for Message {
    fn from(
        StoredMessage { name, text, place, related, notes, help, fixes }: StoredMessage,
    ) -> Self {
        let location =
            |(path, [line, column, offset, end_line, end_column, end_offset]): StoredLocation| {
                Location { path, line, column, offset, end_line, end_column, end_offset }
            };
        let label =
            |(at, text, excerpt, marked)| Label { location: location(at), text, excerpt, marked };
        let edit = |(at, replacement)| Edit { location: location(at), replacement };
        let fix = |(title, edits, is_certain): StoredFix| Fix {
            title,
            edits: edits.into_iter().map(edit).collect(),
            is_certain,
        };
        let fixes = fixes.into_iter().map(fix).collect();
        let related = related.into_iter().map(label).collect();
        Self {
            severity: Severity::Warning,
            name,
            text,
            place: place.map(label),
            related,
            notes,
            help,
            fixes,
        }
    }
}
