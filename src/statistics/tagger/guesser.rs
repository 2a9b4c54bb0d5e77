//! The likely tags of an unseen word, from its suffixes, prefixes, shape and known relatives:
//! logistic regression, trained on the rare words.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::is_capitalised;
use crate::algorithms::IndirectSort;

const MAX_SUFFIX_LENGTH: usize = 5;
const MAX_PREFIX_LENGTH: usize = 3;
/// The most letters that are cut off in search of a known stem.
const MAX_ENDING_LENGTH: usize = 4;
const EPOCHS: usize = 12;
const RATE: f32 = 0.4;
/// Weights are kept as whole numbers of this.
const UNIT: f32 = 1.0 / 64.0;

#[derive(Serialize, Deserialize)]
pub(super) struct Guesser {
    /// Sorted.
    pub(super) tags: Vec<String>,
    /// The commonest tag of each known word.
    pub(super) usual: BTreeMap<String, u32>,
    /// Hashes, sorted.
    features: Vec<u64>,
    /// For each feature, one for each tag.
    weights: Vec<i16>,
}

/// TaggerModel files hold hashes that are seeded with these numbers.
#[derive(Clone, Copy)]
enum Feature {
    Bias = 0,
    NgramOptions = 1,
    Holds = 2,
    Length = 3,
    Suffix = 4,
    CasedSuffix = 5,
    Prefix = 6,
    Stem = 7,
    Extension = 8,
    OtherCase = 9,
}

impl Guesser {
    /// AdaGrad, in a fixed random order. Linear in the `rare` words with their tags, times all tags.
    pub(super) fn learn(
        tags: Vec<String>,
        usual: BTreeMap<String, u32>,
        rare: &[(&str, usize)],
    ) -> Self {
        let mut guesser = Self { tags, usual, features: Vec::new(), weights: Vec::new() };
        let described: Vec<_> = rare.iter().map(|(form, _)| guesser.describe(form)).collect();
        let mut uses: HashMap<u64, f32> = HashMap::new();
        described.iter().flatten().for_each(|&feature| *uses.entry(feature).or_default() += 1.0);
        guesser.features.extend(uses.iter().filter(|each| *each.1 > 1.0).map(|each| *each.0));
        guesser.features.indirect_sort();
        let uses: Vec<f32> = guesser.features.iter().map(|feature| uses[feature]).collect();
        let rows = |features: &Vec<u64>| Vec::from_iter(guesser.rows(features));
        let mut examples: Vec<_> = described.iter().map(rows).zip(rare).collect();

        let width = guesser.tags.len();
        let mut weights = vec![0.0f32; uses.len() * width];
        let mut squares = vec![0.1f32; weights.len()];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..EPOCHS {
            rng.shuffle(&mut examples);
            for (rows, (_, tag)) in &examples {
                let mut errors = softmax(width, rows.iter().copied(), |at| weights[at]);
                errors[*tag] -= 1.0;
                for &row in rows {
                    for (at, error) in (row * width..).zip(&errors) {
                        // An L2 penalty of 1, spread over the feature's uses.
                        let slope = error + weights[at] / uses[row];
                        squares[at] += slope * slope;
                        weights[at] -= RATE * slope / squares[at].sqrt();
                    }
                }
            }
        }
        guesser.weights = weights.iter().map(|weight| (weight / UNIT).round() as i16).collect();
        guesser
    }

    /// The probability of each tag.
    pub(super) fn guess(&self, form: &str) -> Vec<f32> {
        let features = self.describe(form);
        softmax(self.tags.len(), self.rows(&features), |at| f32::from(self.weights[at]) * UNIT)
    }

    pub(super) fn is_consistent(&self) -> bool {
        !self.tags.is_empty()
            && self.tags.is_sorted_by(|a, b| a < b)
            && self.features.len().checked_mul(self.tags.len()) == Some(self.weights.len())
            && self.usual.values().all(|&tag| (tag as usize) < self.tags.len())
    }

