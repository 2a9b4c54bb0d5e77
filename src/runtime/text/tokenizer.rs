//! Running text, as the longest entries that a net knows.

use std::ops::{ControlFlow, Range};

use super::segmenter::Segmenter;
use crate::runtime::{Results, Searcher};

/// How far ahead the tokenizer looks. It is also the longest token, in bytes.
const WINDOW: usize = 256 << 10;
/// The most words and punctuation marks in one token.
const MOST_SEGMENTS: usize = 16;
/// So many segments are looked up together, on the guess that each is a token.
const BATCH: usize = 256;

pub(crate) enum Piece<'t, 'r> {
    /// White space.
    Gap(&'t str),
    /// A word, a punctuation mark, or several that make one entry.
    Token(&'t str, &'r Results),
}

/// Splits at Unicode's word boundaries, and joins what the net knows as one entry: `New York`,
/// `mother-in-law`, `e.g.`. A token never spans two lines.
pub(crate) struct Tokenizer<'a> {
    searcher: Searcher<'a>,
    segmenter: Segmenter,
    /// For each segment of a batch: where it is, its results, and whether it may begin more.
    segments: Vec<Range<usize>>,
    found: Vec<Results>,
    may_go_on: Vec<bool>,
}

impl<'a> Tokenizer<'a> {
    /// Capitalised words are found if `searcher` ignores case.
    pub(crate) fn new(searcher: Searcher<'a>) -> Self {
        let found = vec![Results::default(); BATCH];
        Self {
            searcher,
            segmenter: Segmenter::default(),
            segments: Vec::new(),
            found,
            may_go_on: Vec::new(),
        }
    }

    /// How much of `text`, which more may follow, can be split already: a piece may start anywhere
    /// before this offset. How a stream was cut into blocks then has no effect on its tokens.
    pub(crate) fn settled_length(text: &str) -> usize {
        let lines = memchr::memrchr(b'\n', text.as_bytes()).map_or(0, |last| last + 1);
        lines.max(text.floor_char_boundary(text.len().saturating_sub(WINDOW)))
    }

    /// Calls `each` with the pieces of `text` that start in `span`, until it breaks, and moves the
    /// start of `span` past those.
    pub(crate) fn split<'t, B>(
        &mut self,
        text: &'t str,
        span: &mut Range<usize>,
        mut each: impl FnMut(Piece<'t, '_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        while span.start < span.end {
            self.look_ahead(text, span.clone());
            if self.segments.is_empty() {
                let gap = std::mem::replace(&mut span.start, span.end)..span.end;
                return each(Piece::Gap(&text[gap]));
            }
            for index in 0..self.segments.len() {
                let Range { start, mut end } = self.segments[index];
                if end <= span.start {
                    continue;
                } else if start < span.start {
                    break;
                }
                if start > span.start {
                    each(Piece::Gap(&text[std::mem::replace(&mut span.start, start)..start]))?;
                }
                if self.may_go_on[index] {
                    end = start + self.lengthen(window(text, start), end - start, index);
                }
                span.start = end;
                each(Piece::Token(&text[start..end], &self.found[index]))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Looks up a batch of the segments that start in `span`.
    fn look_ahead(&mut self, text: &str, Range { mut start, end }: Range<usize>) {
        self.segments.clear();
        while self.segments.len() < BATCH && start < end {
            start = end - text[start..end].trim_start().len();
            if start < end {
                let length = self.segmenter.first_length(window(text, start));
                self.segments.push(start..start + length);
                start += length;
            }
        }
        let mut inputs: Vec<&str> =
            self.segments.iter().map(|segment| &text[segment.clone()]).collect();
        let (mut count, mut held) = (0, 0);
        let _ = self.searcher.look_up_each(&inputs, |_, results| {
            self.found[count].copy_from(results);
            (count, held) = (count + 1, held + results.footprint());
            // Words with very many results are taken few at a time.
            if held > WINDOW { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.segments.truncate(count);
        inputs.clear();
        inputs.extend(self.segments.iter().map(|segment| {
            with_joint(window(text, segment.start), segment.len()).unwrap_or_default()
        }));
        self.searcher.may_go_on(
            &inputs,
            |index| is_normal(&self.found[index]),
            &mut self.may_go_on,
        );
        for (may_go_on, prefix) in self.may_go_on.iter_mut().zip(inputs) {
            *may_go_on &= !prefix.is_empty();
        }
    }

    /// The length of the longest entry that `text` begins with, if that is more than the `end` of
    /// segment number `index`, whose results it then replaces.
    fn lengthen(&mut self, text: &str, mut end: usize, index: usize) -> usize {
        let (mut best_end, mut may_go_on) = (end, vec![true]);
        let is_normal = is_normal(&self.found[index]);
        for _ in 1..MOST_SEGMENTS {
            let Some(joined) = with_joint(text, end) else { break };
            if end > self.segments[index].len() {
                self.searcher.may_go_on(&[joined], |_| is_normal, &mut may_go_on);
            }
            if joined.ends_with(char::is_whitespace) {
                end = joined.len();
            }
            if !may_go_on[0] || text[end..].chars().next().is_none_or(char::is_whitespace) {
                break;
            }
            end += self.segmenter.first_length(&text[end..]);
            let results = self.searcher.look_up(&text[..end]);
            if !results.is_empty() {
                self.found[index].copy_from(results);
                best_end = end;
            }
        }
        best_end
    }
}

fn window(text: &str, start: usize) -> &str {
    &text[start..text.floor_char_boundary(start + WINDOW)]
}

/// `text` up to `end` and one character more, if that is on the same line.
fn with_joint(text: &str, end: usize) -> Option<&str> {
    let joint = text[end..].chars().next().filter(|&joint| joint != '\n')?;
    Some(&text[..end + joint.len_utf8()])
}

/// A word found as it stands is in the net's normal form, which spares trying the other.
fn is_normal(results: &Results) -> bool {
    !results.is_empty() && !results.is_respelt()
}
