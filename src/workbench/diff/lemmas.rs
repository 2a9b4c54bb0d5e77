//! Changes by lemma, as a linguist reads them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Change, Difference};
use crate::algorithms::IndirectSort;

/// The changes to one lemma.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LemmaChanges<'a> {
    /// The whole analysis, if that is all tags.
    pub lemma: String,
    /// Simple words before compounds. Those of one analysis and direction stand together.
    pub changes: Vec<&'a Change>,
}

impl Difference {
    /// The changes by lemma, in byte order. A compound goes under the part that the most changes
    /// share, which is as a rule the one that was edited.
    pub fn by_lemma(&self) -> Vec<LemmaChanges<'_>> {
        let mut by_analysis: BTreeMap<_, Vec<&Change>> = BTreeMap::new();
        for change in self.changes() {
            let only = change.only.map(|direction| direction as u8);
            by_analysis.entry((change.analysis.as_str(), only)).or_default().push(change);
        }
        let with_lemmas = |((analysis, _), changes)| (self.lemmas(analysis), changes);
        let mut analyses: Vec<_> = by_analysis.into_iter().map(with_lemmas).collect();
        analyses.indirect_sort_by_key(|(lemmas, _)| lemmas.len());
        let mut shares: BTreeMap<&str, usize> = BTreeMap::new();
        for lemma in analyses.iter().flat_map(|(lemmas, _)| BTreeSet::from_iter(lemmas)) {
            *shares.entry(lemma).or_default() += 1;
        }
        let mut groups: BTreeMap<&String, Vec<&Change>> = BTreeMap::new();
        for (lemmas, changes) in &analyses {
            if let Some(lemma) = lemmas.iter().min_by_key(|lemma| Reverse(shares[lemma.as_str()])) {
                groups.entry(lemma).or_default().extend(changes);
            }
        }
        groups
            .into_iter()
            .map(|(lemma, changes)| LemmaChanges { lemma: lemma.clone(), changes })
            .collect()
    }

    /// At least one. A compound may join its lemmas with no tag between them.
    fn lemmas(&self, analysis: &str) -> Vec<String> {
        let parts = self.tags.split(analysis).parts();
        let lemmas =
            parts.iter().flat_map(|part| part.lemma.split('#')).filter(|lemma| !lemma.is_empty());
        let lemmas: Vec<String> = lemmas.map(str::to_owned).collect();
        if lemmas.is_empty() { vec![analysis.to_owned()] } else { lemmas }
    }
}
