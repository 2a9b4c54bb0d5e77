//! Trees in the author's categories, and their wording as Penn brackets and as JSON.

use std::fmt;
use std::sync::Arc;

/// A parse tree. It displays in Penn brackets.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// A leaf.
    #[non_exhaustive]
    Word {
        /// As it was written.
        text: String,
        /// Those that let the word stand here, if an analyzer was asked.
        analyses: Vec<String>,
    },
    /// A phrase.
    #[non_exhaustive]
    Node {
        /// What it is.
        label: Label,
        /// From left to right.
        children: Vec<Tree>,
    },
}

/// What a node of a [`Tree`] is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// As the grammar's author names it.
    pub category: Arc<str>,
    /// In a categorial derivation, the rule that made the node.
    pub combinator: Option<&'static str>,
}

impl Label {
    pub(super) fn new(category: impl Into<Arc<str>>) -> Self {
        Self { category: category.into(), combinator: None }
    }
}

/// A word as treebanks spell it, where round brackets belong to the tree.
pub(super) fn without_brackets(word: &str) -> String {
    word.replace('(', "-LRB-").replace(')', "-RRB-")
}

impl Tree {
    /// Its leaves, from left to right.
    pub fn words(&self) -> Vec<&str> {
        let mut words = Vec::new();
        let mut pending = vec![self];
        while let Some(tree) = pending.pop() {
            match tree {
                Self::Word { text, .. } => words.push(text.as_str()),
                Self::Node { children, .. } => pending.extend(children.iter().rev()),
            }
        }
        words
    }

    pub(super) fn category(&self) -> Option<&str> {
        if let Self::Node { label, .. } = self { Some(&label.category) } else { None }
    }

    /// `{"label", "rule", "children"}` for a node, and `{"word", "analyses"}` for a word.
    pub fn to_json(&self) -> String {
        let mut out = String::new();
        self.write_json(&mut out);
        out
    }

    fn write_json(&self, out: &mut String) {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        match self {
            Self::Word { text, analyses } => {
                *out += &format!("{{\"word\":{}", quoted(text));
                if !analyses.is_empty() {
                    *out += &format!(",\"analyses\":{}", serde_json::json!(analyses));
                }
            }
            Self::Node { label, children } => {
                *out += &format!("{{\"label\":{}", quoted(&label.category));
                if let Some(combinator) = label.combinator {
                    *out += &format!(",\"rule\":{}", quoted(combinator));
                }
                *out += ",\"children\":[";
                for (index, child) in children.iter().enumerate() {
                    *out += if index > 0 { "," } else { "" };
                    child.write_json(out);
                }
                out.push(']');
            }
        }
        out.push('}');
    }
}

/// Penn brackets on one line. A category's own round brackets become square ones.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word { text, .. } => {
                f.write_str(&without_brackets(text).replace(char::is_whitespace, "_"))
            }
            Self::Node { label, children } => {
                write!(f, "({}", label.category.replace('(', "[").replace(')', "]"))?;
                children.iter().try_for_each(|child| write!(f, " {child}"))?;
                f.write_str(")")
            }
        }
    }
}
