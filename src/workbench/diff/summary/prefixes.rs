//! Compounds with no tag between their parts, such as `North-` before any name.

use hashbrown::{HashMap, HashSet};

use super::Lemmas;
use crate::fst::{Fst, Sym};
use crate::symbols::TagSet;
use crate::workbench::diff::View;
use crate::workbench::diff::lemmas::JOINERS;

/// A word list has seldom so many lemmas after one joiner. A sub-lexicon has.
const MIN_LEMMAS: usize = 200;
const MAX_STEPS: usize = 100_000;
const MAX_LEMMA_BYTES: usize = 100;

/// Drops each lemma that is a productive prefix and another of the lemmas.
pub(super) fn fold(view: &View, tags: &TagSet, lemmas: &mut Lemmas) {
    let mut verdicts = HashMap::new();
    let mut is_compound = |lemma: &&String| {
        lemma.match_indices(JOINERS).map(|(at, _)| lemma.split_at(at + 1)).any(|(prefix, rest)| {
            let ask = || view.nets.iter().any(|net| is_productive(view, net, tags, prefix));
            lemmas.contains_key(rest) && *verdicts.entry(prefix.to_owned()).or_insert_with(ask)
        })
    };
    for compound in Vec::from_iter(lemmas.keys().filter(&mut is_compound).cloned()) {
        lemmas.remove(&compound);
    }
}

/// Whether many lemmas begin with `prefix`, flags aside.
fn is_productive(view: &View, net: &Fst, tags: &TagSet, prefix: &str) -> bool {
    let (mut pending, mut seen, mut found) =
        (vec![(Fst::START, String::new())], HashSet::new(), HashSet::new());
    while let Some((state, text)) =
        pending.pop().filter(|_| seen.len() < MAX_STEPS && found.len() < MIN_LEMMAS)
    {
        if text.len() > MAX_LEMMA_BYTES || !seen.insert((state, text.clone())) {
            continue;
        }
        let mut may_end = net.is_final(state);
        for arc in net.arcs(state) {
            let is_silent = arc.upper == Sym::EPSILON || arc.upper.is_flag();
            let name = if is_silent { "" } else { view.symbols.name(arc.upper) };
            if tags.contains(name) {
                may_end = true;
            } else if prefix
                .get(text.len()..)
                .is_none_or(|rest| rest.is_empty() || rest.starts_with(name))
            {
                pending.push((arc.target, text.clone() + name));
            }
        }
        found.extend((may_end && text.len() > prefix.len()).then_some(text));
    }
    found.len() >= MIN_LEMMAS
}
