//! A regular expression as a tree.

use crate::fst::{Replacement, Side, Weight};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// The longest way down to a leaf, which the parser keeps within the limit.
    pub(super) height: usize,
}

/// A name, a symbol or a file name, without its quotes and escapes.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// A definition if there is one of this name, and otherwise a symbol.
    Word(String),
    /// A symbol in quotes.
    Symbol(String),
    /// `{abc}`
    Letters(String),
    Epsilon,
    /// `∅`
    Nothing,
    Any,
    Boundary,
    File(FileKind, String),
    /// `_pattern("...")`, with the place of the text between the quotes.
    Pattern(Text),
    /// `_edit(N)`
    Edits(u64),
    Call(Text, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    /// Two or more operands, grouped to the left.
    Chain(Chain, Vec<Expr>),
    /// `` `[net, old, new...] ``
    Substitute(Box<Expr>, Text, Vec<Text>),
    Restrict(Box<Expr>, Vec<(Expr, Expr)>),
    Replace(Replacement<Expr>),
    Logic(Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    /// A compiled net, of a format told by its content.
    Net,
    Text,
    SpacedText,
    Regex,
    Prolog,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unary {
    Repeat(u64, Option<u64>),
    /// `A^<0`, a range with no count in it.
    Never,
    Complement,
    TermComplement,
    Contains,
    /// `$::w A`, where each occurrence weighs `w`.
    ContainsWeighted(Weight),
    ContainsOne,
    ContainsAtMostOne,
    Invert,
    Reverse,
    Project(Side),
    EliminateFlags,
    Weigh(Weight),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chain {
    Union,
    Concatenate,
    Intersect,
    Subtract,
    Compose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Cross,
    LenientCompose,
    PriorityUnion(Side),
    /// `.-u.` and `.-l.`
    SubtractSide(Side),
    /// `filler .m>. template`
    MergeRight,
    /// `template .<m. filler`
    MergeLeft,
    Shuffle,
    Precedes,
    Follows,
    Implies,
    Equivalent,
    Ignore,
    IgnoreInside,
    LeftQuotient,
    RightQuotient,
    InterleavingQuotient,
}

/// foma's built-in functions on nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    AddFinalLoop,
    AddLoop,
    AddNonFinalLoop,
    AddSink,
    AllFinal,
    AmbiguousDomain,
    AmbiguousPart,
    Close,
    CloseUnknown,
    EqualSubstrings,
    Flatten,
    IsFunctional,
    IsIdentity,
    IsUnambiguous,
    LeftRewrite,
    LetterMachine,
    LowerUnique,
    LowerUniqueOrEpsilon,
    MarkTail,
    NotIdentity,
    SubstituteLabel,
    UnambiguousPart,
}

impl Builtin {
    /// Each function's name and number of arguments.
    pub(super) const ALL: [(&str, Self, usize); 22] = [
        ("_addfinalloop", Self::AddFinalLoop, 2),
        ("_addloop", Self::AddLoop, 2),
        ("_addnonfinalloop", Self::AddNonFinalLoop, 2),
        ("_addsink", Self::AddSink, 1),
        ("_allfinal", Self::AllFinal, 1),
        ("_ambdom", Self::AmbiguousDomain, 1),
        ("_ambpart", Self::AmbiguousPart, 1),
        ("_close", Self::Close, 1),
        ("_closeu", Self::CloseUnknown, 1),
        ("_eq", Self::EqualSubstrings, 3),
        ("_flatten", Self::Flatten, 2),
        ("_isfunctional", Self::IsFunctional, 1),
        ("_isidentity", Self::IsIdentity, 1),
        ("_isunambiguous", Self::IsUnambiguous, 1),
        ("_leftrewr", Self::LeftRewrite, 2),
        ("_lm", Self::LetterMachine, 1),
        ("_loweruniq", Self::LowerUnique, 1),
        ("_loweruniqeps", Self::LowerUniqueOrEpsilon, 1),
        ("_marktail", Self::MarkTail, 2),
        ("_notid", Self::NotIdentity, 1),
        ("_sublabel", Self::SubstituteLabel, 3),
        ("_unambpart", Self::UnambiguousPart, 1),
    ];
}

/// foma's first-order logic. A variable stands for a substring, and is named by the number of
/// quantifiers outside its own.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    ForAll(Expr),
    Exists(Expr),
    In(usize, Expr),
    Equal(usize, usize),
    Precedes(usize, usize),
    /// `_S(a, b)`: `b` comes right after `a`.
    Successor(Term, Term),
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Variable(usize),
    Language(Expr),
}
