//! Putting other symbols, or a whole net, in the place of a symbol.

use hashbrown::HashMap;

use super::{Arc, Budget, Builder, Fst, Refusal, Sym, joint_alphabet};

impl Fst {
    /// Each `old`, on either side, becomes any one of `new`; `old:old` stays an identity. Linear.
    pub(crate) fn substitute_symbol(
        &self,
        old: Sym,
        new: &[Sym],
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        if old.is_ordinary() && !self.knows(old) {
            return Ok(self.clone());
        }
        let mut alphabet = joint_alphabet([self, &Self::one_of(new)]);
        let extended = self.extended(&alphabet, budget)?;
        alphabet.retain(|symbol| *symbol != old || new.contains(symbol));
        let changed = extended.all_arcs().iter().filter(|arc| arc.upper == old || arc.lower == old);
        budget.check(changed.count() * new.len() * size_of::<Arc>())?;
        Ok(extended.rewritten(alphabet, |arc, rows| {
            if arc.upper != old && arc.lower != old {
                return rows.push(arc);
            }
            for &symbol in new {
                let replaced = |side| if side == old { symbol } else { side };
                rows.push(Arc { upper: replaced(arc.upper), lower: replaced(arc.lower), ..arc });
            }
        }))
    }

    /// Each arc with this pair becomes `net`. If the pair is one symbol twice, an arc with that symbol
    /// on one side only becomes the cross product of `net` and its other side.
    ///
    /// Linear, plus a copy of `net` for each label and target concerned.
    pub(crate) fn substitute_net(
        &self,
        (upper, lower): (Sym, Sym),
        net: &Self,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let alphabet = joint_alphabet([self, net]);
        let (host, net) = (self.extended(&alphabet, budget)?, net.extended(&alphabet, budget)?);
        let one_side = |symbol| {
            let other =
                Self::one_of(&[if symbol == Sym::UNKNOWN { Sym::IDENTITY } else { symbol }]);
            // The host's wildcard stands for no symbol of the alphabet.
            other.rewritten(alphabet.clone(), |arc, rows| rows.push(arc))
        };
        let mut builder = Builder::with_states(host.state_count());
        let mut copies = HashMap::new();
        for state in host.states() {
            builder.set_final(state, host.final_weight(state));
            for arc in host.arcs(state) {
                let (on_upper, on_lower) = (arc.upper == upper, arc.lower == lower);
                if !(on_upper && on_lower || upper == lower && (on_upper || on_lower)) {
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
