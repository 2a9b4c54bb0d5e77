//! Lookup by the definition, and the real searches held against it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::random::{self, Sketch};
use super::{DIRECTIONS, Direction, analyzer, compiled, exact, listed};
use crate::fst::{Net, Side, Sym};
use crate::symbols::reference::Features;

/// The reference follows no path that has written this many symbols.
const MAX_LENGTH: usize = 6;

fn split<'a>(net: &Net, side: Side, mut input: &'a str) -> Vec<&'a str> {
    let symbols = net.fst.all_arcs().iter().map(|arc| arc.on(side));
    let names: Vec<_> =
        symbols.filter(|s| s.is_ordinary() && !s.is_flag()).map(|s| net.symbols.name(s)).collect();
    let mut pieces = Vec::new();
    while let Some(letter) = input.chars().next() {
        let matches = names.iter().filter(|name| input.starts_with(**name));
        let piece;
        (piece, input) =
            input.split_at(matches.map(|n| n.len()).max().unwrap_or(letter.len_utf8()));
        pieces.push(piece);
    }
    pieces
}

fn obey<'a>(net: &'a Net, symbol: Sym, settings: &Features<'a>) -> Option<Features<'a>> {
    if symbol.is_flag() {
        settings.clone().after(net.symbols.name(symbol))
    } else {
        Some(settings.clone())
    }
}

/// The results in order, and whether no path was too long to follow.
fn look_up(net: &Net, direction: Direction, input: &str) -> (Vec<(String, f32)>, bool) {
    let side = direction.input_side();
    let pieces = split(net, side, input);
    let is_unknown = |piece| net.symbols.get(piece).is_none_or(|symbol| !net.fst.knows(symbol));
    let (mut found, mut is_complete) = (BTreeMap::<String, f32>::new(), true);
    let mut lightest = BTreeMap::new();
    let mut pending =
        vec![((crate::fst::Fst::START, 0, Features::default(), Vec::<&str>::new()), 0.0)];
    while let Some((key, weight)) = pending.pop() {
        if lightest.get(&key).is_some_and(|&known| known <= weight) {
            continue;
        }
        lightest.insert(key.clone(), weight);
        let (state, place, settings, output) = key;
        if output.len() == MAX_LENGTH {
            is_complete = false;
            continue;
        }
        if place == pieces.len() && net.fst.is_final(state) {
            let best = found.entry(output.concat()).or_insert(f32::INFINITY);
            *best = best.min(weight + net.fst.final_weight(state));
        }
        for arc in net.fst.arcs(state) {
            let (read, write) = (arc.on(side), arc.on(side.other()));
            let reads = read != Sym::EPSILON && !read.is_flag();
            let fits = |&piece| match read.is_wildcard() {
                true => is_unknown(piece),
                false => piece == net.symbols.name(read),
            };
            let Some(settings) = obey(net, read, &settings) else { continue };
            if reads && !pieces.get(place).is_some_and(fits) {
                continue;
            }
            let mut output = output.clone();
            match write {
                Sym::IDENTITY => output.push(pieces[place]),
                Sym::UNKNOWN => output.push("?"),
                _ if write == Sym::EPSILON || write.is_flag() => {}
                _ => output.push(net.symbols.name(write)),
            }
            let key = (arc.target, place + usize::from(reads), settings, output);
            pending.push((key, weight + arc.weight));
        }
    }
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap());
    (found, is_complete)
}

#[test]
fn both_searches_agree_with_the_definition() {
    let (mut whole, mut partial) = (0, 0);
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let net = Sketch::new(&mut random).net();
        let analyzer = compiled(&net);
        for direction in DIRECTIONS.repeat(4) {
            let (input, limit) = (random::input(&mut random), [1, 3, 30][random.usize(..3)]);
            let (mut expected, is_complete) = look_up(&net, direction, &input);
            let mut searcher = analyzer.searcher(direction, exact().limit(limit));
            let [fast, slow] = [2_000, 0].map(|steps| {
                searcher.limit_walks(steps);
                searcher.look_up(&input).clone()
            });
            let case = format!("seed {seed}, {direction:?} {input:?}");
            assert_eq!(fast, slow, "{case}");
            assert!(!fast.is_truncated(), "{case}");
            let found = listed(&fast);
            if is_complete {
                expected.truncate(limit);
                assert_eq!(found, expected, "{case}");
                whole += usize::from(!found.is_empty());
                continue;
            }
            // Whatever the reference saw is there too, or else is no better than what is.
            partial += usize::from(!found.is_empty());
            for (output, weight) in expected {
                let is_there = found.iter().any(|have| have.0 == output && have.1 <= weight);
                assert!(
                    is_there || (found.len() == limit && found[limit - 1].1 <= weight),
                    "{case}"
                );
            }
        }
    }
    assert!(whole > 200 && partial > 50, "{whole} and {partial} lookups had results");
}

