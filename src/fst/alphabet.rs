//! Alphabets: telling a net of more symbols, and moving it to another table.

use std::borrow::Cow;

use super::{Arc, Budget, Fst, OperationError, Rows, Side, Sym, Symbols};

/// The sorted union of the nets' alphabets.
pub(crate) fn joint_alphabet<'a>(nets: impl IntoIterator<Item = &'a Fst>) -> Vec<Sym> {
    let mut joint: Vec<Sym> = nets.into_iter().flat_map(Fst::alphabet).copied().collect();
    joint.sort();
    joint.dedup();
    joint
}

impl Fst {
    /// The same relation, with each symbol of the sorted `alphabet` spelt out beside the wildcards
    /// that stood for it. A net with no wildcard is returned as it is, its own alphabet included.
    ///
    /// Linear in the result: an arc for each new symbol and wildcard, and for `?:?` each two.
    pub(crate) fn extended(
        &self,
        alphabet: &[Sym],
        budget: &Budget,
    ) -> Result<Cow<'_, Self>, OperationError> {
        if !self.has_wildcards() {
            return Ok(Cow::Borrowed(self));
        }
        let new: Vec<Sym> =
            alphabet.iter().copied().filter(|&symbol| !self.knows(symbol)).collect();
        if new.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        for state in self.states() {
            for &arc in self.arcs(state) {
                rows.push(arc);
                if arc.upper.is_wildcard() || arc.lower.is_wildcard() {
                    spell_out(arc, &new, &mut rows, budget)?;
                }
            }
            rows.end_state(self.final_weight(state));
        }
        let mut known = [self.alphabet(), &new].concat();
        known.sort();
        Ok(Cow::Owned(rows.finish_over(known)))
    }

    /// The same arcs with `symbols` in the alphabet, so that no wildcard matches them.
    pub(crate) fn knowing(mut self, symbols: &[Sym]) -> Self {
        self.alphabet.extend(symbols);
        self.alphabet.sort();
        self.alphabet.dedup();
        self
    }

    /// The ordinary symbols that some arc has on one of `sides`, sorted. Linear.
    pub(crate) fn symbols_on(&self, sides: &[Side]) -> Vec<Sym> {
        let size = self.alphabet().iter().map(|symbol| symbol.index()).max().unwrap_or(0);
        let mut used = vec![false; size.max(Sym::MARKER.index()) + 1];
        for &side in sides {
            self.all_arcs().iter().for_each(|arc| used[arc.on(side).index()] = true);
        }
        self.alphabet().iter().copied().filter(|symbol| used[symbol.index()]).collect()
    }

    /// The same relation without the symbols that are on no arc, unless a wildcard needs them. Linear.
    pub(crate) fn prune_alphabet(mut self) -> Self {
        if !self.has_wildcards() {
            self.alphabet = self.symbols_on(&Side::BOTH);
        }
        self
    }

    /// The same net in the table `to`. Linear, plus sorting each state.
    pub(crate) fn translated(&self, from: &Symbols, to: &mut Symbols) -> Self {
        let mut map = vec![Sym::EPSILON; from.len()];
        for &symbol in self.alphabet() {
            map[symbol.index()] = to.intern(from.name(symbol));
        }
        let translate =
            |symbol: Sym| if symbol.is_ordinary() { map[symbol.index()] } else { symbol };
        let mut alphabet: Vec<Sym> = self.alphabet().iter().copied().map(translate).collect();
        alphabet.sort_unstable();
        self.rewritten(alphabet, |arc, rows| {
            rows.push(Arc { upper: translate(arc.upper), lower: translate(arc.lower), ..arc });
        })
    }

    /// The same states over the sorted `alphabet`, with whatever arcs `each` pushes for each old one.
    pub(crate) fn rewritten(
        &self,
        alphabet: Vec<Sym>,
        mut each: impl FnMut(Arc, &mut Rows),
    ) -> Self {
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        for state in self.states() {
            self.arcs(state).iter().for_each(|&arc| each(arc, &mut rows));
            rows.end_state(self.final_weight(state));
        }
        rows.finish_over(alphabet)
    }
}

fn spell_out(
    arc: Arc,
    new: &[Sym],
    rows: &mut Rows,
    budget: &Budget,
) -> Result<(), OperationError> {
    for &symbol in new {
        if arc.upper == Sym::IDENTITY {
            rows.push(Arc { upper: symbol, lower: symbol, ..arc });
        }
        if arc.upper == Sym::UNKNOWN {
            rows.push(Arc { upper: symbol, ..arc });
        }
        if arc.lower == Sym::UNKNOWN {
            rows.push(Arc { lower: symbol, ..arc });
        }
        if arc.upper == Sym::UNKNOWN && arc.lower == Sym::UNKNOWN {
            for &lower in new.iter().filter(|&&lower| lower != symbol) {
                rows.push(Arc { upper: symbol, lower, ..arc });
            }
            budget.check(rows.bytes())?;
        }
    }
    budget.check(rows.bytes())
}
