use std::collections::BTreeSet;

use fastrand::Rng;

use super::{assert_close, random_word};
use crate::fst::Budget;
use crate::statistics::Corpus;
use crate::statistics::ngram::{NgramOptions, learn};
use crate::statistics::paths::{Log, Tropical};
use crate::statistics::score::Scorer;

/// The probability of the last letter of `gram` after the others. `^` and `$` mark the ends.
fn formula(lines: &[String], gram: &str, lambda: Option<f64>) -> f64 {
    let followers = |history: &str| -> Vec<char> {
        let places = lines.iter().flat_map(|line| (1..line.len()).map(|at| line.split_at(at)));
        let fitting = places.filter(|(before, _)| before.ends_with(history));
        fitting.filter_map(|(_, after)| after.chars().next()).collect()
    };
    let kinds = |letters: &[char]| BTreeSet::from_iter(letters).len() as f64;
    let Some((at, letter)) = gram.char_indices().next_back() else {
        return 1.0 / (kinds(&followers("")) + 1.0);
    };
    let (seen, shorter) = (followers(&gram[..at]), formula(lines, &gram[1..], lambda));
    if seen.is_empty() {
        return shorter;
    }
    let (count, total) = (seen.iter().filter(|&&other| other == letter).count(), seen.len() as f64);
    let lambda = lambda.unwrap_or(kinds(&seen) / (kinds(&seen) + total));
    (1.0 - lambda) * count as f64 / total + lambda * shorter
}

#[test]
fn the_acceptor_gives_the_formulas_probabilities_which_sum_to_one() {
    let letters: Vec<&str> = "aaaabbbccdefghijklmnop".split_inclusive(|_| true).collect();
    let budget = Budget::default();
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let words: Vec<String> =
            (0..rng.u8(1..25)).map(|_| random_word(&mut rng, &letters, 6)).collect();
        let shape = NgramOptions {
            order: 1 + seed as usize % 5,
            lambda: (seed % 3 == 0).then_some(0.3),
            by_words: false,
        };
        let net = learn(&Corpus::from_text(&words.join("\n")), shape, &budget).unwrap();
        let scorer = Scorer::new(&net, false, &budget);
        assert_close(scorer.all_paths().sum::<Log>().unwrap().0, 0.0, 1e-5);

        let lines: Vec<String> = words.iter().map(|word| format!("^{word}$")).collect();
        let fresh: Vec<String> = (0..8).map(|_| random_word(&mut rng, &letters, 5)).collect();
        for word in fresh.iter().chain(&words[..1]).map(String::as_str).chain(["", "azb"]) {
            let line = format!("^{word}$");
            let grams = (2..=line.len()).map(|end| &line[end.saturating_sub(shape.order)..end]);
            let expected: f64 = grams.map(|gram| -formula(&lines, gram, shape.lambda).ln()).sum();
            let paths = scorer.paths_of(word).unwrap();
            assert_close(paths.sum::<Log>().unwrap().0, expected, 1e-4);
            assert_close(paths.sum::<Tropical>().unwrap().0, expected, 1e-4);
        }
    }
}
