//! From the chart's derivations back to trees in the author's categories.

use std::sync::Arc;

use super::chart::{Binarized, Forest, Step};
use super::tokens::Token;
use super::tree::{Label, Tree};
use crate::fst::Budget;
use crate::report::Error;

/// A grammar for the chart, and what its rules mean in a tree.
#[derive(Clone)]
pub(crate) struct Labelled {
    pub(super) grammar: Arc<Binarized>,
    /// The node that each rule makes. The children of a rule with none go to the node above.
    pub(super) labels: Arc<[Option<Label>]>,
    /// The symbol of terminal 0; the other terminals follow it.
    pub(super) first_terminal: u32,
}

impl Labelled {
    pub(super) fn forest(&self, tokens: &[Token], budget: &Budget) -> Result<Forest, Error> {
        let symbols =
            |token: &Token| token.terminals().map(|id| self.first_terminal + id).collect();
        Forest::new(self.grammar.clone(), tokens.iter().map(symbols).collect(), budget)
    }

    /// `steps` derive `tokens` from the root, whose rules have no label and one child.
    pub(super) fn tree(&self, steps: &[Step], tokens: &[Token]) -> Tree {
        // Preorder read backwards meets children before their parent, the first child last. Each
        // entry of `widths` tells how many trees a finished step has left in `trees`.
        let (mut trees, mut widths) = (Vec::new(), Vec::new());
        let mut tokens = tokens.iter().rev();
        for &step in steps.iter().rev() {
            let mut width = 1;
            match step {
                Step::Word(symbol) => {
                    trees.extend(
                        tokens.next().map(|token| token.leaf(symbol - self.first_terminal)),
                    );
                }
                Step::Rule(rule) => {
                    let arity = self.grammar.rule(rule).children().len();
                    let below: usize = widths.drain(widths.len() - arity..).sum();
                    if let Some(label) = self.labels[rule as usize].clone() {
                        let children = trees.drain(trees.len() - below..).rev().collect();
                        trees.push(Tree::Node { label, children });
                    } else {
                        width = below;
                    }
                }
            }
            widths.push(width);
        }
        trees.pop().expect("the root has one child")
    }

    /// The largest constituents of a sentence with no parse, as flat trees.
    pub(super) fn pieces(&self, forest: &Forest, tokens: &[Token]) -> Vec<Tree> {
        let word = |token: &Token| Tree::Word { text: token.text.clone(), analyses: Vec::new() };
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (end, rule) in forest.cover(|rule| self.labels[rule as usize].is_some()) {
            let words = tokens[start..end].iter().map(word);
            match rule.and_then(|rule| self.labels[rule as usize].clone()) {
                Some(label) => pieces.push(Tree::Node { label, children: words.collect() }),
                None => pieces.extend(words),
            }
            start = end;
        }
        pieces
    }
}
