//! What a lookup found.

/// The results of one lookup: distinct, lightest first, then in byte order.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// The outputs, end to end. Each is whole symbols, and so UTF-8.
    text: Vec<u8>,
    entries: Vec<Entry>,
    truncated: bool,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: usize,
    end: usize,
    weight: f32,
}

/// One result of a lookup: an analysis, or a generated word.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading<'a> {
    /// The text, with no flag diacritics. `?` stands for any symbol that the net does not know.
    pub output: &'a str,
    /// The weight of the lightest path that gives this output.
    pub weight: f32,
}

impl Results {
    /// How many results there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether a built-in limit cut the results short. A limit that the caller set does not count.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// The results with their weights, best first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Reading<'_>> {
        self.raw().map(|(bytes, weight)| Reading {
            output: str::from_utf8(bytes).expect("outputs are made of whole symbols"),
            weight,
        })
    }

    /// The results' text alone, best first.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.iter().map(|reading| reading.output)
    }

    /// As [`Self::iter`], without the cost of checking the encoding.
    #[inline]
    pub(crate) fn raw(&self) -> impl ExactSizeIterator<Item = (&[u8], f32)> {
        self.entries.iter().map(|entry| (&self.text[entry.start..entry.end], entry.weight))
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.entries.clear();
        self.truncated = false;
    }

    #[inline]
    pub(super) fn push(&mut self, output: &[u8], weight: f32) {
        let start = self.text.len();
        self.text.extend_from_slice(output);
        // Adding zero turns -0 into 0.
        self.entries.push(Entry { start, end: self.text.len(), weight: weight + 0.0 });
    }

    pub(super) fn mark_truncated(&mut self) {
        self.truncated = true;
    }

    pub(super) fn keep_first(&mut self, count: usize) {
        self.entries.truncate(count);
    }

    /// Puts the results in order, and keeps the lightest of those with one output.
    #[inline]
    pub(super) fn settle(&mut self) {
        if self.entries.len() < 2 {
            return;
        }
        let text = |entry: &Entry| &self.text[entry.start..entry.end];
        self.entries.sort_unstable_by(|a, b| text(a).cmp(text(b)));
        self.entries.dedup_by(|later, kept| {
            let same = text(later) == text(kept);
            if same {
                kept.weight = kept.weight.min(later.weight);
            }
            same
        });
        if !self.entries.is_sorted_by(|a, b| a.weight <= b.weight) {
            self.entries.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        }
    }
}

impl PartialEq for Results {
    fn eq(&self, other: &Self) -> bool {
        self.truncated == other.truncated && self.raw().eq(other.raw())
    }
}
