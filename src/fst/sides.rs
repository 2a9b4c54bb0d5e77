//! Inversion, projection, reversal and dropping weights. Each is linear, plus sorting each state.

use std::borrow::Cow;

use super::{Arc, Builder, Fst, NOT_FINAL, Rows, Side, Sym};

impl Fst {
    pub(crate) fn invert(&self) -> Self {
        let mut inverse = self.rewritten(self.alphabet().to_vec(), |arc, rows| {
            rows.push(Arc { upper: arc.lower, lower: arc.upper, ..arc });
        });
        inverse.properties.minimal = self.properties.minimal;
        inverse
    }

    /// The strings of one side, as an acceptor.
    pub(crate) fn project(&self, side: Side) -> Self {
        if self.is_acceptor() {
            return self.clone();
        }
        self.rewritten(self.alphabet().to_vec(), |arc, rows| {
            let symbol = if arc.on(side) == Sym::UNKNOWN { Sym::IDENTITY } else { arc.on(side) };
            rows.push(Arc { upper: symbol, lower: symbol, ..arc });
        })
    }

    pub(crate) fn reverse(&self) -> Self {
        let mut builder = Builder::default();
        for state in self.states() {
            let copy = builder.add_state();
            for arc in self.arcs(state) {
                builder.add_arc(arc.target + 1, Arc { target: copy, ..*arc });
            }
            if self.is_final(state) {
                builder.add_arc(Self::START, Arc::epsilon(self.final_weight(state), copy));
            }
        }
        builder.set_final(Self::START + 1, 0.0);
        builder.finish(self.alphabet())
    }

    pub(crate) fn unweighted(&self) -> Cow<'_, Self> {
        if !self.is_weighted() {
            return Cow::Borrowed(self);
        }
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        for state in self.states() {
            self.arcs(state).iter().for_each(|&arc| rows.push(Arc { weight: 0.0, ..arc }));
            rows.end_state(if self.is_final(state) { 0.0 } else { NOT_FINAL });
        }
        Cow::Owned(rows.finish_over(self.alphabet().to_vec()))
    }
}