    fn rows(&self, features: &[u64]) -> impl Iterator<Item = usize> {
        features.iter().filter_map(|feature| self.features.binary_search(feature).ok())
    }

    /// Owes nothing to the word's own entry, so that a rare word looks as an unseen one would.
    fn describe(&self, form: &str) -> Vec<u64> {
        let mut features = Vec::with_capacity(32);
        let mut add = |feature: Feature, number: usize, text: &str| {
            let seed = (number as u64) << 8 | feature as u64;
            features.push(xxh3_64_with_seed(text.as_bytes(), seed));
        };
        let (small, shape) = (form.to_lowercase(), shape(form));
        let case = usize::from(is_capitalised(form));
        add(Feature::Bias, case, "");
        add(Feature::NgramOptions, 0, &shape);
        "Aa0-.@/'".split_inclusive(|_| true).filter(|kind| shape.contains(kind)).for_each(|kind| {
            add(Feature::Holds, 0, kind);
        });
        add(Feature::Length, small.chars().count().min(12) * 2 + case, "");
        for (length, (at, _)) in (1..=MAX_SUFFIX_LENGTH).zip(small.char_indices().rev()) {
            let (stem, suffix) = small.split_at(at);
            add(Feature::Suffix, 0, suffix);
            if length <= 3 {
                add(Feature::CasedSuffix, case, suffix);
            }
            if length <= MAX_ENDING_LENGTH
                && stem.len() > 2
                && let Some(&tag) = self.usual.get(stem)
            {
                add(Feature::Stem, tag as usize, suffix);
            }
        }
        for (at, _) in small.char_indices().skip(1).take(MAX_PREFIX_LENGTH) {
            add(Feature::Prefix, 0, &small[..at]);
        }
        for (ending, tag) in self.extensions(&small) {
            add(Feature::Extension, tag as usize, ending);
        }
        let (first, rest) = small.split_at(small.chars().next().map_or(0, char::len_utf8));
        let others = [&small, &(first.to_uppercase() + rest), &small.to_uppercase()];
        let mut others = others.into_iter().filter(|other| other.as_str() != form);
        if let Some(&tag) = others.find_map(|other| self.usual.get(other)) {
            add(Feature::OtherCase, tag as usize * 2 + case, "");
            add(Feature::OtherCase, tag as usize, "any");
        }
        features
    }

    /// A few of the short endings that make `stem` a known word, each with that word's tag.
    fn extensions<'a>(&'a self, stem: &'a str) -> impl Iterator<Item = (&'a str, u32)> {
        let later = self.usual.range::<str, _>((Excluded(stem), Unbounded)).take(6);
        let longer = later.map_while(move |(other, &tag)| Some((other.strip_prefix(stem)?, tag)));
        longer
            .filter(move |(ending, _)| stem.len() > 2 && ending.chars().count() < MAX_ENDING_LENGTH)
    }
}

/// `McCain's` is `AaAa'a`, and `10:30` is `0:0`.
fn shape(form: &str) -> String {
    let class = |letter: char| match letter {
        _ if letter.is_uppercase() => 'A',
        _ if letter.is_alphabetic() => 'a',
        _ if letter.is_numeric() => '0',
        _ => letter,
    };
    let mut classes: Vec<char> = form.chars().map(class).collect();
    classes.dedup();
    classes.into_iter().take(6).collect()
}

fn softmax(
    width: usize,
    rows: impl Iterator<Item = usize>,
    weight: impl Fn(usize) -> f32,
) -> Vec<f32> {
    let mut scores = vec![0.0; width];
    for row in rows {
        scores.iter_mut().zip(row * width..).for_each(|(score, at)| *score += weight(at));
    }
    let top = scores.iter().copied().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = (*score - top).exp());
    normalize(&mut scores);
    scores
}

/// Scales `shares`, not all 0, to a sum of 1.
pub(super) fn normalize(shares: &mut [f32]) {
    let total: f32 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
}
