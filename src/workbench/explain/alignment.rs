//! Strings of two-level pairs: which rules stand behind one, and which is closest to being accepted.

use super::routes::feasible_pairs;
use super::strings::{Pair, lightest_path};
use super::{Stop, Tracer};
use crate::algorithms::IndirectSort;
use crate::compile::graph::NetId;
use crate::fst::{Arc, Builder, FlagMode, Fst, Side, StateId, Sym};
use crate::source::Span;
use crate::twolevel::{Breach, Rejection, Rule, Rules};

/// How many beginnings of an alignment the search keeps at a time.
const BEAM: usize = 24;

pub(super) struct Alignment {
    /// The node of the rules' file.
    pub(super) node: NetId,
    pub(super) pairs: Vec<Pair>,
    pub(super) remarks: Vec<Remark>,
}

/// In an accepted string, why a pair may stand where it does. Otherwise, a rule that is broken.
pub(super) struct Remark {
    pub(super) position: usize,
    /// `None` for a pair that no rule confines.
    pub(super) rule: Option<Rule>,
    pub(super) breach: Option<Breach>,
    /// The pair that the rule calls for in its place.
    pub(super) wanted: Option<Pair>,
    /// Where the pair is declared.
    pub(super) declared: Span,
}

/// The rules never see what the lexicon has already deleted.
fn real(path: &[Pair]) -> Vec<Pair> {
    path.iter().copied().filter(|&pair| pair != (Sym::EPSILON, Sym::EPSILON)).collect()
}

impl Alignment {
    /// Credits each changed pair to the rules that would reject another pair in its place, or that
    /// allow it only in certain contexts.
    pub(super) fn accepted(node: NetId, rules: &Rules, path: &[Pair]) -> Self {
        let pairs = real(path);
        let mut remarks = Vec::new();
        for (position, &(lexical, surface)) in
            pairs.iter().enumerate().filter(|(_, pair)| pair.0 != pair.1)
        {
            let mut others = rules.surfaces(lexical);
            others.extend((lexical == Sym::EPSILON).then_some(lexical));
            let mut credited = Vec::new();
            let has_choice = others.len() > 1;
            for other in others.into_iter().filter(|&other| other != surface) {
                let changed = real(
                    &[&pairs[..position], &[(lexical, other)], &pairs[position + 1..]].concat(),
                );
                let rejections = rules
                    .judge(&changed)
                    .into_iter()
                    .filter(|rejection| rejection.position == position);
                credited.extend(
                    rejections
                        .filter_map(|rejection| rejection.rule)
                        .filter(|&(_, breach)| breach == Breach::NotApplied)
                        .map(|(rule, _)| rule),
                );
            }
            if credited.is_empty() {
                credited.extend(rules.confining(lexical, surface));
            }
            credited.indirect_sort_by_key(|rule| rule.span);
            credited.dedup_by_key(|rule| rule.span);
            let Some(declared) = rules.declaration(lexical, surface) else { continue };
            let remark = |rule| Remark { position, rule, breach: None, wanted: None, declared };
            remarks.extend((credited.is_empty() && has_choice).then(|| remark(None)));
            remarks.extend(credited.into_iter().map(|rule| remark(Some(rule.clone()))));
        }
        Self { node, pairs, remarks }
    }
}

