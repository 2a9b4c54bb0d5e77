//! The smallest nets.

use super::{Arc, Fst, NOT_FINAL, Rows, StateId, Sym};

impl Fst {
    /// The net that accepts nothing.
    pub(crate) fn nothing() -> Self {
        Self::one_of(&[])
    }

    pub(crate) fn empty_string() -> Self {
        Self::path(&[])
    }

    /// One path. Pairs of two epsilons are left out.
    pub(crate) fn path(pairs: &[(Sym, Sym)]) -> Self {
        let mut rows = Rows::default();
        for &(upper, lower) in pairs.iter().filter(|&&pair| pair != (Sym::EPSILON, Sym::EPSILON)) {
            rows.push(Arc::new(upper, lower, StateId::new(rows.state_count() + 1)));
            rows.end_state(NOT_FINAL);
        }
        rows.end_state(0.0);
        rows.finish(&[]).known_minimal()
    }

    pub(crate) fn one_of(symbols: &[Sym]) -> Self {
        let mut rows = Rows::default();
        for &symbol in symbols.iter().filter(|&&symbol| symbol != Sym::EPSILON) {
            rows.push(Arc::new(symbol, symbol, Self::START + 1));
        }
        rows.end_state(if symbols.contains(&Sym::EPSILON) { 0.0 } else { NOT_FINAL });
        if symbols.iter().any(|&symbol| symbol != Sym::EPSILON) {
            rows.end_state(0.0);
        }
        rows.finish(&[]).known_minimal()
    }

    /// `?`
    pub(crate) fn any() -> Self {
        Self::one_of(&[Sym::IDENTITY])
    }

    /// `?*`
    pub(crate) fn universal() -> Self {
        Self::loop_of(&[Sym::IDENTITY])
    }

    /// Any string of these symbols.
    pub(crate) fn loop_of(symbols: &[Sym]) -> Self {
        let mut rows = Rows::default();
        for &symbol in symbols {
            rows.push(Arc::new(symbol, symbol, Self::START));
        }
        rows.end_state(0.0);
        rows.finish(&[]).known_minimal()
    }

    pub(super) fn known_minimal(mut self) -> Self {
        self.properties.minimal = true;
        self
    }
}
