//! What a sentence gave: its trees from the best down, their sums, or the reason for having none.

use std::fmt;

use super::chart::{Count, Forest, Ranking, Real};
use super::finite::Runs;
use super::labelled::Labelled;
use super::tokens::Token;
use super::tree::Tree;
use crate::fst::Budget;
use crate::report::Error;

/// Empty rules can make a tree exponentially large. This also bounds all recursion over trees.
const MAX_RULES: u32 = 100_000;

/// One tree of a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parse {
    /// The tree.
    pub tree: Tree,
    /// None if the grammar has no weights, or the analysis is partial.
    pub probability: Option<Real>,
}

/// Why a sentence has no parse. It displays as a reason for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Failure {
    /// No terminal matches these words.
    Unknown(Vec<UnknownWord>),
    /// With the fewest constituents that cover the words.
    Pieces(Vec<Tree>),
    /// The finite transducer has none within this depth of centre embedding.
    Bounded(usize),
}

/// A word or a morph that no terminal matches.
#[derive(Clone, Debug)]
pub struct UnknownWord {
    /// As it was written.
    pub text: String,
    pub(super) is_morph: bool,
    pub(super) analyses: Vec<String>,
    pub(super) nearest: Option<String>,
}

/// What turns a derivation into a tree.
pub(super) enum Shape<'a> {
    Nodes(Labelled),
    Statements(Runs<'a>),
}

/// One row of tokens and its derivations. A word's morphs make a row for each analysis.
pub(super) struct Row<'a> {
    tokens: Vec<Token>,
    forest: Forest,
    shape: Shape<'a>,
    ranking: Ranking,
    taken: usize,
}

impl<'a> Row<'a> {
    pub(super) fn new(tokens: &[Token], forest: Forest, shape: Shape<'a>) -> Self {
        Self { tokens: tokens.to_vec(), forest, shape, ranking: Ranking::default(), taken: 0 }
    }
}

/// All the parses of one sentence, packed.
pub struct Parses<'a> {
    pub(super) rows: Vec<Row<'a>>,
    pub(super) weighted: bool,
    pub(super) budget: &'a Budget,
    /// If there is one, any trees are partial analyses.
    pub failure: Option<Failure>,
}

impl Parses<'_> {
    /// How many trees [`Self::next_best`] has to give in all.
    pub fn available(&self) -> Result<Count, Error> {
        self.rows.iter().map(|row| row.forest.count(self.budget)).sum()
    }

    fn parsed(&self) -> impl Iterator<Item = &Forest> {
        self.rows.iter().filter(|_| self.failure.is_none()).map(|row| &row.forest)
    }

    /// The number of parses.
    pub fn count(&self) -> Result<Count, Error> {
        self.parsed().map(|forest| forest.count(self.budget)).sum()
    }

    /// The sum of all the parses' probabilities, if the grammar has any.
    pub fn total(&self) -> Result<Option<Real>, Error> {
        let add = |sum: Real, forest: &Forest| Ok(sum.plus(forest.total(self.budget)?));
        self.weighted.then(|| self.parsed().try_fold(Real::ZERO, add)).transpose()
    }

    /// [`Self::count`] and [`Self::total`], worked out side by side.
    pub fn count_and_total(&self) -> Result<(Count, Option<Real>), Error> {
        let (count, total) =
            self.budget.run(|| Ok(rayon::join(|| self.count(), || self.total())))?;
        Ok((count?, total?))
    }

    /// The best tree that has not been given yet.
    pub fn next_best(&mut self) -> Result<Option<Parse>, Error> {
        self.budget.run(|| self.take_best())
    }

    fn take_best(&mut self) -> Result<Option<Parse>, Error> {
        let rows = self.rows.iter_mut();
        let costs = rows.filter_map(|row| Some((row.ranking.cost(&row.forest, row.taken)?, row)));
        let Some((_, row)) = costs.min_by_key(|&(cost, _)| cost) else { return Ok(None) };
        let steps = row.ranking.steps(&row.forest, row.taken, MAX_RULES).ok_or_else(|| {
            Error::new(format!("a tree of the sentence takes over {MAX_RULES} rules"))
        })?;
        self.budget.check(row.ranking.bytes()).map_err(|cause| {
            Error::new(format!("cannot list more than {} trees: {cause}", row.taken))
        })?;
        row.taken += 1;
        let tree = match &row.shape {
            Shape::Nodes(labelled) => labelled.tree(&steps, &row.tokens),
            Shape::Statements(runs) => runs.tree(&steps, &row.tokens),
        };
        let probable = self.weighted && self.failure.is_none();
        Ok(Some(Parse { tree, probability: probable.then(|| row.forest.weight(&steps)) }))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(words) => {
                let words: Vec<String> = words.iter().map(UnknownWord::to_string).collect();
                f.write_str(&words.join("; "))
            }
            Self::Pieces(pieces) if pieces.is_empty() => f.write_str("it has no words"),
            Self::Pieces(pieces) => {
                f.write_str("the largest constituents are")?;
                pieces.iter().try_for_each(|piece| write!(f, " {piece}"))
            }
            Self::Bounded(depth) => {
                write!(f, "the transducer has none at an embedding depth of {depth}")
            }
        }
    }
}

impl fmt::Display for UnknownWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown {} `{}`", if self.is_morph { "morph" } else { "word" }, self.text)?;
        if !self.analyses.is_empty() {
            let shown = self.analyses[..self.analyses.len().min(5)].join(", ");
            let more = if self.analyses.len() > 5 { ", …" } else { "" };
            write!(f, " (no terminal matches {shown}{more})")
        } else if let Some(nearest) = &self.nearest {
            write!(f, " (did you mean `{nearest}`?)")
        } else {
            Ok(())
        }
    }
}
