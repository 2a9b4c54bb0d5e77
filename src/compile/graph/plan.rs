//! Which nodes a net needs, and which compositions can be run as one chain.

use hashbrown::HashMap;

use super::{Graph, NetId, Op};
use crate::fst::FlagMode;

/// Past this, shared compositions are built once rather than copied into each chain.
const MAX_CHAIN_LENGTH: usize = 4096;

/// One node to evaluate. Tasks are in the order of their nodes.
pub(super) struct Task {
    pub(super) net: NetId,
    /// The tasks whose results are its operands. A composition's take in those of nested ones.
    pub(super) inputs: Vec<usize>,
}

pub(super) fn plan(graph: &Graph, root: NetId) -> Vec<Task> {
    let operands = |net| {
        let node = graph.node(net);
        if node.value.is_some() { &[][..] } else { &node.operands[..] }
    };
    let mut uses: HashMap<NetId, usize> = HashMap::new();
    let mut pending = vec![root];
    while let Some(net) = pending.pop() {
        let count = uses.entry(net).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(operands(net));
        }
    }

    // A cascade of rules is far cheaper applied to a lexicon piece by piece than built on its own.
    let inputs_of = |net| {
        let Op::Compose(outer) = graph.node(net).op else { return operands(net).to_vec() };
        let mut chain = Vec::new();
        let mut rest: Vec<NetId> = operands(net).iter().rev().copied().collect();
        while let Some(factor) = rest.pop() {
            let node = graph.node(factor);
            let nested = matches!(node.op, Op::Compose(inner)
                if !node.flagged || (inner, outer) == (FlagMode::Ordinary, FlagMode::Ordinary));
            // To intersect filters is to compose them.
            let is_filter =
                node.is_acceptor && node.rule_like && !node.flagged && !node.mentions_edge;
            let nested = nested || is_filter && matches!(node.op, Op::Intersect);
            let cheap_to_copy = node.rule_like && chain.len() + rest.len() < MAX_CHAIN_LENGTH;
            if nested && node.value.is_none() && (uses[&factor] == 1 || cheap_to_copy) {
                rest.extend(node.operands.iter().rev());
            } else {
                chain.push(factor);
            }
        }
        chain
    };
    let mut needed: HashMap<NetId, Vec<NetId>> = HashMap::new();
    pending.push(root);
    while let Some(net) = pending.pop() {
        needed.entry(net).or_insert_with(|| {
            let inputs = inputs_of(net);
            pending.extend(&inputs);
            inputs
        });
    }

    let mut nets: Vec<NetId> = needed.keys().copied().collect();
    nets.sort_unstable();
    let task_of = |input: &NetId| nets.partition_point(|net| net < input);
    nets.iter()
        .map(|net| Task { net: *net, inputs: needed[net].iter().map(task_of).collect() })
        .collect()
}
