//! The results of lookups: gathered without the GIL, and then made into `morfa.Results`.

use std::ops::Range;
use std::sync::Arc;

use morfa::{Direction, Results, TagSet};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::job::pause_at;
use crate::objects::{new_object, new_results};
use crate::page::{Entry, Page, Splitter};
use crate::reading::Reading;

/// A page is closed once it is this long. One reading that is kept keeps its whole page.
const PAGE_BYTES: usize = 2 << 10;

/// The results of a row of lookups, numbered from 0.
pub(crate) struct Answers {
    tags: Arc<TagSet>,
    direction: Direction,
    pages: Vec<Arc<Page>>,
    /// The text of the page that comes after those.
    text: Vec<u8>,
    entries: Vec<Entry>,
    answers: Vec<Answer>,
}

struct Answer {
    page: usize,
    entries: Range<usize>,
    is_truncated: bool,
}

impl Answers {
    pub(crate) fn new(tags: &Arc<TagSet>, direction: Direction) -> Self {
        let (pages, text, entries, answers) = Default::default();
        Self { tags: tags.clone(), direction, pages, text, entries, answers }
    }

    /// Gives its number.
    #[inline]
    pub(crate) fn push(&mut self, input: &str, results: &Results) -> usize {
        if self.text.len() >= PAGE_BYTES {
            self.close_page();
        }
        let start = self.entries.len();
        Entry::write(self.direction, input, results, &mut self.text, &mut self.entries);
        self.answers.push(Answer {
            page: self.pages.len(),
            entries: start..self.entries.len(),
            is_truncated: results.is_truncated(),
        });
        self.answers.len() - 1
    }

    /// Whether the lookup of this `number` gave just these `results`.
    pub(crate) fn gave(&self, number: usize, results: &Results) -> bool {
        let answer = &self.answers[number];
        let text = self.pages.get(answer.page).map_or(&*self.text, |page| &page.text);
        let entries = self.entries[answer.entries.clone()].iter();
        answer.is_truncated == results.is_truncated()
            && entries.map(|entry| (entry.output(text), entry.weight)).eq(results.raw())
    }

    pub(crate) fn has_readings(&self) -> bool {
        !self.entries.is_empty()
    }

    fn close_page(&mut self) {
        let splitter = Splitter::Tags(self.tags.clone());
        self.pages.push(Arc::new(Page { text: self.text[..].into(), splitter }));
        self.text.clear();
    }
}

/// A list for each of `numbers`, which count through the `shares` and first come in order. A number that
/// comes again gets a new list of the same readings.
pub(crate) fn to_lists(
    py: Python<'_>,
    mut shares: Vec<Answers>,
    numbers: impl ExactSizeIterator<Item = usize>,
) -> PyResult<Vec<Bound<'_, PyList>>> {
    shares.iter_mut().for_each(Answers::close_page);
    let mut fresh =
        shares.iter().flat_map(|share| share.answers.iter().map(move |one| (share, one)));
    let mut readings = Vec::with_capacity(shares.iter().map(|share| share.entries.len()).sum());
    // For each number so far: its readings among those, and whether they were cut short.
    let mut made: Vec<(Range<usize>, bool)> = Vec::new();
    let (mut lists, mut rounds) = (Vec::with_capacity(numbers.len()), 0..);
    for number in numbers {
        if number == made.len() {
            let (share, answer) = fresh.next().expect("each number has an answer");
            let (page, start) = (&share.pages[answer.page], readings.len());
            for &entry in &share.entries[answer.entries.clone()] {
                readings.push(new_object(py, Reading::new(page, entry))?);
            }
            made.push((start..readings.len(), answer.is_truncated));
        }
        let (range, is_truncated) = made[number].clone();
        rounds.by_ref().take(1 + range.len() / 4).try_for_each(|round| pause_at(py, round))?;
        let list = new_results(py)?;
        readings[range].iter().try_for_each(|reading| list.append(reading))?;
        if is_truncated {
            list.setattr("_truncated", true)?;
        }
        lists.push(list);
    }
    Ok(lists)
}
