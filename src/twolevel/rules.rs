//! Compiled rules: constraints on pairs, over the automata of their contexts.

use std::sync::Arc;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::alphabet::{Alphabet, PairId};
use super::bits::{self, Bits};
use super::fragment::{Fragment, FragmentBuilder, Reading};
use super::grammar::{Centre, Grammar, Instance};
use super::machine::{Condition, ConditionId, Context, Endings, Machine, Position, SetId};
use super::pattern::PatternId;
use super::residual::{FALSE, Residual, Residuals};
use super::specificity;
use crate::algorithms::{IndirectSort, ids};
use crate::fst::{Interner, Sym};
use crate::resources::{Budget, Timings};
use crate::source::{Diagnostic, Span};
use crate::syntax::twolc::{self as tree, Arrow};

/// A rule as its author wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// Without its quotes.
    pub(crate) name: String,
    /// The name in the source.
    pub(crate) span: Span,
}

/// What sets a constraint off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    Pairs(SetId),
    /// A string that leads from this centre position to its end.
    Strings(Position),
    /// Each place between two pairs, where an insertion might be missing.
    Gap,
}

/// How a rule can be broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Breach {
    /// `=>`: the pair stands outside every context that allows it.
    OutOfContext,
    /// `<=`: the context calls for the rule's pair, and another or none is there.
    NotApplied,
    /// `/<=`: the pair stands in a context that forbids it.
    Forbidden,
}

/// One direction of one rule, for one centre. The `=>` rules of a pair make one constraint together.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(super) trigger: Trigger,
    pub(crate) breach: Breach,
    /// Each with the number of its rule.
    pub(crate) conditions: Vec<(usize, ConditionId)>,
    /// The pair in the rule's centre, unless that is a string.
    pub(crate) pair: Option<PairId>,
}

impl Constraint {
    /// What the rest of the word must satisfy after the trigger, given the left positions before it.
    pub(super) fn demand(&self, residuals: &mut Residuals, active: &[u64]) -> Residual {
        let mut applies = FALSE;
        for &(_, condition) in &self.conditions {
            let holds = residuals.holds(condition, active);
            applies = residuals.either(applies, holds);
        }
        if self.breach == Breach::OutOfContext { applies } else { residuals.not(applies) }
    }
}

/// The rules of one twolc file, ready to be applied to a lexicon or to judge a string of pairs.
pub(crate) struct Rules {
    pub(crate) rules: Vec<Rule>,
    pub(crate) alphabet: Arc<Alphabet>,
    /// Where a further pair would be declared.
    pub(crate) alphabet_end: Option<Span>,
    pub(crate) machine: Arc<Machine>,
    pub(crate) constraints: Vec<Constraint>,
    /// For each pair, the constraints that it can set off.
    pub(crate) triggered: Vec<Vec<u32>>,
    /// The constraints on gaps.
    pub(crate) gaps: Vec<u32>,
    /// For each pair, the first one that no rule tells from it.
    pub(super) representative: Vec<PairId>,
}

/// A pattern, what is wanted of it, and the set of pairs that its rule overlooks.
type Order = (PatternId, Reading, SetId);

impl Rules {
    pub(crate) fn compile(
        file: &tree::File,
        grammar: Grammar,
        resolve_left_conflicts: bool,
        budget: &Budget,
        timings: &Timings,
    ) -> Result<Self, Diagnostic> {
        let rules: Vec<_> = file
            .rules
            .iter()
            .map(|rule| Rule { name: rule.name.to_owned(), span: rule.span })
            .collect();
        let mut machine = Machine::default();
        let overlooked = grammar.overlooked(rules.len());
        let overlooked_ids: Vec<SetId> =
            overlooked.iter().map(|set| machine.sets.intern(set)).collect();

        // Each automaton is built once, on the account of the first rule that needs it.
        let mut orders: Interner<Order> = Interner::default();
        let mut jobs = Vec::new();
        for instances in grammar.instances.chunk_by(|a, b| a.rule == b.rule) {
            let (rule, first) = (instances[0].rule, orders.len());
            for (pattern, reading) in instances.iter().flat_map(wanted) {
                orders.intern((pattern, reading, overlooked_ids[rule]));
            }
            jobs.push((rule, first..orders.len()));
        }
        let builder = FragmentBuilder::new(&grammar, budget);
        let build = |(index, range): (usize, std::ops::Range<usize>)| {
            let Rule { name, span } = &rules[index];
            let own = orders.keys()[range].iter();
            let built = own
                .map(|&(pattern, reading, _)| builder.build(pattern, reading, &overlooked[index]));
            timings
                .rule(name, *span, || built.collect::<Result<Vec<_>, _>>())
                .map_err(|cause| cause.at(*span, &format!("the rule \"{name}\"")))
        };
        let built: Vec<_> = jobs.into_par_iter().map(build).collect();
        let fragments = built.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();

        let fragments = orders.keys().iter().copied().zip(fragments).collect();
        let (lefts, joints, rights, constraints, pools) = Default::default();
        let mut assembly = Assembly {
            grammar: &grammar,
            fragments: &fragments,
            machine,
            lefts,
            joints,
            rights,
            constraints,
            pools,
        };
        for instance in &grammar.instances {
            assembly.add(instance, overlooked_ids[instance.rule], &overlooked[instance.rule]);
        }
        let Assembly { mut machine, mut constraints, .. } = assembly;
        if resolve_left_conflicts {
            specificity::resolve(&mut machine, &mut constraints, &grammar.alphabet, budget)
                .map_err(|(rule, cause)| {
                    cause.at(
                        rules[rule].span,
                        &format!("the conflicts of the rule \"{}\"", rules[rule].name),
                    )
                })?;
        }
        let indexed =
            Self::index(rules, Arc::new(grammar.alphabet), Arc::new(machine), constraints);
        Ok(Self { alphabet_end: file.alphabet_end(), ..indexed })
    }

