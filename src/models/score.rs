//! The summed weight and the best paths of a string, or of a whole net.

use super::lattice::Reader;
use super::paths::{Graph, Semiring};
use crate::fst::{Budget, Net, Refusal, Side, Sym};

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
    strangers: Vec<String>,
}

/// One path. `?` stands for any symbol outside the alphabet.
#[derive(Debug, PartialEq)]
pub(crate) struct SpeltPath {
    pub(crate) upper: String,
    pub(crate) lower: String,
    pub(crate) weight: f64,
}

impl<'a> Scorer<'a> {
    /// With `by_words`, or if the net is a model of words, strings are split at white space.
    pub(crate) fn new(net: &'a Net, by_words: bool, budget: &'a Budget) -> Self {
        let mut reader = Reader::new(net);
        reader.splitter.by_words |= by_words;
        Self { net, weights: reader.choices.weights(), reader, budget }
    }

    /// The paths with `text` on the lower side, in the first of its normal forms that has any.
    pub(crate) fn paths_of(&self, text: &str) -> Result<Paths<'_>, Refusal> {
        for spelling in self.reader.splitter.spellings(text) {
            let tokens = self.reader.splitter.split(&spelling);
            if let graph @ Some(_) = self.reader.lattice(&tokens, None, self.budget)? {
                let unknown = tokens.iter().filter(|token| token.symbol == Sym::UNKNOWN);
                let strangers = unknown.map(|token| token.text.to_owned()).collect();
                return Ok(Paths { scorer: self, graph, strangers });
            }
        }
        Ok(Paths { scorer: self, graph: None, strangers: Vec::new() })
    }

    /// The net must be trimmed, and have had its flags eliminated.
    pub(crate) fn all_paths(&self) -> Paths<'_> {
        Paths { scorer: self, graph: Graph::of_net(&self.reader.choices), strangers: Vec::new() }
    }
}

impl Paths<'_> {
    pub(crate) fn sum<S: Semiring>(&self) -> Result<S, Refusal> {
        self.graph.as_ref().map_or(Ok(S::ZERO), |graph| graph.total(&self.scorer.weights))
    }

    /// Lightest first, then in byte order.
    pub(crate) fn best(&self, count: usize) -> Result<Vec<SpeltPath>, Refusal> {
        let Some(graph) = &self.graph else { return Ok(Vec::new()) };
        let paths = graph.best_paths(count, &self.scorer.weights, self.scorer.budget)?;
        let spell = |choices: &[usize], weight| SpeltPath {
            upper: self.spell(choices, Side::Upper),
            lower: self.spell(choices, Side::Lower),
            weight,
        };
        let mut spelt: Vec<_> = paths.iter().map(|p| spell(&p.choices, p.weight)).collect();
        spelt.sort_by(|a, b| {
            a.weight.total_cmp(&b.weight).then((&a.lower, &a.upper).cmp(&(&b.lower, &b.upper)))
        });
        Ok(spelt)
    }

    fn spell(&self, choices: &[usize], side: Side) -> String {
        let Scorer { net, reader, .. } = self.scorer;
        let mut strangers = self.strangers.iter().map(String::as_str);
        let mut pieces = Vec::new();
        for arc in choices.iter().filter_map(|&choice| reader.choices.arc(choice)) {
            let read = arc.lower.is_wildcard().then(|| strangers.next()).flatten();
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
