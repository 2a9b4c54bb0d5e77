//! Building the effect of flag diacritics into the states, and copying flags to both sides.

use super::{
    Arc, Budget, Builder, Flag, FlagOp, FlagState, Flags, Fst, OperationError, Pairs, Rows, Side,
    Sym, Symbols,
};

/// How the features begin that carry the agreement of lexd's patterns. Stored nets have this name.
pub(crate) const AGREEMENT: &str = "lexd-row-";

impl Fst {
    /// The paths that obey the flags of `feature`, or of all features, on each side, without them.
    ///
    /// Linear in the product of states and settings. A setting is forgotten as soon as no test can
    /// read it, which keeps that product near the size of the result.
    pub(crate) fn eliminate_flags(
        &self,
        feature: Option<&str>,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        // A feature that `@E...@` compares cannot go without its partner.
        let mut chosen: Vec<&str> = feature.into_iter().collect();
        let flags = self.alphabet().iter().filter_map(|&symbol| symbols.flag(symbol));
        let comparisons = flags.filter(|flag| flag.op == FlagOp::Equal);
        let links: Vec<_> =
            comparisons.map(|flag| [flag.feature, flag.value.unwrap_or("")]).collect();
        while let Some(link) = links.iter().find(|[a, b]| chosen.contains(a) != chosen.contains(b))
        {
            chosen.extend(link);
        }
        let flags = Flags::on_arcs(self, symbols, &Side::BOTH, |flag| {
            feature.is_none() || chosen.contains(&flag.feature)
        });
        self.passing(&flags, true, budget)
    }

    /// The net with the agreement of lexd's patterns in its states, if any of that is in flags. Nobody
    /// wrote those flags, so other programs and scripts are not to see them.
    pub(crate) fn without_agreement_flags(
        &self,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Option<Self>, OperationError> {
        let is_agreement = |flag: &Flag<'_>| flag.feature.starts_with(AGREEMENT);
        if !self
            .alphabet()
            .iter()
            .filter_map(|&symbol| symbols.flag(symbol))
            .any(|flag| is_agreement(&flag))
        {
            return Ok(None);
        }
        let flags = Flags::on_arcs(self, symbols, &Side::BOTH, is_agreement);
        self.passing(&flags, true, budget)?.minimal_if_small(budget).map(Some)
    }

    /// The paths whose flags on `side` pass, with the flags left in. Costs as eliminating them does.
    pub(crate) fn obeying_flags(
        &self,
        side: Side,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let sides = if side == Side::Upper { &[Side::Upper] } else { &[Side::Lower] };
        self.passing(&Flags::on_arcs(self, symbols, sides, |_| true), false, budget)
    }

    fn passing(
        &self,
        flags: &Flags,
        remove: bool,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        if flags.is_empty() {
            return Ok(self.clone());
        }
        let removed = |symbol| remove && flags.covers(symbol);
        let hidden = |symbol| if removed(symbol) { Sym::EPSILON } else { symbol };
        let (live, mut flag_states) = (flags.live_features(self), flags.states());
        let mut pairs = Pairs::new(self);
        pairs.number(Self::START, FlagState::NEUTRAL.0);
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        while let Some((state, before)) = pairs.get(rows.state_count()) {
            for arc in self.arcs(state) {
                let live = live[arc.target];
                if let Some(after) = flags.pass_arc(arc, FlagState(before), live, &mut flag_states)
                {
                    let target = pairs.number(arc.target, after.0);
                    rows.push(Arc {
                        upper: hidden(arc.upper),
                        lower: hidden(arc.lower),
                        target,
                        ..*arc
                    });
                }
            }
            rows.end_state(self.final_weight(state));
            budget.check(rows.bytes() + pairs.bytes() + flag_states.bytes())?;
        }
        Ok(rows.finish_over(
            self.alphabet().iter().copied().filter(|&symbol| !removed(symbol)).collect(),
        ))
    }

    /// Erases the flags on the side `erased`, and then copies each flag that faces epsilon. Linear.
    pub(crate) fn mirror_flags(&self, erased: Option<Side>) -> Self {
        self.rewritten(self.alphabet().to_vec(), |arc, rows| {
            let kept = |side| Some(arc.on(side)).filter(|s| !(s.is_flag() && erased == Some(side)));
            let (upper, lower) = match Side::BOTH.map(|side| kept(side).unwrap_or(Sym::EPSILON)) {
                [flag, Sym::EPSILON] | [Sym::EPSILON, flag] if flag.is_flag() => (flag, flag),
                [upper, lower] => (upper, lower),
            };
            rows.push(Arc { upper, lower, ..arc });
        })
    }

    /// Gives each flag an arc of its own with the flag on both sides. Linear.
    pub(crate) fn two_sided_flags(&self) -> Self {
        let mut builder = Builder::with_states(self.state_count());
        for state in self.states() {
            builder.set_final(state, self.final_weight(state));
            for &arc in self.arcs(state) {
                let (mut source, mut rest) = (state, arc);
                for symbol in [&mut rest.upper, &mut rest.lower] {
                    if symbol.is_flag() && arc.upper != arc.lower {
                        let (flag, middle) = (std::mem::take(symbol), builder.add_state());
                        builder.add_arc(
                            std::mem::replace(&mut source, middle),
                            Arc::new(flag, flag, middle),
                        );
                    }
                }
                builder.add_arc(source, rest);
            }
        }
        builder.finish(self.alphabet())
    }
}
