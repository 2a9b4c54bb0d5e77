//! Following left and right contexts along both sides of a path, by subsets built on demand.

use hashbrown::HashMap;

use super::ContextSet;
use super::classes::{Automata, Class, Classes, Node};
use crate::algorithms::{Id, id_type};
use crate::fst::{Budget, Fst, Interner, OperationError, Side, SliceInterner};

id_type! {
    /// The partial matches of all left contexts that end here.
    pub(super) LeftMatches
}

id_type! {
    /// Partial matches of right contexts, any one of which may yet become whole.
    pub(super) RightMatches
}

/// No context can match any more.
pub(super) const FAILED: RightMatches = RightMatches::new(0);
/// A context has matched.
pub(super) const MATCHED: RightMatches = RightMatches::new(1);

/// What an arc reads on the upper and on the lower side.
pub(super) type Reading = (Option<Class>, Option<Class>);

/// All the left contexts, or all the right ones.
struct Subsets<Set> {
    automata: Automata,
    sides: Vec<Side>,
    sets: SliceInterner<Node, Set>,
    steps: HashMap<(Set, Reading), Set>,
}

impl<Set: Id> Subsets<Set> {
    fn new(
        contexts: &[(&Fst, Side)],
        classes: &Classes,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let (acceptors, sides): (Vec<_>, _) = contexts.iter().copied().unzip();
        let mut sets = SliceInterner::default();
        sets.intern(&[]);
        sets.intern(&[Node::MAX]);
        Ok(Self {
            automata: Automata::new(&acceptors, classes, budget)?,
            sides,
            sets,
            steps: HashMap::new(),
        })
    }

    fn advance(&self, set: Set, (upper, lower): Reading) -> Vec<Node> {
        let step = |&node: &Node| match if self.sides[self.automata.owner(node)] == Side::Upper {
            upper
        } else {
            lower
        } {
            Some(class) => self.automata.step(node, class),
            None => Some(node),
        };
        self.sets.get(set).iter().filter_map(step).collect()
    }

    fn number(&mut self, mut nodes: Vec<Node>) -> Set {
        nodes.sort_unstable();
        nodes.dedup();
        self.sets.intern(&nodes)
    }

    fn bytes(&self) -> usize {
        self.sets.bytes() + 40 * self.steps.len()
    }
}

pub(super) struct Contexts {
    left: Subsets<LeftMatches>,
    right: Subsets<RightMatches>,
    /// The set that each context is in.
    set_of: Vec<usize>,
    required_contexts: HashMap<(LeftMatches, usize), RightMatches>,
    unions: HashMap<(RightMatches, RightMatches), RightMatches>,
    compatible: HashMap<(RightMatches, RightMatches), bool>,
    classes: usize,
}

impl Contexts {
    pub(super) fn new(
        sets: &[ContextSet],
        classes: &Classes,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let (mut left, mut right, mut set_of) = (Vec::new(), Vec::new(), Vec::new());
        for (number, set) in sets.iter().enumerate() {
            for (before, after) in &set.contexts {
                left.push((before, set.sides.0));
                right.push((after, set.sides.1));
                set_of.push(number);
            }
        }
        let (left, right) =
            (Subsets::new(&left, classes, budget)?, Subsets::new(&right, classes, budget)?);
        let (required_contexts, unions, compatible) = Default::default();
        Ok(Self {
            left,
            right,
            set_of,
            required_contexts,
            unions,
            compatible,
            classes: classes.len(),
        })
    }

    /// Before the word's first boundary.
    pub(super) fn start(&mut self) -> LeftMatches {
        self.left.number(self.left.automata.starts().to_vec())
    }

    pub(super) fn step_behind(&mut self, behind: LeftMatches, reading: Reading) -> LeftMatches {
        if let Some(&known) = self.left.steps.get(&(behind, reading)) {
            return known;
        }
        let mut nodes = self.left.advance(behind, reading);
        nodes.extend(self.left.automata.starts());
        let next = self.left.number(nodes);
        self.left.steps.insert((behind, reading), next);
        next
    }

    /// `ahead` is not [`MATCHED`].
    pub(super) fn step_ahead(&mut self, ahead: RightMatches, reading: Reading) -> RightMatches {
        if ahead == FAILED {
            return FAILED;
        } else if let Some(&known) = self.right.steps.get(&(ahead, reading)) {
            return known;
        }
        let next = self.number_ahead(self.right.advance(ahead, reading));
        self.right.steps.insert((ahead, reading), next);
        next
    }

    fn number_ahead(&mut self, nodes: Vec<Node>) -> RightMatches {
        if nodes.iter().any(|&node| self.right.automata.accepts(node)) {
            MATCHED
        } else {
            self.right.number(nodes)
        }
    }

    /// What must follow a match that starts here, for it to stand in one of the contexts of `set`.
    pub(super) fn required_context(&mut self, behind: LeftMatches, set: usize) -> RightMatches {
        if let Some(&known) = self.required_contexts.get(&(behind, set)) {
            return known;
        }
        let left = &self.left.automata;
        let whole = self.left.sets.get(behind).iter().filter(|&&node| left.accepts(node));
        let holding =
            whole.map(|&node| left.owner(node)).filter(|&context| self.set_of[context] == set);
        let required_context = self
            .number_ahead(holding.map(|context| self.right.automata.starts()[context]).collect());
        self.required_contexts.insert((behind, set), required_context);
        required_context
    }

    pub(super) fn either(&mut self, a: RightMatches, b: RightMatches) -> RightMatches {
        if a == FAILED || b == MATCHED || a == b {
            b
        } else if b == FAILED || a == MATCHED {
            a
        } else {
            *self.unions.entry((a, b)).or_insert_with(|| {
                self.right.number([self.right.sets.get(a), self.right.sets.get(b)].concat())
            })
        }
    }

    /// False only if no continuation can match both. Without this, promises that exclude one another
    /// pile up in every combination until the symbol that tells them apart.
    pub(super) fn compatible(&mut self, a: RightMatches, b: RightMatches) -> bool {
        if let Some(&known) = self.compatible.get(&(a, b)) {
            return known;
        }
        let one_side = self.right.sides.iter().all(|&side| side == self.right.sides[0]);
        let verdict = !one_side || self.can_both_match(a, b);
        self.compatible.insert((a, b), verdict);
        verdict
    }

    fn can_both_match(&mut self, a: RightMatches, b: RightMatches) -> bool {
        const MAX_SEARCH_LENGTH: usize = 256;
        let mut seen = Interner::<_>::starting_with((a, b));
        for next in 0..MAX_SEARCH_LENGTH {
            let Some((a, b)) = seen.get(next) else { return false };
            for class in (0..self.classes as Class).map(Some) {
                match (self.step_ahead(a, (class, class)), self.step_ahead(b, (class, class))) {
                    (FAILED, _) | (_, FAILED) => {}
                    (MATCHED, _) | (_, MATCHED) => return true,
                    pair => drop(seen.intern(pair)),
                }
            }
        }
        true
    }

    /// Whether `b` matches whenever `a` does, as far as their nodes show. Neither is [`MATCHED`].
    pub(super) fn implies(&self, a: RightMatches, b: RightMatches) -> bool {
        self.right.sets.get(a).iter().all(|node| self.right.sets.get(b).contains(node))
    }

    pub(super) fn bytes(&self) -> usize {
        self.left.bytes()
            + self.right.bytes()
            + 32 * (self.required_contexts.len() + self.unions.len())
    }
}
