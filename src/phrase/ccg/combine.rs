//! The combinators, restricted so that each reading has one derivation.
//!
//! This is Eisner's normal form: a category made by composition is never the functor of the next
//! step, since bracketing to the other side means the same. For type-raising there are two more
//! bans, after Hockenmaier and Bisk: a raised category is not applied, as that only undoes the
//! raising, and two raised categories are not coordinated, as they can be coordinated unraised.

use super::category::{Category, Functor, Slash};

/// How a category came about, as far as that limits its use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Plain,
    Composed,
    Raised,
    Coordinator,
    /// A coordinator with one of its two conjuncts.
    Conjunct {
        raised: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Sign {
    pub(super) category: Category,
    pub(super) origin: Origin,
}

/// A sign, and the name of the combinator that made it.
pub(super) type Made = (Sign, &'static str);

impl Sign {
    pub(super) fn lexical(category: &Category) -> Self {
        let origin = if category.is_coordinator() { Origin::Coordinator } else { Origin::Plain };
        Self { category: category.clone(), origin }
    }

    /// Whether this is a phrase, rather than an unfinished coordination.
    pub(super) fn is_whole(&self) -> bool {
        !matches!(self.origin, Origin::Coordinator | Origin::Conjunct { .. })
    }

    /// Raises an atom that `seeker` would take, over the seeker's result.
    pub(super) fn raise(&self, seeker: &Functor) -> Option<Made> {
        let Category::Atom { .. } = self.category.unify(&seeker.argument)? else { return None };
        let slash = seeker.slash.other();
        let sought = Category::functor(seeker.result.clone(), seeker.slash, self.category.clone());
        let category = Category::functor(seeker.result.clone(), slash, sought);
        Some((Self { category, origin: Origin::Raised }, slash.pick([">T", "<T"])))
    }

    /// All that this sign and its right neighbour make together.
    pub(super) fn combine(&self, right: &Self) -> impl Iterator<Item = Made> + use<> {
        self.take(right, Slash::Forward).into_iter().chain(right.take(self, Slash::Backward))
    }

    /// With this sign as the functor, and `other` on the side of `slash`.
    fn take(&self, other: &Self, slash: Slash) -> Option<Made> {
        let functor =
            self.category.as_functor().filter(|f| f.slash == slash && other.is_whole())?;
        let made = |category, origin| Some((Self { category, origin }, slash.pick([">", "<"])));
        let raised = other.origin == Origin::Raised;
        match self.origin {
            Origin::Composed => None,
            Origin::Coordinator => {
                let conjunct = other.category.clone();
                let half = Category::functor(conjunct.clone(), slash.other(), conjunct);
                made(half, Origin::Conjunct { raised })
            }
            Origin::Conjunct { raised: true } if raised => None,
            Origin::Conjunct { .. } => {
                made(functor.argument.unify(&other.category)?, Origin::Plain)
            }
            Origin::Plain if functor.argument.unify(&other.category).is_some() => {
                made(functor.result.clone(), Origin::Plain)
            }
            Origin::Plain => compose(functor, other.category.as_functor()?),
            Origin::Raised => {
                // Of raisings that differ only in features, just the one made for `other` counts.
                let inner = other.category.as_functor()?;
                compose(functor, inner).filter(|_| {
                    inner.result.as_functor().is_some_and(|f| f.result == functor.result)
                })
            }
        }
    }
}

/// `X/Y Y/Z` gives `X/Z`, and `Y\Z X\Y` gives `X\Z`.
fn compose(outer: &Functor, inner: &Functor) -> Option<Made> {
    if outer.slash != inner.slash || !outer.composes || !inner.composes {
        return None;
    }
    outer.argument.unify(&inner.result)?;
    let category = Category::functor(outer.result.clone(), outer.slash, inner.argument.clone());
    Some((Sign { category, origin: Origin::Composed }, outer.slash.pick([">B", "<B"])))
}
