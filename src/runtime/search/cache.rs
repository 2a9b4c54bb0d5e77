//! Recent answers, in bounded memory.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::runtime::Results;

/// When the cache holds this many bytes it starts afresh. Frequent words are soon back.
const CAPACITY: usize = 16 << 20;
const MAX_ANSWER_BYTES: usize = 16 << 10;

/// A cache that is off keeps nothing.
pub(super) struct Cache {
    is_on: bool,
    /// An input, then its packed results, and so on.
    bytes: Vec<u8>,
    entries: HashTable<Entry>,
    hasher: DefaultHashBuilder,
}

/// Where an input starts, where its results start, and where they end.
#[derive(Clone, Copy)]
pub(super) struct Entry([u32; 3]);

impl Entry {
    fn input(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.0[0] as usize..self.0[1] as usize]
    }
}

impl Cache {
    pub(super) fn new(is_on: bool) -> Self {
        Self { is_on, bytes: Vec::new(), entries: HashTable::new(), hasher: Default::default() }
    }

    /// Forgets everything if the cache is full. An entry lasts until this is called.
    pub(super) fn make_room(&mut self) {
        if self.bytes.len() + size_of::<Entry>() * self.entries.len() > CAPACITY {
            self.bytes.clear();
            self.entries.clear();
        }
    }

    #[inline]
    pub(super) fn find(&self, input: &str) -> Option<Entry> {
        let hash = self.is_on.then(|| self.hasher.hash_one(input.as_bytes()))?;
        self.entries.find(hash, |entry| entry.input(&self.bytes) == input.as_bytes()).copied()
    }

    #[inline]
    pub(super) fn recall(&self, Entry([_, from, to]): Entry, results: &mut Results) {
        results.unpack(&self.bytes[from as usize..to as usize]);
    }

    #[inline]
    pub(super) fn keep(&mut self, input: &str, results: &Results) {
        if !self.is_on || input.len() + results.packed_length() > MAX_ANSWER_BYTES {
            return;
        }
        let hash = |input: &[u8]| self.hasher.hash_one(input);
        let is_same = |entry: &Entry| entry.input(&self.bytes) == input.as_bytes();
        let slot =
            self.entries.entry(hash(input.as_bytes()), is_same, |old| hash(old.input(&self.bytes)));
        slot.or_insert_with(|| {
            let start = self.bytes.len();
            self.bytes.extend_from_slice(input.as_bytes());
            results.pack(&mut self.bytes);
            Entry([start, start + input.len(), self.bytes.len()].map(|offset| offset as u32))
        });
    }
}
