//! Counting n-grams, and interpolating their probabilities.

use hashbrown::HashMap;

use super::NgramOptions;
use crate::fst::{Budget, OperationError};

/// Symbols are numbered from 0, and the last of them stands for all that were never seen.
pub(super) struct Counts {
    /// The first is the empty one, and each comes after its shorter one.
    pub(super) histories: Vec<History>,
    /// The history before a string's first symbol.
    pub(super) start: usize,
}

#[derive(Default)]
pub(super) struct History {
    /// This history without its first symbol.
    pub(super) shorter: usize,
    pub(super) lambda: f64,
    /// The probability that the string ends here.
    pub(super) ending: f64,
    /// The symbols seen here, which the shorter history has seen too; for the empty one, all. Sorted.
    pub(super) followers: Vec<Follower>,
}

#[derive(Clone, Copy)]
pub(super) struct Follower {
    pub(super) symbol: u32,
    /// Interpolated.
    pub(super) probability: f64,
    /// The history once the symbol is read.
    pub(super) next: usize,
}

const END: u32 = u32::MAX;

impl Counts {
    /// Linear in the corpus times the order, plus sorting the distinct n-grams.
    pub(super) fn new(
        strings: impl Iterator<Item = impl Iterator<Item = u32>>,
        vocabulary: usize,
        NgramOptions { order, lambda, .. }: NgramOptions,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let start = usize::from(order > 1);
        let mut histories: Vec<History> = (0..=start).map(|_| History::default()).collect();
        // From a history and a symbol to their count, and the history that follows.
        let mut grams: HashMap<(usize, u32), (u64, usize)> = HashMap::new();
        grams.extend((0..=vocabulary as u32).map(|symbol| ((0, symbol), (0, 0))));
        // The histories that end at the present place, by length.
        let (mut present, mut coming) = (Vec::new(), Vec::new());
        for string in strings {
            present.clear();
            present.extend(0..=start);
            for symbol in string.chain([END]) {
                coming.clear();
                coming.push(0);
                for &history in &present {
                    let (count, next) = grams.entry((history, symbol)).or_default();
                    let shorter = coming[coming.len() - 1];
                    if coming.len() == order || symbol == END {
                        *next = shorter;
                    } else {
                        if *count == 0 {
                            *next = histories.len();
                            histories.push(History { shorter, ..History::default() });
                        }
                        coming.push(*next);
                    }
                    *count += 1;
                }
                std::mem::swap(&mut present, &mut coming);
                budget.check(128 * grams.len() + size_of_val(&*histories))?;
            }
        }

        let mut grams = Vec::from_iter(grams);
        grams.sort_unstable();
        let uniform = 1.0 / (vocabulary + 2) as f64;
        for seen in grams.chunk_by(|a, b| a.0.0 == b.0.0) {
            let (earlier, later) = histories.split_at_mut(seen[0].0.0);
            let history = &mut later[0];
            let shorter = earlier.get(history.shorter);
            let total = seen.iter().map(|(_, (count, _))| count).sum::<u64>() as f64;
            let kinds = seen.iter().filter(|(_, (count, _))| *count > 0).count() as f64;
            let lambda = lambda.unwrap_or(kinds / (kinds + total));
            history.lambda = lambda;
            history.ending = lambda * shorter.map_or(uniform, |shorter| shorter.ending);
            for &((_, symbol), (count, next)) in seen {
                let own = (1.0 - lambda) * count as f64 / total;
                if symbol == END {
                    history.ending += own;
                    continue;
                }
                let below = shorter.map_or(uniform, |shorter| {
                    shorter.followers[shorter.position(symbol)].probability
                });
                let probability = own + lambda * below;
                history.followers.push(Follower { symbol, probability, next });
            }
        }
        Ok(Self { histories, start })
    }
}

impl History {
    /// Where a symbol that was seen here stands among the followers.
    pub(super) fn position(&self, symbol: u32) -> usize {
        self.followers.partition_point(|follower| follower.symbol < symbol)
    }
}