    /// Only the rules with these numbers. The `=>` rules of one pair stay together.
    pub(crate) fn restricted_to(&self, numbers: &[usize]) -> Self {
        let is_kept = |constraint: &&Constraint| {
            constraint.conditions.iter().any(|(rule, _)| numbers.contains(rule))
        };
        let constraints = self.constraints.iter().filter(is_kept).cloned().collect();
        Self::index(self.rules.clone(), self.alphabet.clone(), self.machine.clone(), constraints)
    }

    /// These rules, and a `/<=` for each centre of the rule `number` in its own contexts. They reject
    /// just the strings of pairs in which that rule has a part.
    pub(crate) fn forbidding(&self, number: usize) -> Self {
        let (mut machine, mut constraints) =
            (Machine::clone(&self.machine), self.constraints.clone());
        for constraint in self.constraints.iter().filter(|each| each.breach != Breach::Forbidden) {
            let trigger = match (constraint.pair, constraint.breach) {
                (Some(pair), _) => {
                    Trigger::Pairs(machine.sets.intern(&bits::collect(self.alphabet.len(), [pair])))
                }
                (None, Breach::OutOfContext) => constraint.trigger,
                (None, _) => continue,
            };
            let own = constraint.conditions.iter().filter(|(rule, _)| *rule == number);
            constraints.extend(own.map(|&condition| Constraint {
                trigger,
                breach: Breach::Forbidden,
                conditions: vec![condition],
                pair: constraint.pair,
            }));
        }
        Self::index(self.rules.clone(), self.alphabet.clone(), Arc::new(machine), constraints)
    }

    fn index(
        rules: Vec<Rule>,
        alphabet: Arc<Alphabet>,
        machine: Arc<Machine>,
        constraints: Vec<Constraint>,
    ) -> Self {
        let mut triggered = vec![Vec::new(); alphabet.len()];
        let mut gaps = Vec::new();
        for (index, constraint) in (0..).zip(&constraints) {
            let mut pairs = bits::empty(alphabet.len());
            match constraint.trigger {
                Trigger::Gap => gaps.push(index),
                Trigger::Pairs(set) => bits::unite(&mut pairs, machine.sets.get(set)),
                Trigger::Strings(start) => {
                    let edges = machine.centre[start as usize].iter();
                    edges.for_each(|edge| bits::unite(&mut pairs, machine.sets.get(edge.pairs)));
                }
            }
            bits::members(&pairs).for_each(|pair: PairId| triggered[pair].push(index));
        }
        let sets = ids::<SetId>(machine.sets.len()).map(|set| machine.sets.get(set));
        let mut firsts = Vec::new();
        let mut representative = Vec::new();
        for (pair, class) in alphabet.ids().zip(bits::classes(alphabet.len(), sets)) {
            if class as usize == firsts.len() {
                firsts.push(pair);
            }
            representative.push(firsts[class as usize]);
        }
        Self {
            rules,
            alphabet,
            alphabet_end: None,
            machine,
            constraints,
            triggered,
            gaps,
            representative,
        }
    }
}

fn wanted(instance: &Instance) -> Vec<(PatternId, Reading)> {
    let sides = instance.contexts.iter().chain(&instance.exceptions).flatten();
    let mut wanted: Vec<_> = sides.map(|&side| (side, Reading::Itself)).collect();
    if let Centre::Strings(strings) = instance.centre {
        wanted.extend(breaches(instance.arrow).iter().map(|&breach| (strings, reading(breach))));
    }
    wanted
}

