//! All rules as one deterministic automaton, built as far as it is walked.

use hashbrown::HashMap;

use super::alphabet::{EDGE, PairId};
use super::bits::{self, Bits};
use super::lookahead::Viable;
use super::machine::BEGIN;
use super::residual::{FALSE, Residual, Residuals, TRUE};
use super::rules::{Rules, Trigger};
use crate::fst::SliceInterner;

/// A state of all rules together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RuleState {
    /// The number of the set of active left positions.
    pub(super) left: u32,
    pub(super) residual: Residual,
}

/// The half of a step that does not depend on the residual before it.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pair: PairId,
    left: u32,
    demand: Residual,
}

pub(super) struct Runner<'a> {
    rules: &'a Rules,
    pub(super) residuals: Residuals<'a>,
    lefts: SliceInterner<u64>,
    /// For left positions and a pair: the positions after it, and what the rules then demand.
    steps: HashMap<(u32, PairId), (u32, Residual)>,
    /// For each pair, the left positions of the matches that it begins.
    beginnings: Vec<Bits>,
    scratch: Bits,
}

impl<'a> Runner<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        let beginning = |pair| match rules.representative[pair] == pair {
            true => rules.machine.after(&[], pair),
            false => Vec::new(),
        };
        Self {
            rules,
            residuals: Residuals::new(&rules.machine),
            lefts: SliceInterner::default(),
            steps: HashMap::new(),
            beginnings: rules.alphabet.ids().map(beginning).collect(),
            scratch: bits::empty(rules.machine.left.len()),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.residuals.bytes() + self.lefts.bytes() + self.steps.allocation_size()
    }

    pub(super) fn active(&self, left: u32) -> &[u64] {
        self.lefts.get(left)
    }

    /// The state after the opening edge, unless the rules reject every word.
    pub(super) fn start(&mut self) -> Option<RuleState> {
        self.scratch.fill(0);
        let nowhere = self.lefts.intern(&self.scratch);
        self.step(RuleState { left: nowhere, residual: TRUE }, EDGE)
    }

    /// `pair` must be its own representative.
    pub(super) fn step(&mut self, rule_state: RuleState, pair: PairId) -> Option<RuleState> {
        let RuleState { left, residual } = rule_state;
        let residual =
            Some(self.residuals.derive(residual, pair)).filter(|&residual| residual != FALSE)?;
        let (left, demand) = self.step_left(left, pair);
        let residual = self.residuals.both(residual, demand);
        (residual != FALSE).then_some(RuleState { left, residual })
    }

    /// The narrowed left positions after `pair` and what it demands, unless that cannot be met.
    pub(super) fn offer(&mut self, left: u32, pair: PairId, viable: Viable) -> Option<Offer> {
        let (left, demand) = self.step_left(left, pair);
        let demand = self.residuals.narrow(demand, viable.1);
        (demand != FALSE).then(|| Offer { pair, left: self.narrow_left(left, viable.0), demand })
    }

    /// The narrowed state after an offer's pair, given the residual before it.
    pub(super) fn take(
        &mut self,
        residual: Residual,
        offer: Offer,
        viable: Viable,
    ) -> Option<RuleState> {
        let residual = self.residuals.advance(residual, offer.pair, viable.1, offer.demand);
        (residual != FALSE).then_some(RuleState { left: offer.left, residual })
    }

    /// Whether the word may end here.
    pub(super) fn accepts(&mut self, rule_state: RuleState) -> bool {
        let RuleState { left, residual } = rule_state;
        let demand = self.demand(left, EDGE);
        self.residuals.holds_before_edge(residual) && self.residuals.holds_at_end(demand)
    }

    /// Forgets every match in progress that the rest of the word cannot complete.
    pub(super) fn narrow(&mut self, rule_state: RuleState, viable: Viable) -> Option<RuleState> {
        let RuleState { left, residual } = rule_state;
        let residual = Some(self.residuals.narrow(residual, viable.1))
            .filter(|&residual| residual != FALSE)?;
        let left = self.narrow_left(left, viable.0);
        Some(RuleState { left, residual })
    }

    fn narrow_left(&mut self, left: u32, viable: &[u64]) -> u32 {
        self.scratch.copy_from_slice(self.lefts.get(left));
        bits::combine(&mut self.scratch, viable, |a, b| a & b);
        self.lefts.intern(&self.scratch)
    }

    #[inline]
    fn step_left(&mut self, left: u32, pair: PairId) -> (u32, Residual) {
        if let Some(&known) = self.steps.get(&(left, pair)) {
            return known;
        }
        let step = self.advance(left, pair);
        self.steps.insert((left, pair), step);
        step
    }

    fn advance(&mut self, left: u32, pair: PairId) -> (u32, Residual) {
        let mut demand = self.demand(left, pair);
        if demand == FALSE {
            return (left, FALSE);
        }
        self.scratch.copy_from_slice(&self.beginnings[pair]);
        debug_assert!(!bits::has(self.lefts.get(left), BEGIN));
        self.rules.machine.advance(bits::members(self.lefts.get(left)), pair, &mut self.scratch);
        for &gap in &self.rules.gaps {
            let more =
                self.rules.constraints[gap as usize].demand(&mut self.residuals, &self.scratch);
            demand = self.residuals.both(demand, more);
        }
        (self.lefts.intern(&self.scratch), demand)
    }

    /// What the constraints that `pair` sets off demand of the word after it.
    fn demand(&mut self, left: u32, pair: PairId) -> Residual {
        let mut demand = TRUE;
        for &index in &self.rules.triggered[pair] {
            let constraint = &self.rules.constraints[index as usize];
            let mut more = constraint.demand(&mut self.residuals, self.lefts.get(left));
            if let Trigger::Strings(start) = constraint.trigger {
                more = self.residuals.after(start, more);
                more = self.residuals.derive(more, pair);
            }
            demand = self.residuals.both(demand, more);
            if demand == FALSE {
                break;
            }
        }
        demand
    }
}
