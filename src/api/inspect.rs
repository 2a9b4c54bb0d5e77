//! Looking into a net: its figures, its words, a lemma's forms, its picture, and its coverage of a text.
//!
//! ```
//! use morfa::inspect::{Listing, Pattern};
//! use morfa::{Side, Transducer};
//!
//! let nouns = Transducer::regex(r#"[{cat} | {fox}] ("+Pl":s)"#)?;
//! let foxes = nouns.matching(&Pattern::parse("^fox")?, &[Side::Upper])?;
//! let words: Vec<_> = foxes.words(Listing::LOWER).collect::<Result<_, _>>()?;
//! assert!(words.iter().map(|word| &word.lower).eq(["fox", "foxs"]));
//! # Ok::<(), morfa::Error>(())
//! ```

use super::Transducer;
use crate::fst::{Budget, Fst, OperationError, Side};
use crate::report::Error;
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::words;
pub use crate::words::{Listing, PathCount, Word};
pub use crate::workbench::coverage::{Coverage, Tally};
use crate::workbench::inspect::draw;
pub use crate::workbench::inspect::{Pattern, Summary};
pub use crate::workbench::paradigm::Paradigm;

impl Transducer {
    /// Its figures and its alphabet. To tell its size, it is laid out for lookup.
    pub fn summary(&self) -> Result<Summary, Error> {
        Ok(Summary::new(&self.net.fst, &self.net.symbols, self.analyzer()?.as_bytes().len()))
    }

    /// How many paths it has, before flags are checked. Linear.
    pub fn path_count(&self) -> PathCount {
        words::count_paths(&self.net.fst)
    }

    /// Every word once, lazily, with the flags obeyed: the shortest first, then by symbols' names.
    ///
    /// There may be no end to them. An error is the last item.
    pub fn words(&self, listing: Listing) -> impl Iterator<Item = Result<Word, Error>> {
        words::shortest_first(&self.net.fst, &self.net.symbols, listing, &self.budget).map(listed)
    }

    /// As [`Self::words`], in a random order that `seed` fixes.
    pub fn random_words(
        &self,
        listing: Listing,
        seed: u64,
    ) -> impl Iterator<Item = Result<Word, Error>> {
        words::random(&self.net.fst, &self.net.symbols, listing, seed, &self.budget).map(listed)
    }

    /// The paths whose text matches `pattern` on any of these sides. The result is not minimized.
    pub fn matching(&self, pattern: &Pattern, sides: &[Side]) -> Result<Self, Error> {
        let on = |&side| pattern.restrict(&self.net.fst, side, &self.net.symbols, &self.budget);
        let mut matches = sides.iter().map(on).collect::<Result<Vec<_>, _>>()?;
        Ok(self.with_fst(match matches.len() {
            0 => Fst::one_of(&[]),
            1 => matches.remove(0),
            _ => Fst::union(&Vec::from_iter(&matches), &self.budget)?,
        }))
    }

    /// Fails if the net is too large for its picture to be read.
    pub fn check_drawable(&self) -> Result<(), Error> {
        draw::check_size(&self.net.fst)
    }

    /// A finished picture, of a net that [is drawable](Self::check_drawable).
    pub fn to_svg(&self) -> Result<String, Error> {
        draw::to_svg(&self.net.fst, &self.net.symbols)
    }

    /// Graphviz source for a net of any size.
    pub fn to_dot(&self) -> String {
        draw::to_dot(&self.net.fst, &self.net.symbols)
    }
}

fn listed(word: Result<Word, OperationError>) -> Result<Word, Error> {
    word.map_err(|cause| cause.during("list more words"))
}

/// Gives listed words their weights.
///
/// ```
/// use morfa::inspect::{Listing, WordWeights};
///
/// let net = morfa::Transducer::regex("a:x::2 | b:x::1")?;
/// let word = net.words(Listing::LOWER).next().expect("it has a word")?;
/// assert_eq!(WordWeights::new(&net, Listing::LOWER)?.of(&word), Some(1.0));
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WordWeights {
    analyzer: Analyzer,
    sides: &'static [Side],
}

impl WordWeights {
    /// For the words of `listing`, which must not show flags.
    pub fn new(transducer: &Transducer, listing: Listing) -> Result<Self, Error> {
        Ok(Self { analyzer: transducer.analyzer()?, sides: listing.sides() })
    }

    /// That of the word's lightest path, or `None` if lookup cannot find it, as when a symbol hides it.
    pub fn of(&self, word: &Word) -> Option<f32> {
        let exact = LookupOptions::default().exact(true);
        let (direction, input, options) = match self.sides {
            [Side::Lower] => (Direction::Analyze, &word.lower, exact.limit(1)),
            [Side::Upper] => (Direction::Generate, &word.upper, exact.limit(1)),
            _ => (Direction::Generate, &word.upper, exact),
        };
        let mut searcher = self.analyzer.searcher(direction, options);
        let mut readings = searcher.look_up(input).iter();
        Some(readings.find(|reading| self.sides.len() == 1 || reading.output == word.lower)?.weight)
    }
}

/// Lists the forms of lemmas.
///
/// ```
/// let english = morfa::open("english")?;
/// let paradigms = morfa::inspect::Paradigms::new(&english, &morfa::Budget::default())?;
/// let mouse = paradigms.of("mouse+Noun", 10)?;
/// assert!(mouse.complete && mouse.rows.contains(&("mouse+Noun+Plur".into(), "mice".into())));
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Paradigms {
    analyzer: Analyzer,
    transducer: Transducer,
}

impl Paradigms {
    /// Linear in the net.
    pub fn new(analyzer: &Analyzer, budget: &Budget) -> Result<Self, Error> {
        let transducer = Transducer::from_analyzer(analyzer)?.with_budget(budget.clone());
        Ok(Self { analyzer: analyzer.clone(), transducer })
    }

    /// At most `limit` forms of `lemma`, which may have tags after it to ask for a part of the paradigm.
    pub fn of(&self, lemma: &str, limit: usize) -> Result<Paradigm, Error> {
        let Transducer { net, budget } = &self.transducer;
        Ok(crate::workbench::paradigm::paradigm(
            &net.fst,
            &net.symbols,
            &self.analyzer,
            lemma,
            limit,
            budget,
        )?)
    }
}
