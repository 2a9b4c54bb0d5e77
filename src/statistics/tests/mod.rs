//! The models against slow reference code, on seeded random cases.

mod ngram;
mod paths;
mod ranking;
mod suggest;
mod tagger;

use fastrand::Rng;

use crate::fst::{Arc, Builder, Fst, Net, Sym, Symbols};

struct Path {
    upper: String,
    lower: String,
    weight: f64,
}

/// A net from lines of source, target, upper, lower and weight, or of a final state and its weight.
fn net(lines: &str) -> Net {
    let (mut symbols, mut builder) = (Symbols::default(), Builder::default());
    for line in lines.split(['\n', ';']) {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let mut state = |field: &str| {
            let state = crate::fst::StateId::new(field.parse().unwrap());
            while builder.state_count() <= state.index() {
                builder.add_state();
            }
            state
        };
        let mut symbol = |name| if name == "0" { Sym::EPSILON } else { symbols.intern(name) };
        match fields[..] {
            [source, target, upper, lower, weight] => {
                let (source, target, weight) =
                    (state(source), state(target), weight.parse().unwrap());
                builder.add_arc(
                    source,
                    Arc { upper: symbol(upper), lower: symbol(lower), weight, target },
                );
            }
            [last, weight] => {
                let last = state(last);
                builder.set_final(last, weight.parse().unwrap());
            }
            _ => assert!(fields.is_empty(), "{line}"),
        }
    }
    Net { fst: builder.finish(&[]).trim(), symbols }
}

/// With cycles, weights are so heavy that long paths hardly count. Without, some are negative.
fn random_net(rng: &mut Rng, labels: &[&str], has_cycles: bool) -> Net {
    let states = rng.u32(3..7);
    let mut lines = format!("{} 0.5; {} 1;", states - 1, rng.u32(..states));
    for number in 0..2 * states - 2 {
        let source = number / 2;
        let target = match number % 2 {
            0 => source + 1,
            _ => rng.u32(if has_cycles { 0 } else { source + 1 }..states),
        };
        let weight = f32::from(if has_cycles { rng.i8(8..16) } else { rng.i8(-2..8) }) / 4.0;
        let [upper, lower] = [(); 2].map(|()| labels[rng.usize(..labels.len())]);
        lines += &format!("{source} {target} {upper} {lower} {weight};");
    }
    net(&lines)
}

/// Every path of at most `most` arcs, lightest first.
fn enumerate(Net { fst, symbols }: &Net, most: usize) -> Vec<Path> {
    let empty = Path { upper: String::new(), lower: String::new(), weight: 0.0 };
    let (mut paths, mut pending) = (Vec::new(), vec![(Fst::START, 0, empty)]);
    while let Some((state, length, path)) = pending.pop() {
        for arc in fst.arcs(state).iter().filter(|_| length < most) {
            let upper = path.upper.clone() + symbols.name(arc.upper);
            let lower = path.lower.clone() + symbols.name(arc.lower);
            let weight = path.weight + f64::from(arc.weight);
            pending.push((arc.target, length + 1, Path { upper, lower, weight }));
        }
        if fst.is_final(state) {
            paths.push(Path { weight: path.weight + f64::from(fst.final_weight(state)), ..path });
        }
    }
    paths.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    paths
}

fn random_word(rng: &mut Rng, letters: &[&str], most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(found == expected || (found - expected).abs() <= tolerance, "{found} for {expected}");
}
