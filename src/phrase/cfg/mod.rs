//! Context-free grammars: reading them, checking them, and binarizing them for the chart.

mod binarize;
mod lint;
mod read;

use std::fmt::Write;

use super::tokens::Terminals;
use crate::source::{Diagnostic, Span, nearest_name};
pub(crate) use lint::WARNINGS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol {
    Category(u32),
    Terminal(u32),
}

impl Symbol {
    pub(super) fn category(self) -> Option<u32> {
        match self {
            Self::Category(category) => Some(category),
            Self::Terminal(_) => None,
        }
    }
}

pub(super) struct Category {
    pub(super) name: String,
    /// Its first rule's left side, or failing that its first use.
    pub(super) span: Span,
    defined: bool,
}

pub(super) struct Production {
    pub(super) parent: u32,
    pub(super) children: Vec<Symbol>,
    pub(super) weight: f64,
}

#[derive(Default)]
pub(crate) struct Cfg {
    pub(super) categories: Vec<Category>,
    pub(super) terminals: Terminals,
    /// Distinct, and each of a positive weight.
    pub(super) productions: Vec<Production>,
    /// The categories that a sentence may have: distinct, and at least one.
    pub(super) starts: Vec<u32>,
    /// Whether any rule has a weight written beside it.
    pub(super) weighted: bool,
}

impl Cfg {
    /// Numbers the categories first and the terminals after them.
    pub(super) fn number(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Category(category) => category,
            Symbol::Terminal(terminal) => self.categories.len() as u32 + terminal,
        }
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.categories.len() + self.terminals.names.len()
    }

    /// The name of the category or terminal with this [`Self::number`].
    pub(super) fn name(&self, number: u32) -> &str {
        match (number as usize).checked_sub(self.categories.len()) {
            Some(terminal) => &self.terminals.names[terminal],
            None => &self.categories[number as usize].name,
        }
    }

    /// The category of this name, which must have a rule.
    pub(super) fn defined(&self, name: &str) -> Result<u32, Diagnostic> {
        let found = self.categories.iter().position(|each| each.defined && each.name == name);
        let missing = || Diagnostic::unplaced(format!("the grammar has no rule for `{name}`"));
        found.map(|id| id as u32).ok_or_else(|| self.with_guess(missing(), name))
    }

    pub(super) fn start_at(&mut self, mut starts: Vec<u32>) {
        starts.sort_unstable();
        starts.dedup();
        self.starts = starts;
    }

    /// Adds the defined category that `name` may be a slip for.
    fn with_guess(&self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        let defined = self.categories.iter().filter(|each| each.defined);
        match nearest_name(name, defined.map(|each| each.name.as_str())) {
            Some(near) => diagnostic.did_you_mean(name, near),
            None => diagnostic,
        }
    }
}

/// What a backslash protects in a category's name.
const RESERVED: &str = "'\"|[]()#%→‘’“”\\>";

/// Appends a category as a grammar file must spell it.
pub(super) fn write_category(out: &mut String, name: &str) {
    for letter in name.chars() {
        if RESERVED.contains(letter) && (letter != '>' || out.ends_with('-')) {
            out.push('\\');
        }
        out.push(letter);
    }
}

/// Appends a word, which holds no space, as a grammar file must spell it.
pub(super) fn write_terminal(out: &mut String, word: &str) {
    let quote = ["'", "\""].into_iter().find(|quote| !word.contains(quote)).unwrap_or("'''");
    let _ = write!(out, "{quote}{word}{quote}");
}
