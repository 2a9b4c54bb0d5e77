//! A cache of the deterministic form of a [`Space`], built as the search reaches it.

use std::ops::Range;

use hashbrown::HashSet;

use super::space::{Configuration, Space};
use super::spelling::{Label, SILENT};
use crate::algorithms::id_type;
use crate::fst::{OperationError, SliceInterner};

id_type! {
    pub(super) NodeId
}

/// All the places that one run of labels leads to.
pub(super) struct Node {
    /// Bounds on the number of characters that finish a word from here. The search narrows them.
    pub(super) shortest: u64,
    pub(super) longest: u64,
    /// One bit for each small number of characters that is known to finish no word.
    pub(super) barren: u64,
    expansion: Option<Expansion>,
}

#[derive(Clone)]
pub(super) struct Expansion {
    pub(super) is_final: bool,
    /// Positions in [`Subsets::edges`], in the order of the labels.
    pub(super) edges: Range<u32>,
}

#[derive(Default)]
pub(super) struct Subsets {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<(Label, NodeId)>,
    /// Each node's places, before silent steps are taken.
    members: SliceInterner<Configuration, NodeId>,
}

impl Subsets {
    /// `places` are sorted and distinct.
    pub(super) fn node(&mut self, places: &[Configuration], space: &Space) -> NodeId {
        let id = self.members.intern(places);
        if id.index() == self.nodes.len() {
            let shortest = places.iter().map(|&place| space.distance(place)).min().unwrap_or(0);
            self.nodes.push(Node { shortest, longest: u64::MAX, barren: 0, expansion: None });
        }
        id
    }

    pub(super) fn members(&self, node: NodeId) -> &[Configuration] {
        self.members.get(node)
    }

    pub(super) fn expand(
        &mut self,
        node: NodeId,
        space: &mut Space,
    ) -> Result<Expansion, OperationError> {
        if let Some(known) = &self.nodes[node].expansion {
            return Ok(known.clone());
        }
        let mut places = self.members(node).to_vec();
        let mut reached = HashSet::new();
        let mut steps = Vec::new();
        let mut is_final = false;
        while let Some(place) = places.pop() {
            space.check(size_of_val(&*steps) + reached.capacity() * size_of::<Configuration>())?;
            is_final |= space.is_final(place);
            let start = steps.len();
            space.steps(place, &mut steps)?;
            let silent = steps.extract_if(start.., |&mut (label, _)| label == SILENT);
            places.extend(silent.map(|(_, next)| next).filter(|&next| reached.insert(next)));
        }
        steps.sort_unstable();
        steps.dedup();
        let start = self.edges.len() as u32;
        for group in steps.chunk_by(|a, b| a.0 == b.0) {
            places.clear();
            places.extend(group.iter().map(|&(_, next)| next));
            let target = self.node(&places, space);
            self.edges.push((group[0].0, target));
        }
        let expansion = Expansion { is_final, edges: start..self.edges.len() as u32 };
        self.nodes[node].expansion = Some(expansion.clone());
        Ok(expansion)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.edges) + self.members.bytes()
    }
}
