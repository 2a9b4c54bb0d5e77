//! A net being read, whose every part is checked as it arrives.

use super::Problem;
use super::spelling::DEFAULT_SYMBOL;
use crate::fst::{Arc, Budget, Builder, Fst, Rows, StateId, Sym, Symbols, Weight};

#[derive(Default)]
pub(super) struct Draft {
    builder: Builder,
}

impl Draft {
    /// The caller has checked `count` against the size of the file.
    pub(super) fn with_states(count: usize) -> Self {
        let mut draft = Self::default();
        for _ in 1..count {
            draft.add_state();
        }
        draft
    }

    pub(super) fn add_state(&mut self) -> StateId {
        self.builder.add_state()
    }

    pub(super) fn reserve(&mut self, arcs: usize) {
        self.builder.reserve(arcs);
    }

    #[inline]
    pub(super) fn add_arc(&mut self, source: StateId, mut arc: Arc) -> Result<(), Problem> {
        self.check_state(source)?;
        self.check_state(arc.target)?;
        arc.weight = checked(arc.weight)?;
        if arc.upper != arc.lower {
            // Beside another symbol, "the same unknown symbol" can only mean "an unknown symbol".
            for side in [&mut arc.upper, &mut arc.lower] {
                if *side == Sym::IDENTITY {
                    *side = Sym::UNKNOWN;
                }
            }
        }
        if arc.weight != Weight::INFINITY {
            self.builder.add_arc(source, arc);
        }
        Ok(())
    }

    pub(super) fn set_final(&mut self, state: StateId, weight: Weight) -> Result<(), Problem> {
        self.check_state(state)?;
        self.builder.set_final(state, checked(weight)?);
        Ok(())
    }

    #[inline]
    fn check_state(&self, state: StateId) -> Result<(), Problem> {
        if state.index() < self.builder.state_count() {
            Ok(())
        } else {
            Err(format!("there is no state {state}"))
        }
    }

    /// The net without its useless states. Symbols on their arcs stay in the alphabet.
    pub(super) fn finish(self, known: &[Sym], symbols: &Symbols) -> Result<Fst, Problem> {
        let fst = self.builder.finish(known);
        match symbols.get(DEFAULT_SYMBOL).filter(|&default| fst.knows(default)) {
            Some(default) => Ok(spell_out_defaults(&fst, default)?.trim()),
            None => Ok(if fst.is_trimmed() { fst } else { fst.trim() }),
        }
    }
}

/// An arc that reads HFST's default symbol is taken by any symbol that its state has no arc for.
/// Linear in the result, which has an arc for each of those.
fn spell_out_defaults(fst: &Fst, default: Sym) -> Result<Fst, Problem> {
    let alphabet: Vec<Sym> =
        fst.alphabet().iter().copied().filter(|&symbol| symbol != default).collect();
    let (mut rows, budget) = (Rows::default(), Budget::default());
    for state in fst.states() {
        let arcs = fst.arcs(state);
        let is_read = |symbol: Sym| arcs.binary_search_by_key(&symbol, |arc| arc.upper).is_ok();
        for &arc in arcs {
            if arc.upper != default {
                rows.push(Arc {
                    lower: if arc.lower == default { Sym::UNKNOWN } else { arc.lower },
                    ..arc
                });
                continue;
            }
            for &upper in alphabet.iter().filter(|&&symbol| !symbol.is_flag() && !is_read(symbol)) {
                rows.push(Arc {
                    upper,
                    lower: if arc.lower == default { upper } else { arc.lower },
                    ..arc
                });
            }
            if !is_read(Sym::IDENTITY) && !is_read(Sym::UNKNOWN) {
                rows.push(match arc.lower == default {
                    true => Arc { upper: Sym::IDENTITY, lower: Sym::IDENTITY, ..arc },
                    false => Arc { upper: Sym::UNKNOWN, ..arc },
                });
            }
            budget
                .check(rows.bytes())
                .map_err(|cause| format!("with its default arcs spelt out, {cause}"))?;
        }
        rows.end_state(fst.final_weight(state));
    }
    Ok(rows.finish_over(alphabet))
}

/// Infinity is allowed: it is the weight of what is not there. Minus zero becomes zero.
#[inline]
fn checked(weight: Weight) -> Result<Weight, Problem> {
    if weight.is_nan() || weight == Weight::NEG_INFINITY {
        return Err(format!("{weight} is not a usable weight"));
    }
    Ok(weight + 0.0)
}
