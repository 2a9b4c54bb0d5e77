//! Composition, with a sequencing epsilon filter (Mohri, Pereira and Riley 1996; OpenFst's default).

use super::{Arc, Budget, Fst, OperationError, Pairs, Rows, StateId, Sym, joint_alphabet, times};

/// How composition treats flag diacritics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlagMode {
    /// As any other symbol.
    Ordinary,
    /// `xerox-composition OFF`: as other symbols, except that no wildcard matches one.
    Unmatched,
    /// `flag-is-epsilon ON`: each operand's flags pass by the other.
    Invisible,
    /// The cascade's way: a flag passes by an operand that never mentions it.
    InvisibleUnlessKnown,
}

impl FlagMode {
    /// Whether `symbol`, on one operand's inner side, moves on while `other` stands still.
    #[inline]
    pub(super) fn passes(self, symbol: Sym, other: &Fst) -> bool {
        symbol == Sym::EPSILON
            || symbol.is_flag()
                && match self {
                    Self::Ordinary | Self::Unmatched => false,
                    Self::Invisible => true,
                    Self::InvisibleUnlessKnown => !other.knows(symbol),
                }
    }
}

impl Fst {
    /// `self .o. next`: this net's lower side is matched with the upper side of `next`.
    ///
    /// The sparser operand is walked and the other probed, its wildcards unexpanded. Between two
    /// matches, this net's lone moves come before those of `next`, so no path is made twice. Linear
    /// in the reachable product, which is not trimmed.
    pub(crate) fn compose(
        &self,
        next: &Self,
        flags: FlagMode,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let alphabet = joint_alphabet([self, next]);
        let mut covered = alphabet.clone();
        covered.retain(|symbol| flags == FlagMode::Ordinary || !symbol.is_flag());
        let density = |net: &Self| (net.has_wildcards(), net.arc_count() / net.state_count() / 4);
        let rows = if density(self) > density(next) {
            product::<true>(next, &self.invert(), &covered, flags, budget)?
        } else {
            product::<false>(self, next, &covered, flags, budget)?
        };
        Ok(rows.finish_over(alphabet))
    }
}

/// Finds a state's arcs by their upper symbol. Wildcard arcs answer for symbols that it lacks.
pub(super) struct Probe<'a> {
    fst: &'a Fst,
    /// By [`Sym::index`]: the symbol's place in the sorted alphabet, after the reserved ones.
    columns: Vec<u32>,
    width: usize,
    /// Where each column's arcs begin, state by state. Empty for a sparse net, which is searched.
    starts: Vec<u32>,
    flags: FlagMode,
}

impl<'a> Probe<'a> {
    const WILDCARD: u32 = 1;
    const RESERVED: [Sym; 4] = [Sym::EPSILON, Sym::UNKNOWN, Sym::BOUNDARY, Sym::MARKER];

    pub(super) fn new(fst: &'a Fst, flags: FlagMode) -> Self {
        let symbols = || Self::RESERVED.iter().chain(fst.alphabet());
        let mut columns =
            vec![Self::WILDCARD; symbols().map(|symbol| symbol.index() + 1).max().unwrap_or(0)];
        for (column, symbol) in (0..).zip(symbols()) {
            columns[symbol.index()] = column;
        }
        let width = Self::RESERVED.len() + fst.alphabet().len();
        let mut starts = Vec::new();
        if fst.state_count() * width <= 8 * fst.arc_count() + 4096 {
            starts = vec![0; fst.state_count() * width + 1];
            for state in fst.states() {
                for arc in fst.arcs(state) {
                    starts[state.index() * width + columns[arc.upper.index()] as usize + 1] += 1;
                }
            }
            (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        }
        Self { fst, columns, width, starts, flags }
    }

    #[inline]
    pub(super) fn arcs(&self, state: StateId, symbol: Sym) -> &'a [Arc] {
        let column = self.columns.get(symbol.index()).copied().unwrap_or(Self::WILDCARD);
        if column == Self::WILDCARD && symbol.is_flag() && self.flags != FlagMode::Ordinary {
            return &[];
        }
        let cell = state.index() * self.width + column as usize;
        if let Some(&[start, end]) = self.starts.get(cell..cell + 2) {
            return &self.fst.all_arcs()[start as usize..end as usize];
        }
        let (low, high) =
            if column == Self::WILDCARD { (Sym::UNKNOWN, Sym::IDENTITY) } else { (symbol, symbol) };
        let arcs = self.fst.arcs(state);
        let arcs = &arcs[arcs.partition_point(|arc| arc.upper < low)..];
        &arcs[..arcs.iter().take_while(|arc| arc.upper <= high).count()]
    }

