//! Intersecting composition with rules that are automata already.

use hashbrown::HashMap;

use super::{
    Arc, Budget, Fst, Interner, OperationError, Rows, SliceInterner, StateId, Sym, Weight,
    joint_alphabet, times,
};

/// The intersection of the rules, whose states are made as they are asked for.
struct Intersection {
    rules: Vec<Fst>,
    /// Each state, as one state of each rule.
    tuples: SliceInterner<StateId, StateId>,
    /// The arcs from a state with a given upper symbol.
    arcs: HashMap<(StateId, Sym), Vec<Arc>>,
}

impl Intersection {
    fn arcs(&mut self, state: StateId, upper: Sym) -> &[Arc] {
        let Self { rules, tuples, arcs } = self;
        arcs.entry((state, upper)).or_insert_with(|| {
            // The lower symbol, the weight and the targets of each choice of arcs so far.
            let mut choices: Vec<(Option<Sym>, Weight, Vec<StateId>)> =
                vec![(None, 0.0, Vec::new())];
            for (rule, &state) in rules.iter().zip(tuples.get(state)) {
                let row = rule.arcs(state);
                let row = &row[row.partition_point(|arc| arc.upper < upper)..];
                let row = &row[..row.partition_point(|arc| arc.upper == upper)];
                for (lower, weight, mut targets) in std::mem::take(&mut choices) {
                    let mut fitting = row
                        .iter()
                        .filter(|arc| lower.is_none_or(|lower| lower == arc.lower))
                        .peekable();
                    while let Some(arc) = fitting.next() {
                        let mut targets = if fitting.peek().is_some() {
                            targets.clone()
                        } else {
                            std::mem::take(&mut targets)
                        };
                        targets.push(arc.target);
                        choices.push((Some(arc.lower), times(weight, arc.weight), targets));
                    }
                }
            }
            let arc = |(lower, weight, targets): (Option<Sym>, Weight, Vec<StateId>)| {
                Some(Arc { upper, lower: lower?, weight, target: tuples.intern(&targets) })
            };
            choices.into_iter().filter_map(arc).collect()
        })
    }

    fn final_weight(&self, state: StateId) -> Weight {
        let states = self.rules.iter().zip(self.tuples.get(state));
        states.map(|(rule, &state)| rule.final_weight(state)).fold(0.0, times)
    }
}

impl Fst {
    /// This net composed with the intersection of `rules`, of which only the part that this net
    /// reaches is built (Karttunen 1994). A flag that no rule knows passes them by.
    ///
    /// The rules have no arc with epsilon on both sides, and no wildcard but the identity. Linear in
    /// the reachable product, plus the number of rules for each new state and symbol.
    pub(crate) fn compose_intersect(
        &self,
        rules: &[&Self],
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let known = joint_alphabet(rules.iter().copied());
        let extend = |rule: &&Self| rule.extended(&known, budget).map(std::borrow::Cow::into_owned);
        let mut rules = Intersection {
            rules: rules.iter().map(extend).collect::<Result<_, _>>()?,
            tuples: SliceInterner::default(),
            arcs: HashMap::new(),
        };
        let start = rules.tuples.intern(&vec![Self::START; rules.rules.len()]);
        let lexicon = self.extended(&known, budget)?;
        // The third member says that the rules have just moved alone, after which this net may not.
        let mut states = Interner::starting_with((Self::START, start, false));
        let mut rows = Rows::default();
        while let Some((state, partner, inserted)) = states.get(rows.state_count()) {
            for arc in lexicon.arcs(state) {
                let is_known = known.binary_search(&arc.lower).is_ok();
                if arc.lower == Sym::EPSILON || (arc.lower.is_flag() && !is_known) {
                    if !inserted {
                        rows.push(Arc {
                            target: states.intern((arc.target, partner, false)),
                            ..*arc
                        });
                    }
                    continue;
                }
                for next in rules.arcs(partner, if is_known { arc.lower } else { Sym::IDENTITY }) {
                    rows.push(Arc {
                        upper: arc.upper,
                        lower: if is_known { next.lower } else { arc.lower },
                        weight: times(arc.weight, next.weight),
                        target: states.intern((arc.target, next.target, false)),
                    });
                }
            }
            for next in rules.arcs(partner, Sym::EPSILON) {
                rows.push(Arc { target: states.intern((state, next.target, true)), ..*next });
            }
            rows.end_state(times(lexicon.final_weight(state), rules.final_weight(partner)));
            budget.check(
                rows.bytes() + states.bytes() + rules.tuples.bytes() + 80 * rules.arcs.len(),
            )?;
        }
        Ok(rows.finish(&[self.alphabet(), &known].concat()))
    }
}
