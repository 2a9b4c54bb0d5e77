//! The immutable transducer.

use super::{Side, Sym, Symbols};
use crate::algorithms::{Components, id_type, ids, prefetch};

id_type!(
    /// A state of an [`Fst`]. States are numbered densely, from the start.
    pub(crate) StateId
);

impl StateId {
    /// Stands for no state.
    pub(crate) const NONE: Self = Self(u32::MAX);

    /// The number, for packing with others.
    #[inline(always)]
    pub(crate) fn bits(self) -> u32 {
        self.0
    }

    /// Where the state lies in a copy of its net that begins at `base`.
    #[inline(always)]
    pub(crate) fn after(self, base: Self) -> Self {
        Self(base.0 + self.0)
    }

    /// The state and one bit of a composition filter, as one number.
    #[inline(always)]
    pub(super) fn with_bit(self, bit: bool) -> u32 {
        self.0 << 1 | u32::from(bit)
    }

    /// Takes apart what [`Self::with_bit`] gave.
    #[inline(always)]
    pub(super) fn and_bit(both: u32) -> (Self, bool) {
        (Self(both >> 1), both & 1 == 1)
    }
}

#[cfg(test)]
impl From<u32> for StateId {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

/// The state that is so many later.
impl std::ops::Add<usize> for StateId {
    type Output = Self;

    #[inline(always)]
    fn add(self, count: usize) -> Self {
        Self::new(self.index() + count)
    }
}

impl std::fmt::Display for StateId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// Tropical: weights add along a path, and the lightest path counts.
pub(crate) type Weight = f32;

/// The final weight of a state that is not final.
pub(crate) const NOT_FINAL: Weight = Weight::INFINITY;

/// The weight of one part of a path and then another: their sum. It saturates, as an overflow would
/// pass for [`NOT_FINAL`] and lose the path.
#[inline]
pub(crate) fn times(first: Weight, second: Weight) -> Weight {
    if first == NOT_FINAL || second == NOT_FINAL {
        return NOT_FINAL;
    }
    (first + second).clamp(Weight::MIN, Weight::MAX)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    pub(crate) upper: Sym,
    pub(crate) lower: Sym,
    pub(crate) weight: Weight,
    pub(crate) target: StateId,
}

impl Arc {
    #[inline]
    pub(crate) fn new(upper: Sym, lower: Sym, target: StateId) -> Self {
        Self { upper, lower, weight: 0.0, target }
    }

    #[inline]
    pub(crate) fn epsilon(weight: Weight, target: StateId) -> Self {
        Self { upper: Sym::EPSILON, lower: Sym::EPSILON, weight, target }
    }

    /// The pair as one number, which is 0 for epsilon on both sides.
    #[inline]
    pub(crate) fn label(&self) -> u64 {
        u64::from(self.upper.bits()) << 32 | u64::from(self.lower.bits())
    }

    /// The order of a state's arcs: by upper symbol, lower symbol, the weight's bits, and target.
    #[inline]
    pub(crate) fn key(&self) -> u128 {
        let rest = u64::from(self.weight.to_bits()) << 32 | u64::from(self.target.bits());
        u128::from(self.label()) << 64 | u128::from(rest)
    }

    pub(crate) fn on(&self, side: Side) -> Sym {
        match side {
            Side::Upper => self.upper,
            Side::Lower => self.lower,
        }
    }
}

/// A weighted transducer over an open alphabet, in flat arrays.
///
/// State 0 exists and is the start. Each state's arcs are distinct and sorted by [`Arc::key`]. The
/// alphabet is sorted and holds every ordinary symbol on an arc; wildcards stand for the rest.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fst {
    /// Where each state's arcs begin, and last their total.
    pub(super) offsets: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    pub(super) finals: Vec<Weight>,
    pub(super) alphabet: Vec<Sym>,
    pub(super) properties: Properties,
}

/// What a net's arcs and final weights are known to hold, so that fast paths need no scan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Properties {
    pub(super) weighted: bool,
    pub(super) has_identity: bool,
    pub(super) has_unknown: bool,
    pub(super) has_pairs: bool,
    /// Some state has an epsilon arc, or two arcs with one label and weight.
    pub(super) nondeterministic: bool,
    pub(super) minimal: bool,
}

impl Fst {
    pub(crate) const START: StateId = StateId(0);

