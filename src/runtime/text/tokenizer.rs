//! Running text, as the longest entries that a net knows.

use std::ops::{ControlFlow, Range};

use super::segmenter::Segmenter;
use crate::runtime::{Results, Searcher};

/// How far ahead the tokenizer looks. It is also the longest token, in bytes.
const WINDOW: usize = 256 << 10;
/// The most words and punctuation marks in one token.
const MOST_SEGMENTS: usize = 16;
/// So many segments are looked up together.
const BATCH: usize = 256;
const MOST_HELD: usize = 4 << 20;

pub(crate) enum Piece<'t, 'r> {
    /// White space.
    Gap(&'t str),
    /// A word, a punctuation mark, or several that make one entry.
    Token(&'t str, &'r Results),
}

/// Offsets in a text.
struct Token {
    start: usize,
    /// That of its first segment.
    first_end: usize,
    end: usize,
}

/// Splits at Unicode's word boundaries, and joins what the net knows as one entry: `New York`,
/// `mother-in-law`, `e.g.`. A token never spans two lines.
pub(crate) struct Tokenizer<'a> {
    searcher: Searcher<'a>,
    segmenter: Segmenter,
    /// One from each segment of a batch, and their results.
    tokens: Vec<Token>,
    found: Vec<Results>,
}

impl<'a> Tokenizer<'a> {
    /// Capitalised words are found if `searcher` ignores case.
    pub(crate) fn new(searcher: Searcher<'a>) -> Self {
        let found = vec![Results::default(); BATCH];
        Self { searcher, segmenter: Segmenter::default(), tokens: Vec::new(), found }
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
            if self.tokens.is_empty() {
                let gap = std::mem::replace(&mut span.start, span.end)..span.end;
                return each(Piece::Gap(&text[gap]));
            }
            for (token, results) in self.tokens.iter().zip(&self.found) {
                if token.first_end <= span.start {
                    continue;
                } else if token.start < span.start {
                    break;
                } else if token.start > span.start {
                    let gap = std::mem::replace(&mut span.start, token.start)..token.start;
                    each(Piece::Gap(&text[gap]))?;
                }
                span.start = token.end;
                each(Piece::Token(&text[token.start..token.end], results))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Finds the longest entry from each of a batch of the segments that start in `span`. All are
    /// looked up together, then all that may go on with one segment more, and so on.
    fn look_ahead(&mut self, text: &str, Range { mut start, end }: Range<usize>) {
        self.tokens.clear();
        while self.tokens.len() < BATCH && start < end {
            start = end - text[start..end].trim_start().len();
            if start < end {
                let first_end = start + self.segmenter.first_length(window(text, start));
                self.tokens.push(Token { start, first_end, end: first_end });
                start = first_end;
            }
        }
        let mut tries: Vec<_> =
            self.tokens.iter().map(|token| token.first_end).enumerate().collect();
        let mut held = 0;
        for _ in 0..MOST_SEGMENTS {
            tries = self.try_all(text, &tries, &mut held);
            tries.retain_mut(|(index, end)| {
                let start = self.tokens[*index].start;
                let rest = &window(text, start)[*end - start..];
                let next = rest.strip_prefix(char::is_whitespace).unwrap_or(rest);
                *end += rest.len() - next.len() + self.segmenter.first_length(next);
                next.starts_with(|letter: char| !letter.is_whitespace())
            });
            if tries.is_empty() {
                break;
            }
        }
    }

    /// Looks up tokens, given by number, as far as an end each. Returns those that may go on.
    fn try_all(
        &mut self,
        text: &str,
        tries: &[(usize, usize)],
        held: &mut usize,
    ) -> Vec<(usize, usize)> {
        let joined = |&(index, end): &(usize, usize)| {
            Some(&text[self.tokens[index].start..end + text[end..].chars().next()?.len_utf8()])
        };
        let inputs: Vec<&str> = tries.iter().map_while(joined).collect();
        let (mut open, mut rest) = (Vec::new(), tries.iter());
        let mut take = |tokens: &mut Vec<Token>,
                        (index, end): (usize, usize),
                        results: &Results| {
            let token = &mut tokens[index];
            let is_first = end == token.first_end;
            if is_first || !results.is_empty() {
                token.end = end;
                self.found[index].copy_from(results);
                *held += results.footprint();
            }
            // After a hyphen comes a letter, which the search knows in only one of its spellings.
            if results.goes_on() || (!is_first && text[end..].starts_with(char::is_alphabetic)) {
                open.push((index, end));
            }
            // Words with very many results are taken few at a time.
            if *held > MOST_HELD {
                tokens.truncate(index + 1);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        };
        let flow = self.searcher.look_up_many::<true, _>(&inputs, |_, results| {
            take(&mut self.tokens, *rest.next().expect("one for each input"), results)
        });
        // One that ends the text has no character after it, and so ended the batch.
        if flow.is_continue() {
            let _ = rest.try_for_each(|&(index, end)| {
                let start = self.tokens[index].start;
                let results = self.searcher.look_up_at(&text[start..], end - start);
                take(&mut self.tokens, (index, end), results)
            });
        }
        open
    }
}

fn window(text: &str, start: usize) -> &str {
    &text[start..text.floor_char_boundary(start + WINDOW)]
}
