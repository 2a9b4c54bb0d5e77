//! Matches that the guessed cut passes over, and which of them the arrow does not allow it to.

use super::classes::{Automata, Class, Node};
use super::contexts::{Ahead, Behind, Contexts, FAILED};
use super::{Rule, Strategy};
use crate::fst::SliceInterner;

/// How a partial match lies against the replacements of the cut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Lie {
    /// Over copied symbols only.
    Clear,
    /// It starts where the replacement under way does.
    Level,
    /// It starts inside the replacement under way.
    Within,
    /// It crosses the edge of a replacement.
    Across,
    /// It starts where a replacement does and goes beyond it, in a rule whose overlaps yield.
    Beyond,
}

/// Where in the cut a symbol is read, or a match starts or ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Copied,
    /// At the start of a replacement, for a match that starts; at its end, for one that ends.
    Edge,
    Middle,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rival {
    node: Node,
    lie: Lie,
    /// What must follow it for its context to hold.
    licence: Ahead,
}

/// A set of partial matches.
pub(super) type RivalSet = u32;

pub(super) struct Rivals<'a> {
    rules: &'a [Rule],
    patterns: Automata,
    sets: SliceInterner<Rival>,
    scratch: Vec<Rival>,
}

impl<'a> Rivals<'a> {
    pub(super) const NONE: RivalSet = 0;

    /// `patterns` holds the patterns of `rules`, in order.
    pub(super) fn new(rules: &'a [Rule], patterns: Automata) -> Self {
        let mut sets = SliceInterner::default();
        sets.intern(&[]);
        Self { rules, patterns, sets, scratch: Vec::new() }
    }

    fn update(
        &mut self,
        set: RivalSet,
        new: &[Rival],
        change: impl Fn(Rival, &Automata) -> Option<Rival>,
    ) -> RivalSet {
        self.scratch.clear();
        self.scratch.extend(
            self.sets.get(set).iter().chain(new).filter_map(|&rival| change(rival, &self.patterns)),
        );
        if self.scratch.is_empty() {
            return Self::NONE;
        }
        self.scratch.sort_unstable();
        self.scratch.dedup();
        self.sets.intern(&self.scratch)
    }

    /// Adds the matches that start here and could come to matter.
    pub(super) fn start(
        &mut self,
        set: RivalSet,
        place: Place,
        behind: Behind,
        contexts: &mut Contexts,
    ) -> RivalSet {
        let mut new = Vec::new();
        for (rule, &node) in self.rules.iter().zip(self.patterns.starts()) {
            let lie = match (place, rule.strategy) {
                (Place::Copied, Strategy::Every) if rule.optional => continue,
                (Place::Copied, _) => Lie::Clear,
                (_, Strategy::Every)
                | (Place::Middle, Strategy::LeftLongest | Strategy::LeftShortest) => continue,
                (Place::Edge, _) => Lie::Level,
                (Place::Middle, _) if rule.overlaps_yield => continue,
                (Place::Middle, _) => Lie::Within,
            };
            let licence = contexts.licence(behind, rule.contexts);
            if licence != FAILED {
                new.push(Rival { node, lie, licence });
            }
        }
        self.update(set, &new, |rival, _| Some(rival))
    }

    pub(super) fn step(&mut self, set: RivalSet, class: Class) -> RivalSet {
        self.update(set, &[], |rival, patterns| {
            Some(Rival { node: patterns.step(rival.node, class)?, ..rival })
        })
    }

    /// Drops the matches that begin at or before a replacement by the rule `number`, and do not
    /// compete with that rule's.
    pub(super) fn competing_with(&mut self, set: RivalSet, number: usize) -> RivalSet {
        let rules = self.rules;
        self.update(set, &[], |rival, patterns| {
            let owner = patterns.owner(rival.node);
            (owner == number || !rules[owner].is_separate || rival.lie >= Lie::Across)
                .then_some(rival)
        })
    }

    /// At the start or the end of a replacement, every match that goes on crosses that edge.
    pub(super) fn cross_edge(&mut self, set: RivalSet) -> RivalSet {
        let rules = self.rules;
        self.update(set, &[], |rival, patterns| {
            match (rules[patterns.owner(rival.node)].strategy, rival.lie) {
                (Strategy::Every, _) | (Strategy::LeftShortest, Lie::Level) => None,
                (Strategy::LeftLongest, Lie::Level | Lie::Beyond)
                    if rules[patterns.owner(rival.node)].overlaps_yield =>
                {
                    Some(Rival { lie: Lie::Beyond, ..rival })
                }
                _ => Some(Rival { lie: Lie::Across, ..rival }),
            }
        })
    }

    /// Adds to `forbidden` the right contexts of the matches that end here and should have won.
    pub(super) fn end(
        &self,
        set: RivalSet,
        place: Place,
        mut forbidden: Ahead,
        contexts: &mut Contexts,
    ) -> Ahead {
        for rival in self.sets.get(set).iter().filter(|rival| self.patterns.accepts(rival.node)) {
            let rule = &self.rules[self.patterns.owner(rival.node)];
            let wins = match (rule.strategy, rival.lie, place) {
                (_, Lie::Clear, _) => !rule.optional,
                (_, Lie::Beyond, _) => place != Place::Middle,
                // It starts earlier, or at the same place and goes further.
                (Strategy::LeftLongest | Strategy::LeftShortest, Lie::Across, _) => true,
                (Strategy::LeftShortest, Lie::Level, Place::Middle) => true,
                // It ends later, or at the same place and is longer or shorter.
                (_, Lie::Across, Place::Copied) => true,
                (Strategy::RightLongest, Lie::Across, Place::Edge) => true,
                (Strategy::RightShortest, Lie::Within, Place::Edge) => true,
                _ => false,
            };
            if wins {
                forbidden = contexts.either(forbidden, rival.licence);
            }
        }
        forbidden
    }

    pub(super) fn bytes(&self) -> usize {
        self.sets.bytes()
    }
}
