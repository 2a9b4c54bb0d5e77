//! Labelled precision and recall.

use hashbrown::HashMap;

use super::ROOT;
use crate::phrase::Tree;

/// Counts over a corpus. A phrase is a label with its first and last word. A node over a word
/// alone is no phrase; nor is an empty one, nor a `ROOT` or `TOP` that wraps the sentence.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Score {
    /// The sentences added.
    pub sentences: usize,
    /// Those that have a parse.
    pub parsed: usize,
    /// Those whose phrases are all right.
    pub exact: usize,
    /// The phrases of the gold trees.
    pub gold: usize,
    /// The phrases of the parses.
    pub proposed: usize,
    /// The phrases that both have.
    pub matched: usize,
}

type Phrases<'a> = HashMap<(&'a str, usize, usize), usize>;

impl Score {
    /// Adds a sentence. One with no parse counts against recall.
    pub fn add(&mut self, gold: &Tree, parse: Option<&Tree>) {
        let (gold, proposed) = (phrases(gold), parse.map(phrases).unwrap_or_default());
        let shared =
            |(phrase, &count)| gold.get(phrase).map_or(0, |&other: &usize| other.min(count));
        self.sentences += 1;
        self.parsed += usize::from(parse.is_some());
        self.exact += usize::from(parse.is_some() && gold == proposed);
        self.gold += gold.values().sum::<usize>();
        self.proposed += proposed.values().sum::<usize>();
        self.matched += proposed.iter().map(shared).sum::<usize>();
    }

    /// The share of the proposed phrases that are right.
    pub fn precision(&self) -> f64 {
        self.matched as f64 / self.proposed.max(1) as f64
    }

    /// The share of the gold phrases that were found.
    pub fn recall(&self) -> f64 {
        self.matched as f64 / self.gold.max(1) as f64
    }

    /// The harmonic mean of the two.
    pub fn f1(&self) -> f64 {
        2.0 * self.matched as f64 / (self.gold + self.proposed).max(1) as f64
    }
}

fn phrases(tree: &Tree) -> Phrases<'_> {
    let mut phrases = Phrases::new();
    let wrapper = matches!(tree.category(), Some(ROOT | "TOP"));
    collect(tree, 0, !wrapper, &mut phrases);
    phrases
}

/// Returns where `tree` ends.
fn collect<'a>(tree: &'a Tree, start: usize, counts: bool, phrases: &mut Phrases<'a>) -> usize {
    let Tree::Node { label, children } = tree else { return start + 1 };
    let end = children.iter().fold(start, |at, child| collect(child, at, true, phrases));
    if counts && end > start && !matches!(children[..], [Tree::Word { .. }]) {
        *phrases.entry((&*label.category, start, end)).or_default() += 1;
    }
    end
}