    /// The arcs on which this net moves while `other` stands still. Flags sort last.
    #[inline]
    fn lone_moves(&self, state: StateId, other: &Fst) -> impl Iterator<Item = &'a Arc> {
        let arcs = self.fst.arcs(state).iter();
        let flags = arcs.clone().rev().take_while(|arc| arc.upper.is_flag());
        let epsilons = arcs.take_while(|arc| arc.upper == Sym::EPSILON);
        epsilons.chain(flags.filter(|arc| self.flags.passes(arc.upper, other)))
    }
}

/// With `FLIP`, `walked` is the second operand and `probed` the inverse of the first.
fn product<const FLIP: bool>(
    walked: &Fst,
    probed: &Fst,
    covered: &[Sym],
    flags: FlagMode,
    budget: &Budget,
) -> Result<Rows, OperationError> {
    // Extension adds no flag that could pass, so the originals still say which ones do.
    let walked = &*walked.extended(covered, budget)?;
    let open_output = probed.properties.has_unknown
        && probed.all_arcs().iter().any(|arc| arc.lower == Sym::UNKNOWN);
    let probed = &*probed.extended(if open_output { covered } else { &[] }, budget)?;
    let probe = Probe::new(probed, flags);
    let sides = |arc: &Arc| if FLIP { (arc.lower, arc.upper) } else { (arc.upper, arc.lower) };
    let join = |near, far, weight, target| {
        let (upper, lower) = if FLIP { (far, near) } else { (near, far) };
        Arc { upper, lower, weight, target }
    };

    // A partner's bit says that the second operand has moved alone, which holds the first.
    let mut pairs = Pairs::new(walked);
    pairs.number(Fst::START, Fst::START.with_bit(false));
    let mut rows = Rows::with_capacity(walked.state_count(), walked.arc_count());
    while let Some((state, partner)) = pairs.get(rows.state_count()) {
        let (partner, held) = StateId::and_bit(partner);
        let arcs = walked.arcs(state);
        let hold_probed = FLIP && probe.lone_moves(partner, walked).next().is_some();
        let mut lone = 0;
        for arc in arcs {
            let (outer, inner) = sides(arc);
            if flags.passes(inner, probed) {
                lone += 1;
                if FLIP || !held {
                    let target = pairs.number(arc.target, partner.with_bit(hold_probed));
                    rows.push(join(outer, inner, arc.weight, target));
                }
                if inner == Sym::EPSILON {
                    continue;
                }
            }
            for next in probe.arcs(partner, inner) {
                let (weight, target) = (
                    times(arc.weight, next.weight),
                    pairs.number(arc.target, next.target.with_bit(false)),
                );
                let far = if next.lower == Sym::IDENTITY { inner } else { next.lower };
                if !outer.is_wildcard() || !far.is_wildcard() {
                    let named =
                        |symbol| if symbol == Sym::IDENTITY { Sym::UNKNOWN } else { symbol };
                    rows.push(join(named(outer), named(far), weight, target));
                    continue;
                }
                // Two changes of an unknown symbol may or may not cancel out; one never does.
                let changes =
                    u8::from(outer == Sym::UNKNOWN) + u8::from(next.lower == Sym::UNKNOWN);
                if changes > 0 {
                    rows.push(join(Sym::UNKNOWN, Sym::UNKNOWN, weight, target));
                }
                if changes != 1 {
                    rows.push(join(Sym::IDENTITY, Sym::IDENTITY, weight, target));
                }
            }
        }
        let stuck_if_held =
            lone == arcs.len() && !walked.is_final(state) && flags != FlagMode::Invisible;
        if !(if FLIP { held } else { stuck_if_held }) {
            for next in probe.lone_moves(partner, walked) {
                let target = pairs.number(state, next.target.with_bit(!FLIP && lone > 0));
                rows.push(join(next.upper, next.lower, next.weight, target));
            }
        }
        rows.end_state(times(walked.final_weight(state), probed.final_weight(partner)));
        budget.check(rows.bytes() + pairs.bytes())?;
    }
    Ok(rows)
}
