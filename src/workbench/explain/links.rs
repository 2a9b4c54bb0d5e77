//! A node of the graph, read as the chain of steps that a word goes through.

use std::sync::Arc;

use hashbrown::HashSet;

use super::{Stop, Tracer};
use crate::compile::graph::{NetId, Op};
use crate::fst::replace::{Direction, Strategy};
use crate::fst::{FlagMode, Fst, Side};
use crate::lexicon::Lexicon;
use crate::twolevel::Application;

/// Past these, a node is taken as one step.
const MAX_CHAIN_LENGTH: usize = 10_000;
const MAX_DEPTH: usize = 64;

#[derive(Clone)]
pub(super) struct Link {
    pub(super) node: NetId,
    /// The nearest named composition that it is part of.
    pub(super) within: Option<NetId>,
    pub(super) kind: Kind,
    pub(super) flags: FlagMode,
    pub(super) inverted: bool,
}

#[derive(Clone)]
pub(super) enum Kind {
    Lexicon(Arc<Lexicon>),
    TwoLevel(Arc<Application>),
    /// A union, a substitution or the like, whose words come from these operands, worth looking into.
    Blend(Vec<NetId>),
    Rule,
}

/// A link with the strings that reach it, and its paths for them.
pub(super) struct Fed {
    pub(super) link: Link,
    pub(super) input: Fst,
    pub(super) paths: Fst,
}

impl Tracer<'_> {
    pub(super) fn links(&self, root: NetId, depth: usize) -> Vec<Link> {
        let mut links = Vec::new();
        let mut pending = vec![Link {
            node: root,
            within: None,
            kind: Kind::Rule,
            flags: FlagMode::InvisibleUnlessKnown,
            inverted: false,
        }];
        while let Some(link) = pending.pop() {
            let node = self.cx.graph.node(link.node);
            let within = if node.name.is_some() && link.node != root {
                Some(link.node)
            } else {
                link.within
            };
            let part = |node| Link { node, within, ..link.clone() };
            match (&node.op, &link.kind) {
                (_, Kind::TwoLevel(_)) => links.push(link),
                _ if links.len() + pending.len() > MAX_CHAIN_LENGTH => links.push(link),
                (Op::Invert, _) => {
                    pending.push(Link { inverted: !link.inverted, ..part(node.operands[0]) })
                }
                (&Op::Compose(flags), _) => {
                    let mut parts: Vec<Link> = node
                        .operands
                        .iter()
                        .map(|&operand| Link { flags, ..part(operand) })
                        .collect();
                    if link.inverted {
                        parts.reverse();
                    }
                    // Rules that know no flag meet those of the word as their whole cascade does.
                    if link.flags != FlagMode::Ordinary && !node.may_have_flags() {
                        parts.iter_mut().for_each(|part| part.flags = link.flags);
                    }
                    parts[0].flags = link.flags;
                    pending.extend(parts.into_iter().rev());
                }
                _ if link.inverted => links.push(link),
                (Op::TwoLevel(rules), _) => {
                    pending.push(Link { kind: Kind::TwoLevel(rules.clone()), ..link.clone() });
                    pending.extend(node.operands.iter().map(|&before| part(before)));
                }
                (Op::Lexicon(lexicon), _) => {
                    links.push(Link { kind: Kind::Lexicon(lexicon.clone()), ..link })
                }
                _ => links.push(Link { kind: self.kind_of(link.node, depth), ..link }),
            }
        }
        links
    }

    /// The operands whose paths a node passes on.
    fn sources_of(&self, net: NetId) -> &[NetId] {
        let node = self.cx.graph.node(net);
        match node.op {
            Op::Union | Op::PriorityUnion(_) => &node.operands,
            Op::EliminateFlags(_)
            | Op::TwoSidedFlags
            | Op::MirrorFlags(_)
            | Op::PruneAlphabet
            | Op::Weigh(_)
            | Op::Subtract
            | Op::Intersect => &node.operands[..1],
            Op::SubstituteNet(..) | Op::SubstituteSymbol { .. } => &node.operands[..1],
            _ => &[],
        }
    }

    fn kind_of(&self, net: NetId, depth: usize) -> Kind {
        let (mut seen, mut pending) = (HashSet::new(), vec![net]);
        while let Some(below) = pending.pop().filter(|_| depth < MAX_DEPTH) {
            let op = &self.cx.graph.node(below).op;
            if matches!(op, Op::Compose(_) | Op::Lexicon(_)) {
                return Kind::Blend(self.sources_of(net).to_vec());
            }
            pending.extend(self.sources_of(below).iter().filter(|&&source| seen.insert(source)));
        }
        Kind::Rule
    }

    /// Not for two-level rules, which have no net of their own.
    pub(super) fn net_of(&mut self, link: &Link) -> Result<Arc<Fst>, Stop> {
        let net = self.cx.force(link.node)?;
        Ok(if link.inverted { Arc::new(net.invert()) } else { net })
    }

    /// A rule that may also leave any string alone and, if it is a replace rule, apply anywhere.
    pub(super) fn loosened(&mut self, link: &Link) -> Result<Arc<Fst>, Stop> {
        if let Some(known) = self.loosened_rules.get(&(link.node, link.inverted)) {
            return Ok(known.clone());
        }
        let loose = Arc::new(self.loosen(link)?);
        self.loosened_rules.insert((link.node, link.inverted), loose.clone());
        Ok(loose)
    }

    fn loosen(&mut self, link: &Link) -> Result<Fst, Stop> {
        let node = self.cx.graph.node(link.node);
        let Op::Replace(mut rules) = node.op.clone() else {
            let net = self.net_of(link)?;
            return Ok(Fst::union(&[&net, &Fst::universal()], &self.cx.options.budget)?);
        };
        let operands = node.operands.clone();
        let operands: Vec<_> =
            operands.into_iter().map(|operand| self.cx.force(operand)).collect::<Result<_, _>>()?;
        for group in &mut rules.groups {
            group.contexts.clear();
            for mapping in &mut group.mappings {
                (mapping.optional, mapping.strategy) = (true, Strategy::Every);
                if mapping.direction == Direction::Both {
                    mapping.direction = Direction::Down;
                }
            }
        }
        let loose = rules.map(|&operand| &*operands[operand]).compile(&self.cx.options.budget)?;
        Ok(if link.inverted { loose.invert() } else { loose })
    }

    /// The paths of a link whose upper side is in `input`.
    pub(super) fn paths_through(&mut self, link: &Link, input: &Fst) -> Result<Fst, Stop> {
        if let Kind::TwoLevel(application) = &link.kind {
            return Ok(application.apply_unchecked(input, &self.cx.options.budget)?);
        }
        let net = self.net_of(link)?;
        Ok(self.feed_net(input, &net, link.flags)?)
    }

    /// Feeds `input` through the links of `root`, up to and including the first that leaves nothing.
    pub(super) fn feed(
        &mut self,
        root: NetId,
        input: &Fst,
        depth: usize,
    ) -> Result<Vec<Fed>, Stop> {
        let mut chain = Vec::new();
        let mut input = input.clone();
        for link in self.links(root, depth) {
            let paths = self.paths_through(&link, &input)?;
            let output = self.language(&paths, Side::Lower)?;
            chain.push(Fed { link, input: std::mem::replace(&mut input, output), paths });
            if input.is_empty() {
                break;
            }
        }
        Ok(chain)
    }
}
