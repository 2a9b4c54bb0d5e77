//! Estimating a tagger from a treebank.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::guesser::Guesser;
use super::transitions::{self, Hidden};
use super::{CAPITAL, Sentence, TaggerModel, is_capitalised};
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Budget, Fst, OperationError, Rows, Sym, Symbols};

/// The guesser learns from words seen at most this many times as often as the rarest.
const RARE: u32 = 10;
/// How many sightings of a known word its guessed tags count for.
const GUESS_COUNT: f32 = 0.4;
/// A tag that a word was never seen with gets an arc only if it has this probability.
const MIN_SHARE: f32 = 0.001;
/// One word in so many of the vocabulary gets hidden states of its own, up to a limit.
const COMMON_ONE_IN: usize = 15;
const MAX_COMMON_WORDS: usize = 250;

/// How often a word had each tag.
type Counts = BTreeMap<usize, u32>;
type Lexicon<'a> = BTreeMap<&'a str, Counts>;

fn total(counts: &Counts) -> u32 {
    counts.values().sum()
}

impl TaggerModel {
    /// There is at least one sentence. Linear in the treebank, plus sorting.
    pub(crate) fn learn(
        sentences: &[&Sentence<'_>],
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let words = || sentences.iter().copied().flatten();
        let tags = Vec::from_iter(words().map(|word| word.tag).collect::<BTreeSet<_>>());
        let number = |tag: &str| tags.partition_point(|&other| other < tag);
        let mut lexicon = Lexicon::new();
        for word in words() {
            *lexicon.entry(&word.form).or_default().entry(number(word.tag)).or_default() += 1;
        }
        // The guesser's and the transitions' tables, roughly. A wrong column can hold many "tags".
        let rows = lexicon.len() + tags.len() * (2 * tags.len() + MAX_COMMON_WORDS);
        budget.check(rows.saturating_mul(32 * tags.len()))?;

        let guesser = learn_guesser(&lexicon, &tags);
        let mut states =
            States { tags: &tags, common: commonest(&lexicon), symbols: Symbols::default() };
        let (emissions, members) = states.emissions(&lexicon, &guesser);
        let mut hidden: Vec<Vec<Hidden>> = Vec::new();
        for sentence in sentences {
            hidden.push(
                sentence.iter().map(|word| states.of(number(word.tag), &word.form)).collect(),
            );
        }
        let transitions = transitions::learn(&hidden, &members, budget)?;
        Ok(Self { symbols: states.symbols, transitions, emissions, guesser })
    }
}

fn learn_guesser(lexicon: &Lexicon<'_>, tags: &[&str]) -> Guesser {
    let most = RARE * lexicon.values().map(total).min().unwrap_or(1);
    let rare = lexicon.iter().filter(|(_, counts)| total(counts) <= most);
    let rare: Vec<_> =
        rare.flat_map(|(&form, counts)| counts.keys().map(move |&tag| (form, tag))).collect();
    let usual = lexicon.iter().filter_map(|(&form, counts)| {
        let (&tag, _) = counts.iter().max_by_key(|&(_, count)| count)?;
        Some((form.to_owned(), tag as u32))
    });
    Guesser::learn(tags.iter().map(|&tag| tag.to_owned()).collect(), usual.collect(), &rare)
}

/// The words, in lower case, that get hidden states of their own, with their counts in any case.
fn commonest(lexicon: &Lexicon<'_>) -> BTreeMap<String, Counts> {
    let mut pooled = BTreeMap::<String, Counts>::new();
    for (form, counts) in lexicon {
        let pool = pooled.entry(form.to_lowercase()).or_default();
        counts.iter().for_each(|(&tag, &count)| *pool.entry(tag).or_default() += count);
    }
    let mut pooled = Vec::from_iter(pooled);
    pooled.indirect_sort_by_key(|(_, counts)| Reverse(total(counts)));
    pooled.truncate((pooled.len() / COMMON_ONE_IN).min(MAX_COMMON_WORDS));
    pooled.into_iter().filter(|(_, counts)| total(counts) >= RARE / 2).collect()
}

struct States<'a> {
    tags: &'a [&'a str],
    common: BTreeMap<String, Counts>,
    symbols: Symbols,
}

impl States<'_> {
    fn of(&mut self, tag: usize, form: &str) -> Hidden {
        let small = form.to_lowercase();
        match self.common.contains_key(&small) {
            true => self.named(tag, &small),
            false => self.named(tag, if is_capitalised(form) { CAPITAL } else { "" }),
        }
    }

    fn named(&mut self, tag: usize, word: &str) -> Hidden {
        let joint = if word.is_empty() { "" } else { "/" };
        Hidden { tag, symbol: self.symbols.intern(&[self.tags[tag], joint, word].concat()) }
    }

    /// The emissions, and the sorted hidden states of each tag.
    fn emissions(&mut self, lexicon: &Lexicon<'_>, guesser: &Guesser) -> (Fst, Vec<Vec<Hidden>>) {
        let tags = 0..self.tags.len();
        // By hidden state: words and their smoothed counts.
        let mut emitted: BTreeMap<Hidden, Vec<(Sym, f32)>> = BTreeMap::new();
        for (tag, word) in tags.clone().flat_map(|tag| [(tag, ""), (tag, CAPITAL)]) {
            emitted.insert(self.named(tag, word), vec![(Sym::UNKNOWN, 1.0)]);
        }
        let count = |counts: &Counts, tag| counts.get(&tag).map_or(0.0, |&count| count as f32);
        for (&form, counts) in lexicon {
            let expected = match self.common.get(&form.to_lowercase()) {
                Some(pool) => {
                    tags.clone().map(|tag| count(pool, tag) / total(pool) as f32).collect()
                }
                None => guesser.guess(form),
            };
            let (seen, word) = (total(counts) as f32, self.symbols.intern(form));
            for (tag, guess) in expected.into_iter().enumerate() {
                let share = (count(counts, tag) + GUESS_COUNT * guess) / (seen + GUESS_COUNT);
                if counts.contains_key(&tag) || share >= MIN_SHARE {
                    emitted.entry(self.of(tag, form)).or_default().push((word, share * seen));
                }
            }
        }
        let (mut rows, mut members) = (Rows::default(), vec![Vec::new(); tags.len()]);
        for (state, words) in emitted {
            let total: f64 = words.iter().map(|&(_, count)| f64::from(count)).sum();
            for (lower, count) in words {
                let weight = (total / f64::from(count)).ln() as f32;
                rows.push(Arc { upper: state.symbol, lower, weight, target: Fst::START });
            }
            members[state.tag].push(state);
        }
        rows.end_state(0.0);
        (rows.finish(&[]), members)
    }
}
