//! Finding the step that keeps an analysis from a form.

use super::alignment::{Alignment, closest};
use super::derivation::Stage;
use super::entries::{DeadEnd, FlagFailure, Passed, Trail};
use super::links::{Fed, Kind, Link};
use super::strings::{Pair, exactly, lightest_path, side_of};
use super::suspects::Suspect;
use super::{Stop, Tracer};
use crate::algorithms::IndirectSort;
use crate::compile::graph::NetId;
use crate::fst::{Fst, Side, Sym};

/// The steps that went well, and the one that did not.
pub(super) struct Verdict {
    pub(super) steps: Vec<Stage>,
    pub(super) culprit: Culprit,
}

pub(super) enum Culprit {
    /// The link accepts none of the strings that reach it, of which this is one.
    Rejects(Link, Vec<Sym>),
    PathEnds(DeadEnd),
    Flag(Vec<Passed>, FlagFailure),
    /// No change to one or two rules was found that leads from the steps so far to the form.
    OutOfReach,
    Rule(Box<Misapplied>),
    Alignment(Alignment),
    /// The feasible pairs of these two-level rules cannot spell the form.
    NoAlignment(NetId),
    /// An operand has the pair, and the link leaves it out.
    Dropped(Link, NetId),
}

/// A rule after which the form is out of reach.
pub(super) struct Misapplied {
    pub(super) link: Link,
    /// What it would have to do.
    pub(super) needed: Vec<Pair>,
    /// What it makes of the same string.
    pub(super) actual: Option<Vec<Sym>>,
    /// Other rules that could as well have given the form.
    pub(super) others: Vec<Link>,
}

impl Verdict {
    fn names_a_rule(&self) -> bool {
        matches!(self.culprit, Culprit::Rule(_) | Culprit::Alignment(_) | Culprit::Dropped(..))
    }

    /// Higher for a verdict that got further, to choose between the operands of a union.
    fn progress(&self) -> (u8, std::cmp::Reverse<usize>) {
        let (stage, left) = match &self.culprit {
            Culprit::Rejects(..) if self.steps.is_empty() => (0, 0),
            Culprit::PathEnds(end) => (1, end.rest.len()),
            Culprit::Flag(..) => (2, 0),
            Culprit::OutOfReach | Culprit::NoAlignment(_) | Culprit::Rejects(..) => (3, 0),
            Culprit::Rule(_) | Culprit::Alignment(_) => (4, 0),
            Culprit::Dropped(..) => (5, 0),
        };
        (stage, std::cmp::Reverse(left))
    }
}

