//! Ever tighter over-approximations of the difference, until the candidates run out or enough changes
//! are found.
//!
//! If a pair is lighter in one net, or only there, its best path there has no equal in the other.
//! So each need only keep the paths that it cannot match, of each net in turn.

use std::sync::Arc;

use super::rewrite::Rewrite;
use super::search::{End, Findings, search};
use super::{View, aligned, delayed, on_both, try_both};
use crate::fst::{Budget, Fst};

/// How far the other net may fall behind. The short lag is cheap, and mostly enough.
const LAGS: [u32; 2] = [3, 64];

/// Paths of one net, among which are all its changed pairs.
pub(super) struct Candidates<'a> {
    pub(super) net: Fst,
    /// The net that they were held against, unless that was rewritten first.
    other: &'a Fst,
    rewritten_other: Option<Arc<Fst>>,
}

impl Candidates<'_> {
    /// By state: whether the other net has no path to go along with the way there.
    pub(super) fn astray(&self) -> Vec<bool> {
        aligned::astray(&self.net, self.rewritten_other.as_deref().unwrap_or(self.other))
    }
}

/// The search for the pairs that one net has and the other lacks.
struct OneWaySearch<'a> {
    view: &'a View<'a>,
    /// 0 for the old net and 1 for the new.
    own: usize,
    /// The candidates with which the search got furthest, and what it found.
    best: Option<(Candidates<'a>, Findings)>,
}

/// What the old net's candidates gave, and what the new net's did.
pub(super) fn differences<'a>(view: &'a View<'a>) -> [(Candidates<'a>, Findings); 2] {
    let (settings, side) = (view.settings, view.direction.input_side());
    let bytes = view.budget.bytes.min(settings.effort.saturating_mul(4));
    let budget = Budget { bytes, ..view.budget.clone() };
    let mut searches = [0, 1].map(|own| OneWaySearch { view, own, best: None });
    let unmatched = on_both([0, 1], |own| {
        let (own, other) = (view.nets[own], view.nets[1 - own]);
        let net = aligned::unmatched(own, other, view.budget).unwrap_or_else(|_| own.clone());
        (aligned::parting_flags(&net, other, side), net)
    });
    // After an edit to a flag nearly every path through it is a false candidate. Its twin is among
    // the other net's candidates, so only those need the flag worked out.
    let parting = Vec::from_iter(unmatched.iter().flat_map(|each| &each.0).copied());
    let unmatched = unmatched.map(|each| each.1);
    if !parting.is_empty() {
        let rewrite = Rewrite::of_features(&parting, view.symbols);
        if let Ok(nets) = try_both(unmatched.each_ref(), |net| {
            rewrite.apply(net, side, view.symbols, &budget).map(Arc::new)
        }) {
            on_both(searches.each_mut(), |one_way| one_way.refine(&nets, &[], &budget));
        }
    }
    let [old, new] = searches.each_mut();
    let [old_net, new_net] = unmatched;
    on_both([(old, old_net), (new, new_net)], |(one_way, net)| {
        if !one_way.is_over() {
            one_way.try_out(net, None);
        }
    });
    if !searches.iter().all(OneWaySearch::is_over) {
        for rewrite in Rewrite::in_order_of_cost(view.nets, side, view.symbols) {
            let rewritten =
                try_both(view.nets, |net| rewrite.apply(net, side, view.symbols, &budget));
            let Ok(nets) = rewritten.map(|nets| nets.map(Arc::new)) else { break };
            on_both(searches.each_mut(), |one_way| one_way.refine(&nets, &LAGS, &budget));
            if searches.iter().all(OneWaySearch::is_over) {
                break;
            }
        }
    }
    on_both(searches, OneWaySearch::finish)
}

impl<'a> OneWaySearch<'a> {
    fn is_over(&self) -> bool {
        self.best.as_ref().is_some_and(|(_, findings)| findings.is_settled())
    }

    /// Searches with little patience, since a tighter approximation may follow.
    fn try_out(&mut self, net: Fst, rewritten_other: Option<&Arc<Fst>>) {
        let findings =
            search(self.view, &net, self.view.settings.limit, self.view.settings.effort / 50);
        let reach = |findings: &Findings| (findings.is_settled(), findings.length);
        if self.best.as_ref().is_none_or(|(_, best)| reach(best) <= reach(&findings)) {
            let (other, rewritten_other) = (self.view.nets[1 - self.own], rewritten_other.cloned());
            self.best = Some((Candidates { net, other, rewritten_other }, findings));
        }
    }

    fn refine(&mut self, nets: &[Arc<Fst>; 2], lags: &[u32], budget: &Budget) {
        let (own, other) = (&*nets[self.own], &nets[1 - self.own]);
        if self.is_over() {
            return;
        }
        let Ok(unaligned) = aligned::unmatched(own, other, budget) else { return };
        self.try_out(unaligned.clone(), Some(other));
        let own = if unaligned.arc_count() < own.arc_count() { &unaligned } else { own };
        // A small net that needs many steps would need more than any budget.
        let steps = (self.view.settings.effort / 100).saturating_mul(1 + own.arc_count() / 10_000);
        let steps = steps.min(self.view.settings.effort / 2);
        for &lag in lags {
            if self.is_over() {
                return;
            }
            let Ok(unmatched) = delayed::unmatched(own, other, lag, steps, budget) else { return };
            self.try_out(unmatched.candidates, Some(other));
            if !unmatched.lag_was_short {
                return;
            }
        }
    }

    fn finish(self) -> (Candidates<'a>, Findings) {
        let (candidates, findings) =
            self.best.expect("the first approximation always gives candidates");
        let settings = self.view.settings;
        let findings = match findings.end {
            End::OutOfBudget => search(self.view, &candidates.net, settings.limit, settings.effort),
            _ => findings,
        };
        (candidates, findings)
    }
}
