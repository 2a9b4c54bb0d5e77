//! What a node of the graph computes from its operands.

use std::sync::Arc;

use crate::fst::{
    Budget, FlagMode, Fst, HostWildcards, OperationError, Replacement, Side, Sym, Weight,
};
use crate::lexicon::Lexicon;
use crate::twolevel::Application;

/// The operands are minimal. The result need not be.
type Function = dyn Fn(&[&Fst], &Budget) -> Result<Fst, OperationError> + Send + Sync;

/// Operands are named A, B, C in order. "Any number" means at least one.
#[derive(Clone)]
pub(crate) enum Op {
    // No operand.
    /// A net that is there already.
    Constant(Arc<Fst>),
    /// One path. The empty one is the empty string.
    Path(Vec<(Sym, Sym)>),
    /// Any one of these symbols. None gives the empty language.
    OneOf(Vec<Sym>),
    /// `?`
    Any,

    // Any number of operands, grouped to the left.
    Union,
    Concatenate,
    Intersect,
    Compose(FlagMode),

    // One operand.
    /// `A^{min,max}`, and so also `A*`, `A+` and `(A)`.
    Repeat {
        min: u64,
        max: Option<u64>,
    },
    /// `~A`
    Complement,
    /// `\A`
    TermComplement,
    /// `$A`, which as in HFST drops the weights of A if that is an acceptor.
    Contains,
    /// `$.A`
    ContainsOne,
    /// `$?A`
    ContainsAtMostOne,
    Invert,
    Reverse,
    Project(Side),
    /// `A::weight`
    Weigh(Weight),
    /// Each `old`, on either side of an arc, becomes any one of `new`.
    SubstituteSymbol {
        old: Sym,
        new: Vec<Sym>,
    },
    /// The flags of one feature, or with `None` of all.
    EliminateFlags(Option<String>),
    TwoSidedFlags,
    /// A flag opposite epsilon is copied there. Those on this side, if one is given, go first.
    MirrorFlags(Option<Side>),
    /// Forgets the symbols that are on no arc, unless a wildcard needs them.
    PruneAlphabet,

    // Two operands.
    /// `A - B`
    Subtract,
    /// `A:B` and `A .x. B`
    Cross,
    /// `A .P. B` on the upper side, `A .p. B` on the lower.
    PriorityUnion(Side),
    /// `A .O. B`
    LenientCompose(FlagMode),
    /// `A / B`
    Ignore,
    /// `A ./. B`
    IgnoreInside,
    /// `A <> B`
    Shuffle,
    /// `A < B`; `A > B` is `B < A`.
    Precedes,
    /// `A \\\ B`
    LeftQuotient,
    /// `A /// B`
    RightQuotient,
    /// In A, each arc with this symbol becomes the net B.
    SubstituteNet(Sym, HostWildcards),

    /// `A => B _ C , D _ E`: the centre, then each context's left and right side.
    Restrict,
    /// Parallel replace rules, whose nets are named by their positions among the operands.
    Replace(Replacement<usize>),
    /// The operands are its `< >` entries.
    Lexicon(Arc<Lexicon>),
    /// Two-level rules on the lower side of A, or with no operand on any string.
    TwoLevel(Arc<Application>),
    /// Anything else, such as a built-in function.
    Custom(Arc<Function>),
}

impl Op {
    /// A guess from the same guess about each operand. A wrong one costs only time.
    pub(super) fn is_rule_like(&self, mut operands: impl ExactSizeIterator<Item = bool>) -> bool {
        match self {
            Self::Any | Self::Replace(_) | Self::Restrict | Self::Precedes => true,
            Self::Complement | Self::TermComplement => true,
            Self::Contains | Self::ContainsOne | Self::ContainsAtMostOne => true,
            Self::Concatenate => operands.any(|rule_like| rule_like),
            _ => operands.len() > 0 && operands.all(|rule_like| rule_like),
        }
    }

    /// Whether the result is sure to be an acceptor, given the same about each operand.
    pub(super) fn gives_acceptor(&self, mut operands: impl Iterator<Item = bool>) -> bool {
        match self {
            Self::Any
            | Self::OneOf(_)
            | Self::Project(_)
            | Self::Complement
            | Self::TermComplement => true,
            Self::Path(pairs) => {
                pairs.iter().all(|&(upper, lower)| upper == lower && upper != Sym::UNKNOWN)
            }
            Self::Union
            | Self::Concatenate
            | Self::Intersect
            | Self::Subtract
            | Self::Repeat { .. }
            | Self::Reverse
            | Self::Restrict
            | Self::Precedes
            | Self::Ignore
            | Self::Contains
            | Self::ContainsOne
            | Self::ContainsAtMostOne => operands.all(|is_acceptor| is_acceptor),
            _ => false,
        }
    }

    /// The symbols that this operation itself brings in, as far as it shows them.
    pub(crate) fn written_symbols(&self) -> impl Iterator<Item = Sym> {
        let (pairs, symbols): (&[(Sym, Sym)], &[Sym]) = match self {
            Self::Constant(fst) => (&[], fst.alphabet()),
            Self::Path(pairs) => (pairs, &[]),
            Self::OneOf(symbols) | Self::SubstituteSymbol { new: symbols, .. } => (&[], symbols),
            _ => (&[], &[]),
        };
        pairs.iter().flat_map(|&(upper, lower)| [upper, lower]).chain(symbols.iter().copied())
    }

    pub(crate) fn custom(
        apply: impl Fn(&[&Fst], &Budget) -> Result<Fst, OperationError> + Send + Sync + 'static,
    ) -> Self {
        Self::Custom(Arc::new(apply))
    }

    pub(crate) fn lexicon(&self) -> Option<&Lexicon> {
        if let Self::Lexicon(lexicon) = self { Some(lexicon) } else { None }
    }

    /// Whether it may bring in symbols that [`Self::written_symbols`] does not show.
    pub(super) fn is_opaque(&self) -> bool {
        matches!(self, Self::Lexicon(_) | Self::TwoLevel(_) | Self::Custom(_))
    }

    pub(super) fn may_add_flags(&self) -> bool {
        self.is_opaque() || self.written_symbols().any(Sym::is_flag)
    }

    /// The phase of the timings that this counts towards, unless it is too small to time.
    pub(super) fn phase(&self) -> Option<&'static str> {
        match self {
            Self::Path(_) | Self::OneOf(_) | Self::Any => None,
            Self::Compose(_) => Some("compose"),
            Self::Replace(_) | Self::Restrict => Some("compile replace rules"),
            Self::EliminateFlags(_) => Some("eliminate flags"),
            Self::Lexicon(_) => Some("build the lexicon"),
            Self::TwoLevel(_) => Some("apply two-level rules"),
            _ => Some("other operators"),
        }
    }
}
