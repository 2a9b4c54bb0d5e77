//! A column's regex as a net, by Thompson's construction (1968).

use crate::fst::{Arc, Budget, Builder, Fst, OperationError, StateId, Sym};
use crate::syntax::lexd::Regex;

/// Linear in the regex, plus the product of each two classes that are paired. The net is minimal.
pub(super) fn net(regex: &Regex, budget: &Budget) -> Result<Fst, OperationError> {
    let mut builder = Builder::default();
    let end = add(regex, Fst::START, &mut builder, budget)?;
    builder.set_final(end, 0.0);
    builder.finish(&[]).minimize(budget)
}

/// Gives the state after it. No arc is added that leads to `start`, so a loop leaks into no neighbour.
fn add(
    regex: &Regex,
    start: StateId,
    builder: &mut Builder,
    budget: &Budget,
) -> Result<StateId, OperationError> {
    match regex {
        Regex::Run(upper, lower) => {
            let length = upper.len().max(lower.as_ref().map_or(0, Vec::len));
            let class =
                |side: &[Vec<Sym>], at: usize| side.get(at).cloned().unwrap_or(vec![Sym::EPSILON]);
            (0..length).try_fold(start, |source, at| {
                let target = builder.add_state();
                for above in class(upper, at) {
                    for below in lower.as_ref().map_or(vec![above], |lower| class(lower, at)) {
                        builder.add_arc(source, Arc::new(above, below, target));
                    }
                    budget.check(builder.bytes())?;
                }
                Ok(target)
            })
        }
        Regex::Group(alternatives, quantifier) => {
            let [entry, exit, end] = [(); 3].map(|()| builder.add_state());
            for sequence in alternatives {
                let last = sequence
                    .iter()
                    .try_fold(entry, |state, part| add(part, state, builder, budget))?;
                builder.add_arc(last, Arc::epsilon(0.0, exit));
            }
            let links = [
                (start, entry, true),
                (exit, end, true),
                (start, end, quantifier.is_optional),
                (exit, entry, quantifier.repeats),
            ];
            for (source, target, _) in links.into_iter().filter(|link| link.2) {
                builder.add_arc(source, Arc::epsilon(0.0, target));
            }
            Ok(end)
        }
    }
}
