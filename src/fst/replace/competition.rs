//! Matches that the guessed cut passes over, and which of them the arrow does not allow it to.

use super::classes::{Automata, Class, Node};
use super::contexts::{Contexts, FAILED, LeftMatches, RightMatches};
use super::{Rule, Strategy};
use crate::algorithms::id_type;
use crate::fst::SliceInterner;

/// How a partial match lies against the replacements of the cut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Overlap {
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
pub(super) enum Site {
    Copied,
    /// At the start of a replacement, for a match that starts; at its end, for one that ends.
    Edge,
    Middle,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CompetingMatch {
    node: Node,
    overlap: Overlap,
    /// What must follow it for its context to hold.
    required_context: RightMatches,
}

id_type! {
    /// A set of partial matches.
    pub(super) MatchSet
}

pub(super) struct CompetingMatches<'a> {
    rules: &'a [Rule],
    patterns: Automata,
    sets: SliceInterner<CompetingMatch, MatchSet>,
    scratch: Vec<CompetingMatch>,
}

impl<'a> CompetingMatches<'a> {
    pub(super) const NONE: MatchSet = MatchSet::new(0);

    /// `patterns` holds the patterns of `rules`, in order.
    pub(super) fn new(rules: &'a [Rule], patterns: Automata) -> Self {
        let mut sets = SliceInterner::default();
        sets.intern(&[]);
        Self { rules, patterns, sets, scratch: Vec::new() }
    }

    fn update(
        &mut self,
        set: MatchSet,
        new: &[CompetingMatch],
        change: impl Fn(CompetingMatch, &Automata) -> Option<CompetingMatch>,
    ) -> MatchSet {
        self.scratch.clear();
        self.scratch.extend(
            self.sets.get(set).iter().chain(new).filter_map(|&other| change(other, &self.patterns)),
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
        set: MatchSet,
        site: Site,
        behind: LeftMatches,
        contexts: &mut Contexts,
    ) -> MatchSet {
        let mut new = Vec::new();
        for (rule, &node) in self.rules.iter().zip(self.patterns.starts()) {
            let overlap = match (site, rule.strategy) {
                (Site::Copied, Strategy::Every) if rule.optional => continue,
                (Site::Copied, _) => Overlap::Clear,
                (_, Strategy::Every)
                | (Site::Middle, Strategy::LeftLongest | Strategy::LeftShortest) => continue,
                (Site::Edge, _) => Overlap::Level,
                (Site::Middle, _) if rule.overlaps_yield => continue,
                (Site::Middle, _) => Overlap::Within,
            };
            let required_context = contexts.required_context(behind, rule.contexts);
            if required_context != FAILED {
                new.push(CompetingMatch { node, overlap, required_context });
            }
        }
        self.update(set, &new, |other, _| Some(other))
    }

    pub(super) fn step(&mut self, set: MatchSet, class: Class) -> MatchSet {
        self.update(set, &[], |other, patterns| {
            Some(CompetingMatch { node: patterns.step(other.node, class)?, ..other })
        })
    }

    /// Drops the matches that begin at or before a replacement by the rule `number`, and do not
    /// compete with that rule's.
    pub(super) fn competing_with(&mut self, set: MatchSet, number: usize) -> MatchSet {
        let rules = self.rules;
        self.update(set, &[], |other, patterns| {
            let owner = patterns.owner(other.node);
            (owner == number || !rules[owner].is_separate || other.overlap >= Overlap::Across)
                .then_some(other)
        })
    }

    /// At the start or the end of a replacement, every match that goes on crosses that edge.
    pub(super) fn cross_edge(&mut self, set: MatchSet) -> MatchSet {
        let rules = self.rules;
        self.update(set, &[], |other, patterns| {
            match (rules[patterns.owner(other.node)].strategy, other.overlap) {
                (Strategy::Every, _) | (Strategy::LeftShortest, Overlap::Level) => None,
                (Strategy::LeftLongest, Overlap::Level | Overlap::Beyond)
                    if rules[patterns.owner(other.node)].overlaps_yield =>
                {
                    Some(CompetingMatch { overlap: Overlap::Beyond, ..other })
                }
                _ => Some(CompetingMatch { overlap: Overlap::Across, ..other }),
            }
        })
    }

    /// Adds to `forbidden` the right contexts of the matches that end here and should have won.
    pub(super) fn end(
        &self,
        set: MatchSet,
        site: Site,
        mut forbidden: RightMatches,
        contexts: &mut Contexts,
    ) -> RightMatches {
        for other in self.sets.get(set).iter().filter(|other| self.patterns.accepts(other.node)) {
            let rule = &self.rules[self.patterns.owner(other.node)];
            let wins = match (rule.strategy, other.overlap, site) {
                (_, Overlap::Clear, _) => !rule.optional,
                (_, Overlap::Beyond, _) => site != Site::Middle,
                // It starts earlier, or at the same place and goes further.
                (Strategy::LeftLongest | Strategy::LeftShortest, Overlap::Across, _) => true,
                (Strategy::LeftShortest, Overlap::Level, Site::Middle) => true,
                // It ends later, or at the same place and is longer or shorter.
                (_, Overlap::Across, Site::Copied) => true,
                (Strategy::RightLongest, Overlap::Across, Site::Edge) => true,
                (Strategy::RightShortest, Overlap::Within, Site::Edge) => true,
                _ => false,
            };
            if wins {
                forbidden = contexts.either(forbidden, other.required_context);
            }
        }
        forbidden
    }

    pub(super) fn bytes(&self) -> usize {
        self.sets.bytes()
    }
}
