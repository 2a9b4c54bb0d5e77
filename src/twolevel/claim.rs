//! Claims about the rest of a word: Boolean formulas over right positions.
//!
//! When a rule's centre is read its left contexts are already decided, and what remains of the rule
//! is a claim. Reading a pair turns a claim into its derivative (Brzozowski 1964), so claims are the
//! states of an automaton that is built only as far as it is used.

use hashbrown::HashMap;

use super::alphabet::{EDGE, PairId};
use super::bits;
use super::machine::{BEGIN, Condition, ConditionId, MATCHED, Machine, Position};
use crate::fst::SliceInterner;

/// `2p` claims that the rest matches from the right position `p`, and `2p + 1` that it does not.
/// Higher numbers are compounds.
pub(super) type Claim = u32;

pub(super) const TRUE: Claim = 2 * MATCHED;
pub(super) const FALSE: Claim = TRUE + 1;

// A compound is one of these and then its parts. The first two are their own neutral elements.
const ALL: u32 = TRUE;
const ANY: u32 = FALSE;
/// A centre position and a claim, which is due wherever the centre is completed from there.
const AFTER: u32 = 2;

pub(super) struct Claims<'a> {
    machine: &'a Machine,
    first_compound: Claim,
    compounds: SliceInterner<u32>,
    derivatives: HashMap<(Claim, PairId), Claim>,
    /// The parts of the compounds under construction, innermost last.
    stack: Vec<Claim>,
    flat: Vec<Claim>,
}

impl<'a> Claims<'a> {
    pub(super) fn new(machine: &'a Machine) -> Self {
        let first_compound = 2 * machine.right.len() as Claim;
        let (compounds, derivatives, stack, flat) = Default::default();
        Self { machine, first_compound, compounds, derivatives, stack, flat }
    }

    pub(super) fn bytes(&self) -> usize {
        self.compounds.bytes() + self.derivatives.allocation_size()
    }

    fn compound(&self, claim: Claim) -> Option<&[u32]> {
        claim.checked_sub(self.first_compound).map(|index| self.compounds.get(index))
    }

    /// Joins the claims on the stack from `base` up, in a form that ignores order, nesting and repeats.
    fn join(&mut self, kind: u32, base: usize) -> Claim {
        if self.stack.len() <= base + 1 {
            return self.stack.drain(base..).next().unwrap_or(kind);
        }
        let mut flat = std::mem::take(&mut self.flat);
        flat.clear();
        flat.push(kind);
        for &part in &self.stack[base..] {
            match self.compound(part) {
                Some([inner, parts @ ..]) if *inner == kind => flat.extend_from_slice(parts),
                _ => flat.push(part),
            }
        }
        self.stack.truncate(base);
        flat.sort_unstable();
        flat.dedup();
        // The neutral element is there, so its opposite is found as any other literal's is.
        let opposed =
            flat.windows(2).any(|two| two[0] ^ 1 == two[1] && two[1] < self.first_compound);
        let claim = match flat[..] {
            _ if opposed => kind ^ 1,
            [only] | [_, only] => only,
            _ => self.first_compound + self.compounds.intern(&flat),
        };
        self.flat = flat;
        claim
    }

    fn join_two(&mut self, kind: u32, first: Claim, second: Claim) -> Claim {
        if first == kind || first == second {
            return second;
        } else if second == kind {
            return first;
        }
        self.stack.extend([first, second]);
        self.join(kind, self.stack.len() - 2)
    }

    #[inline]
    pub(super) fn both(&mut self, first: Claim, second: Claim) -> Claim {
        self.join_two(ALL, first, second)
    }

    pub(super) fn either(&mut self, first: Claim, second: Claim) -> Claim {
        self.join_two(ANY, first, second)
    }

    /// Joins by `kind` what `change` makes of each part of a compound.
    fn rebuild(
        &mut self,
        claim: Claim,
        kind: u32,
        change: impl Fn(&mut Self, Claim) -> Claim,
    ) -> Claim {
        let (index, base) = (claim - self.first_compound, self.stack.len());
        for part in 1..self.compounds.get(index).len() {
            let changed = change(self, self.compounds.get(index)[part]);
            if changed == kind ^ 1 {
                self.stack.truncate(base);
                return changed;
            } else if changed != kind {
                self.stack.push(changed);
            }
        }
        self.join(kind, base)
    }

    /// `claim` must be free of [`Self::after`].
    pub(super) fn not(&mut self, claim: Claim) -> Claim {
        match self.compound(claim) {
            None => claim ^ 1,
            Some(parts) => self.rebuild(claim, parts[0] ^ 1, Self::not),
        }
    }

    /// That `claim` holds after each string that leads from the centre position `centre` to its end.
    pub(super) fn after(&mut self, centre: Position, claim: Claim) -> Claim {
        if centre == MATCHED || claim == TRUE {
            return claim;
        }
        self.first_compound + self.compounds.intern(&[AFTER, centre, claim])
    }

