//! Recent answers, in bounded memory.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::runtime::Results;

/// When the cache holds this many bytes it starts afresh. Frequent words are soon back.
const CAPACITY: usize = 16 << 20;
const LARGEST_ANSWER: usize = 16 << 10;

#[derive(Default)]
pub(super) struct Cache {
    /// An input, then its packed results, and so on.
    bytes: Vec<u8>,
    entries: HashTable<Entry>,
    hasher: DefaultHashBuilder,
}

/// Where an input starts, where its results start, and where they end.
type Entry = [u32; 3];

impl Cache {
    /// Fills `results` if `input` is known.
    #[inline]
    pub(super) fn recall(&self, input: &str, results: &mut Results) -> bool {
        let hash = self.hasher.hash_one(input.as_bytes());
        let entry = self.entries.find(hash, |entry| key(&self.bytes, entry) == input.as_bytes());
        entry
            .map(|&[_, from, to]| results.unpack(&self.bytes[from as usize..to as usize]))
            .is_some()
    }

    /// `input` is not known yet.
    pub(super) fn keep(&mut self, input: &str, results: &Results) {
        if input.len() + results.packed_length() > LARGEST_ANSWER {
            return;
        }
        if self.bytes.len() + size_of::<Entry>() * self.entries.len() > CAPACITY {
            self.bytes.clear();
            self.entries.clear();
        }
        let start = self.bytes.len();
        self.bytes.extend_from_slice(input.as_bytes());
        results.pack(&mut self.bytes);
        let entry = [start, start + input.len(), self.bytes.len()].map(|offset| offset as u32);
        let hash = |entry: &Entry| self.hasher.hash_one(key(&self.bytes, entry));
        self.entries.insert_unique(hash(&entry), entry, hash);
    }
}

fn key<'a>(bytes: &'a [u8], &[from, to, _]: &Entry) -> &'a [u8] {
    &bytes[from as usize..to as usize]
}
