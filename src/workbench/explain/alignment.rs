//! Strings of two-level pairs: which rules stand behind one, and which is closest to being accepted.

use super::strings::{Pair, lightest_path};
use super::{Stop, Tracer};
use crate::algorithms::IndirectSort;
use crate::compile::graph::NetId;
use crate::fst::{Arc, FlagMode, Fst, Rows, StateId, Sym};
use crate::twolevel::{Breach, Rule, Rules};

/// How many beginnings of an alignment the search keeps at a time.
const BEAM: usize = 24;

pub(super) struct Alignment {
    /// The node of the rules' file.
    pub(super) node: NetId,
    pub(super) pairs: Vec<Pair>,
    /// By position: in an accepted string the rules that call for a pair, otherwise those broken.
    pub(super) remarks: Vec<(usize, Rule, Option<Breach>)>,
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
        let mut remarks: Vec<(usize, Rule, Option<Breach>)> = Vec::new();
        for (position, &(lexical, surface)) in
            pairs.iter().enumerate().filter(|(_, pair)| pair.0 != pair.1)
        {
            let mut others = rules.surfaces(lexical);
            others.extend((lexical == Sym::EPSILON).then_some(lexical));
            let mut credited = Vec::new();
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
                let alone = rules
                    .judge(&[(lexical, surface)])
                    .into_iter()
                    .filter_map(|rejection| rejection.rule);
                credited.extend(
                    alone
                        .filter(|&(_, breach)| breach == Breach::OutOfContext)
                        .map(|(rule, _)| rule),
                );
            }
            credited.indirect_sort_by_key(|rule| rule.span);
            credited.dedup_by_key(|rule| rule.span);
            remarks.extend(credited.into_iter().map(|rule| (position, rule.clone(), None)));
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
        let mut rows = Rows::default();
        for &symbol in [Sym::EPSILON].iter().chain(lexical.alphabet()) {
            rules
                .surfaces(symbol)
                .into_iter()
                .for_each(|other| rows.push(Arc::new(symbol, other, Fst::START)));
        }
        rows.end_state(0.0);
        let budget = &self.cx.options.budget;
        let paths = lexical.compose(&rows.finish(&[]), FlagMode::Ordinary, budget)?;
        Ok(self.ending_in(&paths, surface)?.minimize(budget)?)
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
    let broken = rules
        .judge(&best.1)
        .into_iter()
        .filter_map(|rejection| Some((rejection.position, rejection.rule?)));
    let remarks =
        broken.map(|(position, (rule, breach))| (position, rule.clone(), Some(breach))).collect();
    Some(Alignment { node, pairs: best.1, remarks })
}
