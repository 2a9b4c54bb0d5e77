//! Finding the step that keeps an analysis from a form.

use super::alignment::{Alignment, closest};
use super::derivation::Stage;
use super::links::{Fed, Kind, Link};
use super::strings::{Pair, exactly, lightest_path, side_of};
use super::suspects::Suspect;
use super::{Stop, Tracer};
use crate::algorithms::IndirectSort;
use crate::compile::graph::NetId;
use crate::fst::{Fst, Side, Sym};
use crate::source::Span;
use crate::twolevel::Rules;

/// The steps that went well, and the one that did not.
pub(super) struct Verdict {
    pub(super) steps: Vec<Stage>,
    pub(super) culprit: Culprit,
}

pub(super) enum Culprit {
    /// The link accepts none of the strings that reach it, of which this is one.
    Rejects(Link, Vec<Sym>),
    /// No string gets as far as the rules.
    Lexicon,
    /// No change to one or two rules was found that leads from the steps so far to the form.
    OutOfReach,
    Rule(Box<Misapplied>),
    Alignment(Alignment),
    /// Two-level rules lack a pair. `is_only_pair` says that its lexical symbol has no other.
    Undeclared {
        pair: Pair,
        alphabet: Span,
        is_letter: bool,
        is_only_pair: bool,
    },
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
    /// False if a later rule must change too.
    pub(super) suffices: bool,
}

impl Tracer<'_> {
    /// Each step that may be why `root` pairs no string of `input` with one of `wanted`.
    pub(super) fn blame(
        &mut self,
        root: NetId,
        input: &Fst,
        wanted: &Fst,
        depth: usize,
    ) -> Result<Vec<Verdict>, Stop> {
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
        let mut verdicts = Vec::new();
        let (mut suspects, suffices) = self.suspects(rules, wanted)?;
        if !suspects.is_empty() {
            let changes = |path: &[Pair]| path.iter().filter(|pair| pair.0 != pair.1).count();
            suspects.iter_mut().for_each(|(rule, _)| *rule += first_rule);
            suspects.indirect_sort_by_key(|(rule, needed)| (changes(needed), *rule));
            verdicts.push(self.blame_rule(&chain, suspects, suffices, depth)?);
        }
        let earlier = first_rule.checked_sub(1);
        let has_rules = |&link: &usize| !matches!(chain[link].link.kind, Kind::Lexicon(_));
        if let Some(link) = earlier.filter(has_rules)
            && let Some(needed) = self.origins(rules, wanted)?
        {
            verdicts.splice(..0, self.blame_link(&chain, link, &needed, None, depth)?);
        }
        if verdicts.is_empty() {
            verdicts.push(self.out_of_reach(&chain[..first_rule], depth)?);
        }
        Ok(verdicts)
    }

    fn out_of_reach(&mut self, chain: &[Fed], depth: usize) -> Result<Verdict, Stop> {
        let steps = self.trace_back(chain, &Fst::universal(), depth)?.unwrap_or_default();
        Ok(Verdict { steps, culprit: Culprit::OutOfReach })
    }

    fn blame_rule(
        &mut self,
        chain: &[Fed],
        mut suspects: Vec<Suspect>,
        suffices: bool,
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
            culprit: Culprit::Rule(Box::new(Misapplied { link, needed, actual, others, suffices })),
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
    ) -> Result<Vec<Verdict>, Stop> {
        let Fed { link, input, .. } = &chain[number];
        // Of the strings that reach the link, the one that was asked about is best to show.
        let unchanged = self.language(&self.ending_in(input, &chain[0].input)?, Side::Upper)?;
        let mut reached = if unchanged.is_empty() { input.clone() } else { unchanged };
        let alone = |culprit| vec![Verdict { steps: Vec::new(), culprit }];
        let mut verdicts = match &link.kind {
            Kind::Lexicon(_) => alone(Culprit::Lexicon),
            Kind::TwoLevel(application) => {
                let surfaces = Vec::from_iter(hint.into_iter().chain([needed]));
                let culprit =
                    self.blame_two_level(link.node, &application.rules, input, &surfaces)?;
                if let Culprit::Alignment(alignment) = &culprit {
                    reached = exactly(&side_of(&alignment.pairs, Side::Upper), input);
                }
                alone(culprit)
            }
            Kind::Blend(parts) => self.blame_parts(link, parts, input, needed, depth + 1)?,
            Kind::Rule => alone(rejection(link, &reached)),
        };
        for verdict in &mut verdicts {
            let before = self.trace_back(&chain[..number], &reached, depth)?.unwrap_or_default();
            verdict.steps.splice(..0, before);
        }
        Ok(verdicts)
    }

    /// By the first of `surfaces` that says anything.
    fn blame_two_level(
        &self,
        node: NetId,
        rules: &Rules,
        input: &Fst,
        surfaces: &[&Fst],
    ) -> Result<Culprit, Stop> {
        for surface in surfaces {
            if let Some(alignment) = closest(node, rules, &self.alignments(rules, input, surface)?)
            {
                return Ok(Culprit::Alignment(alignment));
            } else if let Some(pair) = self.missing_pair(rules, input, surface)? {
                let alphabet =
                    rules.declaration(pair.0, pair.1).unwrap_or(self.cx.graph.node(node).span);
                let is_letter = self.cx.symbols.name(pair.0).chars().all(char::is_alphabetic);
                let is_only_pair = rules.alphabet.declared(pair.0).is_empty();
                return Ok(Culprit::Undeclared { pair, alphabet, is_letter, is_only_pair });
            }
        }
        Ok(Culprit::OutOfReach)
    }

    fn blame_parts(
        &mut self,
        link: &Link,
        parts: &[NetId],
        input: &Fst,
        needed: &Fst,
        depth: usize,
    ) -> Result<Vec<Verdict>, Stop> {
        let mut verdicts = Vec::new();
        for &part in parts {
            if let Some(steps) = self.derive(part, input, needed, depth)? {
                return Ok(vec![Verdict { steps, culprit: Culprit::Dropped(link.clone(), part) }]);
            }
            verdicts.extend(self.blame(part, input, needed, depth)?);
        }
        // An operand of a union that does not even begin on the string is one for other words.
        let is_elsewhere = |verdict: &Verdict| {
            verdict.steps.is_empty() && matches!(verdict.culprit, Culprit::Rejects(..))
        };
        if !verdicts.iter().all(is_elsewhere) {
            verdicts.retain(|verdict| !is_elsewhere(verdict));
        }
        Ok(verdicts)
    }
}

fn rejection(link: &Link, input: &Fst) -> Culprit {
    Culprit::Rejects(
        link.clone(),
        side_of(&lightest_path(input, Fst::START).unwrap_or_default(), Side::Upper),
    )
}
