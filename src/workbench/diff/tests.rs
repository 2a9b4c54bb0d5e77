//! Random small grammars and their edits, against looking up every short string.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Change, DiffOptions, Difference, Verdict, compare};
use crate::fst::{Arc, Budget, Builder, Net, Sym, Symbols, Weight};
use crate::runtime::{Analyzer, Direction, LookupOptions};

const TEXTS: [&str; 6] = ["a", "b", "a", "b", "", "ab"];
const FLAGS: [&str; 6] = ["@P.F.A@", "@U.F.B@", "@R.F.A@", "@D.F@", "@C.F@", "@N.F.A@"];
const ANY: &str = "?";
/// Pairs are compared up to this many characters.
const MAX_LENGTH: usize = 5;

/// As in lexc: a string of pairs from one lexicon to another. The last lexicon ends the word.
#[derive(Clone, Debug)]
struct Entry {
    from: u32,
    to: u32,
    pairs: Vec<[&'static str; 2]>,
    weight: Weight,
}

const END: u32 = 3;

#[derive(Clone, Copy)]
struct Shape {
    cycles: bool,
    /// Flags, multichar symbols, wildcards and weights.
    extras: bool,
}

fn entry(rng: &mut Rng, shape: Shape) -> Entry {
    let from = rng.u32(..END);
    let first = if shape.cycles && rng.u8(..3) == 0 { 0 } else { from + 1 };
    let to = rng.u32(first..=END);
    let texts = &TEXTS[..if shape.extras { 6 } else { 5 }];
    let pair = |rng: &mut Rng| {
        let [upper, lower] = [(); 2].map(|()| texts[rng.usize(..texts.len())]);
        let flag = FLAGS[rng.usize(..FLAGS.len())];
        match if shape.extras { rng.u8(..24) } else { u8::MAX } {
            0..3 => [flag, flag],
            3 => [flag, lower],
            4 => [upper, flag],
            5 => [ANY, ANY],
            _ => [upper, lower],
        }
    };
    let mut pairs: Vec<_> = (0..rng.usize(1..3)).map(|_| pair(rng)).collect();
    // Keeps the results of each lookup finite, so that the reference is exact.
    if to <= from {
        pairs.push([TEXTS[rng.usize(..2)], TEXTS[rng.usize(..2)]]);
    }
    let weight = if shape.extras && rng.u8(..4) == 0 { f32::from(rng.u8(1..3)) } else { 0.0 };
    Entry { from, to, pairs, weight }
}

fn grammar(rng: &mut Rng, shape: Shape) -> Vec<Entry> {
    (0..rng.usize(4..9)).map(|_| entry(rng, shape)).collect()
}

/// An edit that changes the paths and not the pairs.
fn disguise(rng: &mut Rng, entries: &mut [Entry]) {
    let pairs = &mut entries[rng.usize(..entries.len())].pairs;
    let at = rng.usize(..pairs.len());
    match (pairs[at], rng.u8(..3)) {
        ([ANY, _], _) | (_, 0) => {
            pairs.insert(at, [["@P.G.A@"; 2], ["@U.H.A@"; 2]][rng.usize(..2)])
        }
        ([upper, lower], 1) => drop(pairs.splice(at..=at, [[upper, ""], ["", lower]])),
        ([upper, lower], _) => drop(pairs.splice(at..=at, [["", lower], [upper, ""]])),
    }
}

fn edit(rng: &mut Rng, entries: &mut Vec<Entry>, shape: Shape) {
    let at = rng.usize(..entries.len());
    match rng.u8(..6) {
        0 => drop(entries.remove(at)),
        1 => entries.push(entry(rng, shape)),
        2 => entries[at].weight += 0.5,
        3 => {
            let pairs = &mut entries[at].pairs;
            if let Some(at) = pairs.iter().position(|pair| pair[1] == "ab") {
                pairs[at][1] = "a";
                pairs.insert(at + 1, ["", "b"]);
            }
        }
        _ => disguise(rng, entries),
    }
}

fn net(entries: &[Entry]) -> Net {
    let (mut symbols, mut builder) = (Symbols::default(), Builder::default());
    for _ in 0..END {
        builder.add_state();
    }
    builder.set_final(END.into(), 0.0);
    for entry in entries {
        let mut source = entry.from.into();
        for pair in &entry.pairs {
            let [upper, lower] =
                pair.map(|name| if name == ANY { Sym::IDENTITY } else { symbols.intern(name) });
            let target = builder.add_state();
            builder.add_arc(std::mem::replace(&mut source, target), Arc::new(upper, lower, target));
        }
        builder.add_arc(source, Arc::epsilon(entry.weight, entry.to.into()));
    }
    Net { fst: builder.finish(&[]).minimize(&Budget::default()).unwrap(), symbols }
}

fn difference(old: &[Entry], new: &[Entry], effort: usize) -> Difference {
    let budget = Budget::default();
    let settings = DiffOptions { limit: Some(20), effort, ..DiffOptions::default() };
    compare(&net(old), &net(new), &settings, &budget).unwrap()
}

type Pairs = BTreeMap<[String; 2], Weight>;

/// The pairs that lookup gives for each of `inputs`, unless they are too many.
fn pairs(net: &Analyzer, direction: Direction, inputs: &[String]) -> Option<Pairs> {
    let mut searcher = net.searcher(direction, LookupOptions::default().exact(true));
    let mut pairs = BTreeMap::new();
    for input in inputs {
        let results = searcher.look_up(input);
        if results.is_truncated() {
            return None;
        }
        for reading in results.iter() {
            let mut pair = [input.clone(), reading.output.to_owned()];
            pair.rotate_left(usize::from(direction == Direction::Analyze));
            pairs.insert(pair, reading.weight);
        }
    }
    Some(pairs)
}

fn check(old: &[Entry], new: &[Entry], strings: &[String]) -> Verdict {
    let found = difference(old, new, 400_000);
    let nets = [old, new].map(net).map(|net| Analyzer::from_fst(&net.fst, &net.symbols).unwrap());
    for direction in [Direction::Analyze, Direction::Generate] {
        let applies = |change: &&Change| change.only != Some(direction.reversed());
        let mut listed = Vec::new();
        for change in found.changes().filter(applies) {
            let pair = [change.analysis.clone(), change.form.clone()];
            let input = [pair[direction.input_side() as usize].clone()];
            for (net, weight) in nets.iter().zip([change.old, change.new]) {
                let Some(pairs) = pairs(net, direction, &input) else { continue };
                assert_eq!(pairs.get(&pair).copied(), weight, "{change:?}\n{old:?}\n{new:?}");
            }
            assert_ne!(change.old, change.new);
            listed.push(pair);
        }
        let [before, after] = nets.each_ref().map(|net| pairs(net, direction, strings).unwrap());
        for pair in before.keys().chain(after.keys()) {
            let is_promised = found.gap.is_none_or(|gap| pair.concat().len() < gap.from_length);
            let is_missed = before.get(pair) != after.get(pair) && !listed.contains(pair);
            assert!(!(is_promised && is_missed), "{pair:?}\n{found:?}\n{old:?}\n{new:?}");
            // With no tags, an analysis is its own lemma.
            let is_named = found.lemmas.iter().any(|each| each.lemma == pair[0]);
            let is_owed = found.lemmas_complete && before.get(pair) != after.get(pair);
            assert!(is_named || !is_owed, "{pair:?}\n{found:?}\n{old:?}\n{new:?}");
        }
    }
    found.verdict()
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("MORFA_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn every_example_is_true_and_nothing_promised_is_missing() {
    let mut strings = vec![String::new()];
    for at in 0.. {
        if strings[at].len() == MAX_LENGTH {
            break;
        }
        strings.extend(["a", "b", "x"].map(|letter| strings[at].clone() + letter));
    }
    let mut verdicts = Vec::new();
    for seed in seeds(240) {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape { cycles: seed % 2 == 0, extras: seed % 3 != 0 };
        let old = grammar(rng, shape);
        let mut new = old.clone();
        (0..rng.usize(1..4)).for_each(|_| edit(rng, &mut new, shape));
        let verdict = check(&old, &new, &strings);
        assert!(shape.cycles || verdict != Verdict::Unproven, "seed {seed}");
        verdicts.push(verdict);
    }
    for kind in [Verdict::Same, Verdict::Different] {
        assert!(verdicts.iter().filter(|&&verdict| verdict == kind).count() > verdicts.len() / 5);
    }
}

#[test]
fn realigned_entries_and_harmless_flags_are_proven_the_same_in_loops() {
    let mut unproven = Vec::new();
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let old = grammar(rng, Shape { cycles: true, extras: seed % 2 == 0 });
        let mut new = old.clone();
        (0..3).for_each(|_| disguise(rng, &mut new));
        let verdict = difference(&old, &new, 5_000_000).verdict();
        assert_ne!(verdict, Verdict::Different, "seed {seed}");
        unproven.extend((verdict == Verdict::Unproven).then_some(seed));
    }
    // With thousands of seeds, the odd proof outgrows the effort.
    assert!(unproven.len() as u64 * 1000 <= seeds(200).end, "{unproven:?}");
}
