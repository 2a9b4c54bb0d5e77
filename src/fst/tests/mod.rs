//! The algebra against sets of strings.

mod laws;
mod replace;

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Arc, Budget, Builder, Fst, StateId, Sym, Symbols, Weight};

/// Nets know some of the first three letters. The rest only wildcards can match.
const LETTERS: [&str; 6] = ["a", "b", "c", "x", "y", "z"];

type Word = Vec<Sym>;
type Relation = BTreeMap<(Word, Word), Weight>;

struct World {
    rng: Rng,
    symbols: Symbols,
    letters: Vec<Sym>,
    budget: Budget,
}

#[derive(Clone, Copy)]
struct Shape {
    pairs: bool,
    wildcards: bool,
    cycles: bool,
    weights: bool,
}

impl Shape {
    const ANY: Self = Self { pairs: true, wildcards: true, cycles: true, weights: true };
    const FINITE: Self = Self { cycles: false, ..Self::ANY };
    const LANGUAGE: Self = Self { pairs: false, weights: false, ..Self::ANY };
}

impl World {
    fn new(seed: u64) -> Self {
        let mut symbols = Symbols::default();
        let letters = LETTERS.iter().map(|name| symbols.intern(name)).collect();
        Self { rng: Rng::with_seed(seed), symbols, letters, budget: Budget::default() }
    }

    fn net(&mut self, shape: Shape) -> Fst {
        let states = self.rng.u32(2..5);
        let mut builder = Builder::with_states(states as usize);
        let weight = |rng: &mut Rng| {
            if shape.weights && rng.u8(..4) == 0 { f32::from(rng.u8(1..4)) } else { 0.0 }
        };
        builder.set_final((states - 1).into(), weight(&mut self.rng));
        builder.set_final(self.rng.u32(..states).into(), weight(&mut self.rng));
        for number in 0..self.rng.u32(states..2 * states + 1) {
            let source = if number < states - 1 { number } else { self.rng.u32(..states - 1) };
            let target = self
                .rng
                .u32(if shape.cycles && number >= states - 1 { 0 } else { source + 1 }..states);
            let (upper, lower) = match self.symbol(shape) {
                upper if shape.pairs && self.rng.bool() => (upper, self.symbol(shape)),
                Sym::UNKNOWN => (Sym::IDENTITY, Sym::IDENTITY),
                symbol => (symbol, symbol),
            };
            builder.add_arc(
                source.into(),
                Arc { upper, lower, weight: weight(&mut self.rng), target: target.into() },
            );
        }
        builder.finish(&[])
    }

    fn symbol(&mut self, shape: Shape) -> Sym {
        match self.rng.usize(..9) {
            6 => Sym::EPSILON,
            7 | 8 if shape.wildcards => Sym::UNKNOWN,
            number => self.letters[number % 3],
        }
    }

    /// The pairs of letters that an arc stands for.
    fn readings(&self, fst: &Fst, arc: &Arc) -> Vec<(Sym, Sym)> {
        let unknown: Word =
            self.letters.iter().copied().filter(|&letter| !fst.knows(letter)).collect();
        let side = |symbol: Sym| if symbol.is_wildcard() { unknown.clone() } else { vec![symbol] };
        let pairs = side(arc.upper)
            .into_iter()
            .flat_map(|upper| side(arc.lower).into_iter().map(move |lower| (upper, lower)));
        pairs
            .filter(|(upper, lower)| match (arc.upper, arc.lower) {
                (Sym::IDENTITY, _) => upper == lower,
                (Sym::UNKNOWN, Sym::UNKNOWN) => upper != lower,
                _ => true,
            })
            .collect()
    }

    /// Every pair of strings with at most `longest` letters on each side, and its lowest weight.
    fn relation(&self, fst: &Fst, longest: usize) -> Relation {
        self.explore(fst, |upper, lower| upper.len().max(lower.len()) <= longest)
    }

    fn explore(&self, fst: &Fst, wanted: impl Fn(&[Sym], &[Sym]) -> bool) -> Relation {
        let mut best: BTreeMap<(StateId, Word, Word), Weight> = BTreeMap::new();
        let mut pending = vec![((Fst::START, Word::new(), Word::new()), 0.0)];
        let mut relation = Relation::new();
        while let Some((place, weight)) = pending.pop() {
            if !wanted(&place.1, &place.2) || best.get(&place).is_some_and(|&known| known <= weight)
            {
                continue;
            }
            best.insert(place.clone(), weight);
            let (state, upper, lower) = place;
            for arc in fst.arcs(state) {
                for (above, below) in self.readings(fst, arc) {
                    pending.push((
                        (arc.target, then(&upper, above), then(&lower, below)),
                        weight + arc.weight,
                    ));
                }
            }
            if fst.is_final(state) {
                keep_lightest(&mut relation, (upper, lower), weight + fst.final_weight(state));
            }
        }
        relation
    }

    fn accepts(&self, fst: &Fst, word: &[Sym]) -> bool {
        fn run(fst: &Fst, state: StateId, word: &[Sym]) -> bool {
            let Some((&first, rest)) = word.split_first() else { return fst.is_final(state) };
            let symbol =
                if first.is_ordinary() && !fst.knows(first) { Sym::IDENTITY } else { first };
            fst.arcs(state).iter().any(|arc| arc.upper == symbol && run(fst, arc.target, rest))
        }
        run(&fst.determinize(&self.budget).unwrap(), Fst::START, word)
    }

    fn word(&mut self, longest: usize) -> Word {
        (0..self.rng.usize(..=longest)).map(|_| self.letters[self.rng.usize(..7) % 4]).collect()
    }

    fn minimal(&self, fst: Fst) -> Fst {
        fst.minimize(&self.budget).unwrap()
    }
}

fn then(word: &[Sym], symbol: Sym) -> Word {
    word.iter().copied().chain((symbol != Sym::EPSILON).then_some(symbol)).collect()
}

fn keep_lightest(relation: &mut Relation, pair: (Word, Word), weight: Weight) {
    let known = relation.entry(pair).or_insert(weight);
    *known = known.min(weight);
}

fn lightest(pairs: impl IntoIterator<Item = ((Word, Word), Weight)>) -> Relation {
    let mut relation = Relation::new();
    pairs.into_iter().for_each(|(pair, weight)| keep_lightest(&mut relation, pair, weight));
    relation
}
