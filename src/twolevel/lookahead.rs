//! For each state of a lexicon, the positions from which a rule could still come to apply.
//!
//! Most partial matches lead nowhere: no word goes on from here with the rule's centre and its right
//! context. Forgetting them keeps the product close to the lexicon's own size, and ends a wrong guess
//! at once instead of at the end of the word.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::bits::{self, Bits};
use super::letters::{Letter, Letters, SILENT};
use super::machine::{BEGIN, Edge, MATCHED, SetId};
use super::rules::{Rules, Trigger};
use crate::algorithms::{id_type, ids};
use crate::fst::{Budget, Fst, OperationError, Predecessors, SliceInterner, StateId, postorder};

id_type! {
    /// A set of viable positions: the left ones, and from the next whole word on the right ones.
    pub(super) ViableSet
}

/// A viable set's left and right positions.
pub(super) type Viable<'a> = (&'a [u64], &'a [u64]);

pub(super) struct Lookahead {
    of_state: Vec<ViableSet>,
    viable_sets: SliceInterner<u64, ViableSet>,
    left_words: usize,
    /// The lexicon's states that the start reaches.
    pub(super) postorder: Vec<StateId>,
}

fn postorder_of(lexicon: &Fst) -> Vec<StateId> {
    postorder(lexicon.state_count(), |state| lexicon.arcs(state).iter().map(|arc| arc.target))
}

impl Lookahead {
    /// Takes every position to be viable everywhere.
    #[cfg(test)]
    pub(super) fn blind(lexicon: &Fst, rules: &Rules) -> Self {
        let left_words = rules.machine.left.len().div_ceil(64);
        let mut viable_sets = SliceInterner::default();
        let everything =
            viable_sets
                .intern(&vec![u64::MAX; left_words + rules.machine.right.len().div_ceil(64)]);
        Self {
            of_state: vec![everything; lexicon.state_count()],
            viable_sets,
            left_words,
            postorder: postorder_of(lexicon),
        }
    }

    /// The least fixed point, worked back from the final states. The waiting state that is first in
    /// postorder always goes next, so an inner loop settles before the states above it are touched.
    /// About linear in the lexicon's arcs, plus the rules' edges for each new viable set and letter.
    pub(super) fn of(
        lexicon: &Fst,
        rules: &Rules,
        letters: &Letters,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let left_words = rules.machine.left.len().div_ceil(64);
        let mut links = Links::new(rules, letters, left_words);
        let mut viable_sets = SliceInterner::default();
        let bare = viable_sets.intern(&links.always);
        let mut of_state = vec![bare; lexicon.state_count()];
        let order = postorder_of(lexicon);
        let mut ranks = vec![u32::MAX; lexicon.state_count()];
        (0..).zip(&order).for_each(|(rank, &state)| ranks[state] = rank);
        let predecessors = Predecessors::of(lexicon);

        // The states from `fresh` on wait for their first turn, and those in `again` for another.
        let (mut fresh, mut again) = (0, BTreeSet::new());
        let mut sum = links.always.clone();
        loop {
            let rank = again.pop_first().unwrap_or(fresh);
            let Some(&state) = order.get(rank as usize) else { break };
            fresh = fresh.max(rank + 1);
            let end = lexicon.is_final(state).then_some((bare, letters.edge));
            let ways = lexicon
                .arcs(state)
                .iter()
                .map(|arc| (of_state[arc.target], letters.letter(arc.lower)));
            let (mut viable_set, mut mixed) = (None, false);
            for (after, letter) in ways.chain(end) {
                let part = links.before(after, letter, &mut viable_sets);
                match viable_set.replace(part) {
                    Some(first) if first != part && !mixed => {
                        sum.copy_from_slice(viable_sets.get(first));
                        mixed = true;
                    }
                    _ if !mixed => continue,
                    _ => {}
                }
                bits::unite(&mut sum, viable_sets.get(part));
            }
            let viable_set =
                if mixed { viable_sets.intern(&sum) } else { viable_set.unwrap_or(bare) };
            if std::mem::replace(&mut of_state[state], viable_set) != viable_set {
                let sources = predecessors.get(state).iter().map(|&source| ranks[source]);
                again.extend(sources.filter(|&rank| rank < fresh));
                budget.check(viable_sets.bytes() + links.known.allocation_size())?;
            }
        }
        Ok(Self { of_state, viable_sets, left_words, postorder: order })
    }

    #[inline]
    pub(super) fn at(&self, state: StateId) -> ViableSet {
        self.of_state[state]
    }

