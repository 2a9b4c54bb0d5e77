//! What is usual in a lexicon, which tells a likely change from an unlikely one.

use hashbrown::{HashMap, HashSet};

use super::{Entries, Names};
use crate::fst::{Side, Sym};
use crate::lexicon::Continuation;
use crate::workbench::explain::strings::visible;

pub(super) struct Usage {
    /// By sub-lexicon: how many of its entries go on to each continuation.
    pub(super) continuations: Vec<HashMap<Continuation, usize>>,
    /// The root, and what some entry goes on to. Any other sub-lexicon has likely lost its link.
    pub(super) continued_to: HashSet<Continuation>,
    /// By sub-lexicon: whether most of its entries are stems.
    pub(super) holds_stems: Vec<bool>,
    /// The entries that are no stems, by their upper side if they have one.
    affixes: HashMap<Vec<Sym>, Vec<u32>>,
}

impl Entries {
    /// Linear, the first time.
    pub(super) fn usage(&self, names: Names<'_>) -> &Usage {
        self.usage.get_or_init(|| {
            let (continuations, holds_stems, affixes) = Default::default();
            let continued_to = HashSet::from([Continuation::To(self.lexicon.root() as u32)]);
            let mut usage = Usage { continuations, continued_to, holds_stems, affixes };
            for sublexicon in 0..self.lexicon.sublexicons().len() as u32 {
                let (mut counts, mut stems) = (HashMap::new(), 0);
                for number in self.numbers(sublexicon) {
                    *counts.entry(self.entry(number).next).or_default() += 1;
                    if self.is_stem(number, names) {
                        stems += 1;
                    } else if visible(self.pairs(number), Side::Upper).next().is_some() {
                        let upper = visible(self.pairs(number), Side::Upper).collect();
                        usage.affixes.entry(upper).or_default().push(number);
                    }
                }
                usage.holds_stems.push(stems > 0 && 2 * stems >= counts.values().sum::<usize>());
                usage.continued_to.extend(counts.keys());
                usage.continuations.push(counts);
            }
            usage
        })
    }

    /// The other affixes with the same upper side.
    pub(super) fn namesakes(&self, number: u32, names: Names<'_>) -> Vec<u32> {
        let upper = Vec::from_iter(visible(self.pairs(number), Side::Upper));
        let mut all = self.usage(names).affixes.get(&upper).cloned().unwrap_or_default();
        all.retain(|&other| other != number);
        all
    }
}
