//! A compilation as a graph of operations, evaluated on demand and in parallel.

mod apply;
mod chain;
mod emptiness;
mod evaluate;
mod op;
mod plan;

use std::sync::Arc;

pub(super) use emptiness::{EMPTY_RESULT, report_empty};
pub(super) use evaluate::evaluate;
pub(crate) use op::{Op, Operation};

use crate::fst::Fst;
use crate::source::{Sources, Span};

/// A net that may not have been built yet. A node's operands have lower numbers than the node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NetId(u32);

pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) operands: Vec<NetId>,
    pub(crate) span: Span,
    /// The name that a definition gave it.
    pub(crate) name: Option<String>,
    /// Kept for named and forced nodes; the others are dropped after their last use.
    value: Option<Arc<Fst>>,
    /// Whether it likely takes any string, as a rule or a filter does and a lexicon does not.
    rule_like: bool,
    /// Whether its alphabet may hold a flag.
    flagged: bool,
}

impl Node {
    pub(crate) fn may_have_flags(&self) -> bool {
        self.flagged
    }

    /// The node's name, or else the beginning of its text.
    pub(crate) fn title(&self, sources: &Sources) -> String {
        const LENGTH: usize = 48;
        if let Some(name) = &self.name {
            return name.clone();
        }
        let words = sources.slice(self.span).split_whitespace();
        let mut letters = words.flat_map(|word| " ".chars().chain(word.chars())).skip(1);
        let mut title: String = letters.by_ref().take(LENGTH).collect();
        if letters.next().is_some() {
            title.push('…');
        }
        if title.is_empty() { sources.path(self.span.file).display().to_string() } else { title }
    }
}

#[derive(Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    /// Records an operation, written at `span`, without doing it.
    pub(crate) fn add(&mut self, op: Op, operands: Vec<NetId>, span: Span) -> NetId {
        let rule_like =
            op.is_rule_like(operands.iter().map(|&operand| self.node(operand).rule_like));
        let flagged =
            op.may_add_flags() || operands.iter().any(|&operand| self.node(operand).flagged);
        self.nodes.push(Node { op, operands, span, name: None, value: None, rule_like, flagged });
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
