use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{Rules, close, list, parse, parser};
use crate::phrase::Tree;

type Table = BTreeMap<(char, usize, usize), f64>;

/// Sums over the trees of the sentence up to each height, straight from the definition.
fn sums_by_height(
    rules: &Rules,
    words: &[char],
    weigh: fn(f64) -> f64,
    plus: fn(f64, f64) -> f64,
) -> Vec<f64> {
    fn row(symbols: &[char], i: usize, j: usize, table: &Table, plus: fn(f64, f64) -> f64) -> f64 {
        let Some((&first, rest)) = symbols.split_first() else { return f64::from(i == j) };
        let firsts = (i..=j).filter_map(|k| Some((k, table.get(&(first, i, k))?)));
        let pairs = firsts.map(|(k, value)| (value, row(rest, k, j, table, plus)));
        pairs.filter(|pair| pair.1 > 0.0).map(|(a, b)| a * b).fold(0.0, plus)
    }
    let leaves: Table =
        words.iter().enumerate().map(|(i, &word)| ((word, i, i + 1), 1.0)).collect();
    let (mut table, mut sums) = (leaves.clone(), Vec::new());
    for _ in 0..70 {
        let mut higher = leaves.clone();
        for (parent, children, weight) in &rules.0 {
            for (i, j) in (0..=words.len()).flat_map(|j| (0..=j).map(move |i| (i, j))) {
                let value = weigh(*weight) * row(children, i, j, &table, plus);
                if value > 0.0 {
                    let sum = higher.entry((*parent, i, j)).or_default();
                    *sum = plus(*sum, value);
                }
            }
        }
        sums.push(higher.get(&('S', 0, words.len())).copied().unwrap_or(0.0));
        if std::mem::replace(&mut table, higher) == table {
            break;
        }
    }
    sums
}

/// Every row of trees for `symbols` over `words` that weighs over `least`.
fn heavier(rules: &Rules, symbols: &[char], words: &[char], least: f64) -> Vec<(String, f64)> {
    let Some((&first, rest)) = symbols.split_first() else {
        return Vec::from_iter((words.is_empty() && least < 1.0).then(|| (String::new(), 1.0)));
    };
    let mut rows = Vec::new();
    for split in (0..=words.len()).filter(|&split| !rest.is_empty() || split == words.len()) {
        let mut firsts =
            Vec::from_iter((words[..split] == [first]).then(|| (format!(" {first}"), 1.0)));
        for (_, children, weight) in rules.0.iter().filter(|r| r.0 == first && r.2 > least) {
            let below = heavier(rules, children, &words[..split], least / weight);
            firsts.extend(below.iter().map(|(row, w)| (format!(" ({first}{row})"), w * weight)));
        }
        for (tree, weight) in firsts {
            let others = heavier(rules, rest, &words[split..], least / weight);
            rows.extend(others.iter().map(|(row, w)| (format!("{tree}{row}"), w * weight)));
        }
    }
    rows
}

/// Panics unless every node is a rule.
fn weight_of(rules: &Rules, tree: &Tree) -> f64 {
    let Tree::Node { children, .. } = tree else { return 1.0 };
    let symbol = |tree: &Tree| tree.category().unwrap_or_else(|| tree.words()[0]).parse().unwrap();
    let node = (symbol(tree), &children.iter().map(symbol).collect::<Vec<char>>());
    let rule = rules.0.iter().find(|rule| (rule.0, &rule.1) == node).unwrap();
    children.iter().map(|child| weight_of(rules, child)).product::<f64>() * rule.2
}

#[test]
fn counts_and_totals_are_the_sums_over_all_trees() {
    let mut rng = Rng::with_seed(1);
    let (mut endless, mut ambiguous) = (0, 0);
    for _ in 0..150 {
        let rules = Rules::random(&mut rng, &[0, 1, 2, 2, 2, 2, 3, 3, 4]);
        let words = rules.sentence(&mut rng, 4);
        let case = format!("{}{words:?}", rules.text());
        let parser = parser("g.cfg", &rules.text(), None);
        let parses = parse(&parser, &words);

        let total = *sums_by_height(&rules, &words, |w| w, |a, b| a + b).last().unwrap();
        assert!(close(parses.total().unwrap().unwrap().to_f64(), total), "{case}");
        // With no cycle, no branch holds a category twice over the same words.
        let counts = sums_by_height(&rules, &words, |_| 1.0, |a, b| a + b);
        let (early, late) = (counts[20.min(counts.len() - 1)], counts[counts.len() - 1]);
        let expected =
            if early < late || late > 1e15 { "infinite".into() } else { late.to_string() };
        assert_eq!(parses.count().unwrap().to_string(), expected, "{case}");
        endless += usize::from(expected == "infinite");
        ambiguous += usize::from(expected != "infinite" && late > 1.0);

        let best = *sums_by_height(&rules, &words, |w| w, f64::max).last().unwrap();
        let first = list(parses, 1).pop().map_or(0.0, |parse| parse.probability.unwrap().to_f64());
        assert!(close(first, best), "{case}");
    }
    assert!(endless > 10 && ambiguous > 10, "{endless} {ambiguous}");
}

#[test]
fn the_n_best_are_distinct_trees_in_order_and_none_is_skipped() {
    const MAX_COUNT: usize = 6;
    let mut rng = Rng::with_seed(2);
    let mut compared = 0;
    for _ in 0..300 {
        let rules = Rules::random(&mut rng, &[0, 1, 2, 2, 2, 3]);
        let words = rules.sentence(&mut rng, 3);
        let case = format!("{}{words:?}", rules.text());
        let parser = parser("g.cfg", &rules.text(), None);
        let (mut last, mut listed) = (1.0, BTreeSet::new());
        for parse in list(parse(&parser, &words), MAX_COUNT) {
            let weight = parse.probability.unwrap().to_f64();
            assert!(close(weight, weight_of(&rules, &parse.tree)), "{case}");
            assert!(weight < last || close(weight, last), "{case}");
            assert_eq!(parse.tree.words().concat(), String::from_iter(&words), "{case}");
            assert!(listed.insert(format!(" {}", parse.tree)), "{case}");
            last = weight;
        }
        let least = if listed.len() == MAX_COUNT { last * 1.000_001 } else { 0.0 };
        for (tree, _) in heavier(&rules, &['S'], &words, least.max(1e-7)) {
            assert!(listed.contains(&tree), "{case} lacks {tree}");
            compared += 1;
        }
    }
    assert!(compared > 300, "{compared}");
}
