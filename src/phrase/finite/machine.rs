//! The transducer's states and transitions. The paper's conditions are cited as CO(1) to CO(9).
//!
//! Two things differ from the paper, so that the trees are the grammar's and no right branching is
//! lost. An open node remembers which daughters it has, where the paper's would accept any mixture
//! of its category's rules. And a category's last allowed recurrence sets off a collapse when it is
//! complete too, where the paper's machine would halt.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::statement::Statement;
use crate::algorithms::IndirectSort;
use crate::phrase::cfg::{Cfg, Symbol};

/// The root of a subtree that is not yet attached. A state is a row of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Root {
    pub(super) category: u32,
    /// The [`Prefix`] of the node that awaits a daughter: the root itself, or after a collapse its
    /// rightmost descendant. Every root but the last has one.
    pub(super) open: Option<u32>,
}

/// A category and its first few daughters.
#[derive(Default)]
pub(super) struct Prefix {
    mother: u32,
    /// The daughters that may come next.
    pub(super) next: Vec<u32>,
    /// The weight of the rule that ends here, if one does.
    pub(super) weight: Option<f64>,
    expected: OnceLock<Vec<bool>>,
}

/// A way to begin a subtree: a category over one word, or over none.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) category: u32,
    pub(super) word: Option<u32>,
    pub(super) weight: f64,
}

/// A transition that reads nothing.
pub(super) struct Move {
    pub(super) statements: Vec<Statement>,
    pub(super) weight: f64,
    pub(super) target: Vec<Root>,
}

pub(crate) struct Machine {
    pub(crate) cfg: Cfg,
    /// How deep centre embedding may go.
    pub(crate) embedding: usize,
    pub(super) prefixes: Vec<Prefix>,
    longer: HashMap<(u32, u32), u32>,
    /// For each symbol, the prefixes that consist of it alone.
    pub(super) begun_by: Vec<Vec<u32>>,
    first_daughters: Vec<Vec<u32>>,
    /// Sorted by word.
    pub(super) entries: Vec<Entry>,
    /// What may begin a sentence.
    pub(super) initial: Vec<bool>,
}

