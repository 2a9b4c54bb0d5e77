//! Expressions over pairs, each kept once however often it is written.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::bits::{self, Bits};
use crate::algorithms::id_type;
use crate::syntax::twolc::{Infix, Unary};

id_type! {
    /// A pattern's parts have lower numbers than it has.
    pub(crate) PatternId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pattern {
    Leaf(u32),
    Sequence(Vec<PatternId>),
    Chain(PatternId, Vec<(Infix, PatternId)>),
    Unary(Unary, PatternId),
}

#[derive(Default)]
pub(crate) struct Patterns {
    list: Vec<Pattern>,
    ids: HashMap<Pattern, PatternId>,
}

impl Patterns {
    pub(crate) fn intern(&mut self, pattern: Pattern) -> PatternId {
        *self.ids.entry(pattern).or_insert_with_key(|pattern| {
            self.list.push(pattern.clone());
            PatternId::new(self.list.len() - 1)
        })
    }

    pub(crate) fn get(&self, id: PatternId) -> &Pattern {
        &self.list[id]
    }

    /// `roots` and their parts, parts first, without looking inside the patterns that `stop` picks.
    pub(crate) fn parts(
        &self,
        roots: &[PatternId],
        stop: impl Fn(PatternId) -> bool,
    ) -> Vec<PatternId> {
        let mut pending: BTreeSet<PatternId> = roots.iter().copied().collect();
        let mut parts = Vec::new();
        while let Some(id) = pending.pop_last() {
            parts.push(id);
            match self.get(id) {
                _ if stop(id) => {}
                Pattern::Leaf(_) => {}
                Pattern::Sequence(terms) => pending.extend(terms),
                Pattern::Chain(first, rest) => {
                    pending.extend(rest.iter().map(|part| part.1).chain([*first]))
                }
                Pattern::Unary(_, operand) => pending.extend([operand]),
            }
        }
        parts.reverse();
        parts
    }

    pub(crate) fn leaves(&self, roots: &[PatternId]) -> impl Iterator<Item = u32> {
        self.parts(roots, |_| false).into_iter().filter_map(|id| match self.get(id) {
            Pattern::Leaf(leaf) => Some(*leaf),
            _ => None,
        })
    }

    /// For each pattern that plainly stands for one pair out of a set, such as `[ :0 - a: ]`, that set.
    pub(super) fn single_pairs(&self, covered: &[Bits], every: &[u64]) -> Vec<Option<Bits>> {
        let mut sets: Vec<Option<Bits>> = Vec::with_capacity(self.list.len());
        for pattern in &self.list {
            let apply = |mut set: Bits, &(infix, operand): &(Infix, PatternId)| {
                let operation: fn(u64, u64) -> u64 = match infix {
                    Infix::Union => |a, b| a | b,
                    Infix::Intersect => |a, b| a & b,
                    Infix::Subtract => |a, b| a & !b,
                    Infix::Ignore => return None,
                };
                bits::combine(&mut set, sets[operand].as_ref()?, operation);
                Some(set)
            };
            sets.push(match pattern {
                Pattern::Leaf(leaf) => Some(covered[*leaf as usize].clone()),
                Pattern::Chain(first, rest) => {
                    sets[*first].clone().and_then(|first| rest.iter().try_fold(first, apply))
                }
                Pattern::Unary(Unary::TermComplement, operand) => {
                    apply(every.to_vec(), &(Infix::Subtract, *operand))
                }
                _ => None,
            });
        }
        sets
    }
}
