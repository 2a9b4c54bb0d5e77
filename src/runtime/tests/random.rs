//! Random nets and inputs.

use fastrand::Rng;

use super::Row;
use crate::fst::{Net, Symbols};

const LETTERS: [&str; 8] = ["a", "a", "b", "b", "ж", "ab", "abж", "+a tag that is long"];
const FLAGS: [&str; 10] = [
    "@P.F.A@", "@P.F.B@", "@N.F.A@", "@R.F.A@", "@R.F@", "@D.F.B@", "@C.F@", "@U.F.B@", "@U.G.A@",
    "@E.F.G@",
];

pub(super) struct Sketch {
    rows: Vec<Row<'static>>,
    finals: Vec<(u32, f32)>,
}

impl Sketch {
    /// Some have flags, wildcards, weights or cycles. No loop that reads nothing is negative.
    pub(super) fn new(random: &mut Rng) -> Self {
        let [has_flags, has_wildcards, has_weights, has_cycles] = [(); 4].map(|()| random.bool());
        let states = random.u32(2..7);
        let mut rows = Vec::new();
        for _ in 0..random.u32(states..5 * states) {
            let [mut upper, mut lower] = [(); 2].map(|()| match random.u8(..10) {
                0 | 1 => "",
                2 if has_wildcards => "?",
                3 if has_flags => FLAGS[random.usize(..FLAGS.len())],
                _ => LETTERS[random.usize(..LETTERS.len())],
            });
            match random.u8(..8) {
                0 if has_wildcards => (upper, lower) = ("@", "@"),
                1 | 2 if has_flags => [upper, lower] = [FLAGS[random.usize(..FLAGS.len())]; 2],
                _ => {}
            }
            let source = random.u32(..states - u32::from(!has_cycles));
            let target = random.u32(if has_cycles { 0 } else { source + 1 }..states);
            let always_reads = LETTERS.contains(&upper) && LETTERS.contains(&lower);
            let least = if always_reads || !has_cycles { -2 } else { 0 };
            let weight = if has_weights { f32::from(random.i8(least..3)) / 2.0 } else { 0.0 };
            rows.push((source, upper, lower, weight, target));
        }
        let mut finals = vec![(states - 1, 0.0)];
        finals.push((random.u32(..states), if has_weights { -0.25 } else { 0.0 }));
        Self { rows, finals }
    }

    pub(super) fn net(&self) -> Net {
        self.net_over(Symbols::default())
    }

    pub(super) fn net_over(&self, symbols: Symbols) -> Net {
        super::net(&self.rows, &self.finals, symbols)
    }
}

/// A table that numbers the symbols in an order of its own.
pub(super) fn shuffled_symbols(random: &mut Rng) -> Symbols {
    let mut names = [&LETTERS[..], &FLAGS, &["unused"]].concat();
    random.shuffle(&mut names);
    let mut symbols = Symbols::default();
    for name in names {
        symbols.intern(name);
    }
    symbols
}

pub(super) fn input(random: &mut Rng) -> String {
    let letter = |random: &mut Rng| *LETTERS.get(random.usize(..=LETTERS.len())).unwrap_or(&"語");
    (0..random.u8(..5)).map(|_| letter(random)).collect()
}
