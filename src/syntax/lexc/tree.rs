//! What a lexc text says. Names and forms stay in the source, escapes and all.

use std::borrow::Cow;

use crate::source::{Diagnostic, FileId, Span};

/// A run of statements from one file.
#[derive(Debug, PartialEq)]
pub(crate) struct Part {
    pub(crate) file: FileId,
    pub(crate) entries: Vec<Entry>,
    /// The other statements, each with the number of this part's entries that precede it.
    pub(crate) items: Vec<(usize, Item)>,
    /// The positions of the entries that take more than one line.
    pub(crate) wrapped: Vec<usize>,
    pub(crate) problems: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Item {
    /// The keyword `Multichar_Symbols`.
    SymbolsKeyword(Span),
    /// One declared symbol.
    Symbol(Span),
    Definition {
        name: Span,
        body: Span,
    },
    /// The name after `LEXICON`.
    Heading(Span),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    /// From the form to the `;`.
    pub(crate) span: Span,
    pub(crate) form: Form,
    pub(crate) continuation: Span,
    pub(crate) weight: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Absent,
    /// One string for both sides.
    Same(Span),
    /// Either side may be empty.
    Pair {
        upper: Span,
        lower: Span,
    },
    /// What stands between `<` and `>`.
    Regex(Span),
}

impl Form {
    pub(crate) fn span(self) -> Option<Span> {
        match self {
            Self::Absent => None,
            Self::Same(span) | Self::Regex(span) => Some(span),
            Self::Pair { upper, lower } => Some(upper.to(lower)),
        }
    }
}

/// For each part, how many entries precede it.
pub(crate) fn first_numbers(parts: &[Part]) -> Vec<usize> {
    let step = |total: &mut usize, part: &Part| {
        Some(std::mem::replace(total, *total + part.entries.len()))
    };
    parts.iter().scan(0, step).collect()
}

/// `text` with each `%x` as `x`.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    let mut letters = text.chars();
    let next = || letters.next().and_then(|c| if c == '%' { letters.next() } else { Some(c) });
    std::iter::from_fn(next).collect()
}

/// `name` as a form or a declaration must spell it.
pub(crate) fn escape(name: &str) -> String {
    let needs_escape = |letter| " !\"%:;<>0".contains(letter);
    name.chars()
        .flat_map(|letter| needs_escape(letter).then_some('%').into_iter().chain([letter]))
        .collect()
}
