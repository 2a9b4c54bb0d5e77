//! Weight pushing (Mohri and Riley 2001).

use super::{Graph, Weights};
use crate::fst::{Fst, OperationError, Rows};
use crate::statistics::choices::Choices;

/// The same paths with their weights as near the start as they can be: at every later state, the
/// arcs and the ending sum to the semiring's one. With `normalize` they do so at the start too, and
/// every path loses the net's total weight.
///
/// Costs one shortest distance, which must exist. Flags count as plain symbols.
pub(crate) fn push<S: Weights>(fst: &Fst, normalize: bool) -> Result<Fst, OperationError> {
    let fst = fst.trim();
    let choices = Choices::new(&fst);
    let Some(graph) = Graph::of_net(&choices) else { return Ok(fst) };
    let weights = choices.weights();
    let mut potentials = vec![0.0; fst.state_count()];
    for (node, distance) in graph.distances_to_end::<S>(&weights)?.into_iter().enumerate() {
        if let Some(edge) = graph.edges(node).first() {
            potentials[choices.state(edge.choice as usize)] = distance.weight();
        }
    }
    // A net has no initial weight. The total goes on a start of its own, which no cycle revisits.
    let start = (Fst::START, if normalize { potentials[0] } else { 0.0 });
    let others = fst.states().map(|state| (state, potentials[state]));
    let mut rows = Rows::with_capacity(fst.state_count() + 1, fst.arc_count());
    for (state, paid) in std::iter::once(start).chain(others) {
        choices.copy_state(state, &mut rows, |choice, target| {
            let is_arc = choice != choices.ending(state);
            let ahead = if is_arc { potentials[target] } else { 0.0 };
            (weights[choice] + ahead - paid, target + 1)
        });
    }
    Ok(rows.finish(fst.alphabet()).trim())
}
