//! Residuals: what the rules still require of the rest of a word, as Boolean formulas over
//! right positions.
//!
//! When a rule's centre is read its left contexts are already decided, and what remains of the rule
//! is a residual. Reading a pair turns a residual into its derivative (Brzozowski 1964), so residuals are the
//! states of an automaton that is built only as far as it is used.

use hashbrown::HashMap;

use super::alphabet::{EDGE, PairId};
use super::bits;
use super::machine::{BEGIN, Condition, ConditionId, MATCHED, Machine, Position};
use crate::fst::SliceInterner;

/// `2p` says that the rest matches from the right position `p`, and `2p + 1` that it does not.
/// Higher numbers are compounds.
pub(super) type Residual = u32;

pub(super) const TRUE: Residual = 2 * MATCHED;
pub(super) const FALSE: Residual = TRUE + 1;

// A compound is one of these and then its parts. The first two are their own neutral elements.
const ALL: u32 = TRUE;
const ANY: u32 = FALSE;
/// A centre position and a residual, which is due wherever the centre is completed from there.
const AFTER: u32 = 2;

const NOWHERE: Position = Position::MAX;
const SEVERAL: Position = NOWHERE - 1;

pub(super) struct Residuals<'a> {
    pub(super) machine: &'a Machine,
    first_compound: Residual,
    compounds: SliceInterner<u32>,
    derivatives: HashMap<(Residual, PairId), Residual>,
    /// By pair, once it has been read, and then by right position: the target, [`NOWHERE`] or [`SEVERAL`].
    targets: Vec<Vec<Position>>,
    /// The parts of the compounds under construction, innermost last.
    stack: Vec<Residual>,
    flat: Vec<Residual>,
}

impl<'a> Residuals<'a> {
    pub(super) fn new(machine: &'a Machine) -> Self {
        let first_compound = 2 * machine.right.len() as Residual;
        let (compounds, derivatives, targets, stack, flat) = Default::default();
        Self { machine, first_compound, compounds, derivatives, targets, stack, flat }
    }

    pub(super) fn bytes(&self) -> usize {
        self.compounds.bytes()
            + self.derivatives.allocation_size()
            + self.targets.len() * size_of::<Position>() * self.machine.right.len()
    }

    fn compound(&self, residual: Residual) -> Option<&[u32]> {
        residual.checked_sub(self.first_compound).map(|index| self.compounds.get(index))
    }

    /// The residuals that must all hold for `residual` to.
    pub(super) fn conjuncts<'r>(&'r self, residual: &'r Residual) -> &'r [Residual] {
        self.operands(ALL, residual)
    }

    /// The residuals of which one must hold for `residual` to.
    pub(super) fn disjuncts<'r>(&'r self, residual: &'r Residual) -> &'r [Residual] {
        self.operands(ANY, residual)
    }

    fn operands<'r>(&'r self, kind: u32, residual: &'r Residual) -> &'r [Residual] {
        match self.compound(*residual) {
            Some([own, parts @ ..]) if *own == kind => parts,
            _ => std::slice::from_ref(residual),
        }
    }

    /// Joins the residuals on the stack from `base` up, in a form that ignores order, nesting and repeats.
    fn join(&mut self, kind: u32, base: usize) -> Residual {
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
        // Often two ascending runs, which a merge sort finds.
        flat.sort();
        flat.dedup();
        // The neutral element is there, so its opposite is found as any other literal's is.
        let opposed =
            flat.windows(2).any(|two| two[0] ^ 1 == two[1] && two[1] < self.first_compound);
        let residual = match flat[..] {
            _ if opposed => kind ^ 1,
            [only] | [_, only] => only,
            _ => self.first_compound + self.compounds.intern(&flat),
        };
        self.flat = flat;
        residual
    }

    fn join_two(&mut self, kind: u32, first: Residual, second: Residual) -> Residual {
        if first == kind || first == second {
            return second;
        } else if second == kind {
            return first;
        }
        self.stack.extend([first, second]);
        self.join(kind, self.stack.len() - 2)
    }

