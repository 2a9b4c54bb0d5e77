//! A compilation as a graph of operations, evaluated on demand and in parallel.

mod apply;
mod chain;
mod check;
mod evaluate;
mod op;
mod plan;

use std::sync::Arc;

use check::Check;
pub(crate) use check::Evaluated;
pub(super) use evaluate::Surroundings;
pub(crate) use op::Op;

use crate::fst::{Fst, Sym};
use crate::source::{Diagnostic, Sources, Span};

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
    /// Whether it is sure to be an acceptor.
    is_acceptor: bool,
    /// Whether its alphabet may hold a flag.
    flagged: bool,
    /// Whether `.#.` is written in it.
    mentions_edge: bool,
    check: Option<Check>,
}

impl Node {
    pub(crate) fn may_have_flags(&self) -> bool {
        self.flagged
    }

    pub(crate) fn mentions_edge(&self) -> bool {
        self.mentions_edge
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
    /// The net of the whole cascade, which is composed with nothing further.
    pub(super) last: Option<NetId>,
}

impl Graph {
    /// Records an operation, written at `span`, without doing it.
    pub(crate) fn add(&mut self, op: Op, operands: Vec<NetId>, span: Span) -> NetId {
        let rule_like =
            op.is_rule_like(operands.iter().map(|&operand| self.node(operand).rule_like));
        let is_acceptor =
            op.gives_acceptor(operands.iter().map(|&operand| self.node(operand).is_acceptor));
        let flagged =
            op.may_add_flags() || operands.iter().any(|&operand| self.node(operand).flagged);
        // A rule uses up the edges of its contexts.
        let mentions_edge = !matches!(op, Op::Replace(_) | Op::Restrict)
            && (op.written_symbols().any(|symbol| symbol == Sym::BOUNDARY)
                || operands.iter().any(|&operand| self.node(operand).mentions_edge));
        let (name, value, check) = (None, None, None);
        self.nodes.push(Node {
            op,
            operands,
            span,
            name,
            value,
            rule_like,
            is_acceptor,
            flagged,
            mentions_edge,
            check,
        });
        NetId(self.nodes.len() as u32 - 1)
    }

    /// Has `check` look at a new node, if that is ever built.
    pub(crate) fn check_when_built(
        &mut self,
        net: NetId,
        check: impl Fn(&Evaluated<'_>) -> Vec<Diagnostic> + Send + Sync + 'static,
    ) {
        self.nodes[net.0 as usize].check = Some(Box::new(check));
    }

    /// `root` and every node that it is made from, in reading order. Linear.
    pub(crate) fn nodes_under(&self, root: NetId) -> Vec<&Node> {
        let mut needed = vec![false; root.0 as usize + 1];
        needed[root.0 as usize] = true;
        for (number, node) in self.nodes[..needed.len()].iter().enumerate().rev() {
            if needed[number] {
                node.operands.iter().for_each(|operand| needed[operand.0 as usize] = true);
            }
        }
        self.nodes.iter().zip(needed).filter_map(|(node, needed)| needed.then_some(node)).collect()
    }

    /// Replaces a node's value by an equivalent one.
    pub(super) fn remember(&mut self, net: NetId, value: Arc<Fst>) {
        self.nodes[net.0 as usize].value = Some(value);
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Drops the nodes that were added since the graph had this length.
    pub(crate) fn truncate(&mut self, length: usize) {
        self.nodes.truncate(length);
    }

    /// Names a node for timings and explanations. Its first name stays.
    pub(crate) fn name(&mut self, net: NetId, name: &str) {
        self.nodes[net.0 as usize].name.get_or_insert_with(|| name.to_owned());
    }

    pub(crate) fn node(&self, net: NetId) -> &Node {
        &self.nodes[net.0 as usize]
    }
}
