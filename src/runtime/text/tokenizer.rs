//! Running text, as the longest entries that a net knows.

use super::segmenter::Segmenter;
use crate::runtime::{Results, Searcher};

/// How far ahead the tokenizer looks. It is also the longest token, in bytes.
const WINDOW: usize = 256 << 10;
/// The most words and punctuation marks in one token.
const MOST_SEGMENTS: usize = 16;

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
    best: Results,
}

impl<'a> Tokenizer<'a> {
    /// Capitalised words are found if `searcher` ignores case.
    pub(crate) fn new(searcher: Searcher<'a>) -> Self {
        Self { searcher, segmenter: Segmenter::default(), best: Results::default() }
    }

    /// How much of `text`, which more may follow, can be split already: a piece may start anywhere
    /// before this offset. How a stream was cut into blocks then has no effect on its pieces.
    pub(crate) fn settled_length(text: &str) -> usize {
        let lines = memchr::memrchr(b'\n', text.as_bytes()).map_or(0, |last| last + 1);
        lines.max(text.floor_char_boundary(text.len().saturating_sub(WINDOW)))
    }

    /// The piece that `text`, which is not empty, begins with.
    pub(crate) fn first_piece<'t>(&mut self, text: &'t str) -> Piece<'t, '_> {
        let text = &text[..text.floor_char_boundary(WINDOW)];
        let gap = text.len() - text.trim_start().len();
        if gap > 0 {
            return Piece::Gap(&text[..gap]);
        }
        let mut end = self.segmenter.first_length(text);
        let mut best_end = end;
        self.searcher.look_up(&text[..end]);
        self.searcher.swap_results(&mut self.best);
        // A word found as it stands is in the net's normal form, which spares trying the other.
        let is_normal = !self.best.is_empty() && !self.best.is_respelt();
        for _ in 1..MOST_SEGMENTS {
            let Some(joint) = text[end..].chars().next().filter(|&joint| joint != '\n') else {
                break;
            };
            let after = end + joint.len_utf8();
            if !self.searcher.may_go_on(&text[..after], is_normal) {
                break;
            }
            if joint.is_whitespace() {
                end = after;
                if text[end..].chars().next().is_none_or(char::is_whitespace) {
                    break;
                }
            }
            end += self.segmenter.first_length(&text[end..]);
            if !self.searcher.look_up(&text[..end]).is_empty() {
                self.searcher.swap_results(&mut self.best);
                best_end = end;
            }
        }
        Piece::Token(&text[..best_end], &self.best)
    }
}
