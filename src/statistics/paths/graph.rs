//! Some of a net's paths, in an order fit for summing them under any weights.

use std::ops::Range;

use crate::algorithms::{Components, IndirectSort};
use crate::statistics::choices::Choices;

#[derive(Clone, Copy)]
pub(in crate::statistics) struct Edge {
    pub(in crate::statistics) target: u32,
    /// What the net does here, as [`Choices`] numbers it.
    pub(in crate::statistics) choice: u32,
}

/// Every node lies on a path from `start` to `end`. The nodes of a strongly connected component are
/// neighbours, and no edge leads to a later component.
pub(in crate::statistics) struct Graph {
    offsets: Vec<u32>,
    edges: Vec<Edge>,
    /// The components that hold a cycle, in order.
    pub(super) cycles: Vec<Range<usize>>,
    pub(in crate::statistics) start: usize,
    pub(in crate::statistics) end: usize,
}

impl Graph {
    /// The target of an edge that ends a path.
    pub(in crate::statistics) const END: u32 = u32::MAX;

    /// Node n has the edges from `offsets[n]` to `offsets[n + 1]`, and can be reached from node 0.
    /// `None` if no path ends. Linear.
    pub(in crate::statistics) fn new(offsets: &[u32], edges: &[Edge]) -> Option<Self> {
        let end = offsets.len() - 1;
        let row = |node: usize| match offsets.get(node + 1) {
            Some(&to) => &edges[offsets[node] as usize..to as usize],
            None => &[],
        };
        let target = |edge: &Edge| (edge.target as usize).min(end);
        let targets = |node: u32| row(node as usize).iter().map(|edge| target(edge) as u32);
        let components = Components::of(end + 1, targets);
        let component = |&node: &usize| components.of_node[node] as usize;
        let mut order: Vec<usize> = (0..=end).rev().collect();
        order.indirect_sort_by_key(component);
        let mut live = vec![false; end + 1];
        for members in order.chunk_by(|a, b| component(a) == component(b)) {
            let leads_on =
                |&node: &usize| node == end || row(node).iter().any(|edge| live[target(edge)]);
            let is_live = members.iter().any(leads_on);
            members.iter().for_each(|&node| live[node] = is_live);
        }
        if !live[0] {
            return None;
        }
        order.retain(|&node| live[node]);
        let mut numbers = vec![0; end + 1];
        order.iter().zip(0..).for_each(|(&node, number)| numbers[node] = number);

        let (start, end) = (numbers[0] as usize, numbers[end] as usize);
        let mut graph = Self { offsets: vec![0], edges: vec![], cycles: vec![], start, end };
        for members in order.chunk_by(|a, b| component(a) == component(b)) {
            if components.cyclic[component(&members[0])] {
                graph.cycles.push(graph.len()..graph.len() + members.len());
            }
            for &node in members {
                let kept = row(node).iter().filter(|edge| live[target(edge)]);
                graph
                    .edges
                    .extend(kept.map(|edge| Edge { target: numbers[target(edge)], ..*edge }));
                graph.offsets.push(graph.edges.len() as u32);
            }
        }
        Some(graph)
    }

    /// All the paths of a trimmed net, with flags taken for plain symbols.
    pub(in crate::statistics) fn of_net(choices: &Choices<'_>) -> Option<Self> {
        let (fst, mut offsets, mut edges) = (choices.fst, vec![0], Vec::new());
        for state in fst.states() {
            let targets = fst.arcs(state).iter().map(|arc| arc.target.bits());
            let targets = targets.chain(fst.is_final(state).then_some(Self::END));
            let numbered = targets.zip(choices.at(state));
            edges.extend(numbered.map(|(target, choice)| Edge { target, choice: choice as u32 }));
            offsets.push(edges.len() as u32);
        }
        Self::new(&offsets, &edges)
    }

    pub(in crate::statistics) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(in crate::statistics) fn edges(&self, node: usize) -> &[Edge] {
        &self.edges[self.offsets[node] as usize..self.offsets[node + 1] as usize]
    }

    /// Every edge turned round, and the nodes numbered from the other end. Linear.
    pub(super) fn reversed(&self) -> Self {
        let (count, mirror) = (self.len(), |node: usize| self.len() - 1 - node);
        let mut offsets = vec![0; count + 1];
        self.edges.iter().for_each(|edge| offsets[mirror(edge.target as usize)] += 1);
        (1..=count).for_each(|node| offsets[node] += offsets[node - 1]);
        let mut edges = self.edges.clone();
        for node in 0..count {
            for edge in self.edges(node) {
                let slot = &mut offsets[mirror(edge.target as usize)];
                *slot -= 1;
                edges[*slot as usize] = Edge { target: mirror(node) as u32, ..*edge };
            }
        }
        let cycles = self.cycles.iter().rev().map(|cycle| count - cycle.end..count - cycle.start);
        let (start, end) = (mirror(self.end), mirror(self.start));
        Self { offsets, edges, cycles: cycles.collect(), start, end }
    }
}