impl Tracer<'_> {
    /// Every way to pair a string of `lexical` with one of `surface` by feasible pairs alone.
    pub(super) fn alignments(
        &self,
        rules: &Rules,
        lexical: &Fst,
        surface: &Fst,
    ) -> Result<Fst, Stop> {
        let budget = &self.cx.options.budget;
        let paths =
            lexical.compose(&feasible_pairs(rules), FlagMode::InvisibleUnlessKnown, budget)?;
        Ok(self.ending_in(&paths, surface)?.minimize(budget)?)
    }

    /// A pair that is not feasible, and with which the feasible ones would do.
    pub(super) fn missing_pair(
        &self,
        rules: &Rules,
        lexical: &Fst,
        surface: &Fst,
    ) -> Result<Option<Pair>, Stop> {
        let letters = |language: &Fst| {
            let letters =
                language.symbols_on(&[Side::Upper]).into_iter().filter(|symbol| !symbol.is_flag());
            Vec::from_iter(letters.chain([Sym::EPSILON]))
        };
        let (mut builder, after) = (Builder::with_states(2), StateId::new(1));
        builder.set_final(after, 0.0);
        let others = letters(surface);
        for symbol in letters(lexical) {
            let feasible = rules.surfaces(symbol);
            for &other in &feasible {
                [Fst::START, after]
                    .into_iter()
                    .for_each(|state| builder.add_arc(state, Arc::new(symbol, other, state)));
            }
            for &other in others
                .iter()
                .filter(|&other| !feasible.contains(other) && symbol.max(*other) != Sym::EPSILON)
            {
                builder.add_arc(Fst::START, Arc::new(symbol, other, after));
            }
        }
        let paths = lexical.compose(
            &builder.finish(&[]),
            FlagMode::InvisibleUnlessKnown,
            &self.cx.options.budget,
        )?;
        let path = self.best_path(&paths, surface)?.unwrap_or_default();
        Ok(path
            .into_iter()
            .find(|&(upper, lower)| !upper.is_flag() && !rules.surfaces(upper).contains(&lower)))
    }
}

/// The path of the trimmed `alignments` that breaks the rules at fewest places, as far as a beam
/// search finds: each beginning is judged with the least changing end that it can have.
pub(super) fn closest(node: NetId, rules: &Rules, alignments: &Fst) -> Option<Alignment> {
    let ends: Vec<Vec<Pair>> =
        alignments.states().map(|state| lightest_path(alignments, state)).collect::<Option<_>>()?;
    let faults = |pairs: &[Pair], before: usize| {
        let mut places: Vec<usize> =
            rules.judge(pairs).iter().map(|rejection| rejection.position).collect();
        let breaches = places.len();
        places.dedup();
        (places.iter().filter(|&&place| place < before).count(), (places.len(), breaches))
    };
    let mut best = (faults(&ends[0], 0).1, ends[0].clone());
    let mut beam: Vec<(StateId, Vec<Pair>)> = vec![(Fst::START, Vec::new())];
    // Insertions make cycles; a few more pairs than the plainest alignment has are enough.
    for _ in 0..ends[0].len() + 8 {
        let mut longer = Vec::new();
        for (state, start) in &beam {
            for arc in alignments.arcs(*state) {
                let start = [start, &[(arc.upper, arc.lower)][..]].concat();
                let whole = [&start[..], &ends[arc.target]].concat();
                let (so_far, all) = faults(&whole, start.len());
                if all < best.0 {
                    best = (all, whole);
                }
                longer.push(((so_far, all), arc.target, start));
            }
        }
        longer.indirect_sort();
        beam = longer.into_iter().take(BEAM).map(|(_, state, start)| (state, start)).collect();
    }
    let remarks =
        rules.judge(&best.1).into_iter().filter_map(|Rejection { position, rule, wanted }| {
            let (rule, breach) = rule?;
            Some(Remark {
                position,
                rule: Some(rule.clone()),
                breach: Some(breach),
                wanted,
                declared: rule.span,
            })
        });
    // Of the rules that could allow a pair, the one that nearly does comes first.
    let distance = |remark: &Remark| match (&remark.rule, remark.breach) {
        (Some(rule), Some(Breach::OutOfContext)) => {
            rules.distance_to_context(&best.1, remark.position, rule.span)
        }
        _ => f32::NEG_INFINITY,
    };
    let mut remarks = Vec::from_iter(remarks.map(|remark| (distance(&remark), remark)));
    remarks.indirect_sort_by(|a, b| a.1.position.cmp(&b.1.position).then(a.0.total_cmp(&b.0)));
    Some(Alignment {
        node,
        remarks: remarks.into_iter().map(|each| each.1).collect(),
        pairs: best.1,
    })
}
