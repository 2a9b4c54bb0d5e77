//! Rewritings that keep a net's pairs, and bring two nets closer arc for arc.

use std::collections::BTreeSet;

use crate::fst::{Arc, Budget, Builder, FlagOp, Fst, OperationError, Side, Sym, Symbols};

/// What to take out of both nets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Rewrite<'a> {
    /// The features whose flags are built into the states.
    features: BTreeSet<&'a str>,
    /// Whether those are all.
    every_feature: bool,
    /// For each side, the multichar symbols that become letters.
    spelt: [BTreeSet<Sym>; 2],
}

fn symbols_on(net: &Fst, side: Side, symbols: &Symbols) -> BTreeSet<Sym> {
    let mut used = vec![false; symbols.len()];
    net.all_arcs().iter().for_each(|arc| used[arc.on(side).index()] = true);
    net.alphabet().iter().copied().filter(|symbol| used[symbol.index()]).collect()
}

impl<'a> Rewrite<'a> {
    /// Takes out the features of these flags.
    pub(super) fn of_features(flags: &[Sym], symbols: &'a Symbols) -> Self {
        let mut features = BTreeSet::new();
        features
            .extend(flags.iter().filter_map(|&flag| symbols.flag(flag)).map(|flag| flag.feature));
        Self { features, ..Self::default() }
    }

    /// Distinct rewritings, each going further than the last: what only one net uses, and flags that
    /// nothing tests; then all flags; then all multichar symbols.
    pub(super) fn in_order_of_cost(
        nets: [&Fst; 2],
        obeyed: Side,
        symbols: &'a Symbols,
    ) -> Vec<Self> {
        let used =
            [Side::Upper, Side::Lower].map(|side| nets.map(|net| symbols_on(net, side, symbols)));
        let (all, unshared) = (used.each_ref().map(|[a, b]| a | b), used.map(|[a, b]| &a ^ &b));
        let multichars = |set: &BTreeSet<Sym>| -> BTreeSet<Sym> {
            let is_long = |&symbol: &Sym| symbols.name(symbol).chars().nth(1).is_some();
            set.iter().copied().filter(|symbol| !symbol.is_flag()).filter(is_long).collect()
        };
        let features = |sets: &[BTreeSet<Sym>; 2], chosen: fn(FlagOp) -> bool| -> BTreeSet<&str> {
            let flags = sets[obeyed as usize].iter().filter_map(|&symbol| symbols.flag(symbol));
            flags.filter(|flag| chosen(flag.op)).map(|flag| flag.feature).collect()
        };
        let every = features(&all, |_| true);
        let tested =
            features(&all, |op| !matches!(op, FlagOp::Positive | FlagOp::Negative | FlagOp::Clear));
        let suspect = &features(&unshared, |_| true) | &(&every - &tested);
        let rungs = [(suspect, &unshared), (every.clone(), &unshared), (every.clone(), &all)];
        let mut in_order_of_cost = Vec::from(rungs.map(|(features, spelt)| Self {
            every_feature: features == every,
            features,
            spelt: spelt.each_ref().map(multichars),
        }));
        in_order_of_cost.dedup();
        in_order_of_cost
    }

    /// A minimal net, with flags only on the side that is `obeyed`.
    pub(super) fn apply(
        &self,
        net: &Fst,
        obeyed: Side,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Fst, OperationError> {
        let mut net = net.rewritten(net.alphabet().to_vec(), |mut arc, rows| {
            let unread = if obeyed == Side::Upper { &mut arc.lower } else { &mut arc.upper };
            if unread.is_flag() {
                *unread = Sym::EPSILON;
            }
            rows.push(arc);
        });
        if self.every_feature {
            net = net.eliminate_flags(None, symbols, budget)?;
        } else {
            for feature in &self.features {
                net = net.eliminate_flags(Some(feature), symbols, budget)?;
            }
        }
        if self.spelt.iter().any(|spelt| !spelt.is_empty()) {
            net = self.spell(&net, symbols, budget)?;
        }
        net.minimize(budget)
    }

    /// Every character of a symbol must have a symbol of its own.
    fn spell(&self, net: &Fst, symbols: &Symbols, budget: &Budget) -> Result<Fst, OperationError> {
        let letters = |symbol: Sym, spelt: &BTreeSet<Sym>| -> Vec<Sym> {
            let letter = |each: char| symbols.get(each.encode_utf8(&mut [0; 4])).expect("interned");
            match spelt.contains(&symbol) {
                true => symbols.name(symbol).chars().map(letter).collect(),
                false => vec![symbol],
            }
        };
        let mut builder = Builder::with_states(net.state_count());
        for state in net.states() {
            builder.set_final(state, net.final_weight(state));
            for &arc in net.arcs(state) {
                let sides =
                    [letters(arc.upper, &self.spelt[0]), letters(arc.lower, &self.spelt[1])];
                let (mut source, mut weight) = (state, arc.weight);
                let length = sides[0].len().max(sides[1].len());
                for at in 0..length {
                    let [upper, lower] =
                        [0, 1].map(|side| sides[side].get(at).copied().unwrap_or_default());
                    let target = if at + 1 == length { arc.target } else { builder.add_state() };
                    builder.add_arc(source, Arc { upper, lower, weight, target });
                    (source, weight) = (target, 0.0);
                }
            }
            budget.check(builder.bytes())?;
        }
        Ok(builder.finish(net.alphabet()))
    }
}
