//! lexd as it is written, with its text split into symbols.

use crate::fst::{Sym, Weight};
use crate::source::Span;

#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Tag {
    pub(crate) name: Name,
    pub(crate) is_negative: bool,
}

pub(crate) enum Statement {
    /// `PATTERNS`, or `PATTERN` and a name.
    Patterns(Option<Name>),
    Lexicon {
        name: Name,
        width: usize,
        defaults: Vec<Tag>,
    },
    Alias {
        old: Name,
        new: Name,
    },
    Line(Line),
    Entry(Vec<Column>),
    /// It has had its error.
    Unreadable,
}

pub(crate) struct Column {
    pub(crate) span: Span,
    /// The upper and the lower side, unless it is a regex.
    pub(crate) sides: [Vec<Sym>; 2],
    pub(crate) regex: Option<Regex>,
    pub(crate) tags: Vec<Tag>,
    pub(crate) weight: Weight,
}

pub(crate) enum Regex {
    /// A row of classes, and any second one after a colon. They pair up by position.
    Run(Vec<Vec<Sym>>, Option<Vec<Vec<Sym>>>),
    /// Alternatives, each a sequence.
    Group(Vec<Vec<Regex>>, Quantifier),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Quantifier {
    pub(crate) is_optional: bool,
    pub(crate) repeats: bool,
}

impl Quantifier {
    pub(super) fn of(sign: &str) -> Self {
        Self { is_optional: sign != "+", repeats: sign != "?" }
    }
}

/// `E` is an element, as written or with its names resolved.
pub(crate) struct Line<E = Element> {
    pub(crate) span: Span,
    pub(crate) slots: Vec<Slot<E>>,
}

/// One place in a pattern line.
pub(crate) struct Slot<E = Element> {
    pub(crate) sieve_before: Option<(Sieve, Span)>,
    /// Those that `|` joins.
    pub(crate) alternatives: Vec<E>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sieve {
    /// `<`: the line may start here.
    Start,
    /// `>`: it may stop here.
    Stop,
}

pub(crate) struct Element {
    pub(crate) span: Span,
    pub(crate) target: Target,
    pub(crate) filter: Vec<FilterTerm>,
    pub(crate) quantifier: Quantifier,
}

pub(crate) enum Target {
    /// What gives the upper and the lower side.
    Named([Option<Reference>; 2]),
    Anonymous(Box<Column>),
    /// And whether each side is kept.
    Group(Line, [bool; 2]),
}

#[derive(Clone)]
pub(crate) struct Reference {
    pub(crate) name: Name,
    /// Counted from 0.
    pub(crate) column: usize,
    /// `L?(1)`
    pub(crate) has_empty_row: bool,
}

pub(crate) enum FilterTerm {
    Tag(Tag),
    /// `|[x,y]`
    AnyOf(Vec<Tag>),
    /// `^[x,y]`
    OneOf(Vec<Tag>),
}
