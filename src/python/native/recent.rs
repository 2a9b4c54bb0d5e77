//! Quick lookups of one word, which remember the readings of recent ones.

use std::ops::Range;
use std::sync::Arc;

use morfa::{Analyzer, Direction, LookupOptions, Searcher, TagSet};
use pyo3::prelude::*;

use crate::inputs::Strings;
use crate::objects::new_object;
use crate::page::{Entry, Page, Splitter};
use crate::reading::Reading;

/// When it holds about this many bytes it starts afresh. Frequent words are soon back.
const CAPACITY: usize = 16 << 20;
/// What a word or a reading takes beside its text, roughly.
const OVERHEAD: usize = 100;

self_cell::self_cell!(
    struct OwnedSearcher {
        owner: Arc<Analyzer>,
        #[not_covariant]
        dependent: Searcher,
    }
);

pub(crate) struct Recent {
    pub(crate) options: LookupOptions,
    searcher: OwnedSearcher,
    direction: Direction,
    tags: Arc<TagSet>,
    words: Strings,
    /// For each word, its readings, or `None` if they were cut short.
    found: Vec<Option<Range<usize>>>,
    readings: Vec<Py<Reading>>,
    bytes: usize,
    /// Kept for its memory.
    entries: Vec<Entry>,
}

impl Recent {
    pub(crate) fn new(
        analyzer: &Arc<Analyzer>,
        tags: &Arc<TagSet>,
        direction: Direction,
        options: LookupOptions,
    ) -> Self {
        let searcher = OwnedSearcher::new(analyzer.clone(), |net| net.searcher(direction, options));
        let (words, found, readings, entries) = Default::default();
        let tags = tags.clone();
        Self { options, searcher, direction, tags, words, found, readings, bytes: 0, entries }
    }

    /// `None` if the results were cut short.
    #[inline]
    pub(crate) fn look_up(
        &mut self,
        py: Python<'_>,
        input: &str,
    ) -> PyResult<Option<&[Py<Reading>]>> {
        if self.bytes > CAPACITY {
            (self.words, self.found, self.readings, self.bytes) = Default::default();
        }
        let number = self.words.intern(input);
        if number == self.found.len() {
            self.found.push(None);
            self.found[number] = self.search(py, input)?;
        }
        Ok(self.found[number].clone().map(|range| &self.readings[range]))
    }

    fn search(&mut self, py: Python<'_>, input: &str) -> PyResult<Option<Range<usize>>> {
        self.bytes += OVERHEAD + input.len();
        self.entries.clear();
        let text = self.searcher.with_dependent_mut(|_, searcher| {
            let results = Some(searcher.look_up(input)).filter(|found| !found.is_truncated())?;
            let mut text = Vec::new();
            Entry::write(self.direction, input, results, &mut text, &mut self.entries);
            Some(text)
        });
        let (Some(text), start) = (text, self.readings.len()) else { return Ok(None) };
        if !self.entries.is_empty() {
            self.bytes += text.len() + OVERHEAD * self.entries.len();
            let page = Arc::new(Page { text, splitter: Splitter::Tags(self.tags.clone()) });
            for &entry in &self.entries {
                self.readings.push(new_object(py, Reading::new(&page, entry))?.unbind());
            }
        }
        Ok(Some(start..self.readings.len()))
    }
}
