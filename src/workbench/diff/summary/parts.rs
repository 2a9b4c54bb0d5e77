//! A net whose states know where in an analysis they are: before a lemma, in it, or among its tags.

use hashbrown::HashMap;

use crate::fst::{Arc, Fst, Interner, NOT_FINAL, OperationError, Rows, StateId};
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

/// The lemmas whose words are left out, as a trie of letters.
pub(super) struct Trie {
    next: HashMap<(u32, char), u32>,
    is_lemma: Vec<bool>,
}

/// No lemma of the trie begins so.
const OUTSIDE: u32 = 0;
const ROOT: u32 = 1;

impl Trie {
    pub(super) fn new<'a>(lemmas: impl Iterator<Item = &'a String>) -> Self {
        let (mut next, mut is_lemma) = (HashMap::new(), vec![false; 2]);
        for lemma in lemmas {
            let mut node = ROOT;
            for letter in lemma.chars() {
                node = *next.entry((node, letter)).or_insert(is_lemma.len() as u32);
                is_lemma.resize(is_lemma.len().max(node as usize + 1), false);
            }
            is_lemma[node as usize] = node != ROOT;
        }
        Self { next, is_lemma }
    }

    fn after(&self, node: u32, text: &str) -> u32 {
        if node == OUTSIDE {
            return node;
        }
        text.chars()
            .try_fold(node, |node, letter| self.next.get(&(node, letter)).copied())
            .unwrap_or(OUTSIDE)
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
    /// even with no tag before it. Linear in the product of the net and the trie.
    pub(super) fn of(
        view: &View,
        net: &Fst,
        tags: &TagSet,
        known: &Trie,
        hash_joins: bool,
    ) -> Result<Self, OperationError> {
        let mut roles = vec![Role::Silent; view.symbols.len()];
        for &symbol in net.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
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
        // The trie's nodes for the whole lemma, and for what follows its last joiner.
        const NOWHERE: [u32; 2] = [OUTSIDE; 2];
        let mut places = Interner::<_, StateId>::default();
        places.append((Fst::START, Phase::Before, NOWHERE));
        // Most states are met in one way, and need no hashing.
        let mut first = vec![None; net.state_count()];
        first[Fst::START] = Some((Phase::Before, NOWHERE, Fst::START));
        let mut rows = Rows::with_capacity(net.state_count(), net.arc_count());
        let restart = if known.next.is_empty() { OUTSIDE } else { ROOT };
        while let Some((state, phase, nodes)) = places.get(rows.state_count()) {
            let is_known = nodes.iter().any(|&node| known.is_lemma[node as usize]);
            for arc in net.arcs(state) {
                let role = roles[arc.upper.index()];
                let next = phase.after(role, hash_joins);
                let after = |node| known.after(node, view.symbols.name(arc.upper));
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
