//! The two sides of a transducer.

/// One of the two sides of a transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The analyses. Other tools call it the input side, or the lexical one.
    Upper,
    /// The written words.
    Lower,
}

impl Side {
    /// The upper side, then the lower.
    pub const BOTH: [Self; 2] = [Self::Upper, Self::Lower];

    /// The opposite side.
    #[must_use]
    pub fn other(self) -> Self {
        if self == Self::Upper { Self::Lower } else { Self::Upper }
    }
}
