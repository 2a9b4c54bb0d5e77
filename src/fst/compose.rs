//! Composition.

/// How composition treats flag diacritics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlagMode {
    /// As any other symbol.
    Ordinary,
    /// `xerox-composition OFF`: as other symbols, except that no wildcard matches one.
    Unmatched,
    /// `flag-is-epsilon ON`: each operand's flags pass by the other.
    Invisible,
    /// The cascade's way: a flag passes by an operand that never mentions it.
    InvisibleUnlessKnown,
}
