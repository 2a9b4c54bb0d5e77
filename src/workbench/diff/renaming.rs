//! Renamed tags. The old net is given the new names and compared again, which proves what else changed.

use hashbrown::HashMap;

use super::{Change, Difference, Lemma, Pattern};
use crate::fst::{Arc, Budget, Net, OperationError};

pub(super) fn apply(
    old: &Net,
    renamed: &[Pattern],
    budget: &Budget,
) -> Result<Net, OperationError> {
    let mut symbols = old.symbols.clone();
    let names: HashMap<_, _> =
        renamed.iter().map(|tag| (symbols.intern(&tag.from), symbols.intern(&tag.to))).collect();
    let is_merged = names.values().any(|&tag| old.fst.knows(tag));
    let mut alphabet = Vec::from_iter(old.fst.alphabet().iter().chain(names.values()).copied());
    alphabet.sort_unstable();
    alphabet.dedup();
    let fst = old.fst.extended(&alphabet, budget)?.rewritten(alphabet, |arc, rows| {
        rows.push(Arc { upper: names.get(&arc.upper).copied().unwrap_or(arc.upper), ..arc });
    });
    Ok(Net { fst: if is_merged { fst.minimize(budget)? } else { fst }, symbols })
}

/// `whole` is the difference as it was asked for, and `rest` what remains of it once the tags are renamed.
pub(super) fn merge(
    mut whole: Difference,
    mut renamed: Vec<Pattern>,
    rest: Difference,
) -> Difference {
    let (tags, count) = (whole.tags.clone(), renamed.len());
    let with_new_names = |change: &Change| {
        let mut analysis = String::new();
        for segment in tags.split(&change.analysis).segments() {
            let (crate::symbols::Segment::Tag(text) | crate::symbols::Segment::Text(text)) =
                *segment;
            analysis += renamed.iter().find(|tag| tag.from == text).map_or(text, |tag| &tag.to);
        }
        (analysis, change.form.clone())
    };
    let remaining: HashMap<_, _> =
        rest.all_changes().map(|change| (with_new_names(change), change.pattern)).collect();
    let renaming = |change: &Change| {
        let analysis = tags.split(&change.analysis);
        analysis
            .tags()
            .find_map(|own| renamed.iter().position(|tag| tag.from == own || tag.to == own))
    };
    // The rest's own examples are real changes of the new net, and of the old where no tag is renamed in them.
    for Lemma { lemma, examples } in &rest.lemmas {
        let is_real = |change: &&Change| change.old.is_none() || renaming(change).is_none();
        let examples = examples.iter().filter(is_real).cloned();
        match whole.lemmas.binary_search_by(|each| each.lemma.cmp(lemma)) {
            Ok(at) => whole.lemmas[at].examples.extend(examples),
            Err(at) if examples.clone().next().is_some() => {
                whole
                    .lemmas
                    .insert(at, Lemma { lemma: lemma.clone(), examples: examples.collect() });
            }
            Err(_) => {}
        }
    }
    whole.assign_patterns(|change| {
        match (!remaining.is_empty()).then(|| remaining.get(&with_new_names(change))) {
            Some(Some(pattern)) => pattern.map(|number| count + number),
            _ if count == 1 && remaining.is_empty() => Some(0),
            _ => renaming(change),
        }
    });
    for (number, tag) in renamed.iter_mut().enumerate() {
        let shows_it =
            |lemma: &&Lemma| lemma.examples.iter().any(|change| change.pattern == Some(number));
        tag.lemmas = whole.lemmas.iter().filter(shows_it).count().max(1);
    }
    renamed.extend(rest.patterns);
    Difference { patterns: renamed, forms_changed: rest.forms_changed, ..whole }
}
