//! The transducer's runs on one sentence, found without building the net.

use std::sync::Arc;

use super::Machine;
use super::machine::Root;
use super::statement::Statement;
use crate::fst::{Budget, Interner, SliceInterner};
use crate::phrase::chart::{Binarized, Forest, Rule, Step, refused};
use crate::phrase::tokens::Token;
use crate::phrase::tree::{Label, Tree};
use crate::report::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// One tree of a start category.
    Sentence,
    /// A row of complete subtrees, the fewest first, of which no rule joins any. These are what
    /// CO(8) and the relaxed collapse leave, once the uncorroborated open roots are dropped.
    Unjoinable,
    /// Any row of complete subtrees, for where only the bound keeps a rule from joining them.
    AnyPieces,
}

/// Where a run may be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    position: usize,
    roots: u32,
    /// The rule prefixes that the last finished pieces spell.
    spelt: u32,
    /// Whether the piece under way has a word in it.
    has_word: bool,
}

/// The statements on each transition of the runs.
pub(crate) struct Runs<'a> {
    machine: &'a Machine,
    goal: Goal,
    statements: SliceInterner<Statement>,
    written_by_rule: Vec<u32>,
}

struct Search<'a> {
    runs: Runs<'a>,
    roots: SliceInterner<Root>,
    spelt: SliceInterner<u32>,
    points: Interner<Point>,
    rules: Vec<Rule>,
}

impl Machine {
    /// The runs form a graph. Written as rules that derive no words, it is ranked and summed by
    /// the chart. Linear in the sentence, times the states that are alive at one word.
    pub(crate) fn runs(
        &self,
        tokens: &[Token],
        goal: Goal,
        budget: &Budget,
    ) -> Result<(Runs<'_>, Forest), Error> {
        /// What the chart will hold for a point or a transition.
        const BYTES_EACH: usize = 300;
        let statements = SliceInterner::default();
        let runs = Runs { machine: self, goal, statements, written_by_rule: Vec::new() };
        let (mut roots, mut spelt) = (SliceInterner::default(), SliceInterner::default());
        let start = Point {
            position: 0,
            roots: roots.intern(&[]),
            spelt: spelt.intern(&[]),
            has_word: false,
        };
        let points = Interner::starting_with(start);
        let mut search = Search { runs, roots, spelt, points, rules: Vec::new() };
        let anything = vec![true; self.initial.len()];
        let initial = if goal == Goal::Sentence { &self.initial } else { &anything };
        let mut next = 0;
        while let Some(point) = search.points.get(next) {
            search.expand(next as u32, point, tokens, initial);
            let size = search.points.len() + search.rules.len();
            budget.check(size * BYTES_EACH + search.roots.bytes()).map_err(refused)?;
            next += 1;
        }
        let grammar = Binarized::new(search.points.len(), search.rules, 0)?;
        Ok((search.runs, Forest::new(Arc::new(grammar), Vec::new(), budget)?))
    }
}

impl Search<'_> {
    fn expand(&mut self, source: u32, point: Point, tokens: &[Token], initial: &[bool]) {
        let (machine, goal) = (self.runs.machine, self.runs.goal);
        let roots = self.roots.get(point.roots).to_vec();
        let ends = match goal {
            Goal::Sentence => machine.accepts(&roots),
            _ => roots.is_empty() && point.position > 0,
        };
        if ends && point.position == tokens.len() {
            self.add(source, None, &[], 1.0);
        }
        // Rules' weights do not rank partial analyses: their number of pieces does.
        let counted = |weight| if goal == Goal::Sentence { weight } else { 1.0 };
        if Machine::reads(&roots) {
            let expected = machine.expected(&roots, initial);
            let terminals = tokens.get(point.position).into_iter().flat_map(Token::terminals);
            let words = terminals.map(|terminal| Some(machine.first_terminal() + terminal));
            for word in words.chain([None]) {
                let first = machine.entries.partition_point(|entry| entry.word < word);
                let entries =
                    machine.entries[first..].iter().take_while(|entry| entry.word == word);
                for entry in entries.filter(|entry| expected[entry.category as usize]) {
                    let root = Root { category: entry.category, open: None };
                    let target = Point {
                        position: point.position + usize::from(word.is_some()),
                        roots: self.roots.intern(&[&roots[..], &[root]].concat()),
                        has_word: point.has_word || word.is_some(),
                        ..point
                    };
                    let leaf = Statement::Leaf { category: entry.category, word };
                    self.add(source, Some(target), &[leaf], counted(entry.weight));
                }
            }
            return;
        }
        for step in machine.moves(&roots, initial) {
            let target = Point { roots: self.roots.intern(&step.target), ..point };
            self.add(source, Some(target), &step.statements, counted(step.weight));
        }
        if let [piece] = roots[..]
            && goal != Goal::Sentence
            && point.has_word
            && let Some(spelt) = self.after_piece(point.spelt, piece.category)
        {
            let target = Point { roots: self.roots.intern(&[]), spelt, has_word: false, ..point };
            self.add(source, Some(target), &[], 0.5);
        }
    }

    /// The prefixes that are spelt with one more piece. None if it ends a whole rule.
    fn after_piece(&mut self, spelt: u32, category: u32) -> Option<u32> {
        if self.runs.goal == Goal::AnyPieces {
            return Some(spelt);
        }
        let machine = self.runs.machine;
        let longer = self.spelt.get(spelt).iter().filter_map(|&id| machine.extend(id, category));
        let mut prefixes: Vec<u32> = longer.collect();
        if prefixes.iter().any(|&id| machine.prefixes[id as usize].weight.is_some()) {
            return None;
        }
        prefixes.extend(&machine.begun_by[category as usize]);
        prefixes.retain(|&id| !machine.prefixes[id as usize].next.is_empty());
        Some(self.spelt.intern(&prefixes))
    }

    fn add(&mut self, source: u32, target: Option<Point>, statements: &[Statement], weight: f64) {
        let target = target.map(|point| self.points.intern(point));
        self.rules.push(Rule::new(source, target.as_slice(), weight));
        self.runs.written_by_rule.push(self.runs.statements.intern(statements));
    }
}

impl Runs<'_> {
    /// The tree that a run's statements describe. Pieces stand under a node of their own.
    pub(crate) fn tree(&self, steps: &[Step], tokens: &[Token]) -> Tree {
        let statements = steps.iter().flat_map(|&step| match step {
            Step::Rule(rule) => self.statements.get(self.written_by_rule[rule as usize]),
            Step::Word(_) => &[],
        });
        let mut children = self.machine.rebuild(statements.copied(), tokens);
        match self.goal {
            Goal::Sentence => children.swap_remove(0),
            _ => Tree::Node { label: Label::new("PARTIAL"), children },
        }
    }
}
