//! A pmatch script as it was written.

use crate::source::Span;

#[derive(Debug, Default)]
pub(crate) struct Script {
    /// Each with its name and the place of that. `regex` defines [`TOP`].
    pub(crate) definitions: Vec<(String, Span, Expr)>,
    pub(crate) needs_separators: bool,
}

/// The name of the expression that is matched.
pub(crate) const TOP: &str = "TOP";

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// A definition, or else one symbol.
    Name(String),
    Symbol(String),
    /// These code points in a row. None is the empty string.
    Letters(String),
    /// Any one of these code points.
    OneOf(Vec<char>),
    Any,
    /// `#`
    Edge,
    File(String),
    /// `EndTag(name)`, which no output format shows.
    Label,
    Unary(Unary, Box<Expr>),
    /// Two operands or more, grouped to the left.
    Row(Operator, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unary {
    Optional,
    Star,
    Plus,
    Upper,
    Lower,
    Weigh(f32),
    /// `UpCase(X, U)`
    Capitals,
    Context {
        is_left: bool,
        is_negated: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Compose,
    Union,
    Intersect,
    Subtract,
    Concatenate,
    Cross,
}
