//! Which tags a row must have, and which it must lack.

use crate::algorithms::{IndirectSort, id_type};

id_type!(pub(crate) TagId);

/// Both lists are sorted and have no repeats.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Filter {
    pub(crate) positive: Vec<TagId>,
    pub(crate) negative: Vec<TagId>,
}

impl Filter {
    /// Both at once.
    pub(crate) fn and(&self, other: &Self) -> Self {
        let join = |first: &[TagId], second: &[TagId]| {
            let mut both = [first, second].concat();
            both.indirect_sort();
            both.dedup();
            both
        };
        Self {
            positive: join(&self.positive, &other.positive),
            negative: join(&self.negative, &other.negative),
        }
    }

    /// A tag that it both asks for and rules out.
    pub(crate) fn contradiction(&self) -> Option<TagId> {
        self.positive.iter().copied().find(|tag| self.negative.contains(tag))
    }

    pub(super) fn passes(&self, has: impl Fn(&TagId) -> bool) -> bool {
        self.positive.iter().all(&has) && !self.negative.iter().any(&has)
    }

    pub(crate) fn without_positive(&self) -> Self {
        Self { positive: Vec::new(), negative: self.negative.clone() }
    }

    /// As in `[one,-two]`, given the tags' names.
    pub(crate) fn show(&self, names: &[String]) -> String {
        let positive = self.positive.iter().map(|&tag| names[tag].clone());
        let negative = self.negative.iter().map(|&tag| format!("-{}", names[tag]));
        format!("[{}]", Vec::from_iter(positive.chain(negative)).join(","))
    }
}