#[test]
fn a_batch_gives_what_single_lookups_give() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let analyzer = compiled(&Sketch::new(&mut random).net());
        let mut inputs: Vec<String> = (0..40).map(|_| random::input(&mut random)).collect();
        inputs.insert(7, "b".repeat(if seed % 8 == 0 { 4090 } else { 9 }));
        let inputs: Vec<&str> = inputs.iter().map(String::as_str).collect();
        let options = exact().limit(4).max_steps(1_000);
        let mut single = analyzer.searcher(Direction::Analyze, options);
        let mut batch = analyzer.searcher(Direction::Analyze, options.cache(seed % 2 == 0));
        let mut expected = inputs.iter();
        let _ = batch.look_up_each(&inputs, |input, results| {
            assert_eq!(Some(&input), expected.next());
            assert_eq!(results, single.look_up(input), "seed {seed}: {input}");
            ControlFlow::<()>::Continue(())
        });
        assert_eq!(expected.next(), None);
    }
}

#[test]
fn analysis_is_the_inverse_of_generation() {
    let mut checked = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        // Each symbol has one spelling, and each flag is on both sides.
        let labels = ["", "a", "b", "+N", "@", "@U.F.A@", "@U.F.B@", "@R.F.A@"];
        let mut row = |_| {
            let [upper, lower] = [(); 2].map(|()| labels[random.usize(..labels.len())]);
            let special = [upper, lower].into_iter().find(|name| name.starts_with('@'));
            let (source, weight) = (random.u32(..4), f32::from(random.i8(-2..3)));
            let (upper, lower) = special.map_or((upper, lower), |both| (both, both));
            (source, upper, lower, weight, random.u32(source + 1..5))
        };
        let analyzer = analyzer(&(0..16).map(&mut row).collect::<Vec<_>>(), &[(3, 1.0), (4, 0.0)]);
        for direction in DIRECTIONS {
            let mut there = analyzer.searcher(direction, exact());
            let mut back = analyzer.searcher(direction.reversed(), exact());
            for input in ["", "a", "b", "z", "ab", "aa", "za", "bab"] {
                for (output, weight) in listed(there.look_up(input)) {
                    let inverse = listed(back.look_up(&output));
                    assert!(inverse.contains(&(input.to_owned(), weight)), "seed {seed}: {input}");
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 1000, "only {checked} pairs");
}

#[test]
fn states_of_every_width_find_their_arcs() {
    for width in [1, 2, 30, 31, 32, 223, 224, 300, 2100] {
        let names: Vec<String> = (0..width).map(|number| format!("<{number}>")).collect();
        let mut rows = vec![(0, "", "x", 0.0, 1), (1, "<0>", "<0>", 0.0, 2)];
        rows.extend(names.iter().map(|name| (0, name.as_str(), name.as_str(), 0.0, 2)));
        let analyzer = analyzer(&rows, &[(2, 0.0)]);
        assert!(analyzer.generate("<0>").outputs().eq(["<0>", "x<0>"]));
        for name in &names[1..] {
            assert!(analyzer.generate(name).outputs().eq([name]), "{name} of {width}");
        }
        // The same symbols as alternatives for one input.
        rows.iter_mut().for_each(|row| row.2 = "y");
        assert_eq!(super::analyzer(&rows, &[(2, 0.0)]).analyze("y").len(), width);
        assert!(analyzer.generate("").is_empty() && analyzer.generate("<0><0>").is_empty());
    }
}