impl Machine {
    /// `embedding` is at least 1. Linear in the grammar, plus sorting its words.
    pub(crate) fn new(cfg: Cfg, embedding: usize) -> Self {
        let count = cfg.symbol_count();
        let (mut begun_by, mut first_daughters) =
            (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mothers = 0..cfg.categories.len() as u32;
        // A category's number is also that of its empty prefix.
        let mut prefixes: Vec<_> =
            mothers.map(|mother| Prefix { mother, ..Prefix::default() }).collect();
        let (mut longer, mut entries) = (HashMap::new(), Vec::new());
        for production in &cfg.productions {
            let (mother, weight) = (production.parent, production.weight);
            if let [] | [Symbol::Terminal(_)] = production.children[..] {
                let word = production.children.first().map(|&word| cfg.number(word));
                entries.push(Entry { category: mother, word, weight });
                continue;
            }
            let mut prefix = mother;
            for &child in &production.children {
                let daughter = cfg.number(child);
                if child.category().is_none() {
                    entries.push(Entry { category: daughter, word: Some(daughter), weight: 1.0 });
                }
                prefix = *longer.entry((prefix, daughter)).or_insert_with(|| {
                    prefixes[prefix as usize].next.push(daughter);
                    if prefix == mother {
                        begun_by[daughter as usize].push(prefixes.len() as u32);
                        first_daughters[mother as usize].push(daughter);
                    }
                    prefixes.push(Prefix { mother, ..Prefix::default() });
                    prefixes.len() as u32 - 1
                });
            }
            prefixes[prefix as usize].weight = Some(weight);
        }
        entries.indirect_sort_by_key(|entry| (entry.word, entry.category));
        entries.dedup_by_key(|entry| (entry.word, entry.category));
        let initial = left_corners(&first_daughters, &cfg.starts);
        Self { cfg, embedding, prefixes, longer, begun_by, first_daughters, entries, initial }
    }

    pub(super) fn first_terminal(&self) -> u32 {
        self.cfg.number(Symbol::Terminal(0))
    }

    pub(super) fn extend(&self, prefix: u32, daughter: u32) -> Option<u32> {
        self.longer.get(&(prefix, daughter)).copied()
    }

    /// Which symbols may follow the open roots `state` and still lead to a tree; `initial` where
    /// there are none. Heeding this leaves out most of the paper's dead states.
    pub(super) fn expected<'a>(&'a self, state: &[Root], initial: &'a [bool]) -> &'a [bool] {
        let Some(open) = state.last().and_then(|root| root.open) else { return initial };
        let prefix = &self.prefixes[open as usize];
        prefix.expected.get_or_init(|| left_corners(&self.first_daughters, &prefix.next))
    }

    /// Whether the only transitions from `state` are those that begin a subtree: CO(1), and the
    /// second halves of CO(4) and CO(5).
    pub(super) fn reads(state: &[Root]) -> bool {
        state.last().is_none_or(|root| root.open.is_some())
    }

    /// CO(2).
    pub(super) fn accepts(&self, state: &[Root]) -> bool {
        matches!(state, [Root { category, open: None }] if self.cfg.starts.contains(category))
    }

    /// The transitions from a state whose last root is complete.
    pub(super) fn moves(&self, state: &[Root], initial: &[bool]) -> Vec<Move> {
        if let Some(recurrences) = self.excess(state) {
            return self.collapse(state, recurrences).into_iter().collect();
        }
        let Some((&Root { category: daughter, .. }, before)) = state.split_last() else {
            return Vec::new();
        };
        let mut moves = Vec::new();
        let mut add = |kept: &[Root], category, id: u32, statement: &dyn Fn(bool) -> Statement| {
            let prefix = &self.prefixes[id as usize];
            let closed = prefix.weight.map(|weight| (None, weight));
            let open = (!prefix.next.is_empty()).then_some((Some(id), 1.0));
            for (open, weight) in closed.into_iter().chain(open) {
                let target = [kept, &[Root { category, open }]].concat();
                moves.push(Move { statements: vec![statement(open.is_none())], weight, target });
            }
        };
        // A medial or last daughter: CO(5), CO(6) and CO(7).
        if let Some((&Root { category, open: Some(open) }, kept)) = before.split_last()
            && let Some(id) = self.extend(open, daughter)
        {
            let mother = self.prefixes[id as usize].mother;
            add(kept, category, id, &|closes| Statement::Later {
                mother,
                daughter,
                skipped: 0,
                closes,
            });
        }
        // A sole or first daughter: CO(3) and CO(4).
        let expected = self.expected(before, initial);
        for &id in &self.begun_by[daughter as usize] {
            let mother = self.prefixes[id as usize].mother;
            if expected[mother as usize] {
                add(before, mother, id, &|_| Statement::First { mother, daughter });
            }
        }
        moves
    }

    /// Where a category that recurs too often stands for the second and third time. Only the last
    /// two roots are new since this was last asked.
    fn excess(&self, state: &[Root]) -> Option<(usize, usize)> {
        (state.len().saturating_sub(2)..state.len()).find_map(|last| {
            let places = (0..=last).filter(|&at| state[at].category == state[last].category);
            places.clone().nth(self.embedding.saturating_add(1))?;
            let mut places = places.skip(1);
            places.next().zip(places.next())
        })
    }

    /// CO(9): each root from `second` up to `third` becomes the last daughter of the one before.
    fn collapse(&self, state: &[Root], (second, third): (usize, usize)) -> Option<Move> {
        let (mut statements, mut weight) = (Vec::new(), 1.0);
        for at in second..third {
            let daughter = state[at].category;
            let rule = &self.prefixes[self.extend(state[at - 1].open?, daughter)? as usize];
            weight = (weight * rule.weight?).clamp(f64::MIN_POSITIVE, f64::MAX);
            let skipped = (state.len() - 1 - at) as u32;
            statements.push(Statement::Later {
                mother: rule.mother,
                daughter,
                skipped,
                closes: true,
            });
        }
        let mut target = [&state[..second], &state[third..]].concat();
        target[second - 1].open = state[third - 1].open;
        Some(Move { statements, weight, target })
    }
}

/// The symbols that can stand on the left edge of a tree for one of `symbols`.
fn left_corners(first_daughters: &[Vec<u32>], symbols: &[u32]) -> Vec<bool> {
    let mut found = vec![false; first_daughters.len()];
    let mut pending = symbols.to_vec();
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut found[symbol as usize], true) {
            pending.extend(&first_daughters[symbol as usize]);
        }
    }
    found
}
