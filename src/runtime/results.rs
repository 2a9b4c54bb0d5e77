//! What a lookup found.

use super::LookupOptions;
use super::image::FollowSet;

/// The results of one lookup: distinct, lightest first, then in byte order.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// Holds the outputs. Each is whole symbols, and so UTF-8.
    text: Vec<u8>,
    entries: Vec<Entry>,
    truncated: bool,
    follow_set: FollowSet,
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
    /// A buffer for [`Self::push_padded`] is best this long.
    pub(super) const PADDING: usize = 64;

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

    /// Each output's UTF-8 and weight: as [`Self::iter`], without the cost of checking the encoding.
    #[inline]
    pub fn raw(&self) -> impl ExactSizeIterator<Item = (&[u8], f32)> {
        self.entries.iter().map(|entry| (&self.text[entry.start..entry.end], entry.weight))
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.entries.clear();
        (self.truncated, self.follow_set) = (false, FollowSet::NONE);
    }

    #[inline]
    pub(super) fn push(&mut self, output: &[u8], weight: f32) {
        self.push_padded(output, output.len(), weight);
    }

    /// Adds the first `length` bytes of `buffer`. Copying a fixed size spares a call and a guess.
    #[inline(always)]
    pub(super) fn push_padded(&mut self, buffer: &[u8], length: usize, weight: f32) {
        let start = self.text.len();
        match buffer.first_chunk::<{ Self::PADDING }>() {
            Some(chunk) if length <= chunk.len() => self.text.extend_from_slice(chunk),
            _ => self.text.extend_from_slice(&buffer[..length]),
        }
        // Adding zero turns -0 into 0.
        let weight = weight.clamp(f32::MIN, f32::MAX) + 0.0;
        let weight = weight.clamp(f32::MIN, f32::MAX);
        self.entries.push(Entry { start, end: start + length, weight });
    }

    pub(crate) fn mark_truncated(&mut self) {
        self.truncated = true;
    }

    /// Whether a longer entry may begin with a word of running text and the character after it.
    pub(super) fn goes_on(&self) -> bool {
        self.follow_set != FollowSet::NONE
    }

    /// How such entries go on.
    pub(super) fn follow_set(&self) -> FollowSet {
        self.follow_set
    }

    pub(super) fn set_follow_set(&mut self, follow_set: FollowSet) {
        self.follow_set = follow_set;
    }

    /// About how many bytes the results take.
    pub(super) fn footprint(&self) -> usize {
        self.text.len() + size_of_val(&*self.entries)
    }

    /// Takes the results of `other`, which gets the memory of `self` to reuse, unless that is much.
    #[inline]
    pub(super) fn take_from(&mut self, other: &mut Self) {
        if self.text.capacity() > 1 << 16 {
            *self = Self::default();
        }
        std::mem::swap(self, other);
    }

    pub(super) fn packed_length(&self) -> usize {
        9 + self.raw().map(|(output, _)| 8 + output.len()).sum::<usize>()
    }

    /// Appends a form for [`Self::unpack`] to read. Outputs are under 4 GB.
    pub(super) fn pack(&self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&self.follow_set.0.to_ne_bytes());
        bytes.push(self.truncated.into());
        for (output, weight) in self.raw() {
            bytes.extend_from_slice(&(output.len() as u32).to_ne_bytes());
            bytes.extend_from_slice(&weight.to_ne_bytes());
            bytes.extend_from_slice(output);
        }
    }

    #[inline]
    pub(super) fn unpack(&mut self, bytes: &[u8]) {
        self.clear();
        self.follow_set = FollowSet(u64::from_ne_bytes(bytes.as_chunks().0[0]));
        self.truncated = bytes[8] != 0;
        self.text.extend_from_slice(bytes);
        let mut end = 9;
        while let [length, weight, ..] = *bytes[end..].as_chunks().0 {
            let start = end + 8;
            end = start + u32::from_ne_bytes(length) as usize;
            self.entries.push(Entry { start, end, weight: f32::from_ne_bytes(weight) });
        }
    }

    pub(super) fn keep_first(&mut self, count: usize) {
        self.entries.truncate(count);
    }

    /// Leaves the best of settled results, as many as `options` ask for.
    #[inline]
    pub(crate) fn keep_best(&mut self, options: &LookupOptions) {
        if let Some(classes) = options.weight_classes {
            let kept = self.entries.chunk_by(|a, b| a.weight == b.weight).take(classes);
            self.keep_first(kept.map(<[Entry]>::len).sum());
        }
        if let Some(limit) = options.limit {
            self.keep_first(limit);
        }
    }

    /// Adds the results of `other`, and settles all.
    pub(crate) fn merge(&mut self, other: &Self) {
        other.raw().for_each(|(output, weight)| self.push(output, weight));
        self.truncated |= other.truncated;
        self.settle();
    }

    /// Has `rewrite` spell each output anew into an empty buffer. Some may become equal.
    pub(crate) fn respell(&mut self, rewrite: impl Fn(&str, &mut String)) {
        let mut buffer = String::new();
        for entry in &mut self.entries {
            buffer.clear();
            rewrite(
                str::from_utf8(&self.text[entry.start..entry.end])
                    .expect("outputs are made of whole symbols"),
                &mut buffer,
            );
            (entry.start, entry.end) = (self.text.len(), self.text.len() + buffer.len());
            self.text.extend_from_slice(buffer.as_bytes());
        }
    }

    /// Orders the results of one weight by `compare`, in place of by their bytes.
    #[inline]
    pub(crate) fn order_by(&mut self, compare: impl Fn(&[u8], &[u8]) -> std::cmp::Ordering) {
        let text = |entry: &Entry| &self.text[entry.start..entry.end];
        self.entries
            .sort_by(|a, b| a.weight.total_cmp(&b.weight).then_with(|| compare(text(a), text(b))));
    }

    /// Puts the results in order, and keeps the lightest of those with one output.
    #[inline]
    pub(crate) fn settle(&mut self) {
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
