//! How nearly a string meets a rule's context, to tell which of the rules that share a pair was meant.

use super::alphabet::{EDGE, PairId};
use super::bits;
use super::machine::{BEGIN, Edge, MATCHED};
use super::rules::Rules;
use crate::fst::Sym;
use crate::source::Span;

/// What it costs to pass over a pair of the string, or a term of the context, or one of each.
const EDIT: f32 = 6.0;

impl Rules {
    /// The distance from the pair at `position` to the nearest `=>` context of the rule named at `rule`.
    ///
    /// Approximate matching of an automaton (Myers and Miller 1989). A term that matches earns the more,
    /// the fewer pairs it stands for, so a rule that names the string's own trigger comes first.
    pub(crate) fn distance_to_context(
        &self,
        pairs: &[(Sym, Sym)],
        position: usize,
        rule: Span,
    ) -> f32 {
        let numbered = |pairs: &[(Sym, Sym)]| -> Vec<PairId> {
            let number = |&(lexical, surface): &(Sym, Sym)| {
                self.alphabet
                    .find(lexical, surface)
                    .or_else(|| self.alphabet.readings(lexical)?.first().copied())
            };
            pairs.iter().filter_map(number).collect()
        };
        let Some(centre) = pairs
            .get(position)
            .and_then(|&(lexical, surface)| self.alphabet.find(lexical, surface))
        else {
            return f32::INFINITY;
        };
        let own = Vec::from_iter(
            self.restrictions(centre)
                .filter_map(|(owner, condition)| (owner.span == rule).then_some(condition)),
        );
        let before = [&[EDGE][..], &numbered(&pairs[..position])].concat();
        let after = [&numbered(&pairs[position + 1..])[..], &[EDGE]].concat();
        let left = self.distances(&self.machine.left, BEGIN, &before);
        let distances = self.machine.contexts(&own).into_iter().map(|context| {
            left[context.left as usize]
                + self.distances(&self.machine.right, context.right, &after)[MATCHED as usize]
        });
        distances.fold(f32::INFINITY, f32::min)
    }

    /// The cost of being at each position after `word`. Position 0 is never left, as on either side.
    fn distances(&self, rows: &[Vec<Edge>], start: u32, word: &[PairId]) -> Vec<f32> {
        let lower = |cost: &mut f32, offer: f32| *cost = cost.min(offer);
        let reached = |costs: &[f32]| {
            Vec::from_iter(costs.iter().copied().zip(rows).filter(|each| each.0.is_finite()))
        };
        let skip_terms = |costs: &mut Vec<f32>| {
            for (cost, row) in reached(costs) {
                row.iter().for_each(|edge| lower(&mut costs[edge.target as usize], cost + EDIT));
            }
        };
        let mut costs = vec![f32::INFINITY; rows.len()];
        costs[start as usize] = 0.0;
        skip_terms(&mut costs);
        for &pair in word {
            let mut next = Vec::from_iter(costs.iter().map(|cost| cost + EDIT));
            next[0] = costs[0];
            for (cost, row) in reached(&costs) {
                for edge in row {
                    let set = self.machine.sets.get(edge.pairs);
                    let size: u32 = set.iter().map(|word| word.count_ones()).sum();
                    let surprise = (self.alphabet.len() as f32 / size.max(1) as f32).ln();
                    lower(
                        &mut next[edge.target as usize],
                        cost + if bits::has(set, pair) { -surprise / 2.0 } else { EDIT },
                    );
                }
            }
            skip_terms(&mut next);
            costs = next;
        }
        costs
    }
}