    #[inline]
    pub(super) fn viable(&self, viable_set: ViableSet) -> Viable<'_> {
        self.viable_sets.get(viable_set).split_at(self.left_words)
    }

    pub(super) fn bytes(&self) -> usize {
        self.viable_sets.bytes()
    }
}

/// The rules' automata as the lexical side sees them, with each left side linked to its right side.
struct Links {
    /// For each letter, the source and target of each edge that one of its pairs takes.
    by_letter: Vec<Vec<(u32, u32)>>,
    /// For each target, the sources of the edges that read no lexical symbol.
    free: HashMap<u32, Vec<u32>>,
    free_targets: Bits,
    always: Bits,
    known: HashMap<(ViableSet, Letter), ViableSet>,
    scratch: Bits,
}

impl Links {
    fn new(rules: &Rules, letters: &Letters, left_words: usize) -> Self {
        let machine = &rules.machine;
        let right = |position| 64 * left_words as u32 + position;
        let size = 64 * left_words + machine.right.len();
        let mut always = bits::collect(size, [right(MATCHED)]);
        let mut edges: Vec<(u32, u32, SetId)> = Vec::new();
        let mut free = Vec::new();
        for (rows, offset) in [(&machine.left, 0), (&machine.right, right(0))] {
            for (source, row) in (offset..).zip(rows).skip(1) {
                edges.extend(
                    row.iter().map(|&Edge { target, pairs }| (source, offset + target, pairs)),
                );
            }
        }
        for constraint in &rules.constraints {
            let conditions: Vec<_> =
                constraint.conditions.iter().map(|condition| condition.1).collect();
            for context in
                machine.contexts(&conditions).into_iter().filter(|context| context.left != BEGIN)
            {
                match constraint.trigger {
                    Trigger::Pairs(pairs) => {
                        edges.push((context.left, right(context.right), pairs))
                    }
                    Trigger::Strings(_) => bits::insert(&mut always, context.left),
                    Trigger::Gap => free.push((context.left, right(context.right))),
                }
            }
        }
        let mut readers: Vec<Option<Vec<Letter>>> = vec![None; machine.sets.len()];
        let mut by_letter = vec![Vec::new(); letters.len()];
        edges.sort_unstable();
        for (source, target, pairs) in edges {
            let reads = |letter: &Letter| {
                letters.pairs(*letter).iter().any(|&pair| bits::has(machine.sets.get(pairs), pair))
            };
            for &letter in readers[pairs]
                .get_or_insert_with(|| ids::<Letter>(letters.len()).filter(reads).collect())
                .iter()
            {
                by_letter[letter].push((source, target));
            }
        }
        by_letter.iter_mut().for_each(Vec::dedup);
        free.extend(by_letter[letters.insertion].iter().filter(|edge| edge.0 != edge.1));
        let free_targets = bits::collect(size, free.iter().map(|edge: &(u32, u32)| edge.1));
        let mut sources: HashMap<u32, Vec<u32>> = HashMap::new();
        free.into_iter()
            .for_each(|(source, target)| sources.entry(target).or_default().push(source));
        Self {
            by_letter,
            free: sources,
            free_targets,
            scratch: always.clone(),
            always,
            known: HashMap::new(),
        }
    }

    /// The viable set just before `letter`, given the one after it.
    #[inline]
    fn before(
        &mut self,
        after: ViableSet,
        letter: Letter,
        viable_sets: &mut SliceInterner<u64, ViableSet>,
    ) -> ViableSet {
        if letter == SILENT {
            return after;
        } else if let Some(&known) = self.known.get(&(after, letter)) {
            return known;
        }
        self.step_back(viable_sets.get(after), letter);
        let before = viable_sets.intern(&self.scratch);
        self.known.insert((after, letter), before);
        before
    }

    fn step_back(&mut self, after: &[u64], letter: Letter) {
        self.scratch.copy_from_slice(&self.always);
        for &(source, target) in &self.by_letter[letter] {
            self.scratch[source as usize / 64] |=
                u64::from(bits::has(after, target)) << (source % 64);
        }
        if self.free.is_empty() {
            return;
        }
        let mut pending: Vec<u32> = bits::members(&self.free_targets)
            .filter(|&target| bits::has(&self.scratch, target))
            .collect();
        while let Some(target) = pending.pop() {
            for &source in self.free.get(&target).into_iter().flatten() {
                if !bits::has(&self.scratch, source) {
                    bits::insert(&mut self.scratch, source);
                    pending.push(source);
                }
            }
        }
    }
}
