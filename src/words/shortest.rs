//! One depth-first pass for each length that a word may have.
//!
//! A pass learns which nodes finish no word of a given length, so it walks each dead end once, and
//! it finds the next length worth trying. Every node leads to some word, so the passes end.

use std::ops::Range;

use hashbrown::HashSet;

use super::Word;
use super::space::Space;
use super::spelling::{Label, SILENT};
use super::subsets::{NodeId, Subsets};
use crate::fst::OperationError;

/// The excess of a node from which no longer word goes on.
const NONE_LONGER: u64 = u64::MAX;
/// The cache and each set of fingerprints may take one part in so many of the budget.
const SHARES: usize = 12;

struct Frame {
    node: NodeId,
    label: Label,
    /// Characters still to be spelled in this pass.
    remaining: u64,
    edges: Range<u32>,
    fruitful: bool,
    /// A word through here that is too long for this pass is too long by at least so much.
    excess: u64,
}

pub(super) struct Search<'a> {
    space: Space<'a>,
    subsets: Subsets,
    /// The size at which `subsets` is begun afresh.
    cache_limit: usize,
    /// As `Node::barren`, for large numbers.
    barren: HashSet<(NodeId, u64)>,
    /// The words given in this pass, if one might come twice.
    given: Option<HashSet<u128>>,
    /// The nodes entered in this pass, each with what was spelled on the way there. Without this,
    /// `[a:0 | 0:b]*` would take time exponential in the length of its pairs.
    entered: HashSet<u128>,
    stack: Vec<Frame>,
    word: Word,
    /// The length of this pass, or between passes of the next.
    length: Option<u64>,
}

impl<'a> Search<'a> {
    pub(super) fn new(space: Space<'a>) -> Self {
        Self {
            subsets: Subsets::default(),
            cache_limit: space.allowed_bytes() / SHARES,
            barren: HashSet::new(),
            given: space.may_repeat().then(HashSet::new),
            entered: HashSet::new(),
            stack: Vec::new(),
            word: Word::default(),
            length: Some(0),
            space,
        }
    }

    pub(super) fn space(&mut self) -> &mut Space<'a> {
        &mut self.space
    }

    pub(super) fn next_word(&mut self) -> Result<Option<Word>, OperationError> {
        loop {
            let (label, node, remaining) = match self.stack.last_mut().map(|f| f.edges.next()) {
                Some(Some(edge)) => match self.worth_entering(edge) {
                    Some(step) => step,
                    None => continue,
                },
                Some(None) => {
                    self.leave();
                    continue;
                }
                None => {
                    let (Some(length), Some(start)) = (self.length, self.space.start()?) else {
                        return Ok(None);
                    };
                    self.given.iter_mut().chain([&mut self.entered]).for_each(HashSet::clear);
                    (SILENT, self.subsets.node(&[start], &self.space), length)
                }
            };
            if self.enter(label, node, remaining)? {
                let most = self.most_fingerprints();
                let is_new = |given| remember(given, self.word.fingerprint(0), most);
                if self.given.as_mut().is_none_or(is_new) {
                    return Ok(Some(self.word.clone()));
                }
            }
        }
    }

    /// The edge's label, its target and the characters left there, unless it cannot give a new word.
    fn worth_entering(&mut self, edge: u32) -> Option<(Label, NodeId, u64)> {
        let most = self.most_fingerprints();
        let (frame, spelling) = (self.stack.last_mut()?, self.space.spelling());
        let (label, id) = self.subsets.edges[edge as usize];
        let node = &self.subsets.nodes[id];
        let least = spelling.length(label) + node.shortest;
        if least > frame.remaining {
            frame.excess = frame.excess.min(least - frame.remaining);
            return None;
        }
        let remaining = frame.remaining - spelling.length(label);
        if remaining > node.longest {
            return None;
        }
        let is_barren = match remaining {
            ..64 => node.barren >> remaining & 1 == 1,
            _ => self.barren.contains(&(id, remaining)),
        };
        if is_barren {
            frame.excess = if remaining < node.longest { 1 } else { frame.excess };
            return None;
        }
        spelling.push(label, &mut self.word);
        if !spelling.is_plain(label)
            && !remember(&mut self.entered, self.word.fingerprint(id.index() as u32), most)
        {
            // The first visit reported what lies beyond to the root, but not to this frame.
            frame.fruitful = true;
            spelling.pop(label, &mut self.word);
            return None;
        }
        Some((label, id, remaining))
    }

    /// Whether a word of this pass ends at `node`.
    fn enter(
        &mut self,
        label: Label,
        node: NodeId,
        remaining: u64,
    ) -> Result<bool, OperationError> {
        let expansion = self.subsets.expand(node, &mut self.space)?;
        let ends = remaining == 0 && expansion.is_final;
        let (edges, excess) = (expansion.edges, NONE_LONGER);
        self.stack.push(Frame { node, label, remaining, edges, fruitful: ends, excess });
        if self.subsets.bytes() + self.barren.len() * 32 > self.cache_limit {
            self.empty_cache()?;
        }
        self.space.check(self.subsets.bytes() + size_of_val(&*self.stack))?;
        Ok(ends)
    }

    fn leave(&mut self) {
        let Some(frame) = self.stack.pop() else { return };
        self.space.spelling().pop(frame.label, &mut self.word);
        let node = &mut self.subsets.nodes[frame.node];
        if !frame.fruitful {
            if frame.excess == NONE_LONGER {
                node.longest = node.longest.min(frame.remaining);
            }
            match frame.remaining {
                ..64 => node.barren |= 1 << frame.remaining,
                _ => drop(self.barren.insert((frame.node, frame.remaining))),
            }
        }
        match self.stack.last_mut() {
            Some(parent) => {
                parent.fruitful |= frame.fruitful;
                parent.excess = parent.excess.min(frame.excess);
            }
            None if frame.excess == NONE_LONGER => self.length = None,
            None => self.length = Some(frame.remaining + frame.excess),
        }
    }

    /// Keeps only the nodes on the stack. Their edges come back in the same order.
    fn empty_cache(&mut self) -> Result<(), OperationError> {
        let old = std::mem::take(&mut self.subsets);
        self.barren.clear();
        self.entered.clear();
        for frame in &mut self.stack {
            frame.node = self.subsets.node(old.members(frame.node), &self.space);
            let end = self.subsets.expand(frame.node, &mut self.space)?.edges.end;
            frame.edges = end - frame.edges.len() as u32..end;
        }
        self.cache_limit = self.cache_limit.max(2 * self.subsets.bytes());
        Ok(())
    }

    fn most_fingerprints(&self) -> usize {
        self.space.allowed_bytes() / SHARES / (2 * size_of::<u128>())
    }
}

/// Whether `fingerprint` is new to `set`, which forgets everything when it is full.
fn remember(set: &mut HashSet<u128>, fingerprint: u128, most: usize) -> bool {
    if set.len() >= most && !set.contains(&fingerprint) {
        set.clear();
    }
    set.insert(fingerprint)
}
