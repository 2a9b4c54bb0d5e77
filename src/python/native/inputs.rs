//! The strings of an iterable, copied out of Python.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use pyo3::prelude::*;

use crate::arguments::{iterate, string_at};
use crate::job::pause_at;

/// Inputs, of which each distinct one is kept and looked up once.
#[derive(Default)]
pub(crate) struct Inputs {
    pub(crate) distinct: Strings,
    /// For each input, its number among those.
    pub(crate) numbers: Vec<usize>,
}

impl Inputs {
    pub(crate) fn read(strings: &Bound<'_, PyAny>) -> PyResult<Self> {
        let mut inputs = Self::default();
        for (position, item) in iterate(strings)?.enumerate() {
            inputs.push(string_at(&item?, position)?);
            pause_at(strings.py(), position)?;
        }
        Ok(inputs)
    }

    #[inline]
    pub(crate) fn push(&mut self, input: &str) {
        self.numbers.push(self.distinct.intern(input));
    }
}

/// Distinct strings, numbered from 0 in the order of their first coming.
#[derive(Default)]
pub(crate) struct Strings {
    text: String,
    ends: Vec<usize>,
    /// The hash and number of each.
    table: HashTable<(u64, usize)>,
    hasher: DefaultHashBuilder,
}

impl Strings {
    /// Gives its number.
    #[inline]
    pub(crate) fn intern(&mut self, string: &str) -> usize {
        let hash = self.hasher.hash_one(string);
        let is_same =
            |&(its_hash, number): &(u64, usize)| its_hash == hash && self.get(number) == string;
        if let Some(&(_, number)) = self.table.find(hash, is_same) {
            return number;
        }
        self.table.insert_unique(hash, (hash, self.ends.len()), |&(hash, _)| hash);
        self.text.push_str(string);
        self.ends.push(self.text.len());
        self.ends.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> &str {
        &self.text[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|number| self.get(number))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }
}
