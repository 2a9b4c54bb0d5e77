use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Rules, close, list, parse, parser};
use crate::compile::Options;
use crate::phrase::{Tree, finite_net};
use crate::runtime::Analyzer;

const MAX_COUNT: usize = 200;

/// Whether some node lies inside one of its own category, with words on both sides of it.
/// `above` has the ancestors, each with whether it has more on the left and on the right.
fn centre_embeds(tree: &Tree, above: &[(&str, bool, bool)]) -> bool {
    let (Tree::Node { children, .. }, Some(category)) = (tree, tree.category()) else {
        return false;
    };
    above.contains(&(category, true, true))
        || children.iter().enumerate().any(|(at, child)| {
            let all = above.iter().copied().chain([(category, false, false)]);
            let widened =
                all.map(|(c, left, right)| (c, left || at > 0, right || at + 1 < children.len()));
            centre_embeds(child, &widened.collect::<Vec<_>>())
        })
}

/// The statements of an inorder traversal, which a collapse only reorders.
fn statements(tree: &Tree, out: &mut Vec<String>) {
    let (Tree::Node { children, .. }, Some(mother)) = (tree, tree.category()) else { return };
    out.extend(children.is_empty().then(|| format!("{mother}/ε")));
    for (at, child) in children.iter().enumerate() {
        statements(child, out);
        let daughter = child.category().unwrap_or_else(|| child.words()[0]);
        out.push(format!("{mother}{}{daughter}", if at == 0 { '/' } else { '\\' }));
    }
}

#[test]
fn the_transducer_finds_the_charts_trees_but_for_centre_embedding() {
    let mut rng = Rng::with_seed(3);
    let (mut lost, mut kept) = (0, 0);
    for _ in 0..150 {
        let rules = Rules::random(&mut rng, &[1, 2, 2, 2, 2, 3]);
        let (text, words) = (rules.text(), rules.sentence(&mut rng, 7));
        let [chart, bounded, roomy] = [None, Some(1), Some(7)].map(|n| parser("g.cfg", &text, n));
        let expected = parse(&chart, &words);
        let found = parse(&roomy, &words);
        assert_eq!(found.count().unwrap().to_string(), expected.count().unwrap().to_string());
        let [a, b] = [&found, &expected].map(|parses| parses.total().unwrap().unwrap().to_f64());
        assert!(close(a, b), "{text}{words:?}");
        if expected.count().unwrap().exceeds(MAX_COUNT) {
            continue;
        }
        let (all, found) = (list(expected, MAX_COUNT), list(parse(&bounded, &words), MAX_COUNT));
        let distinct: BTreeSet<String> = found.iter().map(|parse| parse.tree.to_string()).collect();
        assert_eq!(distinct.len(), found.len(), "{text}{words:?}");
        for parse in &found {
            let twin = all.iter().find(|other| other.tree == parse.tree).expect(&text);
            assert!(close(twin.probability.unwrap().to_f64(), parse.probability.unwrap().to_f64()));
        }
        for parse in all.iter().filter(|parse| !distinct.contains(&parse.tree.to_string())) {
            assert!(centre_embeds(&parse.tree, &[]), "{text}lacks {}", parse.tree);
            lost += 1;
        }
        kept += found.len();
    }
    assert!(lost > 10 && kept > 100, "{lost} {kept}");
}

#[test]
fn the_net_writes_the_statements_of_the_trees_that_the_search_finds() {
    let mut rng = Rng::with_seed(4);
    let file = tempfile::NamedTempFile::new().unwrap();
    // The few large nets would take most of the time.
    let mut options = Options::default();
    options.budget.bytes = 300 << 10;
    let mut compared = 0;
    for _ in 0..25 {
        let rules = Rules::random(&mut rng, &[0, 1, 2, 2, 2, 2, 2, 2, 3]);
        let text = rules.text();
        std::fs::write(&file, &text).unwrap();
        let mut cx = crate::compile::Context::new(
            options.clone(),
            std::sync::Arc::new(crate::files::Disk::default()),
        );
        let Ok(net) = finite_net(&mut cx, file.path()) else { continue };
        let analyzer = Analyzer::from_fst(&net.fst, &net.symbols).unwrap();
        let search = parser("g.cfg", &text, Some(1));
        for _ in 0..6 {
            let words: Vec<String> =
                rules.sentence(&mut rng, 6).iter().map(char::to_string).collect();
            let parses = parse(&search, &words);
            if parses.count().unwrap().exceeds(MAX_COUNT) {
                continue;
            }
            let bag = |mut statements: Vec<String>| {
                statements.sort();
                statements
            };
            let trees = list(parses, MAX_COUNT);
            let expected = trees.iter().map(|parse| {
                let mut written = Vec::new();
                statements(&parse.tree, &mut written);
                bag(written)
            });
            let results = analyzer.analyze(&words.join(" "));
            let found =
                results.outputs().map(|line| bag(line.split(' ').map(Into::into).collect()));
            assert_eq!(
                BTreeSet::from_iter(found),
                BTreeSet::from_iter(expected),
                "{text}{words:?}"
            );
            if let Some((best, reading)) = trees.first().zip(results.iter().next()) {
                assert!((best.probability.unwrap().ln() + f64::from(reading.weight)).abs() < 1e-3);
                compared += 1;
            }
        }
    }
    assert!(compared > 25, "{compared}");
}

#[test]
fn every_string_of_known_words_has_a_partial_analysis() {
    let mut rng = Rng::with_seed(5);
    let mut partial = 0;
    for _ in 0..60 {
        let rules = Rules::random(&mut rng, &[0, 1, 2, 2, 2, 3]);
        let parser = parser("g.cfg", &(rules.text() + "C -> 'a' | 'b'"), Some(1));
        let words: Vec<char> =
            (0..rng.usize(1..6)).map(|_| rng.choice(['a', 'b']).unwrap()).collect();
        let mut parses = parse(&parser, &words);
        let tree = parses.next_best().unwrap().unwrap().tree;
        assert_eq!(tree.words().concat(), String::from_iter(&words));
        assert_eq!(tree.category() == Some("PARTIAL"), parses.failure.is_some());
        partial += usize::from(parses.failure.is_some());
    }
    assert!(partial > 10);
}
