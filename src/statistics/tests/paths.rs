use fastrand::Rng;

use super::{Path, assert_close, enumerate, net, random_net};
use crate::fst::{Budget, Net};
use crate::statistics::paths::{Boolean, Log, Probability, Tropical, Weights, push};
use crate::statistics::score::{Paths, Scorer};

const LABELS: [&str; 3] = ["a", "b", "0"];

fn check(found: &Paths<'_>, expected: &[&Path]) {
    let mass: f64 = expected.iter().map(|path| (-path.weight).exp()).sum();
    let lightest = expected.first().map_or(f64::INFINITY, |path| path.weight);
    assert_close(found.sum::<Tropical>().unwrap().0, lightest, 1e-9);
    assert_close(found.sum::<Log>().unwrap().0, -mass.ln(), 1e-3);
    assert_close(found.sum::<Probability>().unwrap().0, mass, 1e-3 * mass);
    assert_eq!(found.sum::<Boolean>().unwrap().0, !expected.is_empty());
    let best = found.best(3).unwrap();
    assert_eq!(best.len(), expected.len().min(3));
    for (path, rival) in best.iter().zip(expected) {
        assert_close(path.weight, rival.weight, 1e-9);
        let is_it = |other: &&Path| (&other.upper, &other.lower) == (&path.upper, &path.lower);
        assert!(expected.iter().any(|other| is_it(other) && other.weight == path.weight));
    }
}

#[test]
fn sums_and_best_paths_agree_with_enumeration() {
    let budget = Budget::default();
    for seed in 0..60 {
        let net = random_net(&mut Rng::with_seed(seed), &LABELS, seed % 2 == 0);
        let (scorer, paths) = (Scorer::new(&net, false, &budget), enumerate(&net, 15));
        check(&scorer.all_paths(), &Vec::from_iter(&paths));
        for word in ["", "a", "b", "ab", "aa", "bab", "z"] {
            let reading: Vec<&Path> = paths.iter().filter(|path| path.lower == word).collect();
            check(&scorer.paths_of(word).unwrap(), &reading);
        }
    }
}

fn total<S: Weights>(net: &Net) -> Option<f64> {
    Scorer::new(net, false, &Budget::default()).all_paths().sum::<S>().ok().map(S::weight)
}

/// One cycle of `size` arcs that weighs `weight`, entered and left at the start.
fn ring(size: usize, weight: f64) -> Net {
    let arc = |at| format!("{at} {} a a {};", (at + 1) % size, if at == 0 { weight } else { 0.0 });
    net(&((0..size).map(arc).collect::<String>() + "0 0"))
}

#[test]
fn cycles_are_summed_or_refused_whether_small_or_large() {
    for size in [1, 3, 300] {
        assert_close(total::<Log>(&ring(size, 0.25)).unwrap(), (1.0 - (-0.25f64).exp()).ln(), 1e-9);
        assert_eq!(total::<Tropical>(&ring(size, 0.0)), Some(0.0));
        assert_eq!(total::<Boolean>(&ring(size, -1.0)), Some(0.0));
        assert_eq!(total::<Tropical>(&ring(size, -1.0)), None);
        assert_eq!(total::<Log>(&ring(size, 0.0)), None);
        assert_eq!(total::<Probability>(&ring(size, -1.0)), None);
    }
}

fn check_pushing<S: Weights>(net: &Net) {
    for normalize in [false, true] {
        let fst = push::<S>(&net.fst, normalize).unwrap();
        for state in fst.states().skip(usize::from(!normalize)) {
            let weights = fst.arcs(state).iter().map(|arc| arc.weight);
            let terms = weights.chain([fst.final_weight(state)]).map(|w| S::from_weight(w.into()));
            assert_close(terms.fold(S::ZERO, S::plus).weight(), 0.0, 1e-5);
        }
        let lost = if normalize { total::<S>(net).unwrap() } else { 0.0 };
        let sorted = |net: &Net| {
            let mut paths = enumerate(net, 7);
            paths.sort_by_key(|path| (path.upper.clone(), path.lower.clone()));
            paths
        };
        let (before, after) = (sorted(net), sorted(&Net { fst, symbols: net.symbols.clone() }));
        assert_eq!(before.len(), after.len());
        for (before, after) in before.iter().zip(after) {
            assert_eq!((&before.upper, &before.lower), (&after.upper, &after.lower));
            assert_close(after.weight, before.weight - lost, 1e-4);
        }
    }
}

#[test]
fn pushing_keeps_each_path_and_makes_each_state_sum_to_one() {
    for seed in 0..40 {
        let net = random_net(&mut Rng::with_seed(seed), &LABELS, seed % 2 == 0);
        check_pushing::<Tropical>(&net);
        check_pushing::<Log>(&net);
        check_pushing::<Probability>(&net);
    }
}
