//! Changes by lemma, as a linguist reads them.

use hashbrown::HashMap;

use super::{Change, Difference, Lemma};
use crate::algorithms::IndirectSort;
use crate::symbols::TagSet;

/// What may part two lemmas where no tag does.
pub(super) const JOINERS: [char; 2] = ['#', '-'];

/// The changes to one lemma.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LemmaChanges<'a> {
    /// The whole analysis, if that is all tags.
    pub lemma: String,
    /// The plainest first. Those of one analysis and direction stand together.
    pub changes: Vec<&'a Change>,
}

impl Difference {
    /// The changes in the lists and the lemmas' examples, by lemma in byte order.
    pub fn by_lemma(&self) -> Vec<LemmaChanges<'_>> {
        let mut groups =
            Vec::from_iter(self.lemmas.iter().map(|lemma| Vec::from_iter(&lemma.examples)));
        for change in self.changes() {
            self.position_of(change).into_iter().for_each(|position| groups[position].push(change));
        }
        let group = |(lemma, changes): (&Lemma, _)| LemmaChanges {
            lemma: lemma.lemma.clone(),
            changes: self.plainest_first(changes),
        };
        self.lemmas.iter().zip(groups).map(group).collect()
    }

    /// Where among the lemmas the first part of `change` is that is one of them.
    fn position_of(&self, change: &Change) -> Option<usize> {
        let own = lemmas_in(&change.analysis, &self.tags);
        let endings = own
            .iter()
            .flat_map(|lemma| lemma.match_indices(JOINERS).map(|(at, _)| &lemma[at + 1..]));
        let pieces = endings.chain(own.iter().flat_map(|lemma| lemma.split('#')));
        let position =
            |lemma: &str| self.lemmas.binary_search_by(|each| each.lemma.as_str().cmp(lemma)).ok();
        own.iter().map(String::as_str).chain(pieces).find_map(position)
    }

    /// Makes every change in the lists have a lemma.
    pub(super) fn add_listed_lemmas(&mut self) {
        let mut missing = HashMap::new();
        for change in self.changes().filter(|change| self.position_of(change).is_none()) {
            missing
                .entry(lemmas_in(&change.analysis, &self.tags).swap_remove(0))
                .or_insert_with(|| vec![change.clone()]);
        }
        if !missing.is_empty() {
            self.lemmas
                .extend(missing.into_iter().map(|(lemma, examples)| Lemma { lemma, examples }));
            self.lemmas.indirect_sort_by(|a, b| a.lemma.cmp(&b.lemma));
        }
    }

    /// Of an example and the same change in a list, the latter is kept: it comes later, and knows its direction.
    fn plainest_first<'a>(&self, changes: Vec<&'a Change>) -> Vec<&'a Change> {
        if changes.len() == 1 {
            return changes;
        }
        let plainness = |change: &Change| {
            let analysis = self.tags.split(&change.analysis);
            (analysis.parts().len(), analysis.tags().count())
        };
        let mut seen = hashbrown::HashSet::new();
        let is_new = |change: &&'a Change| {
            let weights = [change.old, change.new].map(|weight| weight.is_some());
            seen.insert((&change.analysis, &change.form, weights))
        };
        let mut keyed = Vec::from_iter(
            changes.into_iter().rev().filter(is_new).map(|change| (plainness(change), change)),
        );
        keyed.indirect_sort_by_key(|&(plainness, change)| {
            (
                plainness,
                &change.analysis,
                change.only.map(|direction| direction as u8),
                change.form.len(),
                &change.form,
            )
        });
        keyed.into_iter().map(|(_, change)| change).collect()
    }
}

/// At least one.
pub(super) fn lemmas_in(analysis: &str, tags: &TagSet) -> Vec<String> {
    let parts = tags.split(analysis).parts().into_iter();
    let lemmas = Vec::from_iter(parts.map(|part| part.lemma).filter(|lemma| !lemma.is_empty()));
    if lemmas.is_empty() { vec![analysis.to_owned()] } else { lemmas }
}
