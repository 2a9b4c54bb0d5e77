//! The known parts of a word that Unicode does not split, such as `dog's`, `l'eau` and `EU:n`.

use std::ops::Range;

use super::segmenter::Segmenter;
use super::tokenizer::{MAX_SEGMENTS, window};
use crate::runtime::Searcher;

pub(super) struct KnownPart {
    pub(super) part: Range<usize>,
    /// Of the word in which the part ends.
    pub(super) word_end: usize,
}

pub(super) struct Parts<'a, 's> {
    pub(super) searcher: &'a mut Searcher<'s>,
    pub(super) segmenter: &'a mut Segmenter,
    pub(super) text: &'a str,
}

impl Parts<'_, '_> {
    /// The first and then longest part of `word` that is known, and is more than punctuation.
    pub(super) fn first_known(&mut self, word: Range<usize>) -> Option<KnownPart> {
        let mut bounds = self.inner_bounds(word.clone())?;
        bounds.insert(0, word.start);
        bounds.push(word.end);
        let later = |(index, &start)| bounds[index + 1..].iter().rev().map(move |&end| start..end);
        let mut parts = (0usize..).zip(&bounds).flat_map(later).skip(1);
        let part = parts.find(|part| self.is_known(part.clone()))?;
        Some(KnownPart { part, word_end: word.end })
    }

    /// An entry that begins with `token` and ends within the unknown word after it, as in `New York's`.
    #[inline]
    pub(super) fn entry_into_next(&mut self, token: Range<usize>) -> Option<KnownPart> {
        let next = window(self.text, token.end).strip_prefix(' ')?;
        let word = token.end + 1..token.end + 1 + self.segmenter.first_length(next);
        let bounds = self.inner_bounds(word.clone())?;
        let end = bounds.into_iter().rfind(|&end| self.is_known(token.start..end))?;
        (!self.is_known(word.clone()))
            .then_some(KnownPart { part: token.start..end, word_end: word.end })
    }

    fn is_known(&mut self, part: Range<usize>) -> bool {
        self.text[part.clone()].contains(char::is_alphanumeric)
            && !self.searcher.look_up_at(&self.text[part.start..], part.len()).is_empty()
    }

    /// The offsets beside the punctuation within `word`, if it has some and is not made of very many parts.
    #[inline]
    fn inner_bounds(&mut self, word: Range<usize>) -> Option<Vec<usize>> {
        let (mut bounds, mut end) = (Vec::new(), word.start);
        while bounds.len() < MAX_SEGMENTS {
            let rest = &self.text[end..word.end];
            end += self.segmenter.plain_length(rest).max(rest.ceil_char_boundary(1));
            if end == word.end {
                return (!bounds.is_empty()).then_some(bounds);
            }
            bounds.push(end);
        }
        None
    }
}
