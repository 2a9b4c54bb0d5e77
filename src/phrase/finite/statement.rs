//! Dominance statements, and the trees that they describe.

use super::Machine;
use crate::phrase::tokens::Token;
use crate::phrase::tree::{Label, Tree};

/// Symbols are numbered as in [`crate::phrase::cfg::Cfg::number`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Statement {
    /// `A/a`, or `A/ε` for an empty rule: a new subtree. A word that has sisters is its own
    /// `category`, and is not written until it is attached.
    Leaf { category: u32, word: Option<u32> },
    /// `A/B`: the last subtree gets a new root.
    First { mother: u32, daughter: u32 },
    /// `A\B`: a subtree joins the one before it. That is the last subtree, but in a collapse one
    /// that has `skipped` others after it. `closes` tells that the mother takes no more daughters.
    Later { mother: u32, daughter: u32, skipped: u32, closes: bool },
}

impl Machine {
    pub(super) fn spell(&self, statement: Statement) -> Option<String> {
        let name = |symbol| self.cfg.name(symbol);
        Some(match statement {
            Statement::Leaf { category, word: None } => format!("{}/ε", name(category)),
            Statement::Leaf { category, word: Some(word) } if category == word => return None,
            Statement::Leaf { category: mother, word: Some(daughter) }
            | Statement::First { mother, daughter } => {
                format!("{}/{}", name(mother), name(daughter))
            }
            Statement::Later { mother, daughter, .. } => {
                format!("{}\\{}", name(mother), name(daughter))
            }
        })
    }

    /// The subtrees that a run's statements build over `tokens`.
    pub(super) fn rebuild(
        &self,
        statements: impl Iterator<Item = Statement>,
        tokens: &[Token],
    ) -> Vec<Tree> {
        let node =
            |symbol, children| Tree::Node { label: Label::new(self.cfg.name(symbol)), children };
        // Each subtree, and how far down its right edge the node lies that awaits a daughter.
        let mut subtrees: Vec<(Tree, usize)> = Vec::new();
        let mut tokens = tokens.iter();
        for statement in statements {
            match statement {
                Statement::Leaf { category, word } => {
                    let terminal = word.map(|word| word - self.first_terminal());
                    let leaf = terminal.and_then(|terminal| Some(tokens.next()?.leaf(terminal)));
                    subtrees.push(match leaf {
                        Some(leaf) if word == Some(category) => (leaf, 0),
                        leaf => (node(category, leaf.into_iter().collect()), 0),
                    });
                }
                Statement::First { mother, .. } => {
                    let daughter = subtrees.pop().map(|(tree, _)| tree);
                    subtrees.push((node(mother, daughter.into_iter().collect()), 0));
                }
                Statement::Later { skipped, closes, .. } => {
                    let at = subtrees.len() - 1 - skipped as usize;
                    let (daughter, below) = subtrees.remove(at);
                    let (tree, depth) = &mut subtrees[at - 1];
                    daughters_at(tree, *depth).expect("an open node lies there").push(daughter);
                    if closes {
                        *depth += 1 + below;
                    }
                }
            }
        }
        subtrees.into_iter().map(|(tree, _)| tree).collect()
    }
}

fn daughters_at(tree: &mut Tree, depth: usize) -> Option<&mut Vec<Tree>> {
    fn daughters(tree: &mut Tree) -> Option<&mut Vec<Tree>> {
        if let Tree::Node { children, .. } = tree { Some(children) } else { None }
    }
    (0..depth).try_fold(daughters(tree)?, |above, _| daughters(above.last_mut()?))
}
