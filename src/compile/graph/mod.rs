//! A compilation as a graph of operations, evaluated on demand and in parallel.

mod op;

pub(crate) use op::{Op, Operation};

use crate::source::Span;

/// A net that may not have been built yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NetId(u32);

pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) operands: Vec<NetId>,
    pub(crate) span: Span,
    /// The name that a definition gave it.
    pub(crate) name: Option<String>,
}

#[derive(Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    /// Records an operation, written at `span`, without doing it.
    pub(crate) fn add(&mut self, op: Op, operands: Vec<NetId>, span: Span) -> NetId {
        self.nodes.push(Node { op, operands, span, name: None });
        NetId(self.nodes.len() as u32 - 1)
    }

    /// Names a node for timings and explanations. Its first name stays.
    pub(crate) fn name(&mut self, net: NetId, name: &str) {
        self.nodes[net.0 as usize].name.get_or_insert_with(|| name.to_owned());
    }

    pub(crate) fn node(&self, net: NetId) -> &Node {
        &self.nodes[net.0 as usize]
    }
}
