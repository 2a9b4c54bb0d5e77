//! A net being read, whose every part is checked as it arrives.

use super::Problem;
use crate::fst::{Arc, Builder, Fst, StateId, Sym, Weight};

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

    fn check_state(&self, state: StateId) -> Result<(), Problem> {
        if (state as usize) < self.builder.state_count() {
            Ok(())
        } else {
            Err(format!("there is no state {state}"))
        }
    }

    /// The net without its useless states. Symbols on their arcs stay in the alphabet.
    pub(super) fn finish(self, known: &[Sym]) -> Fst {
        self.builder.finish(known).trim()
    }
}

/// Infinity is allowed: it is the weight of what is not there. Minus zero becomes zero.
fn checked(weight: Weight) -> Result<Weight, Problem> {
    if weight.is_nan() || weight == Weight::NEG_INFINITY {
        return Err(format!("{weight} is not a usable weight"));
    }
    Ok(weight + 0.0)
}
