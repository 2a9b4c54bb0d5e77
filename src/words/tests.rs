use std::collections::BTreeSet;

use super::*;
use crate::fst::{Arc, Builder, StateId, Sym};
use crate::symbols::reference::Features;

/// Arcs as `source target upper lower`, with `0` for epsilon, and final states alone.
fn net(lines: &[&str], symbols: &mut Symbols) -> Fst {
    let mut builder = Builder::default();
    (0..9).for_each(|_| _ = builder.add_state());
    for line in lines {
        let mut symbol = |name| symbols.intern(if name == "0" { "" } else { name });
        match line.split(' ').collect::<Vec<_>>()[..] {
            [from, to, upper, lower] => {
                let arc = Arc::new(symbol(upper), symbol(lower), StateId::new(to.parse().unwrap()));
                builder.add_arc(StateId::new(from.parse().unwrap()), arc);
            }
            _ => builder.set_final(StateId::new(line.parse().unwrap()), 0.0),
        }
    }
    builder.finish(&[])
}

fn first(count: usize, lines: &[&str], listing: Listing) -> Vec<String> {
    let mut symbols = Symbols::default();
    let fst = net(lines, &mut symbols);
    let words = shortest_first(&fst, &symbols, listing, &Budget::default()).take(count);
    words.map(|word| word.map(|word| format!("{}:{}", word.upper, word.lower)).unwrap()).collect()
}

fn length(word: &Word) -> usize {
    word.upper.len() + word.lower.len()
}

/// Every word of at most `most` characters, by trying every path.
fn reference(fst: &Fst, symbols: &Symbols, listing: Listing, most: usize) -> BTreeSet<Word> {
    let mut pending: Vec<(StateId, [Features; 2], Word)> = vec![Default::default()];
    let (mut seen, mut words) = (BTreeSet::new(), BTreeSet::new());
    while let Some((state, settings, word)) = pending.pop() {
        if length(&word) > most || !seen.insert((state, settings.clone(), word.clone())) {
            continue;
        }
        words.extend(fst.is_final(state).then(|| word.clone()));
        'arcs: for arc in fst.arcs(state) {
            let (mut settings, mut word) = (settings.clone(), word.clone());
            for &side in listing.obeyed.iter().filter(|&&side| arc.on(side).is_flag()) {
                let after = settings[side as usize].clone().after(symbols.name(arc.on(side)));
                let Some(after) = after else { continue 'arcs };
                settings[side as usize] = after;
            }
            for (side, text) in [(Side::Upper, &mut word.upper), (Side::Lower, &mut word.lower)] {
                if listing.shown.contains(&side) && !arc.on(side).is_flag() {
                    *text += symbols.name(arc.on(side));
                }
            }
            pending.push((arc.target, settings, word));
        }
    }
    words
}

fn random_net(generator: &mut fastrand::Rng, symbols: &mut Symbols) -> Fst {
    let names = "a a b b ab   @P.F.x@ @P.F.y@ @N.F.x@ @R.F.x@ @D.F@ @U.G.x@ @U.G.y@ @C.G@ @E.F.G@";
    let pool: Vec<Sym> = names.split(' ').map(|name| symbols.intern(name)).collect();
    let (states, acyclic) = (generator.u32(2..7), generator.bool());
    let mut builder = Builder::default();
    (1..states).for_each(|_| _ = builder.add_state());
    for _ in 0..generator.u32(0..16) {
        let upper = pool[generator.usize(..pool.len())];
        let lower = if generator.bool() { upper } else { pool[generator.usize(..8)] };
        let source = generator.u32(..states - u32::from(acyclic));
        let target = generator.u32(if acyclic { source + 1 } else { 0 }..states);
        builder.add_arc(source.into(), Arc::new(upper, lower, target.into()));
    }
    (0..2).for_each(|_| builder.set_final(generator.u32(..states).into(), 0.0));
    builder.finish(&[])
}

#[test]
fn listings_agree_with_trying_every_path() {
    const MAX_COUNT: usize = 5;
    for seed in 0..600 {
        let mut symbols = Symbols::default();
        let fst = random_net(&mut fastrand::Rng::with_seed(seed), &mut symbols);
        let listing = [Listing::UPPER, Listing::LOWER, Listing::PAIRS][seed as usize % 3];
        let expected = reference(&fst, &symbols, listing, MAX_COUNT);
        let words = shortest_first(&fst, &symbols, listing, &Budget::default());
        let words: Vec<Word> = words.map(Result::unwrap).take(expected.len() + 1).collect();
        assert!(words.is_sorted_by_key(length), "seed {seed}");
        let short = words.iter().filter(|word| length(word) <= MAX_COUNT).cloned();
        let mut short: Vec<Word> = short.collect();
        short.sort();
        assert_eq!(short, Vec::from_iter(expected.clone()), "seed {seed}");

        let sample = random(&fst, &symbols, listing, seed, &Budget::default());
        let sample: Vec<Word> = sample.map(Result::unwrap).take(words.len().min(8) + 1).collect();
        assert!(sample.iter().all(|word| length(word) > MAX_COUNT || expected.contains(word)));
        assert_eq!(BTreeSet::from_iter(&sample).len(), sample.len(), "seed {seed}");
        if words.len() == expected.len() {
            assert_eq!(sample.len(), words.len().min(9), "seed {seed}");
        }
    }
}

#[test]
fn a_loop_that_flags_close_ends_the_listing() {
    let lines = ["0 1 a a", "0 2 b b", "2 2 b b", "2 1 @R.F.x@ @R.F.x@", "1"];
    assert_eq!(first(5, &lines, Listing::LOWER), [":a"]);
}

#[test]
fn flags_can_be_shown_and_ignored() {
    let listing = Listing { obeyed: &[], show_flags: true, ..Listing::UPPER };
    assert_eq!(first(5, &["0 1 @R.F@ a", "1"], listing), ["@R.F@:"]);
}

#[test]
fn countless_alignments_of_few_pairs_take_no_time() {
    let pairs = first(2000, &["0 0 a 0", "0 0 0 b", "0"], Listing::PAIRS);
    assert_eq!(pairs[..4], [":", ":b", "a:", ":bb"]);
    assert_eq!(BTreeSet::from_iter(&pairs).len(), 2000);
}

#[test]
fn a_small_budget_changes_nothing_but_the_speed() {
    // An `a` in the ninth place from the end: 512 subsets, which the cache cannot hold.
    let mut lines = ["0 0 a a", "0 0 b b", "0 1 a a", "9"].map(String::from).to_vec();
    lines.extend((1..9).flat_map(|n| ["a a", "b b"].map(|pair| format!("{n} {} {pair}", n + 1))));
    let mut symbols = Symbols::default();
    let fst = net(&lines.iter().map(String::as_str).collect::<Vec<_>>(), &mut symbols);
    let list = |bytes| {
        let budget = Budget { bytes, ..Budget::default() };
        shortest_first(&fst, &symbols, Listing::LOWER, &budget).take(2000).collect::<Vec<_>>()
    };
    assert_eq!(list(100_000), list(1 << 30));
    assert!(matches!(list(10)[..], [Err(OperationError::TooLarge { .. })]));
}

#[test]
fn paths_are_counted_unless_there_is_a_cycle() {
    let count = |lines: &[&str]| count_paths(&net(lines, &mut Symbols::default()));
    assert_eq!(
        count(&["0 1 a a", "0 1 b b", "1 2 c c", "1 2 d d", "0", "2"]),
        PathCount::Exactly(5)
    );
    assert_eq!(count(&["0 1 a a", "1 1 b b", "1"]), PathCount::Cyclic);
}
