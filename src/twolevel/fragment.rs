//! One pattern as a small automaton, built over only the classes of pairs that it tells apart.

use hashbrown::HashMap;

use super::alphabet::{Alphabet, PairId};
use super::bits::{self, Bits};
use super::grammar::Grammar;
use super::pattern::{Pattern, PatternId, Patterns};
use crate::algorithms::{IndirectSort, ids};
use crate::fst::{Arc, Budget, Builder, Fst, OperationError, StateId, Sym, Symbols};
use crate::syntax::twolc::{Infix, Unary};

/// An automaton with no epsilon arcs, deterministic unless that would have made it much larger.
pub(super) struct Fragment {
    /// For each state, its targets and the pairs that lead to each. State 0 is the start.
    pub(super) edges: Vec<Vec<(StateId, Bits)>>,
    pub(super) finals: Vec<bool>,
}

/// Which automaton is wanted of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    /// Its strings.
    Itself,
    /// The strings that have the lexical side of one of its strings, but are none of them.
    Alternatives,
}

pub(super) struct FragmentBuilder<'a> {
    alphabet: &'a Alphabet,
    patterns: &'a Patterns,
    single_pairs: Vec<Option<Bits>>,
    /// Stand-ins that let classes of pairs be the symbols of an [`Fst`]. They are consecutive.
    labels: Vec<Sym>,
    budget: &'a Budget,
}

impl<'a> FragmentBuilder<'a> {
    pub(super) fn new(grammar: &'a Grammar, budget: &'a Budget) -> Self {
        let Grammar { alphabet, patterns, covered, .. } = grammar;
        let single_pairs =
            patterns.single_pairs(covered, &bits::collect(alphabet.len(), alphabet.ids()));
        let mut table = Symbols::default();
        let labels = alphabet.ids().map(|class| table.intern(&class.index().to_string())).collect();
        Self { alphabet, patterns, single_pairs, labels, budget }
    }

    /// The pairs in `overlooked` are on no edge.
    pub(super) fn build(
        &self,
        root: PatternId,
        reading: Reading,
        overlooked: &[u64],
    ) -> Result<Fragment, OperationError> {
        let single = |id: PatternId| self.single_pairs[id].as_deref();
        let parts = self.patterns.parts(&[root], |id| single(id).is_some());
        let class_of = match reading {
            Reading::Itself => {
                bits::classes(self.alphabet.len(), parts.iter().filter_map(|&id| single(id)))
            }
            Reading::Alternatives => ids(self.alphabet.len()).collect(),
        };
        let mut classes: Vec<Bits> = Vec::new();
        for (pair, &class) in (0..).zip(&class_of) {
            classes
                .resize_with(classes.len().max(class as usize + 1), || bits::empty(class_of.len()));
            if !bits::has(overlooked, pair) {
                bits::insert(&mut classes[class as usize], pair);
            }
        }
        let labels = &self.labels[..classes.len()];
        let algebra = Algebra { labels, budget: self.budget };
        let mut nets: HashMap<PatternId, Fst> = HashMap::with_capacity(parts.len());
        let mut held = 0;
        for id in parts {
            let net = match single(id) {
                Some(set) => {
                    let inside =
                        |class: &usize| classes[*class].iter().zip(set).any(|(a, b)| a & b != 0);
                    Fst::one_of(
                        &(0..classes.len())
                            .filter(inside)
                            .map(|class| labels[class])
                            .collect::<Vec<_>>(),
                    )
                }
                None => algebra.apply(self.patterns.get(id), &nets)?,
            };
            held += size_of_val(net.all_arcs());
            self.budget.check(held)?;
            nets.insert(id, net);
        }
        let mut net = nets.remove(&root).unwrap_or_else(Fst::nothing);
        if reading == Reading::Alternatives {
            net = self.same_lexical_side(&net).subtract(&net, self.budget)?;
        }
        Ok(self.group(&algebra.tidy(net)?, &classes))
    }

    fn class(&self, label: Sym) -> usize {
        label.index() - self.labels[0].index()
    }

