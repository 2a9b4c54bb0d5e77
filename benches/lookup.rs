//! Lookup's inner loop, on the Spanish sample: `cargo bench --bench lookup`.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use morfa::{Direction, Error, LookupOptions, Searcher};

const LOOKUPS: usize = 100_000;
const TEXT: &str = "cuando llegamos al pueblo las mujeres cantaban canciones viejas y los niños \
    dormían en casa mi hermano piensa que volveremos mañana pero yo prefiero quedarme porque \
    tengo muchos libros nuevos y quisiera leerlos antes de que empiecen las lluvias zzz";

/// A way to look up many inputs, which gives the number of their results.
type Way = fn(&mut Searcher<'_>, &[&str]) -> usize;

fn singly(searcher: &mut Searcher<'_>, inputs: &[&str]) -> usize {
    inputs.iter().map(|input| searcher.look_up(input).len()).sum()
}

fn together(searcher: &mut Searcher<'_>, inputs: &[&str]) -> usize {
    let mut count = 0;
    let _ = searcher.look_up_each(inputs, |_, results| {
        count += results.len();
        ControlFlow::<()>::Continue(())
    });
    count
}

fn main() -> Result<(), Error> {
    let spanish = morfa::open("spanish")?;
    let words: Vec<&str> = TEXT.split(' ').collect();
    let results: Vec<_> = words.iter().map(|word| spanish.analyze(word)).collect();
    let analyses: Vec<&str> = results.iter().flat_map(|found| found.outputs()).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for (direction, distinct) in [(Direction::Analyze, words), (Direction::Generate, analyses)] {
        // In random order, so that the processor cannot learn the branches by heart.
        let inputs: Vec<&str> =
            (0..LOOKUPS).map(|_| distinct[rng.usize(..distinct.len())]).collect();
        let options = LookupOptions::default().exact(true).cache(false);
        let mut searcher = spanish.searcher(direction, options);
        for (name, way) in [("look_up", singly as Way), ("look_up_each", together)] {
            let (mut best, mut count) = (Duration::MAX, 0);
            for _ in 0..5 {
                let start = Instant::now();
                count = way(&mut searcher, &inputs);
                best = best.min(start.elapsed());
            }
            let (name, each) =
                (format!("{direction:?}, {name}"), best.as_nanos() / LOOKUPS as u128);
            println!("{name:24}{each:>7} ns an input{count:>9} results");
        }
    }
    Ok(())
}
