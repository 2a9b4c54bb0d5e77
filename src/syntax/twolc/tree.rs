//! The tree of a twolc file. Names are not resolved: a word may be a symbol, a set or a variable.

use std::borrow::Cow;

use crate::source::Span;

#[derive(Debug, Default)]
pub(crate) struct File<'a> {
    /// `None` if the file has no such section.
    pub(crate) alphabet: Option<Vec<(Word<'a>, Word<'a>)>>,
    pub(crate) diacritics: Vec<Word<'a>>,
    pub(crate) sets: Vec<(Word<'a>, Vec<Word<'a>>)>,
    pub(crate) definitions: Vec<(Word<'a>, Expression<'a>)>,
    pub(crate) rules: Vec<Rule<'a>>,
}

impl File<'_> {
    /// Where a further pair would be declared.
    pub(crate) fn alphabet_end(&self) -> Option<Span> {
        self.alphabet.iter().flatten().last().map(|(_, surface)| surface.span.after())
    }
}

/// A run of symbol characters, escapes included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'a> {
    pub(crate) written: &'a str,
    pub(crate) span: Span,
}

impl<'a> Word<'a> {
    /// The symbol that the word spells: empty for a lone `0`.
    pub(crate) fn symbol(&self) -> Cow<'a, str> {
        if self.written == "0" {
            return "".into();
        }
        if !self.written.contains('%') {
            return self.written.into();
        }
        let mut letters = self.written.chars();
        std::iter::from_fn(|| {
            letters.next().and_then(|c| if c == '%' { letters.next() } else { Some(c) })
        })
        .collect()
    }
}

/// A symbol as it must be written in a twolc file.
pub(crate) fn escape(symbol: &str) -> String {
    match symbol {
        "" => "0".to_owned(),
        "0" | "#" => format!("%{symbol}"),
        _ => {
            let plain = |c: char| !c.is_ascii() || c.is_alphanumeric() || "#',.@`".contains(c);
            symbol.chars().flat_map(|c| (!plain(c)).then_some('%').into_iter().chain([c])).collect()
        }
    }
}

#[derive(Debug)]
pub(crate) struct Rule<'a> {
    pub(crate) name: &'a str,
    /// The name, with its quotes.
    pub(crate) span: Span,
    pub(crate) centre: Centre<'a>,
    pub(crate) arrow: Arrow,
    pub(crate) contexts: Vec<Context<'a>>,
    pub(crate) exceptions: Vec<Context<'a>>,
    /// The parts of the `where` clause that `and` separates.
    pub(crate) blocks: Vec<Block<'a>>,
}

#[derive(Debug)]
pub(crate) enum Centre<'a> {
    /// `a:b`, or `a:b | c:d`: one rule for each pair.
    Pairs(Vec<Pair<'a>>),
    /// `<[ a:b c:d ]>`
    Strings(Expression<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    /// `=>`
    Only,
    /// `<=`
    Always,
    /// `<=>`
    AlwaysAndOnly,
    /// `/<=`
    Never,
}

#[derive(Debug)]
pub(crate) struct Context<'a> {
    pub(crate) left: Expression<'a>,
    pub(crate) right: Expression<'a>,
}

#[derive(Debug)]
pub(crate) struct Block<'a> {
    pub(crate) variables: Vec<(Word<'a>, Vec<Word<'a>>)>,
    /// `None` if none is written, which means [`Matcher::Freely`].
    pub(crate) matcher: Option<Matcher>,
}

/// Which combinations of their values a block's variables take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Matcher {
    /// All.
    Freely,
    /// The first values together, then the second, and so on.
    Matched,
    /// Those in which no two values have the same position.
    Mixed,
}

/// `a:b`, `a:`, `:b`, `a` or `?`. A side that is left open is `None`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<'a> {
    pub(crate) lexical: Option<Word<'a>>,
    pub(crate) surface: Option<Word<'a>>,
    /// Written with no colon, so that both sides are the same word.
    pub(crate) bare: bool,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Expression<'a> {
    Pair(Pair<'a>),
    Sequence(Vec<Self>),
    /// Grouped to the left, and flat so that a long list does not nest.
    Chain(Box<Self>, Vec<(Infix, Self)>),
    Unary(Unary, Box<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Infix {
    Union,
    Intersect,
    Subtract,
    Ignore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    /// `A^min,max`, and so also `A*`, `A+` and `(A)`.
    Repeat { min: u64, max: Option<u64> },
    /// `~A`
    Complement,
    /// `\A`
    TermComplement,
    /// `$A`
    Contains,
    /// `$.A`
    ContainsOne,
}
