//! Categories such as `(S\NP[sg])/NP`.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

/// The side on which a functor seeks its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slash {
    Forward,
    Backward,
}

impl Slash {
    pub(super) fn other(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// The first of two names for a forward slash, the second for a backward one.
    pub(super) fn pick(self, names: [&'static str; 2]) -> &'static str {
        names[usize::from(self == Self::Backward)]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Category {
    Atom {
        name: Arc<str>,
        features: BTreeSet<Arc<str>>,
    },
    Functor(Arc<Functor>),
    /// Any category. It occurs only in a coordinator.
    Variable,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Functor {
    pub(super) result: Category,
    pub(super) slash: Slash,
    pub(super) argument: Category,
    /// False for a slash with a dot, which allows application only.
    pub(super) composes: bool,
}

impl Category {
    pub(super) fn atom(name: &str) -> Self {
        Self::Atom { name: name.into(), features: BTreeSet::new() }
    }

    pub(super) fn functor(result: Self, slash: Slash, argument: Self) -> Self {
        Self::Functor(Arc::new(Functor { result, slash, argument, composes: true }))
    }

    /// `(X\X)/X`.
    pub(super) fn coordinator() -> Self {
        let half = Self::functor(Self::Variable, Slash::Backward, Self::Variable);
        Self::functor(half, Slash::Forward, Self::Variable)
    }

    pub(super) fn as_functor(&self) -> Option<&Functor> {
        match self {
            Self::Functor(functor) => Some(functor),
            _ => None,
        }
    }

    /// Whether this is `(X\X)/X` or `(X/X)\X`.
    pub(super) fn is_coordinator(&self) -> bool {
        let outer = self.as_functor();
        outer.zip(outer.and_then(|outer| outer.result.as_functor())).is_some_and(
            |(outer, inner)| {
                let places = [&outer.argument, &inner.argument, &inner.result];
                outer.slash != inner.slash && places.iter().all(|&place| *place == Self::Variable)
            },
        )
    }

    /// This category and all those inside it.
    pub(super) fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            parts.extend(part.as_functor().into_iter().flat_map(|f| [&f.result, &f.argument]));
            next += 1;
        }
        parts
    }

    /// The category with the features of both, if at each atom those of one include the other's.
    pub(super) fn unify(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Atom { name, features }, Self::Atom { name: other_name, features: others }) => {
                let fuller = if features.is_subset(others) { other } else { self };
                let agree = features.is_subset(others) || others.is_subset(features);
                (name == other_name && agree).then(|| fuller.clone())
            }
            (Self::Functor(one), Self::Functor(other)) if one.slash == other.slash => {
                Some(Self::Functor(Arc::new(Functor {
                    argument: one.argument.unify(&other.argument)?,
                    result: one.result.unify(&other.result)?,
                    slash: one.slash,
                    composes: one.composes && other.composes,
                })))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = |part: &Self| match part {
            Self::Functor(_) => format!("({part})"),
            _ => part.to_string(),
        };
        match self {
            Self::Atom { name, features } if features.is_empty() => f.write_str(name),
            Self::Atom { name, features } => {
                write!(f, "{name}[{}]", features.iter().cloned().collect::<Vec<_>>().join(","))
            }
            Self::Functor(functor) => {
                let slash = functor.slash.pick(["/", "\\"]);
                write!(f, "{}{slash}{}", inner(&functor.result), inner(&functor.argument))
            }
            Self::Variable => f.write_str("X"),
        }
    }
}
