//! Giving the analyzed words of a corpus states of their own.
//!
//! In a minimal net `walk` and `talk` share the state where noun and verb part, so its weights cannot
//! say that one is mostly a noun and the other a verb. Each prefix of a known path therefore gets a
//! copy of its state, whose own counts are interpolated with the shared state's probabilities.

use std::collections::BTreeMap;

use super::expectation::Evidence;
use crate::fst::{Budget, Fst, OperationError, Rows, StateId};
use crate::statistics::choices::Choices;

struct Prefix {
    state: StateId,
    /// By choice: how often it was made here, and the prefix that an arc leads to.
    made: BTreeMap<usize, (f64, usize)>,
}

/// The net with `weights`, behind a tree of the analyzed evidence's best paths. Each path of the net
/// stays one path. Linear in the result.
pub(super) fn along_known_paths(
    choices: &Choices<'_>,
    weights: &[f64],
    evidence: &[Evidence],
    budget: &Budget,
) -> Result<Fst, OperationError> {
    let mut prefixes = vec![Prefix { state: Fst::START, made: BTreeMap::new() }];
    for known in evidence.iter().filter(|evidence| evidence.is_analyzed) {
        let mut prefix = 0;
        for choice in known.paths.best_paths(1, weights, budget)?.remove(0).choices {
            let fresh = prefixes.len();
            let (count, next) = prefixes[prefix].made.entry(choice).or_insert((0.0, fresh));
            *count += known.count;
            prefix = *next;
            if let Some(arc) = choices.arc(choice).filter(|_| prefix == fresh) {
                prefixes.push(Prefix { state: arc.target, made: BTreeMap::new() });
            }
        }
    }
    let base = StateId::new(prefixes.len());
    let mut rows = Rows::default();
    for Prefix { state, made } in &prefixes {
        // Witten and Bell: the shared state counts as much as there were distinct choices.
        let shared = made.len().max(1) as f64;
        let total = shared + made.values().map(|(count, _)| count).sum::<f64>();
        choices.copy_state(*state, &mut rows, |choice, target| match made.get(&choice) {
            Some(&(count, next)) => {
                ((total / (count + shared * (-weights[choice]).exp())).ln(), StateId::new(next))
            }
            None => (weights[choice] + (total / shared).ln(), target.after(base)),
        });
        budget.check(rows.bytes())?;
    }
    for state in choices.fst.states() {
        choices
            .copy_state(state, &mut rows, |choice, target| (weights[choice], target.after(base)));
    }
    Ok(rows.finish(choices.fst.alphabet()).trim())
}