    /// Each pair is a class of its own here. An insertion may also be left out.
    fn same_lexical_side(&self, net: &Fst) -> Fst {
        let mut builder = Builder::default();
        (1..net.state_count()).for_each(|_| _ = builder.add_state());
        for state in net.states() {
            builder.set_final(state, net.final_weight(state));
            for arc in net.arcs(state) {
                let pair = (arc.label() != 0).then(|| PairId::new(self.class(arc.upper)));
                if pair.is_none_or(|pair| self.alphabet.pair(pair).0 == Sym::EPSILON) {
                    builder.add_arc(state, Arc::epsilon(0.0, arc.target));
                }
                for &alternative in pair.map_or(&[][..], |pair| self.alphabet.same_lexical(pair)) {
                    let label = self.labels[alternative];
                    builder.add_arc(state, Arc::new(label, label, arc.target));
                }
            }
        }
        builder.finish(&[])
    }

    fn group(&self, net: &Fst, classes: &[Bits]) -> Fragment {
        let edges = |state| {
            let mut arcs = net.arcs(state).to_vec();
            arcs.indirect_sort_by_key(|arc| arc.target);
            let edge = |arcs: &[Arc]| {
                let mut pairs = bits::empty(self.alphabet.len());
                arcs.iter()
                    .for_each(|arc| bits::unite(&mut pairs, &classes[self.class(arc.upper)]));
                (arcs[0].target, pairs)
            };
            arcs.chunk_by(|a, b| a.target == b.target).map(edge).collect()
        };
        Fragment {
            edges: net.states().map(edges).collect(),
            finals: net.states().map(|state| net.is_final(state)).collect(),
        }
    }
}

/// twolc's operators on acceptors over the closed alphabet `labels`.
struct Algebra<'a> {
    labels: &'a [Sym],
    budget: &'a Budget,
}

impl Algebra<'_> {
    fn apply(
        &self,
        pattern: &Pattern,
        nets: &HashMap<PatternId, Fst>,
    ) -> Result<Fst, OperationError> {
        /// A part with more states is tidied at once, lest it be copied many times over.
        const UNTIDY: usize = 64;
        let net = match pattern {
            Pattern::Sequence(terms) if !terms.is_empty() => Fst::concatenate(
                &terms.iter().map(|term| &nets[term]).collect::<Vec<_>>(),
                self.budget,
            )?,
            Pattern::Leaf(_) | Pattern::Sequence(_) => Fst::empty_string(),
            Pattern::Unary(unary, operand) => self.unary(*unary, &nets[operand])?,
            Pattern::Chain(first, rest) => {
                let mut net = nets[first].clone();
                for run in rest.chunk_by(|a, b| a.0 == Infix::Union && b.0 == Infix::Union) {
                    let operand = &nets[&run[0].1];
                    net = match run[0].0 {
                        Infix::Intersect => net.intersect(operand, self.budget)?,
                        Infix::Subtract => net.subtract(operand, self.budget)?,
                        Infix::Ignore => self.tidy(net)?.ignore(operand, true, self.budget)?,
                        Infix::Union => {
                            let operands = run.iter().map(|part| &nets[&part.1]).chain([&net]);
                            Fst::union(&operands.collect::<Vec<_>>(), self.budget)?
                        }
                    };
                }
                net
            }
        };
        if net.state_count() > UNTIDY { self.tidy(net) } else { Ok(net) }
    }

    fn unary(&self, unary: Unary, operand: &Fst) -> Result<Fst, OperationError> {
        let anything = || Fst::loop_of(self.labels);
        let contains = || Fst::concatenate(&[&anything(), operand, &anything()], self.budget);
        match unary {
            Unary::Repeat { min, max } => operand.repeat(min, max, self.budget),
            Unary::Complement => anything().subtract(operand, self.budget),
            Unary::TermComplement => Fst::one_of(self.labels).subtract(operand, self.budget),
            Unary::Contains => contains(),
            // Unlike in xfst, matches that overlap count as one.
            Unary::ContainsOne => {
                let once = self.tidy(contains()?)?;
                once.subtract(&Fst::concatenate(&[&once, &once], self.budget)?, self.budget)
            }
        }
    }

    /// The minimal automaton; or, where that is far larger, this one with no epsilon arcs. The
    /// rules are run on sets of states anyway, so only the subsets that words reach are ever made.
    fn tidy(&self, net: Fst) -> Result<Fst, OperationError> {
        let room = (16 * net.state_count() + 256) * (self.labels.len() + 4) * size_of::<Arc>();
        let tight = Budget { bytes: room.min(self.budget.bytes), ..self.budget.clone() };
        match net.clone().minimize(&tight) {
            Err(OperationError::TooLarge { .. }) => Ok(net.remove_epsilons(self.budget)?.trim()),
            result => result,
        }
    }
}
