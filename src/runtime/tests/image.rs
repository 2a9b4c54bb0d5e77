//! The file: faithful, repeatable, and refused when damaged.

use fastrand::Rng;

use super::random::{self, Sketch};
use super::{Analyzer, DIRECTIONS, analyzer, compiled, exact, listed};
use crate::fst::{Fst, Symbols};
use crate::layout::seal;

/// Has flags, wildcards, weights, a choice and a chain.
fn sample() -> Analyzer {
    let mut rows = vec![
        (0, "@P.F.A@", "@P.F.A@", 0.0, 1),
        (0, "@", "@", 2.0, 2),
        (1, "c", "k", 0.5, 2),
        (2, "+Sg", "", 0.0, 4),
        (2, "+Pl", "ы", -1.0, 3),
        (3, "@R.F.A@", "@R.F.A@", 0.0, 4),
    ];
    rows.extend(["a", "b", "c", "k"].map(|letter| (0, letter, letter, 0.0, 2)));
    analyzer(&rows, &[(4, 0.25)])
}

#[test]
fn a_file_of_version_1_still_opens() {
    let kept = Analyzer::from_static(include_bytes!("version-1.morfa")).unwrap();
    for analyzer in [kept, sample()] {
        assert_eq!(listed(&analyzer.analyze("k")), [("k+Sg".into(), 0.25), ("c+Sg".into(), 0.75)]);
        assert_eq!(listed(&analyzer.generate("c+Pl")), [("kы".into(), -0.25)]);
        assert_eq!(listed(&analyzer.generate("z+Sg")), [("z".into(), 2.25)]);
        assert!(analyzer.generate("a+Pl").is_empty());
    }
}

#[test]
fn the_bytes_owe_nothing_to_symbol_numbers() {
    for seed in 0..100 {
        let mut random = Rng::with_seed(seed);
        let sketch = Sketch::new(&mut random);
        let renumbered = sketch.net_over(random::shuffled_symbols(&mut random));
        assert_eq!(compiled(&sketch.net()).as_bytes(), compiled(&renumbered).as_bytes());
    }
}

/// For each state, a hash of all that lies within some steps of it. Sorted.
fn shape(fst: &Fst) -> Vec<u64> {
    let hash = |text: String| xxhash_rust::xxh3::xxh3_64(text.as_bytes());
    let mut marks: Vec<u64> = fst.states().map(|state| u64::from(state == Fst::START)).collect();
    for _ in 0..4 {
        let mark = |state| {
            let arcs = fst.arcs(state).iter();
            let mut arcs: Vec<_> = arcs.map(|a| (a.key() >> 32, marks[a.target])).collect();
            arcs.sort_unstable();
            hash(format!("{} {} {arcs:?}", marks[state], fst.final_weight(state)))
        };
        marks = fst.states().map(mark).collect();
    }
    marks.sort_unstable();
    marks
}

#[test]
fn the_net_comes_back_as_it_went_in() {
    for seed in 0..200 {
        let mut net = Sketch::new(&mut Rng::with_seed(seed)).net();
        net.fst = net.fst.trim();
        let reloaded = Analyzer::from_bytes(compiled(&net).as_bytes()).unwrap();
        let restored = reloaded.to_fst(&mut net.symbols).unwrap();
        assert_eq!(restored.alphabet(), net.fst.alphabet());
        assert_eq!(shape(&restored), shape(&net.fst), "seed {seed}");
    }
}

#[test]
fn a_cut_or_changed_file_is_refused() {
    let bytes = sample().as_bytes().to_vec();
    for at in 0..bytes.len() {
        let (mut cut, mut changed) = (bytes[..at].to_vec(), bytes.clone());
        if at >= 20 {
            seal(&mut cut);
        }
        changed[at] ^= 0x10;
        assert!(Analyzer::from_bytes(&cut).is_err(), "cut at {at}");
        assert!(Analyzer::from_bytes(&changed).is_err(), "changed at {at}");
    }
    let mut later = bytes;
    later[8] = 2;
    assert!(Analyzer::from_bytes(&later).unwrap_err().to_string().contains("format version 2"));
}

#[test]
fn damage_behind_a_mended_checksum_is_refused_or_harmless() {
    let mut random = Rng::with_seed(1);
    let (mut refused, mut accepted) = (0, 0);
    for round in 0..60 {
        let whole = if round < 20 { sample() } else { compiled(&Sketch::new(&mut random).net()) };
        for _ in 0..50 {
            let mut bytes = whole.as_bytes().to_vec();
            let at = random.usize(20..bytes.len()) & if random.bool() { !3 } else { !0 };
            bytes[at] = [random.u8(..), random.u8(..16), bytes[at] ^ 1][random.usize(..3)];
            seal(&mut bytes);
            let Ok(analyzer) = Analyzer::from_bytes(&bytes) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            if let Err(error) = analyzer.to_fst(&mut Symbols::default()) {
                assert!(error.to_string().contains("is damaged"), "{error}");
            }
            for direction in DIRECTIONS {
                let mut searcher = analyzer.searcher(direction, exact().max_steps(300));
                for input in ["", "k", "c+Pl", "z", "ab"] {
                    listed(searcher.look_up(input));
                }
            }
        }
    }
    assert!(refused > 500 && accepted > 500, "{refused} refused, {accepted} accepted");
}