    /// What it takes for `condition` to hold, given the left positions that are active.
    pub(super) fn holds(&mut self, condition: ConditionId, active: &[u64]) -> Claim {
        match self.machine.conditions[condition as usize] {
            Condition::Anywhere(ref contexts) => {
                let base = self.stack.len();
                let met = contexts
                    .iter()
                    .filter(|context| context.left == BEGIN || bits::has(active, context.left));
                self.stack.extend(met.map(|context| 2 * context.right));
                match self.stack.len() - base {
                    0 => FALSE,
                    _ => self.join(ANY, base),
                }
            }
            Condition::Except(first, second) => match self.holds(first, active) {
                FALSE => FALSE,
                first => {
                    let second = self.holds(second, active);
                    let exempt = self.not(second);
                    self.both(first, exempt)
                }
            },
        }
    }

    /// What `claim` comes to once `pair` has been read.
    pub(super) fn derive(&mut self, claim: Claim, pair: PairId) -> Claim {
        if claim <= FALSE {
            return claim;
        } else if let Some(&known) = self.derivatives.get(&(claim, pair)) {
            return known;
        }
        let (machine, base) = (self.machine, self.stack.len());
        let derivative = match self.compound(claim) {
            None => {
                let negated = claim & 1;
                let targets = machine.targets(&machine.right[claim as usize / 2], pair);
                self.stack.extend(targets.map(|target| 2 * target + negated));
                self.join(ANY ^ negated, base)
            }
            Some(&[AFTER, centre, due]) => {
                for target in machine.targets(&machine.centre[centre as usize], pair) {
                    let later = self.after(target, due);
                    self.stack.push(later);
                }
                self.join(ALL, base)
            }
            Some(parts) => self.rebuild(claim, parts[0], |claims, part| claims.derive(part, pair)),
        };
        self.derivatives.insert((claim, pair), derivative);
        derivative
    }

    /// [`Self::derive`], [`Self::narrow`] and then [`Self::both`] with `demand`, without storing the
    /// claims in between: where the rules are many, hardly one of those is ever met again.
    pub(super) fn advance(
        &mut self,
        claim: Claim,
        pair: PairId,
        viable: &[u64],
        demand: Claim,
    ) -> Claim {
        let base = self.stack.len();
        self.stack.extend((demand != TRUE).then_some(demand));
        self.push_derivative(claim, pair, viable, ALL);
        self.join(ALL, base)
    }

    /// Pushes claims that, joined by `kind`, are the narrowed derivative. Returns false if that
    /// decides the whole compound.
    fn push_derivative(&mut self, claim: Claim, pair: PairId, viable: &[u64], kind: u32) -> bool {
        let (machine, base) = (self.machine, self.stack.len());
        let own_kind = match self.compound(claim) {
            None if claim <= FALSE => claim,
            None => {
                let edges = machine.right[claim as usize / 2].iter().filter(|edge| {
                    bits::has(viable, edge.target) && bits::has(machine.sets.get(edge.pairs), pair)
                });
                self.stack.extend(edges.map(|edge| 2 * edge.target + (claim & 1)));
                ANY ^ (claim & 1)
            }
            Some([AFTER, ..]) => {
                let derivative = self.derive(claim, pair);
                let narrowed = self.narrow(derivative, viable);
                self.stack.push(narrowed);
                kind
            }
            Some(parts) => {
                let (own_kind, index) = (parts[0], claim - self.first_compound);
                for part in 1..parts.len() {
                    let part = self.compounds.get(index)[part];
                    if !self.push_derivative(part, pair, viable, own_kind) {
                        break;
                    }
                }
                own_kind
            }
        };
        if own_kind != kind {
            let joined = self.join(own_kind, base);
            self.stack.extend((joined != kind).then_some(joined));
        }
        self.stack[base..].last() != Some(&(kind ^ 1))
    }

    /// What `claim` comes to if no match can be completed from a right position outside `viable`.
    pub(super) fn narrow(&mut self, claim: Claim, viable: &[u64]) -> Claim {
        match self.compound(claim) {
            None if claim <= FALSE || bits::has(viable, claim / 2) => claim,
            None => FALSE ^ (claim & 1),
            Some([AFTER, ..]) => claim,
            Some(parts) => {
                self.rebuild(claim, parts[0], |claims, part| claims.narrow(part, viable))
            }
        }
    }

    /// Whether `claim` is true when nothing more follows.
    pub(super) fn holds_at_end(&self, claim: Claim) -> bool {
        match self.compound(claim) {
            None => (claim <= FALSE) == (claim & 1 == 0),
            Some([ALL, parts @ ..]) => parts.iter().all(|&part| self.holds_at_end(part)),
            Some([ANY, parts @ ..]) => parts.iter().any(|&part| self.holds_at_end(part)),
            Some(_) => true,
        }
    }

    /// Whether `claim` is true when only the edge of the word follows.
    pub(super) fn holds_before_edge(&mut self, claim: Claim) -> bool {
        match self.compound(claim) {
            None if claim <= FALSE => claim == TRUE,
            None => {
                let mut targets =
                    self.machine.targets(&self.machine.right[claim as usize / 2], EDGE);
                targets.any(|target| target == MATCHED) == (claim & 1 == 0)
            }
            Some([AFTER, ..]) => {
                let rest = self.derive(claim, EDGE);
                self.holds_at_end(rest)
            }
            Some(parts) => {
                let (decisive, index) = (parts[0] == ANY, claim - self.first_compound);
                let decided = (1..parts.len()).any(|part| {
                    self.holds_before_edge(self.compounds.get(index)[part]) == decisive
                });
                decided == decisive
            }
        }
    }
}
