//! All rules as one deterministic automaton, built as far as it is walked.

use hashbrown::HashMap;

use super::alphabet::{EDGE, PairId};
use super::bits::{self, Bits};
use super::claim::{Claim, Claims, FALSE, TRUE};
use super::lookahead::Viable;
use super::machine::BEGIN;
use super::rules::{Rules, Trigger};
use crate::fst::{Interner, SliceInterner};

/// A state of all rules together: the active left positions, and a claim about the rest.
pub(super) type Config = u32;

/// The half of a step that does not depend on the claim before it.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pair: PairId,
    left: u32,
    demand: Claim,
}

pub(super) struct Runner<'a> {
    rules: &'a Rules,
    pub(super) claims: Claims<'a>,
    lefts: SliceInterner<u64>,
    configs: Interner<(u32, Claim)>,
    /// For left positions and a pair: the positions after it, and what the rules then demand.
    steps: HashMap<(u32, PairId), (u32, Claim)>,
    /// For each pair, the left positions of the matches that it begins.
    beginnings: Vec<Bits>,
    scratch: Bits,
}

impl<'a> Runner<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        let beginning = |pair| match rules.representative[pair as usize] == pair {
            true => rules.machine.after(&[], pair),
            false => Vec::new(),
        };
        Self {
            rules,
            claims: Claims::new(&rules.machine),
            lefts: SliceInterner::default(),
            configs: Interner::default(),
            steps: HashMap::new(),
            beginnings: rules.alphabet.ids().map(beginning).collect(),
            scratch: bits::empty(rules.machine.left.len()),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.claims.bytes()
            + self.lefts.bytes()
            + self.configs.bytes()
            + self.steps.allocation_size()
    }

    /// The number of the left positions, and the claim.
    pub(super) fn parts(&self, config: Config) -> (u32, Claim) {
        self.configs.keys()[config as usize]
    }

    pub(super) fn active(&self, left: u32) -> &[u64] {
        self.lefts.get(left)
    }

    /// The state after the opening edge, unless the rules reject every word.
    pub(super) fn start(&mut self) -> Option<Config> {
        self.scratch.fill(0);
        let nowhere = self.lefts.intern(&self.scratch);
        let before = self.configs.intern((nowhere, TRUE));
        self.step(before, EDGE)
    }

    /// `pair` must be its own representative.
    pub(super) fn step(&mut self, config: Config, pair: PairId) -> Option<Config> {
        let (left, claim) = self.parts(config);
        let claim = Some(self.claims.derive(claim, pair)).filter(|&claim| claim != FALSE)?;
        let (left, demand) = self.step_left(left, pair);
        let claim = self.claims.both(claim, demand);
        (claim != FALSE).then(|| self.configs.intern((left, claim)))
    }

    /// The narrowed left positions after `pair` and what it demands, unless that cannot be met.
    pub(super) fn offer(&mut self, left: u32, pair: PairId, viable: Viable) -> Option<Offer> {
        let (left, demand) = self.step_left(left, pair);
        let demand = self.claims.narrow(demand, viable.1);
        (demand != FALSE).then(|| Offer { pair, left: self.narrow_left(left, viable.0), demand })
    }

    /// The narrowed state after an offer's pair, given the claim before it.
    pub(super) fn take(&mut self, claim: Claim, offer: Offer, viable: Viable) -> Option<Config> {
        let claim = self.claims.advance(claim, offer.pair, viable.1, offer.demand);
        (claim != FALSE).then(|| self.configs.intern((offer.left, claim)))
    }

    /// Whether the word may end here.
    pub(super) fn accepts(&mut self, config: Config) -> bool {
        let (left, claim) = self.parts(config);
        let demand = self.demand(left, EDGE);
        self.claims.holds_before_edge(claim) && self.claims.holds_at_end(demand)
    }

    /// Forgets every match in progress that the rest of the word cannot complete.
    pub(super) fn narrow(&mut self, config: Config, viable: Viable) -> Option<Config> {
        let (left, claim) = self.parts(config);
        let claim = Some(self.claims.narrow(claim, viable.1)).filter(|&claim| claim != FALSE)?;
        let left = self.narrow_left(left, viable.0);
        Some(self.configs.intern((left, claim)))
    }

    fn narrow_left(&mut self, left: u32, viable: &[u64]) -> u32 {
        self.scratch.copy_from_slice(self.lefts.get(left));
        bits::combine(&mut self.scratch, viable, |a, b| a & b);
        self.lefts.intern(&self.scratch)
    }

    #[inline]
    fn step_left(&mut self, left: u32, pair: PairId) -> (u32, Claim) {
        if let Some(&known) = self.steps.get(&(left, pair)) {
            return known;
        }
        let step = self.advance(left, pair);
        self.steps.insert((left, pair), step);
        step
    }

    fn advance(&mut self, left: u32, pair: PairId) -> (u32, Claim) {
        let mut demand = self.demand(left, pair);
        if demand == FALSE {
            return (left, FALSE);
        }
        self.scratch.copy_from_slice(&self.beginnings[pair as usize]);
        debug_assert!(!bits::has(self.lefts.get(left), BEGIN));
        self.rules.machine.advance(bits::members(self.lefts.get(left)), pair, &mut self.scratch);
        for &gap in &self.rules.gaps {
            let more = self.rules.constraints[gap as usize].demand(&mut self.claims, &self.scratch);
            demand = self.claims.both(demand, more);
        }
        (self.lefts.intern(&self.scratch), demand)
    }

    /// What the constraints that `pair` sets off demand of the word after it.
    fn demand(&mut self, left: u32, pair: PairId) -> Claim {
        let mut demand = TRUE;
        for &index in &self.rules.triggered[pair as usize] {
            let constraint = &self.rules.constraints[index as usize];
            let mut more = constraint.demand(&mut self.claims, self.lefts.get(left));
            if let Trigger::Strings(start) = constraint.trigger {
                more = self.claims.after(start, more);
                more = self.claims.derive(more, pair);
            }
            demand = self.claims.both(demand, more);
            if demand == FALSE {
                break;
            }
        }
        demand
    }
}
