//! A probabilistic grammar by relative frequency.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::ROOT;
use crate::algorithms::IndirectSort;
use crate::phrase::Tree;
use crate::phrase::cfg::{write_category, write_terminal};
use crate::phrase::tokens::UNKNOWN;

/// The text of the grammar that gives `trees` the highest likelihood, whatever their order. Words
/// seen at most `rare` times count as the unknown word. Where the trees' roots differ, a `ROOT`
/// above them carries their frequencies.
pub fn learn_pcfg(trees: &[Tree], rare: usize) -> String {
    let mut frequencies: HashMap<String, usize> = HashMap::new();
    for word in trees.iter().flat_map(Tree::words) {
        *frequencies.entry(word.nfc().collect()).or_default() += 1;
    }
    let spell = |daughters: &[Tree]| {
        let mut side = String::new();
        for daughter in daughters {
            side.push(' ');
            match daughter {
                Tree::Node { label, .. } => write_category(&mut side, &label.category),
                Tree::Word { text, .. } => {
                    let word: String = text.nfc().collect();
                    write_terminal(
                        &mut side,
                        if frequencies[&word] > rare { &word } else { UNKNOWN },
                    );
                }
            }
        }
        side
    };

    let first = trees.first().and_then(Tree::category);
    let start = first.filter(|_| trees.iter().all(|tree| tree.category() == first)).unwrap_or(ROOT);
    let wrapped = trees.iter().filter(|tree| tree.category() != Some(start));
    let mut counts: BTreeMap<&str, HashMap<String, usize>> = BTreeMap::new();
    let mut count = |category, daughters| {
        *counts.entry(category).or_default().entry(spell(daughters)).or_default() += 1;
    };
    wrapped.for_each(|tree| count(start, std::slice::from_ref(tree)));
    let mut pending: Vec<&Tree> = trees.iter().collect();
    while let Some(tree) = pending.pop() {
        if let Tree::Node { label, children } = tree {
            count(&label.category, children);
            pending.extend(children);
        }
    }

    // The first rule names the start.
    let mut categories: Vec<_> = counts.into_iter().collect();
    categories.indirect_sort_by_key(|&(category, _)| category != start);
    let mut text = String::new();
    for (category, sides) in categories {
        let total: usize = sides.values().sum();
        let mut sides: Vec<_> = sides.into_iter().map(|(side, n)| (Reverse(n), side)).collect();
        sides.indirect_sort();
        for (Reverse(count), side) in sides {
            write_category(&mut text, category);
            let _ = writeln!(text, " ->{side} [{}]", count as f64 / total as f64);
        }
    }
    text
}

/// Whether `text` has the shape that [`learn_pcfg`] gives: a weighted rule a line, and no comment.
pub(crate) fn looks_learned(text: &str) -> bool {
    text.lines().all(|line| {
        line.contains(" ->")
            && line.ends_with(']')
            && !line.contains("] |")
            && !line.starts_with('#')
    })
}
