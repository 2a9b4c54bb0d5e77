use std::collections::BTreeSet;

use fastrand::Rng;

use super::{assert_close, enumerate, net, random_net};
use crate::fst::{Budget, Net};
use crate::statistics::Corpus;
use crate::statistics::paths::Log;
use crate::statistics::ranking::{Ranked, Training, learn};
use crate::statistics::score::Scorer;

fn train(net: &Net, corpus: &str, rounds: usize) -> Ranked {
    let training = Training { is_text: false, rounds, smoothing: 0.01 };
    learn(net.clone(), &Corpus::from_text(corpus), training, &Budget::default()).unwrap()
}

#[test]
fn the_likelihood_never_falls_and_no_pair_is_lost() {
    let mut risen = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let net = random_net(&mut rng, &["a", "b", "b", "0"], seed % 2 == 0);
        let mut corpus = String::new();
        for path in enumerate(&net, 7).iter().filter(|path| !path.lower.is_empty()).take(12) {
            let analysis = if rng.bool() { &path.upper } else { "" };
            corpus += &format!("{}\t{analysis}\t{}\n", path.lower, rng.u8(1..9));
        }
        if corpus.is_empty() {
            continue;
        }
        let Ranked { net: learned, likelihoods, warning } = train(&net, &corpus, 15);
        assert!(warning.is_none());
        assert!(likelihoods.is_sorted_by(|a, b| *a <= b + 1e-9), "{likelihoods:?}");
        risen += usize::from(likelihoods[0] + 0.1 < likelihoods[likelihoods.len() - 1]);
        let pairs =
            |net| BTreeSet::from_iter(enumerate(net, 7).into_iter().map(|p| (p.upper, p.lower)));
        assert_eq!(pairs(&learned), pairs(&net));
        let total = Scorer::new(&learned, false, &Budget::default()).all_paths().sum::<Log>();
        assert_close(total.unwrap().0, 0.0, 1e-4);
    }
    assert!(risen > 30, "{risen}");
}

/// Trains on lines drawn from `planted`, and expects each path to get its probability back.
fn check_recovery(planted: &str, with_analyses: bool) {
    let planted = net(planted);
    let probability = |weight: f64| (-weight).exp();
    let (paths, mut rng) = (enumerate(&planted, 8), Rng::with_seed(7));
    let mut counts = vec![0; paths.len()];
    for _ in 0..30_000 {
        let mut left = rng.f64();
        let drawn = paths.iter().position(|path| {
            left -= probability(path.weight);
            left < 0.0
        });
        drawn.into_iter().for_each(|drawn| counts[drawn] += 1);
    }
    let mut corpus = String::new();
    for (path, count) in paths.iter().zip(counts).filter(|&(_, count)| count > 0) {
        let analysis = if with_analyses { &path.upper } else { "" };
        corpus += &format!("{}\t{analysis}\t{count}\n", path.lower);
    }
    let blank = Net { fst: planted.fst.unweighted().into_owned(), ..planted.clone() };
    let learned = enumerate(&train(&blank, &corpus, 200).net, 8);
    for path in &paths[..paths.len().min(8)] {
        let alike = |paths: &[super::Path]| -> f64 {
            let same = paths.iter().filter(|p| (&p.upper, &p.lower) == (&path.upper, &path.lower));
            same.map(|other| probability(other.weight)).sum()
        };
        assert_close(alike(&learned), alike(&paths), 0.015);
    }
}

fn costs(template: &str, probabilities: &[f64]) -> String {
    let fill = |text: String, share: &f64| text.replacen('%', &(-share.ln()).to_string(), 1);
    probabilities.iter().fold(template.to_owned(), fill)
}

#[test]
fn planted_weights_are_recovered_from_words_alone() {
    // `y` is a noun or a verb. Only the suffixes, which `x` and `z` show, tell how often it is which.
    let stems = "0 1 X x %; 0 1 N y %; 0 2 V y %; 0 2 Z z %;";
    let suffixes = "1 3 0 s %; 1 3 0 t %; 2 3 0 s %; 2 3 0 t %; 3 0";
    let shares = [0.2, 0.45, 0.15, 0.2, 0.9, 0.1, 0.2, 0.8];
    check_recovery(&costs(&(stems.to_owned() + suffixes), &shares), false);
}

#[test]
fn planted_weights_are_recovered_from_unaligned_pairs() {
    let edits = "0 1 s s 0; 1 1 a b %; 1 1 a 0 %; 1 1 0 b %; 1 %";
    check_recovery(&costs(edits, &[0.2, 0.1, 0.05, 0.65]), true);
}
