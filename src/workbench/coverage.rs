//! How much of a text a grammar knows.

use std::fmt;

use hashbrown::HashMap;

use crate::runtime::Results;

/// Memory grows with the number of different words.
#[derive(Default)]
pub(crate) struct Coverage {
    /// For each word as written: how often it came, and how many analyses it has.
    types: HashMap<String, (u64, usize)>,
    truncated: u64,
}

/// Words, the known ones among them, and their analyses.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub(crate) struct Tally {
    pub(crate) total: u64,
    pub(crate) known: u64,
    pub(crate) analyses: u64,
}

impl Tally {
    fn add(&mut self, count: u64, analyses: usize) {
        self.total += count;
        self.known += if analyses > 0 { count } else { 0 };
        self.analyses += count * analyses as u64;
    }

    pub(crate) fn share(&self) -> f64 {
        self.known as f64 / self.total.max(1) as f64
    }

    /// Analyses for each known word.
    pub(crate) fn ambiguity(&self) -> f64 {
        self.analyses as f64 / self.known.max(1) as f64
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (percent, ambiguity) = (100.0 * self.share(), self.ambiguity());
        write!(
            f,
            "{percent:6.2}% known ({} of {}), {ambiguity:.2} analyses each",
            self.known, self.total
        )
    }
}

impl Coverage {
    /// Counts a token, unless it has no letter or digit.
    pub(crate) fn add(&mut self, token: &str, results: &Results) {
        if token.chars().any(char::is_alphanumeric) {
            self.types.entry_ref(token).or_insert((0, results.len())).0 += 1;
            self.truncated += u64::from(results.is_truncated());
        }
    }

    pub(crate) fn tokens_and_types(&self) -> (Tally, Tally) {
        let (mut tokens, mut types) = (Tally::default(), Tally::default());
        for &(count, analyses) in self.types.values() {
            tokens.add(count, analyses);
            types.add(1, analyses);
        }
        (tokens, types)
    }

    /// How many tokens have more analyses than were counted.
    pub(crate) fn truncated(&self) -> u64 {
        self.truncated
    }

    /// The unknown words with their counts, commonest first.
    pub(crate) fn unknown(&self) -> Vec<(&str, u64)> {
        let unknown = self.types.iter().filter(|(_, (_, analyses))| *analyses == 0);
        let mut unknown: Vec<_> = unknown.map(|(word, &(count, _))| (&**word, count)).collect();
        unknown.sort_unstable_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
        unknown
    }
}
