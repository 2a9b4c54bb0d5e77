//! How much of a text a grammar knows.

use std::fmt;

use std::io::{self, Read};
use std::ops::ControlFlow;

use hashbrown::HashMap;

use crate::algorithms::IndirectSort;
use crate::runtime::text::{Piece, Tokenizer};
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::source::{Encoding, TextReader, Unit};

/// Counts the words of running text that an analyzer knows. Memory grows with the different words.
///
/// ```
/// let english = morfa::open("english")?;
/// let mut coverage = morfa::inspect::Coverage::new(&english);
/// coverage.read("The cats blorp.".as_bytes(), None)?;
/// assert_eq!((coverage.tokens().known, coverage.unknown()), (2, vec![("blorp", 1)]));
/// # Ok::<(), morfa::Error>(())
/// ```
pub struct Coverage<'a> {
    tokenizer: Tokenizer<'a>,
    /// For each word as written: how often it came, and how many analyses it has.
    types: HashMap<String, (u64, usize)>,
    truncated: u64,
}

/// Words, the known ones among them, and their analyses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many words there are.
    pub total: u64,
    /// How many have an analysis.
    pub known: u64,
    /// How many analyses they have in all.
    pub analyses: u64,
}

impl Tally {
    fn add(&mut self, count: u64, analyses: usize) {
        self.total += count;
        self.known += if analyses > 0 { count } else { 0 };
        self.analyses += count * analyses as u64;
    }

    /// The known words, from 0 for none to 1 for all.
    pub fn share(&self) -> f64 {
        self.known as f64 / self.total.max(1) as f64
    }

    /// Analyses for each known word.
    pub fn ambiguity(&self) -> f64 {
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

impl<'a> Coverage<'a> {
    /// With no word counted yet. A capitalised word is also tried in lower case.
    pub fn new(analyzer: &'a Analyzer) -> Self {
        let options = LookupOptions::default().ignore_case(true).cache(true);
        let tokenizer = Tokenizer::new(analyzer.searcher(Direction::Analyze, options));
        Self { tokenizer, types: HashMap::new(), truncated: 0 }
    }

    /// Counts each token of `text` that has a letter or a digit. Gives the numbers of the lines that
    /// could not be decoded. `encoding` is for those that are neither UTF-8 nor UTF-16.
    pub fn read(&mut self, text: impl Read, encoding: Option<Encoding>) -> io::Result<Vec<u64>> {
        let mut reader = TextReader::with_unit(text, encoding, Unit::Letter);
        let (mut held, mut undecodable) = (String::new(), Vec::new());
        while let Some(block) = reader.next_block()? {
            held += block.text;
            undecodable.extend(block.undecodable);
            held.drain(..self.count(&held, Tokenizer::settled_length(&held)));
        }
        self.count(&held, held.len());
        Ok(undecodable)
    }

    /// Counts the tokens that start before `end`, and says where the last one ends.
    fn count(&mut self, text: &str, end: usize) -> usize {
        let mut span = 0..end;
        let _: ControlFlow<()> = self.tokenizer.split(text, &mut span, |piece| {
            if let Piece::Token(token, results) = piece
                && token.chars().any(char::is_alphanumeric)
            {
                self.types.entry_ref(token).or_insert((0, results.len())).0 += 1;
                self.truncated += u64::from(results.is_truncated());
            }
            ControlFlow::Continue(())
        });
        span.start
    }

    /// With each word counted as often as it came.
    pub fn tokens(&self) -> Tally {
        let mut tally = Tally::default();
        self.types.values().for_each(|&(count, analyses)| tally.add(count, analyses));
        tally
    }

    /// With each different word counted once.
    pub fn types(&self) -> Tally {
        let mut tally = Tally::default();
        self.types.values().for_each(|&(_, analyses)| tally.add(1, analyses));
        tally
    }

    /// How many tokens have more analyses than were counted.
    pub fn truncated(&self) -> u64 {
        self.truncated
    }

    /// The unknown words with their counts, commonest first.
    pub fn unknown(&self) -> Vec<(&str, u64)> {
        let unknown = self.types.iter().filter(|(_, (_, analyses))| *analyses == 0);
        let mut unknown: Vec<_> = unknown.map(|(word, &(count, _))| (&**word, count)).collect();
        unknown.indirect_sort_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
        unknown
    }
}
