//! Rules of any length to rules of at most two children.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Category, Cfg, Symbol};
use crate::algorithms::Unsolvable;
use crate::phrase::chart::{Binarized, Rule};
use crate::phrase::labelled::Labelled;
use crate::phrase::tree::Label;
use crate::source::Diagnostic;

impl Cfg {
    /// Each prefix of a long right side gets a hidden symbol, which all rules share. Derivations
    /// and trees correspond one to one. Linear, but for cycles of unary and empty rules.
    pub(crate) fn binarize(&self) -> Result<Labelled, Diagnostic> {
        let names: Vec<Label> =
            self.categories.iter().map(|each| Label::new(&*each.name)).collect();
        let root = self.symbol_count() as u32;
        let mut rules: Vec<_> = self.starts.iter().map(|&id| Rule::new(root, &[id], 1.0)).collect();
        let mut prefixes = HashMap::new();
        // For each hidden prefix, the first category that has it.
        let mut owners = Vec::new();
        for production in &self.productions {
            let mut children = Vec::with_capacity(2);
            for &child in &production.children {
                if let [left, right] = children[..] {
                    let prefix = *prefixes.entry((left, right)).or_insert_with(|| {
                        owners.push(production.parent);
                        rules.push(Rule::new(root + owners.len() as u32, &children, 1.0));
                        root + owners.len() as u32
                    });
                    children = vec![prefix];
                }
                children.push(self.number(child));
            }
            rules.push(Rule::new(production.parent, &children, production.weight));
        }
        let labels = rules.iter().map(|rule| names.get(rule.parent as usize).cloned()).collect();
        let grammar = Binarized::new(root as usize + 1 + owners.len(), rules, root);
        let grammar = grammar.map_err(|failure| {
            let (symbol, problem) = match failure {
                Unsolvable::Gains(symbol) => {
                    (symbol, "multiplies a tree's weight by more than 1, so no tree is the best")
                }
                Unsolvable::Tangled(symbol) => (symbol, "has too many categories to sum over"),
            };
            let owner = symbol.checked_sub(root + 1).map_or(symbol, |at| owners[at as usize]);
            let Category { name, span, .. } = &self.categories[owner as usize];
            let text = format!("a cycle of unary or empty rules through `{name}` {problem}");
            Diagnostic::error(*span, text)
        })?;
        let first_terminal = self.number(Symbol::Terminal(0));
        Ok(Labelled { grammar: Arc::new(grammar), labels, first_terminal })
    }
}
