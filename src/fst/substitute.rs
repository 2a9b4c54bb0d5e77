//! Putting other symbols, or a whole net, in the place of a symbol.
//!
//! A substitution renames: the new symbols take over the old one's place in the alphabet, so no
//! wildcard matches them. A rule that was built around a placeholder thus stays obligatory.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::{Arc, Budget, Builder, Fst, OperationError, Side, Sym, joint_alphabet};

/// What the wildcards of a net mean once another net has been put into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HostWildcards {
    /// As in HFST, and as after any other substitution.
    LoseNewSymbols,
    /// As in foma: they match just what they matched before.
    MatchNewSymbols,
}

impl Fst {
    /// Each `old`, on either side, becomes any one of `new`; `old:old` stays an identity. Linear.
    pub(crate) fn substitute_symbol(
        &self,
        old: Sym,
        new: &[Sym],
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        if old.is_ordinary() && !self.knows(old) {
            return Ok(self.clone());
        }
        let mut alphabet = joint_alphabet([self, &Self::one_of(new)]);
        alphabet.retain(|symbol| *symbol != old || new.contains(symbol));
        let changed = self.all_arcs().iter().filter(|arc| arc.upper == old || arc.lower == old);
        budget.check(changed.count() * new.len() * size_of::<Arc>())?;
        Ok(self.rewritten(alphabet, |arc, rows| {
            if arc.upper != old && arc.lower != old {
                return rows.push(arc);
            }
            for &symbol in new {
                let alone = if symbol == Sym::IDENTITY { Sym::UNKNOWN } else { symbol };
                rows.push(match (arc.upper == old, arc.lower == old) {
                    (true, true) => Arc { upper: symbol, lower: symbol, ..arc },
                    (true, false) => Arc { upper: alone, ..arc },
                    _ => Arc { lower: alone, ..arc },
                });
            }
        }))
    }

    /// Each arc with the pair `old` gets any one of the pairs `new`. A symbol of `old` that is then on
    /// no arc leaves the alphabet. Linear.
    pub(crate) fn substitute_label(&self, old: (Sym, Sym), new: &[(Sym, Sym)]) -> Self {
        if !self.all_arcs().iter().any(|arc| (arc.upper, arc.lower) == old) {
            return self.clone();
        }
        let mut result = self.rewritten(joint_alphabet([self, &Self::path(new)]), |arc, rows| {
            if (arc.upper, arc.lower) == old {
                new.iter().for_each(|&(upper, lower)| rows.push(Arc { upper, lower, ..arc }));
            } else {
                rows.push(arc);
            }
        });
        let used = result.symbols_on(&Side::BOTH);
        result.alphabet.retain(|symbol| ![old.0, old.1].contains(symbol) || used.contains(symbol));
        result
    }

    /// Each arc with `old` on both sides becomes `net`, and one with `old` on one side the cross
    /// product of `net` and its other side.
    ///
    /// Linear, plus a copy of `net` for each label and target concerned.
    pub(crate) fn substitute_net(
        &self,
        old: Sym,
        net: &Self,
        wildcards: HostWildcards,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        if old.is_ordinary() && !self.knows(old) {
            return Ok(self.clone());
        }
        let mut alphabet = joint_alphabet([self, net]);
        let host = match wildcards {
            HostWildcards::MatchNewSymbols => self.extended(&alphabet, budget)?,
            HostWildcards::LoseNewSymbols => {
                alphabet.retain(|&symbol| symbol != old || net.knows(old));
                Cow::Borrowed(self)
            }
        };
        let net = net.extended(&alphabet, budget)?;
        let one_side = |symbol| {
            // The host's wildcard stands for no symbol of the alphabet.
            Self::one_of(&[if symbol == Sym::UNKNOWN { Sym::IDENTITY } else { symbol }])
                .knowing(&alphabet)
        };
        let mut builder = Builder::with_states(host.state_count());
        let mut copies = HashMap::new();
        for state in host.states() {
            builder.set_final(state, host.final_weight(state));
            for arc in host.arcs(state) {
                let (on_upper, on_lower) = (arc.upper == old, arc.lower == old);
                if !on_upper && !on_lower {
                    builder.add_arc(state, *arc);
                    continue;
                }
                let copy = match copies.get(&(arc.label(), arc.target)) {
                    Some(&copy) => copy,
                    None if !on_lower => {
                        builder.embed(&net.cross(&one_side(arc.lower), budget)?, arc.target)
                    }
                    None if !on_upper => {
                        builder.embed(&one_side(arc.upper).cross(&net, budget)?, arc.target)
                    }
                    None => builder.embed(&net, arc.target),
                };
                copies.insert((arc.label(), arc.target), copy);
                builder.add_arc(state, Arc::epsilon(arc.weight, copy));
                budget.check(builder.bytes())?;
            }
        }
        Ok(builder.finish(&alphabet))
    }
}
