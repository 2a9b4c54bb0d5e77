//! A net whose states know where in an analysis they are: before a lemma, in it, or among its tags.

use hashbrown::HashMap;

use crate::fst::{Arc, Builder, Fst, Interner, NOT_FINAL, OperationError, Rows, StateId, Sym};
use crate::symbols::TagSet;
use crate::workbench::diff::View;

/// [`crate::symbols::Analysis::parts`], as an automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    Before,
    Lemma,
    Tags,
    /// After a tag such as `<n>`.
    AngledTags,
    /// Apertium's `take<vblex># out` goes on with the same lemma.
    Queue,
    /// In a net with no tag symbols, after the first sign.
    SpeltTags,
}

impl Phase {
    /// Whether an arc into `next` leaves one part of a compound for another.
    pub(super) fn ends_part(self, next: Self) -> bool {
        self != next && (next == Self::Before || next == Self::Lemma && self != Self::Before)
    }
}

/// What a symbol of the upper side is to an analysis.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Silent,
    Letter,
    Tag,
    AngledTag,
    Plus,
    Hash,
    Hyphen,
    /// What begins a tag that is spelt out.
    Sign,
}

/// The lemmas whose words are left out, as a minimal acceptor of letters.
pub(super) struct Dictionary(Fst);

/// No lemma of the dictionary begins so.
const OUTSIDE: StateId = StateId::NONE;

impl Dictionary {
    pub(super) fn new<'a>(
        view: &View,
        lemmas: impl Iterator<Item = &'a String>,
    ) -> Result<Self, OperationError> {
        let (mut trie, mut next) = (Builder::with_states(1), HashMap::new());
        for lemma in lemmas.filter(|lemma| !lemma.is_empty()) {
            let end = lemma.chars().try_fold(Fst::START, |state, letter| {
                let symbol = view.symbols.get(letter.encode_utf8(&mut [0; 4]))?;
                Some(*next.entry((state, symbol)).or_insert_with(|| {
                    let target = trie.add_state();
                    trie.add_arc(state, Arc::new(symbol, symbol, target));
                    target
                }))
            });
            end.into_iter().for_each(|end| trie.set_final(end, 0.0));
        }
        Ok(Self(trie.finish(&[]).minimize(view.budget)?))
    }

    fn after(&self, state: StateId, letters: &[Sym]) -> StateId {
        let step = |state, letter: &Sym| {
            let arcs = if state == OUTSIDE { &[] } else { self.0.arcs(state) };
            arcs.binary_search_by_key(letter, |arc| arc.upper)
                .map_or(OUTSIDE, |found| arcs[found].target)
        };
        letters.iter().fold(state, step)
    }

    fn has(&self, state: StateId) -> bool {
        state != OUTSIDE && self.0.is_final(state)
    }
}

pub(super) struct Parts {
    /// Not trimmed.
    pub(super) net: Fst,
    /// For each state, the one that it is a copy of, and its phase.
    pub(super) states: Vec<(StateId, Phase)>,
}

impl Parts {
    /// The paths of `net` in which no lemma is one of `known`, or ends in one after a joiner.
    /// With `hash_joins`, a `#` parts two lemmas
    /// even with no tag before it. Linear in the product of the net and the dictionary.
    pub(super) fn of(
        view: &View,
        net: &Fst,
        tags: &TagSet,
        known: &Dictionary,
        hash_joins: bool,
    ) -> Result<Self, OperationError> {
        let mut letters: Vec<Vec<Sym>> = vec![Vec::new(); view.symbols.len()];
        let mut roles = vec![Role::Silent; view.symbols.len()];
        for &symbol in net.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
            let spelt = view.symbols.name(symbol).split_inclusive(|_| true);
            letters[symbol.index()] = spelt.filter_map(|letter| view.symbols.get(letter)).collect();
            roles[symbol.index()] = match view.symbols.name(symbol) {
                name if tags.contains(name) && name.ends_with('>') => Role::AngledTag,
                name if tags.contains(name) => Role::Tag,
                "+" | "<" | "[" if tags.is_empty() => Role::Sign,
                "+" => Role::Plus,
                "#" => Role::Hash,
                "-" => Role::Hyphen,
                _ => Role::Letter,
            };
        }
        // The dictionary's states for the whole lemma, and for what follows its last joiner.
        const NOWHERE: [StateId; 2] = [OUTSIDE; 2];
        let mut places = Interner::<_, StateId>::default();
        places.append((Fst::START, Phase::Before, NOWHERE));
        // Most states are met in one way, and need no hashing.
        let mut first = vec![None; net.state_count()];
        first[Fst::START] = Some((Phase::Before, NOWHERE, Fst::START));
        let mut rows = Rows::with_capacity(net.state_count(), net.arc_count());
        let restart = if known.0.is_empty() { OUTSIDE } else { Fst::START };
        while let Some((state, phase, nodes)) = places.get(rows.state_count()) {
            let is_known = nodes.iter().any(|&node| known.has(node));
            for arc in net.arcs(state) {
                let role = roles[arc.upper.index()];
                let next = phase.after(role, hash_joins);
                let after = |node| known.after(node, &letters[arc.upper.index()]);
                let nodes = match (phase, next) {
                    _ if role == Role::Silent => nodes,
                    (Phase::Lemma, Phase::Lemma) if matches!(role, Role::Hash | Role::Hyphen) => {
                        [after(nodes[0]), restart]
                    }
                    (Phase::Lemma, Phase::Lemma) => nodes.map(after),
                    _ if is_known => continue,
                    (_, Phase::Lemma) => [after(restart), OUTSIDE],
                    _ => NOWHERE,
                };
                let place = (arc.target, next, nodes);
                let target = match *first[arc.target]
                    .get_or_insert_with(|| (next, nodes, places.append(place)))
                {
                    (phase, cursors, number) if (phase, cursors) == (next, nodes) => number,
                    _ => places.intern(place),
                };
                rows.push(Arc { target, ..*arc });
            }
            rows.end_state(if is_known { NOT_FINAL } else { net.final_weight(state) });
            view.budget.check(rows.bytes() + places.bytes())?;
        }
        let states = places.keys().iter().map(|&(state, phase, _)| (state, phase)).collect();
        Ok(Self { net: rows.finish_over(net.alphabet().to_vec()), states })
    }

    #[inline]
    pub(super) fn phase(&self, state: StateId) -> Phase {
        self.states[state].1
    }
}

impl Phase {
    fn after(self, role: Role, hash_joins: bool) -> Self {
        match (self, role) {
            (_, Role::Silent) | (Self::Before, Role::Tag | Role::AngledTag | Role::Hash) => self,
            (Self::Before, _) => Self::Lemma,
            (Self::SpeltTags | Self::Tags, Role::Hash) => Self::Before,
            (Self::Queue | Self::Tags | Self::AngledTags, Role::Plus) => Self::Before,
            (Self::SpeltTags | Self::Queue, _) => self,
            (Self::AngledTags, Role::Hash) => Self::Queue,
            (Self::Lemma, Role::Hash) if hash_joins => Self::Before,
            (_, Role::Sign) => Self::SpeltTags,
            (_, Role::Tag) => Self::Tags,
            (_, Role::AngledTag) => Self::AngledTags,
            _ => Self::Lemma,
        }
    }
}