impl Tracer<'_> {
    /// Why `root` pairs no string of `input` with one of `wanted`.
    pub(super) fn blame(
        &mut self,
        root: NetId,
        input: &Fst,
        wanted: &Fst,
        depth: usize,
    ) -> Result<Verdict, Stop> {
        let chain = self.feed(root, input, depth)?;
        let last = chain.len() - 1;
        if chain[last].paths.is_empty() {
            // What the later links would need is unknown, so the form helps only if none changes much.
            return self.blame_link(&chain, last, &Fst::universal(), Some(wanted), depth);
        }
        let first_rule = chain
            .iter()
            .rposition(|fed| !matches!(fed.link.kind, Kind::Rule))
            .map_or(0, |link| link + 1);
        let rules = &chain[first_rule..];
        let mut earlier = None;
        if let Some(link) = first_rule.checked_sub(1) {
            let is_lexicon = matches!(chain[link].link.kind, Kind::Lexicon(_));
            earlier = Some(match if is_lexicon { None } else { self.origins(rules, wanted)? } {
                Some(needed) => self.blame_link(&chain, link, &needed, None, depth)?,
                None => self.out_of_reach(&chain[..=link], depth)?,
            });
        }
        let changes = |path: &[Pair]| path.iter().filter(|pair| pair.0 != pair.1).count();
        let mut suspects = self.suspects(rules, wanted)?;
        suspects.iter_mut().for_each(|(rule, _)| *rule += first_rule);
        suspects.indirect_sort_by_key(|(rule, needed)| (changes(needed), *rule));
        // A rule that need only have left the string alone is the plainest explanation of all.
        let is_plain = suspects.first().is_some_and(|(_, needed)| changes(needed) == 0);
        match earlier {
            Some(earlier) if suspects.is_empty() || earlier.names_a_rule() && !is_plain => {
                Ok(earlier)
            }
            None if suspects.is_empty() => self.out_of_reach(&[], depth),
            _ => self.blame_rule(&chain, suspects, depth),
        }
    }

    fn out_of_reach(&mut self, chain: &[Fed], depth: usize) -> Result<Verdict, Stop> {
        let steps = self.trace_back(chain, &Fst::universal(), depth)?.unwrap_or_default();
        Ok(Verdict { steps, culprit: Culprit::OutOfReach })
    }

    fn blame_rule(
        &mut self,
        chain: &[Fed],
        mut suspects: Vec<Suspect>,
        depth: usize,
    ) -> Result<Verdict, Stop> {
        let (number, needed) = suspects.remove(0);
        let link = chain[number].link.clone();
        let input = exactly(&side_of(&needed, Side::Upper), &chain[number].input);
        let net = self.net_of(&link)?;
        let actual = lightest_path(&self.feed_net(&input, &net, link.flags)?, Fst::START)
            .map(|path| side_of(&path, Side::Lower));
        let others = suspects.iter().map(|(number, _)| chain[*number].link.clone()).collect();
        let steps = self.trace_back(&chain[..number], &input, depth)?.unwrap_or_default();
        Ok(Verdict {
            steps,
            culprit: Culprit::Rule(Box::new(Misapplied { link, needed, actual, others })),
        })
    }

    /// Why link `number` gives no string of `needed`. `hint` is the final form, tried first as a guide.
    fn blame_link(
        &mut self,
        chain: &[Fed],
        number: usize,
        needed: &Fst,
        hint: Option<&Fst>,
        depth: usize,
    ) -> Result<Verdict, Stop> {
        let Fed { link, input, .. } = &chain[number];
        // Of the strings that reach the link, the one that was asked about is best to show.
        let unchanged = self.language(&self.ending_in(input, &chain[0].input)?, Side::Upper)?;
        let mut reached = if unchanged.is_empty() { input.clone() } else { unchanged };
        let mut inner = Vec::new();
        let culprit = match &link.kind {
            Kind::Lexicon(lexicon) => match self.walk(
                link.node,
                lexicon,
                &self.without_flags(input)?,
                &Fst::universal(),
            )? {
                Trail::Ends(end) => Culprit::PathEnds(end),
                Trail::Flagged(passed, failure) => Culprit::Flag(passed, failure),
                Trail::Whole(_) => rejection(link, &reached),
            },
            Kind::TwoLevel(application) => {
                let mut nearest = None;
                for surface in hint.into_iter().chain([needed]) {
                    if nearest.is_none() {
                        nearest = closest(
                            link.node,
                            &application.rules,
                            &self.alignments(&application.rules, input, surface)?,
                        );
                    }
                }
                if let Some(alignment) = &nearest {
                    reached = exactly(&side_of(&alignment.pairs, Side::Upper), input);
                }
                nearest.map_or(Culprit::NoAlignment(link.node), Culprit::Alignment)
            }
            Kind::Blend(parts) => {
                let verdict = self.blame_parts(link, parts, input, needed, depth + 1)?;
                inner = verdict.steps;
                verdict.culprit
            }
            Kind::Rule => rejection(link, &reached),
        };
        let mut steps = self.trace_back(&chain[..number], &reached, depth)?.unwrap_or_default();
        steps.append(&mut inner);
        Ok(Verdict { steps, culprit })
    }

    fn blame_parts(
        &mut self,
        link: &Link,
        parts: &[NetId],
        input: &Fst,
        needed: &Fst,
        depth: usize,
    ) -> Result<Verdict, Stop> {
        let mut best = Verdict { steps: Vec::new(), culprit: rejection(link, input) };
        for &part in parts {
            let verdict = match self.derive(part, input, needed, depth)? {
                Some(steps) => Verdict { steps, culprit: Culprit::Dropped(link.clone(), part) },
                None => self.blame(part, input, needed, depth)?,
            };
            if verdict.progress() > best.progress() {
                best = verdict;
            }
        }
        Ok(best)
    }
}

fn rejection(link: &Link, input: &Fst) -> Culprit {
    Culprit::Rejects(
        link.clone(),
        side_of(&lightest_path(input, Fst::START).unwrap_or_default(), Side::Upper),
    )
}
