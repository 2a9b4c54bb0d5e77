use std::collections::BTreeMap;

use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::{enumerate, random_net, random_word};
use crate::fst::{Budget, Net};
use crate::statistics::suggest::{ErrorModel, Mistakes, Suggester};

/// The whole table, over graphemes in NFD.
fn distance(from: &str, to: &str, transpose: bool) -> usize {
    let split =
        |text: &str| Vec::<String>::from_iter(text.graphemes(true).map(|g| g.nfd().collect()));
    let (a, b) = (split(from), split(to));
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for (i, j) in (0..=a.len()).flat_map(|i| (0..=b.len()).map(move |j| (i, j))) {
        let mut best = i + j;
        if i > 0 && j > 0 {
            best = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            best = best.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
        }
        if transpose && i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
            best = best.min(table[i - 2][j - 2] + 1);
        }
        table[i][j] = best;
    }
    table[a.len()][b.len()]
}

/// The net's words with what `errors` says of each, in the order of suggestions.
fn ranked(net: &Net, errors: impl Fn(&str) -> Option<f64>) -> Vec<(String, f32)> {
    let mut words = BTreeMap::new();
    for path in enumerate(net, 9).into_iter().filter(|path| !path.lower.is_empty()) {
        if let Some(cost) = errors(&path.lower) {
            words.entry(path.lower).or_insert((cost + path.weight) as f32);
        }
    }
    let mut words = Vec::from_iter(words);
    words.sort_by(|a, b| a.1.total_cmp(&b.1));
    words
}

#[test]
fn suggestions_are_the_words_within_the_distance() {
    let alphabets: [&[&str]; 3] = [
        &["a", "b", "c", "ab"],
        &["e", "é", "e", "\u{301}", "\u{323}", "b"],
        &["க", "\u{bc6}", "\u{bbe}", "\u{bca}", "ம", "🇫", "🇮"],
    ];
    let (budget, mut suggested) = (Budget::default(), 0);
    for seed in 0..360 {
        let (mut rng, letters) = (Rng::with_seed(seed), alphabets[seed as usize % 3]);
        let net = random_net(&mut rng, &[letters, &["0"]].concat(), false);
        let (most, transpose) = (rng.u8(..4), rng.bool());
        let mut suggester = Suggester::new(&net, Mistakes::Edits { most, transpose }, &budget);
        for _ in 0..6 {
            let word = random_word(&mut rng, letters, 5);
            let edits = |other: &str| distance(&word, other, transpose) as f64;
            let expected = ranked(&net, |other| Some(edits(other)).filter(|&d| d <= most.into()));
            assert_eq!(suggester.suggest(&word, None).unwrap().words, expected, "{seed} {word}");
            let best = suggester.suggest(&word, Some(2)).unwrap().words;
            assert_eq!(best, expected[..expected.len().min(2)], "{seed} {word}");
            suggested += expected.len();
        }
    }
    assert!(suggested > 2000, "{suggested}");
}

#[test]
fn an_error_model_gives_what_composition_would() {
    let (budget, mut suggested) = (Budget::default(), 0);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let [net, errors] = [(); 2].map(|()| random_net(&mut rng, &["a", "b", "0"], false));
        let model = Mistakes::Model(Box::new(ErrorModel::new(&errors, Some(4.0), &budget)));
        let (mut suggester, slips) = (Suggester::new(&net, model, &budget), enumerate(&errors, 9));
        for word in ["a", "b", "ab", "ba", "aa", "abb"] {
            let slip = |meant: &str| slips.iter().find(|s| s.upper == meant && s.lower == word);
            let expected =
                ranked(&net, |meant| slip(meant).map(|s| s.weight).filter(|&w| w <= 4.0));
            assert_eq!(suggester.suggest(word, None).unwrap().words, expected, "{seed} {word}");
            suggested += expected.len();
        }
    }
    assert!(suggested > 50, "{suggested}");
}
