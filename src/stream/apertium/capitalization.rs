//! The capitals that a result takes over from its input.

use crate::stream::symbols::Symbols;

/// Told by the first two letters of a word, as Apertium's programs tell it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Capitalization {
    First,
    All,
}

impl Capitalization {
    #[inline]
    pub(super) fn of(word: &str) -> Option<Self> {
        let mut letters = word.chars();
        letters.next().filter(|first| first.is_uppercase())?;
        match letters.next() {
            Some(second) if second.is_lowercase() => Some(Self::First),
            Some(second) if !second.is_uppercase() => None,
            _ => Some(Self::All),
        }
    }

    pub(super) fn apply(self, mut text: &str, symbols: &Symbols<'_>, out: &mut String) {
        while !text.is_empty() {
            let tag = symbols.first_tag(text.as_bytes());
            let piece;
            (piece, text) = text.split_at(tag.unwrap_or(text.ceil_char_boundary(1)));
            match tag {
                Some(_) => *out += piece,
                None => out.extend(piece.chars().flat_map(char::to_uppercase)),
            }
            if self == Self::First {
                return *out += text;
            }
        }
    }
}
