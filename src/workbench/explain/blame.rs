//! Finding the step that keeps an analysis from a form.

use super::alignment::{Alignment, closest};
use super::derivation::Step;
use super::entries::{DeadEnd, FlagFailure, Passed, Trail};
use super::links::{Fed, Kind, Link};
use super::strings::{Pair, exactly, lightest_path, side_of};
use super::{Explainer, Stop};
use crate::compile::graph::NetId;
use crate::fst::{FlagMode, Fst, Refusal, Side, Sym};

/// The steps that went well, and the one that did not.
pub(super) struct Verdict {
    pub(super) steps: Vec<Step>,
    pub(super) culprit: Culprit,
}

pub(super) enum Culprit {
    /// The link accepts none of the strings that reach it, of which this is one.
    Rejects(Link, Vec<Sym>),
    PathEnds(DeadEnd),
    Flag(Vec<Passed>, FlagFailure),
    /// No rule, wherever it applied, could lead from the steps so far to the form.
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

impl Explainer<'_> {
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
        let (mut suspects, needed) = self.suspects(&chain, first_rule, wanted, false)?;
        let earlier = match first_rule.checked_sub(1) {
            Some(link) => Some(self.blame_link(&chain, link, &needed, None, depth)?),
            None => None,
        };
        let explains = earlier.as_ref().is_some_and(|verdict| verdict.progress().0 >= 4);
        if suspects.is_empty() && !explains {
            suspects = self.suspects(&chain, first_rule, wanted, true)?.0;
        }
        let changes = |path: &[Pair]| path.iter().filter(|pair| pair.0 != pair.1).count();
        suspects.sort_by_key(|(link, needed)| (changes(needed), *link));
        match (suspects.first(), earlier) {
            (Some((_, needed)), Some(earlier)) if explains && changes(needed) > 0 => Ok(earlier),
            (Some(_), _) => self.blame_rule(&chain, suspects, depth),
            (None, Some(earlier)) => Ok(earlier),
            (None, None) => Ok(Verdict { steps: Vec::new(), culprit: Culprit::OutOfReach }),
        }
    }

    /// The rules from `first` on that would lead to `wanted` if they were loosened, each with the path
    /// that it would take; and the strings from which the rules lead there.
    ///
    /// With `all_loose` the later rules are loosened too, and only the first rule is given after which
    /// even that does not help.
    fn suspects(
        &mut self,
        chain: &[Fed],
        first: usize,
        wanted: &Fst,
        all_loose: bool,
    ) -> Result<(Vec<(usize, Vec<Pair>)>, Fst), Stop> {
        let mut suspects = Vec::new();
        let mut needed = wanted.clone();
        for (number, fed) in chain.iter().enumerate().skip(first).rev() {
            let loose = self.loosened(&fed.link)?;
            let paths = self.feed_net(&fed.input, &loose, FlagMode::InvisibleUnlessKnown)?;
            if let Some(path) = self.best_path(&paths, &needed)? {
                suspects.push((number, path));
                if all_loose {
                    break;
                }
            }
            let rule = if all_loose { loose.into() } else { self.net_of(&fed.link)? };
            // A rule that sees flags must be told where they may stand; for the others they are overlooked.
            needed = match (fed.link.flags, needed.has_flags()) {
                (FlagMode::Ordinary, false) => self.amid_flags(&needed, &fed.paths)?,
                (FlagMode::Ordinary, true) | (_, false) => needed,
                (_, true) => self.without_flags(&needed)?,
            };
            let before = rule.compose(&needed, fed.link.flags, &self.cx.options.budget)?.trim();
            needed = self.language(&before, Side::Upper)?;
        }
        Ok((suspects, needed))
    }

    /// `language` with the flags on the arcs of `paths` allowed anywhere.
    fn amid_flags(&self, language: &Fst, paths: &Fst) -> Result<Fst, Refusal> {
        let flags: Vec<Sym> = paths
            .all_arcs()
            .iter()
            .map(|arc| arc.lower)
            .filter(|symbol| symbol.is_flag())
            .collect();
        let budget = &self.cx.options.budget;
        language.ignore(&Fst::one_of(&flags), true, budget)?.minimize(budget)
    }

    fn blame_rule(
        &mut self,
        chain: &[Fed],
        mut suspects: Vec<(usize, Vec<Pair>)>,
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
        let Fed { link, input, paths } = &chain[number];
        let mut reached = input.clone();
        let mut inner = Vec::new();
        let culprit = match &link.kind {
            Kind::Lexicon(_) if !paths.is_empty() => {
                let steps = self
                    .trace_back(&chain[..=number], &Fst::universal(), depth)?
                    .unwrap_or_default();
                return Ok(Verdict { steps, culprit: Culprit::OutOfReach });
            }
            Kind::Lexicon(lexicon) => match self.walk(
                link.node,
                lexicon,
                &self.without_flags(input)?,
                &Fst::universal(),
            )? {
                Trail::Ends(end) => Culprit::PathEnds(end),
                Trail::Flagged(passed, failure) => Culprit::Flag(passed, failure),
                Trail::Whole(_) => rejection(link, input),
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
            Kind::Rule => rejection(link, input),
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
