//! Strongly connected components.

use super::{Id, ids};

pub(crate) struct Components {
    /// Each node's component. An edge never leads to a higher number.
    pub(crate) of_node: Vec<u32>,
    /// Whether each component holds a cycle.
    pub(crate) cyclic: Vec<bool>,
}

impl Components {
    /// Tarjan's algorithm (1972), with no recursion, on the nodes below `count`. Linear.
    pub(crate) fn of<N: Id, I: Iterator<Item = N>>(
        count: usize,
        successors: impl Fn(N) -> I,
    ) -> Self {
        const NONE: u32 = u32::MAX;
        let (mut of_node, mut cyclic) = (vec![NONE; count], Vec::new());
        // A node's lowest link, as a position in `open`.
        let mut low = vec![NONE; count];
        let mut open: Vec<N> = Vec::new();
        let mut path: Vec<(N, u32, I)> = Vec::new();
        for root in ids::<N>(count) {
            let mut entering = (low[root.index()] == NONE).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node.index()] = open.len() as u32;
                    path.push((node, open.len() as u32, successors(node)));
                    open.push(node);
                }
                let Some((node, position, targets)) = path.last_mut() else { break };
                let (node, position) = (*node, *position);
                let reached = match targets.next() {
                    Some(target) if low[target.index()] == NONE => {
                        entering = Some(target);
                        continue;
                    }
                    Some(target) => target,
                    None => {
                        path.pop();
                        if low[node.index()] == position {
                            let has_loop = successors(node).any(|target| target == node);
                            cyclic.push(has_loop || open.len() > position as usize + 1);
                            for member in open.drain(position as usize..) {
                                of_node[member.index()] = cyclic.len() as u32 - 1;
                            }
                        }
                        node
                    }
                };
                if let (NONE, Some(&(above, ..))) = (of_node[reached.index()], path.last()) {
                    low[above.index()] = low[above.index()].min(low[reached.index()]);
                }
            }
        }
        Self { of_node, cyclic }
    }

    /// As [`Self::of`], for edges from source to target in any order, which it sorts.
    pub(crate) fn of_edges(count: usize, edges: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut edges: Vec<_> = edges.collect();
        edges.sort_unstable();
        let first = |node: u32| edges.partition_point(|&(source, _)| source < node);
        Self::of(count, |node: u32| edges[first(node)..first(node + 1)].iter().map(|edge| edge.1))
    }

    pub(crate) fn has_cycle(&self) -> bool {
        self.cyclic.contains(&true)
    }
}
