//! The image and the searches, against slow code that is evidently right.

mod image;
mod limits;
mod longest;
mod random;
mod reference;
mod text;

use super::{Analyzer, Direction, LookupOptions, Results};
use crate::fst::{Arc, Builder, Net, Sym, Symbols};

const DIRECTIONS: [Direction; 2] = [Direction::Analyze, Direction::Generate];

/// Source, upper, lower, weight and target. `?` is the unknown symbol and `@` the identity.
type Row<'a> = (u32, &'a str, &'a str, f32, u32);

fn net(rows: &[Row<'_>], finals: &[(u32, f32)], mut symbols: Symbols) -> Net {
    let mut builder = Builder::default();
    let states = rows.iter().flat_map(|row| [row.0, row.4]).chain(finals.iter().map(|row| row.0));
    for _ in 0..states.max().unwrap_or(0) {
        builder.add_state();
    }
    let mut symbol = |name| match name {
        "?" => Sym::UNKNOWN,
        "@" => Sym::IDENTITY,
        _ => symbols.intern(name),
    };
    for &(source, upper, lower, weight, target) in rows {
        builder.add_arc(
            source.into(),
            Arc { upper: symbol(upper), lower: symbol(lower), weight, target: target.into() },
        );
    }
    finals.iter().for_each(|&(state, weight)| builder.set_final(state.into(), weight));
    Net { fst: builder.finish(&[]), symbols }
}

fn compiled(net: &Net) -> Analyzer {
    Analyzer::from_fst(&net.fst, &net.symbols).unwrap()
}

fn analyzer(rows: &[Row<'_>], finals: &[(u32, f32)]) -> Analyzer {
    compiled(&net(rows, finals, Symbols::default()))
}

#[test]
fn threads_share_an_analyzer() {
    let shared = analyzer(&[(0, "a", "b", 0.0, 0)], &[(0, 0.0)]);
    let mut searcher = shared.searcher(Direction::Generate, exact());
    std::thread::scope(|scope| {
        scope.spawn(|| assert!(shared.analyze("bb").outputs().eq(["aa"])));
        scope.spawn(move || assert!(searcher.look_up("a").outputs().eq(["b"])));
    });
}

fn exact() -> LookupOptions {
    LookupOptions::default().exact(true)
}

fn listed(results: &Results) -> Vec<(String, f32)> {
    results.iter().map(|reading| (reading.output.to_owned(), reading.weight)).collect()
}
