//! Expected arc counts, by the forward-backward algorithm.

use crate::fst::OperationError;
use crate::statistics::paths::{Graph, Log};

/// The paths that could have made one line of the corpus.
pub(super) struct Evidence {
    pub(super) paths: Graph,
    pub(super) count: f64,
    pub(super) is_analyzed: bool,
}

/// How often each choice is expected to have been made, and the corpus's log likelihood.
///
/// Each piece of evidence must have a path of finite weight.
pub(super) fn expect(
    evidence: &[Evidence],
    weights: &[f64],
) -> Result<(Vec<f64>, f64), OperationError> {
    let (mut counts, mut likelihood) = (vec![0.0; weights.len()], 0.0);
    for Evidence { paths, count, .. } in evidence {
        let backward = paths.distances_to_end::<Log>(weights)?;
        let total = backward[paths.start].0;
        likelihood -= count * total;
        for (node, forward) in paths.distances_from_start::<Log>(weights)?.into_iter().enumerate() {
            for edge in paths.edges(node) {
                let choice = edge.choice as usize;
                let through = forward.0 + weights[choice] + backward[edge.target as usize].0;
                counts[choice] += count * (total - through).exp();
            }
        }
    }
    Ok((counts, likelihood))
}