    #[inline]
    pub(crate) fn state_count(&self) -> usize {
        self.finals.len()
    }

    #[inline]
    pub(crate) fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    pub(crate) fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        ids(self.finals.len())
    }

    #[inline]
    pub(crate) fn arcs(&self, state: StateId) -> &[Arc] {
        let state = state.index();
        &self.arcs[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }

    /// For a loop over states in no order of memory: asks for what the coming ones will need, one
    /// level of indirection at a time. `ahead(n)` is the state n turns on, and `by_target` is what the
    /// loop reads for the target of each arc.
    #[inline(always)]
    pub(super) fn prefetch<T>(&self, ahead: impl Fn(usize) -> Option<StateId>, by_target: &[T]) {
        if let Some(state) = ahead(12) {
            prefetch(&self.offsets, state.index());
            prefetch(&self.finals, state.index());
        }
        if let Some(state) = ahead(8) {
            prefetch(&self.arcs, self.offsets[state] as usize);
            prefetch(&self.arcs, self.offsets[state] as usize + 2);
        }
        if let Some(state) = ahead(4) {
            let first = self.offsets[state] as usize;
            if let Some(arcs) = self.arcs[first..].first_chunk::<3>() {
                arcs.iter().for_each(|arc| prefetch(by_target, arc.target.index()));
            }
        }
    }

    /// Every arc, state by state.
    #[inline]
    pub(crate) fn all_arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// [`NOT_FINAL`] unless the state is final.
    #[inline]
    pub(crate) fn final_weight(&self, state: StateId) -> Weight {
        self.finals[state]
    }

    #[inline]
    pub(crate) fn is_final(&self, state: StateId) -> bool {
        self.final_weight(state) != NOT_FINAL
    }

    #[inline]
    pub(crate) fn alphabet(&self) -> &[Sym] {
        &self.alphabet
    }

    #[inline]
    pub(crate) fn knows(&self, symbol: Sym) -> bool {
        self.alphabet.binary_search(&symbol).is_ok()
    }

    /// Whether the alphabet holds a flag diacritic.
    #[inline]
    pub(crate) fn has_flags(&self) -> bool {
        self.alphabet.last().is_some_and(|symbol| symbol.is_flag())
    }

    #[inline]
    pub(crate) fn is_weighted(&self) -> bool {
        self.properties.weighted
    }

    #[inline]
    pub(crate) fn has_wildcards(&self) -> bool {
        self.properties.has_identity || self.properties.has_unknown
    }

    /// Whether it is known to be the result of [`Self::minimize`].
    #[inline]
    pub(crate) fn is_minimal(&self) -> bool {
        self.properties.minimal
    }

    /// Whether it has no epsilon arc, and no state has two arcs with one pair and weight.
    #[inline]
    pub(crate) fn is_deterministic(&self) -> bool {
        !self.properties.nondeterministic
    }

    /// The same, with epsilon counted as a pair like any other. Linear.
    pub(crate) fn has_distinct_labels(&self) -> bool {
        let is_distinct =
            |state| self.arcs(state).is_sorted_by(|a, b| a.key() >> 32 < b.key() >> 32);
        self.is_deterministic() || self.states().all(is_distinct)
    }

    /// Whether the two have the very same states, arcs and alphabet. Linear.
    pub(crate) fn is_identical_to(&self, other: &Self) -> bool {
        (&self.alphabet, &self.offsets, &self.finals, &self.arcs)
            == (&other.alphabet, &other.offsets, &other.finals, &other.arcs)
    }

    /// Whether every arc has the same symbol on both sides.
    #[inline]
    pub(crate) fn is_acceptor(&self) -> bool {
        !self.properties.has_pairs
    }

    /// The strongly connected components under the arcs that `follow` admits. Linear.
    pub(crate) fn components(&self, follow: impl Fn(&Arc) -> bool) -> Components {
        let targets =
            |state| self.arcs(state).iter().filter(|arc| follow(arc)).map(|arc| arc.target);
        Components::of(self.state_count(), targets)
    }

    /// Whether no state is final. For a trimmed net that is the same as accepting nothing.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.finals.iter().all(|&weight| weight == NOT_FINAL)
    }
}

/// A transducer together with the table that names its symbols.
#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub(crate) fst: Fst,
    pub(crate) symbols: Symbols,
}