    #[inline]
    pub(super) fn both(&mut self, first: Residual, second: Residual) -> Residual {
        self.join_two(ALL, first, second)
    }

    pub(super) fn either(&mut self, first: Residual, second: Residual) -> Residual {
        self.join_two(ANY, first, second)
    }

    /// Joins by `kind` what `change` makes of each part of a compound.
    fn rebuild(
        &mut self,
        residual: Residual,
        kind: u32,
        change: impl Fn(&mut Self, Residual) -> Residual,
    ) -> Residual {
        let (index, base) = (residual - self.first_compound, self.stack.len());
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

    /// `residual` must be free of [`Self::after`].
    pub(super) fn not(&mut self, residual: Residual) -> Residual {
        match self.compound(residual) {
            None => residual ^ 1,
            Some(parts) => self.rebuild(residual, parts[0] ^ 1, Self::not),
        }
    }

    /// That `residual` holds after each string that leads from the centre position `centre` to its end.
    pub(super) fn after(&mut self, centre: Position, residual: Residual) -> Residual {
        if centre == MATCHED || residual == TRUE {
            return residual;
        }
        self.first_compound + self.compounds.intern(&[AFTER, centre, residual])
    }

    /// What it takes for `condition` to hold, given the left positions that are active.
    pub(super) fn holds(&mut self, condition: ConditionId, active: &[u64]) -> Residual {
        match self.machine.conditions[condition] {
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

    /// What `residual` comes to once `pair` has been read.
    pub(super) fn derive(&mut self, residual: Residual, pair: PairId) -> Residual {
        if residual <= FALSE {
            return residual;
        } else if let Some(&known) = self.derivatives.get(&(residual, pair)) {
            return known;
        }
        let (machine, base) = (self.machine, self.stack.len());
        let derivative = match self.compound(residual) {
            None => {
                let negated = residual & 1;
                let targets = machine.targets(&machine.right[residual as usize / 2], pair);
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
            Some(parts) => {
                self.rebuild(residual, parts[0], |residuals, part| residuals.derive(part, pair))
            }
        };
        self.derivatives.insert((residual, pair), derivative);
        derivative
    }

    /// [`Self::derive`], [`Self::narrow`] and then [`Self::both`] with `demand`, without storing the
    /// residuals in between: where the rules are many, hardly one of those is ever met again.
    pub(super) fn advance(
        &mut self,
        residual: Residual,
        pair: PairId,
        viable: &[u64],
        demand: Residual,
    ) -> Residual {
        if residual == TRUE {
            return demand;
        } else if self.targets.get(pair.index()).is_none_or(Vec::is_empty) {
            self.tabulate(pair);
        }
        let base = self.stack.len();
        self.stack.extend((demand != TRUE).then_some(demand));
        if self.push_derivative(residual, pair, viable, ALL) {
            return self.join(ALL, base);
        }
        self.stack.truncate(base);
        FALSE
    }

    fn tabulate(&mut self, pair: PairId) {
        let target = |edges: &Vec<_>| {
            let mut targets = self.machine.targets(edges, pair);
            targets.next().map_or(NOWHERE, |first| targets.next().map_or(first, |_| SEVERAL))
        };
        let column = self.machine.right.iter().map(target).collect();
        self.targets.resize(self.targets.len().max(pair.index() + 1), Vec::new());
        self.targets[pair] = column;
    }

    /// Pushes residuals that, joined by `kind`, are the narrowed derivative. Returns false if that
    /// decides the whole compound.
    #[inline(always)]
    fn push_derivative(
        &mut self,
        residual: Residual,
        pair: PairId,
        viable: &[u64],
        kind: u32,
    ) -> bool {
        let derivative = match self.targets[pair].get(residual as usize / 2) {
            _ if residual <= FALSE => residual,
            None | Some(&SEVERAL) => {
                return self.push_compound_derivative(residual, pair, viable, kind);
            }
            Some(&target) if target != NOWHERE && bits::has(viable, target) => {
                2 * target + (residual & 1)
            }
            Some(_) => FALSE ^ (residual & 1),
        };
        if derivative != kind {
            self.stack.push(derivative);
        }
        derivative != kind ^ 1
    }

    fn push_compound_derivative(
        &mut self,
        residual: Residual,
        pair: PairId,
        viable: &[u64],
        kind: u32,
    ) -> bool {
        let (machine, base) = (self.machine, self.stack.len());
        let own_kind = match self.compound(residual) {
            None => {
                let edges = machine.right[residual as usize / 2].iter().filter(|edge| {
                    bits::has(viable, edge.target) && bits::has(machine.sets.get(edge.pairs), pair)
                });
                self.stack.extend(edges.map(|edge| 2 * edge.target + (residual & 1)));
                ANY ^ (residual & 1)
            }
            Some([AFTER, ..]) => {
                let derivative = self.derive(residual, pair);
                let narrowed = self.narrow(derivative, viable);
                self.stack.push(narrowed);
                kind
            }
            Some(parts) => {
                let (own_kind, index) = (parts[0], residual - self.first_compound);
                for part in self.compounds.range(index).skip(1) {
                    if !self.push_derivative(self.compounds.at(part), pair, viable, own_kind) {
                        self.stack.truncate(base);
                        self.stack.push(own_kind ^ 1);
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

    /// What `residual` comes to if no match can be completed from a right position outside `viable`.
    pub(super) fn narrow(&mut self, residual: Residual, viable: &[u64]) -> Residual {
        match self.compound(residual) {
            None if residual <= FALSE || bits::has(viable, residual / 2) => residual,
            None => FALSE ^ (residual & 1),
            Some([AFTER, ..]) => residual,
            Some(parts) => {
                self.rebuild(residual, parts[0], |residuals, part| residuals.narrow(part, viable))
            }
        }
    }

    /// The parts of `residual` that call for a context to be there, if they are several. It implies them.
    pub(super) fn required_together(&mut self, residual: Residual) -> Option<Residual> {
        let Some([ALL, parts @ ..]) = self.compound(residual) else { return None };
        let is_match = |part: Residual| part < self.first_compound && part & 1 == 0;
        let is_required = |&&part: &&Residual| match self.compound(part) {
            Some([ANY, choices @ ..]) => choices.iter().all(|&choice| is_match(choice)),
            _ => is_match(part),
        };
        let required = Vec::from_iter(parts.iter().filter(is_required).copied());
        let base = self.stack.len();
        (required.len() > 1).then(|| {
            self.stack.extend(required);
            self.join(ALL, base)
        })
    }

    /// Whether `residual` is true when nothing more follows.
    pub(super) fn holds_at_end(&self, residual: Residual) -> bool {
        match self.compound(residual) {
            None => (residual <= FALSE) == (residual & 1 == 0),
            Some([ALL, parts @ ..]) => parts.iter().all(|&part| self.holds_at_end(part)),
            Some([ANY, parts @ ..]) => parts.iter().any(|&part| self.holds_at_end(part)),
            Some(_) => true,
        }
    }

    /// Whether `residual` is true when only the edge of the word follows.
    pub(super) fn holds_before_edge(&mut self, residual: Residual) -> bool {
        match self.compound(residual) {
            None if residual <= FALSE => residual == TRUE,
            None => {
                let mut targets =
                    self.machine.targets(&self.machine.right[residual as usize / 2], EDGE);
                targets.any(|target| target == MATCHED) == (residual & 1 == 0)
            }
            Some([AFTER, ..]) => {
                let rest = self.derive(residual, EDGE);
                self.holds_at_end(rest)
            }
            Some(parts) => {
                let (decisive, index) = (parts[0] == ANY, residual - self.first_compound);
                let decided = (1..parts.len()).any(|part| {
                    self.holds_before_edge(self.compounds.get(index)[part]) == decisive
                });
                decided == decisive
            }
        }
    }
}
