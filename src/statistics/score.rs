//! The summed weight and the best paths of a string, or of a whole net.

use super::lattice::Reader;
use super::paths::{Graph, Weights};
use crate::algorithms::IndirectSort;
use crate::fst::{Budget, Net, OperationError, Side, Sym};

pub(crate) struct Scorer<'a> {
    net: &'a Net,
    reader: Reader<'a>,
    weights: Vec<f64>,
    budget: &'a Budget,
}

/// A set of paths, which may be empty or endless.
pub(crate) struct Paths<'a> {
    scorer: &'a Scorer<'a>,
    graph: Option<Graph>,
    /// What the wildcards on the lower side have read, in order.
    unknowns: Vec<String>,
}

/// One path. `?` stands for any symbol outside the alphabet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeightedPath {
    /// The text of its upper side.
    pub upper: String,
    /// The text of its lower side.
    pub lower: String,
    /// The sum of its weights.
    pub weight: f64,
}

impl<'a> Scorer<'a> {
    /// With `by_words`, or if the net is a model of words, strings are split at white space.
    pub(crate) fn new(net: &'a Net, by_words: bool, budget: &'a Budget) -> Self {
        let mut reader = Reader::new(net);
        reader.splitter.by_words |= by_words;
        Self { net, weights: reader.choices.weights(), reader, budget }
    }

    /// The paths with `text` on the lower side, in the first of its normal forms that has any.
    pub(crate) fn paths_of(&self, text: &str) -> Result<Paths<'_>, OperationError> {
        for spelling in self.reader.splitter.spellings(text) {
            let tokens = self.reader.splitter.split(&spelling);
            if let graph @ Some(_) = self.reader.lattice(&tokens, None, self.budget)? {
                let unknown = tokens.iter().filter(|token| token.symbol == Sym::UNKNOWN);
                let unknowns = unknown.map(|token| token.text.to_owned()).collect();
                return Ok(Paths { scorer: self, graph, unknowns });
            }
        }
        Ok(Paths { scorer: self, graph: None, unknowns: Vec::new() })
    }

    /// The net must be trimmed, and have had its flags eliminated.
    pub(crate) fn all_paths(&self) -> Paths<'_> {
        Paths { scorer: self, graph: Graph::of_net(&self.reader.choices), unknowns: Vec::new() }
    }
}

impl Paths<'_> {
    pub(crate) fn sum<S: Weights>(&self) -> Result<S, OperationError> {
        self.graph.as_ref().map_or(Ok(S::ZERO), |graph| graph.total(&self.scorer.weights))
    }

    /// Lightest first, then in byte order.
    pub(crate) fn best(&self, count: usize) -> Result<Vec<WeightedPath>, OperationError> {
        let Some(graph) = &self.graph else { return Ok(Vec::new()) };
        let paths = graph.best_paths(count, &self.scorer.weights, self.scorer.budget)?;
        let spell = |choices: &[usize], weight| WeightedPath {
            upper: self.spell(choices, Side::Upper),
            lower: self.spell(choices, Side::Lower),
            weight,
        };
        let mut spelt: Vec<_> = paths.iter().map(|p| spell(&p.choices, p.weight)).collect();
        spelt.indirect_sort_by(|a, b| {
            a.weight.total_cmp(&b.weight).then((&a.lower, &a.upper).cmp(&(&b.lower, &b.upper)))
        });
        Ok(spelt)
    }

    fn spell(&self, choices: &[usize], side: Side) -> String {
        let Scorer { net, reader, .. } = self.scorer;
        let mut unknowns = self.unknowns.iter().map(String::as_str);
        let mut pieces = Vec::new();
        for arc in choices.iter().filter_map(|&choice| reader.choices.arc(choice)) {
            let read = arc.lower.is_wildcard().then(|| unknowns.next()).flatten();
            match arc.on(side) {
                Sym::UNKNOWN if side == Side::Upper => pieces.push("?"),
                Sym::UNKNOWN | Sym::IDENTITY => pieces.push(read.unwrap_or("?")),
                symbol if symbol == Sym::EPSILON || symbol.is_flag() => {}
                symbol => pieces.push(net.symbols.name(symbol)),
            }
        }
        pieces.join(if reader.splitter.by_words { " " } else { "" })
    }
}