fn breaches(arrow: Arrow) -> &'static [Breach] {
    match arrow {
        Arrow::Only => &[Breach::OutOfContext],
        Arrow::Always => &[Breach::NotApplied],
        Arrow::AlwaysAndOnly => &[Breach::OutOfContext, Breach::NotApplied],
        Arrow::Never => &[Breach::Forbidden],
    }
}

fn reading(breach: Breach) -> Reading {
    if breach == Breach::NotApplied { Reading::Alternatives } else { Reading::Itself }
}

/// Puts the fragments into the machine, each once.
struct Assembly<'a> {
    grammar: &'a Grammar<'a>,
    fragments: &'a HashMap<Order, Fragment>,
    machine: Machine,
    lefts: HashMap<Order, Endings>,
    joints: HashMap<Vec<Order>, Position>,
    rights: HashMap<Order, Position>,
    constraints: Vec<Constraint>,
    /// For a pair, the constraint that pools its `=>` rules.
    pools: HashMap<PairId, usize>,
}

impl Assembly<'_> {
    fn add(&mut self, instance: &Instance, overlooked_id: SetId, overlooked: &Bits) {
        let mut condition = self.condition(&instance.contexts, overlooked_id, overlooked);
        if !instance.exceptions.is_empty() {
            let exceptions = self.condition(&instance.exceptions, overlooked_id, overlooked);
            condition = self.machine.add_condition(Condition::Except(condition, exceptions));
        }
        let condition = (instance.rule, condition);
        for &breach in breaches(instance.arrow) {
            match &instance.centre {
                Centre::Pairs(leaves) => {
                    let covered = leaves.iter().map(|&leaf| &self.grammar.covered[leaf as usize]);
                    for pair in covered
                        .flat_map(|set| bits::members(set))
                        .filter(|&pair| !bits::has(overlooked, pair))
                    {
                        self.constrain_pair(pair, breach, condition);
                    }
                }
                Centre::Strings(strings) => {
                    let fragment = &self.fragments[&(*strings, reading(breach), overlooked_id)];
                    let start = self.machine.add_centre(fragment, overlooked);
                    for trigger in fragment.finals[0]
                        .then_some(Trigger::Gap)
                        .into_iter()
                        .chain([Trigger::Strings(start)])
                    {
                        self.constraints.push(Constraint {
                            trigger,
                            breach,
                            conditions: vec![condition],
                            pair: None,
                        });
                    }
                }
            }
        }
    }

    fn constrain_pair(&mut self, pair: PairId, breach: Breach, condition: (usize, ConditionId)) {
        if breach == Breach::OutOfContext {
            let pool = *self.pools.entry(pair).or_insert(self.constraints.len());
            if let Some(constraint) = self.constraints.get_mut(pool) {
                return constraint.conditions.push(condition);
            }
        }
        let alphabet = &self.grammar.alphabet;
        let pairs = match breach {
            Breach::NotApplied => bits::collect(
                alphabet.len(),
                alphabet
                    .same_lexical(pair)
                    .iter()
                    .copied()
                    .filter(|&alternative| alternative != pair),
            ),
            _ => bits::collect(alphabet.len(), [pair]),
        };
        let inserts = breach == Breach::NotApplied && alphabet.pair(pair).0 == Sym::EPSILON;
        let triggers = [Trigger::Pairs(self.machine.sets.intern(&pairs))]
            .into_iter()
            .chain(inserts.then_some(Trigger::Gap));
        let constraint =
            |trigger| Constraint { trigger, breach, conditions: vec![condition], pair: Some(pair) };
        self.constraints.extend(triggers.map(constraint));
    }

    /// Left sides with one right side end in one position, so that no state records which matched.
    fn condition(
        &mut self,
        contexts: &[[PatternId; 2]],
        overlooked_id: SetId,
        overlooked: &Bits,
    ) -> ConditionId {
        let order = |pattern| (pattern, Reading::Itself, overlooked_id);
        let mut contexts = contexts.to_vec();
        contexts.indirect_sort_by_key(|&[left, right]| (right, left));
        let mut grouped = Vec::new();
        for group in contexts.chunk_by(|a, b| a[1] == b[1]) {
            let sides: Vec<Order> = group.iter().map(|context| order(context[0])).collect();
            for side in &sides {
                self.lefts
                    .entry(*side)
                    .or_insert_with(|| self.machine.add_left(&self.fragments[side], overlooked));
            }
            let left = *self.joints.entry(sides).or_insert_with_key(|sides| {
                self.machine.join_left(
                    &sides.iter().map(|side| &self.lefts[side]).collect::<Vec<_>>(),
                    overlooked,
                )
            });
            let right = self.rights.entry(order(group[0][1]));
            let right = *right.or_insert_with_key(|side| {
                self.machine.add_right(&self.fragments[side], overlooked)
            });
            grouped.push(Context { left, right });
        }
        self.machine.add_condition(Condition::Anywhere(grouped))
    }
}
